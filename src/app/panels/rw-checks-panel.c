/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-checks-panel.h"

#include "document/rw-live-checks.h"
#include "rw-pens.h"
#include "suggestions/rw-tour.h"

#include <glib/gi18n.h>

#define CONTEXT_M 30.0

enum {
  MOST_LISTED = 1000
};

struct _RwChecksPanel {
  GtkBox parent;
  GtkWidget *count, *list, *explanation, *fix, *intend, *show_intended, *only_changed, *kind,
      *fix_all;
  GtkListStore *store;
  RwEditor editor;
  RwLiveChecks *checks;
  GArray *findings;
  int resume; /* the row to go on with once the list has changed, or -1 */
  gboolean is_filling;
};

G_DEFINE_FINAL_TYPE (RwChecksPanel, rw_checks_panel, GTK_TYPE_BOX)

static gboolean
lists_intended (const RwChecksPanel *self)
{
  return gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (self->show_intended));
}

static int
chosen_row (const RwChecksPanel *self)
{
  GtkTreeIter iter;

  if (!gtk_tree_selection_get_selected (gtk_tree_view_get_selection (GTK_TREE_VIEW (self->list)),
                                        NULL, &iter))
    return -1;
  g_autoptr (GtkTreePath) path = gtk_tree_model_get_path (GTK_TREE_MODEL (self->store), &iter);
  return gtk_tree_path_get_indices (path)[0];
}

static void
show_chosen (RwChecksPanel *self)
{
  int row = chosen_row (self);
  const RwFinding *finding = row >= 0 ? &g_array_index (self->findings, RwFinding, row) : NULL;

  gtk_label_set_text (GTK_LABEL (self->explanation),
                      finding ? _ (rw_fault_get_check (finding->fault)->explanation) : "");
  g_object_set (self->fix, "label",
                finding ? _ (rw_fault_get_check (finding->fault)->fix_label) : _ ("Fix"), NULL);
  g_object_set (self->intend, "label", lists_intended (self) ? _ ("Not Intended") : _ ("Intended"),
                NULL);
}

static void
on_row_chosen (RwChecksPanel *self)
{
  int row = self->is_filling ? -1 : chosen_row (self);

  if (row < 0)
    return;
  RwFinding finding = g_array_index (self->findings, RwFinding, row);
  const RwRoad *road = rw_map_get_road (rw_document_get_map (self->editor.document), finding.road);
  gboolean whole = rw_fault_get_check (finding.fault)->is_whole_road;
  show_chosen (self);
  if (!road || road->status == RW_STATUS_REMOVED)
    return;
  rw_display_jump_to (self->editor.display,
                      whole ? road->bounds : rw_box_around (finding.at, CONTEXT_M));
  rw_selection_set_road (self->editor.selection, finding.road, FALSE);
}

static void
choose_row (RwChecksPanel *self, int row)
{
  g_autoptr (GtkTreePath) path = gtk_tree_path_new_from_indices (row, -1);

  gtk_tree_selection_select_path (gtk_tree_view_get_selection (GTK_TREE_VIEW (self->list)), path);
  gtk_tree_view_scroll_to_cell (GTK_TREE_VIEW (self->list), path, NULL, FALSE, 0, 0);
}

/* -1 for all. */
static int
listed_fault (const RwChecksPanel *self)
{
  return gtk_combo_box_get_active (GTK_COMBO_BOX (self->kind)) - 1;
}

/* By kind, and then by neighbourhood. */
static int
compare_places (gconstpointer a, gconstpointer b, gpointer unused)
{
  const RwFinding *x = a, *y = b;
  double ahead = x->fault != y->fault ? (int) x->fault - (int) y->fault
                                      : rw_tour_get_position (x->at) - rw_tour_get_position (y->at);

  return (ahead > 0) - (ahead < 0);
}

static gboolean
is_changed (const RwMap *map, gint64 id)
{
  const RwRoad *road = id ? rw_map_get_road (map, id) : NULL;
  return road && (road->status == RW_STATUS_ADDED || road->status == RW_STATUS_MOVED);
}

/* A real layer has hundreds of findings that its office has long lived with. */
static gboolean
is_listed (const RwChecksPanel *self, const RwFinding *finding)
{
  const RwMap *map = rw_document_get_map (self->editor.document);

  return (listed_fault (self) < 0 || (int) finding->fault == listed_fault (self)) &&
         (!gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (self->only_changed)) ||
          is_changed (map, finding->road) || is_changed (map, finding->other));
}

static GArray *
list_findings (const RwChecksPanel *self)
{
  GArray *findings = rw_live_checks_get (self->checks, lists_intended (self));
  guint kept = 0;

  for (guint i = 0; i < findings->len; i++)
    if (is_listed (self, &g_array_index (findings, RwFinding, i)))
      g_array_index (findings, RwFinding, kept++) = g_array_index (findings, RwFinding, i);
  g_array_set_size (findings, kept);
  g_qsort_with_data (findings->data, (int) MIN (kept, MOST_LISTED), sizeof (RwFinding),
                     compare_places, NULL);
  return findings;
}

static void
refill (RwChecksPanel *self)
{
  int row = chosen_row (self);
  RwFinding chosen = row >= 0 ? g_array_index (self->findings, RwFinding, row) : (RwFinding){ 0 };

  self->is_filling = TRUE;
  gtk_list_store_clear (self->store);
  g_array_unref (self->findings);
  self->findings = list_findings (self);

  guint n = self->findings->len, listed = MIN (n, MOST_LISTED);
  for (guint i = 0; i < listed; i++) {
    const RwFinding *finding = &g_array_index (self->findings, RwFinding, i);
    g_autofree char *road = g_strdup_printf (_ ("road %ld"), (long) finding->road);
    gtk_list_store_insert_with_values (self->store, NULL, -1, 0,
                                       _ (rw_fault_get_check (finding->fault)->label), 1, road, -1);
    if (finding->road == chosen.road && finding->fault == chosen.fault &&
        rw_same (finding->at, chosen.at))
      choose_row (self, (int) i);
  }
  self->is_filling = FALSE;
  if (self->resume >= 0 && listed)
    choose_row (self, self->resume < (int) listed ? self->resume : 0);
  self->resume = -1;

  g_autofree char *count = listed < n
                               ? g_strdup_printf (_ ("The first %u of %u findings"), listed, n)
                               : g_strdup_printf (ngettext ("%u finding", "%u findings", n), n);
  gtk_label_set_text (GTK_LABEL (self->count), n ? count
                                               : rw_live_checks_is_working (self->checks)
                                                   ? _ ("Checking…")
                                                   : _ ("No findings"));
  g_autofree char *fix_all = g_strdup_printf (_ ("Fix All (%u)"), listed);
  g_object_set (self->fix_all, "label", listed_fault (self) < 0 ? _ ("Fix All") : fix_all,
                "sensitive", n && listed_fault (self) >= 0 && !lists_intended (self), NULL);
  show_chosen (self);
  g_signal_emit_by_name (self, "changed");
}

void
rw_checks_panel_step (RwChecksPanel *self, int step)
{
  int row = chosen_row (self), n = (int) MIN (self->findings->len, MOST_LISTED);

  if (n)
    choose_row (self, row < 0 && step > 0 ? 0 : (MAX (row, 0) + step + n) % n);
}

/* The chosen finding if it is on screen; if not, it is brought there. */
static gboolean
take_chosen (RwChecksPanel *self, RwFinding *finding)
{
  int row = chosen_row (self);

  if (row < 0) {
    rw_document_say (self->editor.document, RW_NOTICE_STATUS, "%s",
                     _ ("No finding is shown. Press N for the next one."));
    return FALSE;
  }
  *finding = g_array_index (self->findings, RwFinding, row);
  if (!rw_display_shows (self->editor.display, rw_box_around (finding->at, 0))) {
    on_row_chosen (self);
    return FALSE;
  }
  self->resume = row;
  return TRUE;
}

void
rw_checks_panel_fix (RwChecksPanel *self)
{
  RwFinding finding;

  if (take_chosen (self, &finding))
    rw_live_checks_fix (self->checks, &finding, 1);
}

void
rw_checks_panel_toggle_intended (RwChecksPanel *self)
{
  RwFinding finding;

  if (take_chosen (self, &finding))
    rw_live_checks_set_intended (self->checks, finding, !lists_intended (self));
}

static void
on_fix_all (RwChecksPanel *self)
{
  rw_live_checks_fix (self->checks, (const RwFinding *) self->findings->data,
                      MIN (self->findings->len, MOST_LISTED));
}

static void
on_mapping (RwChecksPanel *self)
{
  /* A county's findings are too many to list after every edit for nobody to see. */
  if (self->checks && gtk_widget_get_mapped (GTK_WIDGET (self)))
    refill (self);
  else
    g_signal_emit_by_name (self, "changed");
}

void
rw_checks_panel_draw (RwChecksPanel *self, cairo_t *cr, const RwViewport *view)
{
  for (guint i = 0;
       gtk_widget_get_mapped (GTK_WIDGET (self)) && i < MIN (self->findings->len, MOST_LISTED); i++)
    rw_draw_mark (cr, view, g_array_index (self->findings, RwFinding, i).at, RW_MARK_FAULT);
}

void
rw_checks_panel_set_editor (RwChecksPanel *self, const RwEditor *editor)
{
  for (RwFault fault = 0; fault < RW_N_FAULTS; fault++)
    gtk_combo_box_text_append (GTK_COMBO_BOX_TEXT (self->kind), NULL,
                               _ (rw_fault_get_check (fault)->label));
  self->editor = *editor;
  self->checks = rw_live_checks_new (editor->document);
  g_signal_connect_object (self->checks, "changed", G_CALLBACK (on_mapping), self,
                           G_CONNECT_SWAPPED);
}

static void
rw_checks_panel_finalize (GObject *object)
{
  g_clear_object (&RW_CHECKS_PANEL (object)->checks);
  g_array_unref (RW_CHECKS_PANEL (object)->findings);
  G_OBJECT_CLASS (rw_checks_panel_parent_class)->finalize (object);
}

static void
rw_checks_panel_class_init (RwChecksPanelClass *class)
{
  GtkWidgetClass *widget = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = rw_checks_panel_finalize;
  g_signal_new ("changed", RW_TYPE_CHECKS_PANEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget,
                                               "/org/roadwright/Roadwright/ui/checks-panel.ui");
  gtk_widget_class_bind_template_child (widget, RwChecksPanel, count);
  gtk_widget_class_bind_template_child (widget, RwChecksPanel, list);
  gtk_widget_class_bind_template_child (widget, RwChecksPanel, explanation);
  gtk_widget_class_bind_template_child (widget, RwChecksPanel, fix);
  gtk_widget_class_bind_template_child (widget, RwChecksPanel, fix_all);
  gtk_widget_class_bind_template_child (widget, RwChecksPanel, kind);
  gtk_widget_class_bind_template_child (widget, RwChecksPanel, intend);
  gtk_widget_class_bind_template_child (widget, RwChecksPanel, show_intended);
  gtk_widget_class_bind_template_child (widget, RwChecksPanel, only_changed);
  gtk_widget_class_bind_template_child (widget, RwChecksPanel, store);
  gtk_widget_class_bind_template_callback (widget, refill);
  gtk_widget_class_bind_template_callback (widget, on_fix_all);
  gtk_widget_class_bind_template_callback (widget, on_mapping);
  gtk_widget_class_bind_template_callback (widget, on_row_chosen);
}

static void
rw_checks_panel_init (RwChecksPanel *self)
{
  self->findings = g_array_new (FALSE, FALSE, sizeof (RwFinding));
  self->resume = -1;
  gtk_widget_init_template (GTK_WIDGET (self));
}
