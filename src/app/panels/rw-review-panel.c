/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-review-panel.h"

#include "rw-draw-map.h"
#include "rw-suggestion-rows.h"
#include "suggestions/rw-review.h"
#include "workspace/rw-visits.h"

#include <glib/gi18n.h>

struct _RwReviewPanel {
  GtkBox parent;
  GtkWidget *count, *kind, *least, *list, *explanation, *move_imagery, *threshold, *accept_all,
      *visited;
  GtkListStore *store;
  RwSuggestionRows *rows;
  RwDocument *document;
  RwSelection *selection;
  RwDisplay *display;
  RwAutomatic *automatic;
  gboolean is_showing; /* the list is being made to follow the document */
};

G_DEFINE_FINAL_TYPE (RwReviewPanel, rw_review_panel, GTK_TYPE_BOX)

static int
count_rows (const RwReviewPanel *self)
{
  return gtk_tree_model_iter_n_children (GTK_TREE_MODEL (self->store), NULL);
}

static int
current_row (const RwReviewPanel *self)
{
  const RwSuggestion *current = rw_selection_get_suggestion (self->selection);
  return current ? rw_suggestion_rows_find (self->rows, current->id) : -1;
}

static char *
explain (const RwSuggestion *suggestion)
{
  RwPoint shift = rw_suggestion_get_shift (suggestion);

  switch (suggestion->kind) {
  case RW_SUGGEST_SHIFT:
    return g_strdup_printf (_ ("The whole map seems to be off the imagery. Accept moves it %.1f m "
                               "east and %.1f m north."),
                            shift.x, shift.y);
  case RW_SUGGEST_ADD:
    return g_strdup (_ ("The map lacks this road."));
  case RW_SUGGEST_MOVE:
    return g_strdup (_ ("The road is mapped at the red line, and seems to lie at the blue one."));
  default:
    return g_strdup (_ ("This road seems to be gone."));
  }
}

static void
show_current (RwReviewPanel *self)
{
  const RwSuggestion *current = rw_selection_get_suggestion (self->selection);
  GtkTreeSelection *selection = gtk_tree_view_get_selection (GTK_TREE_VIEW (self->list));
  g_autofree char *text = current ? explain (current) : NULL;
  int row = current_row (self);

  self->is_showing = TRUE;
  gtk_tree_selection_unselect_all (selection);
  if (row >= 0) {
    g_autoptr (GtkTreePath) path = gtk_tree_path_new_from_indices (row, -1);
    gtk_tree_selection_select_path (selection, path);
    gtk_tree_view_scroll_to_cell (GTK_TREE_VIEW (self->list), path, NULL, FALSE, 0, 0);
  }
  self->is_showing = FALSE;
  gtk_label_set_text (GTK_LABEL (self->explanation), text ? text
                                                     : count_rows (self)
                                                         ? _ ("Press N to see the next one.")
                                                         : "");
  gtk_widget_set_visible (self->move_imagery, current && current->kind == RW_SUGGEST_SHIFT);
}

static int
get_percent (const RwReviewPanel *self)
{
  return gtk_spin_button_get_value_as_int (GTK_SPIN_BUTTON (self->threshold));
}

static void
show_accept_all (RwReviewPanel *self)
{
  guint above = self->rows ? rw_suggestion_rows_count_from (self->rows, get_percent (self)) : 0;
  g_autofree char *label = g_strdup_printf (_ ("Accept All (%u) From"), above);

  g_object_set (self->accept_all, "label", label, "sensitive", above > 0, NULL);
}

static void
on_rows_changed (gpointer data)
{
  RwReviewPanel *self = data;
  guint all = rw_suggestion_rows_count_open (self->rows), listed = count_rows (self);
  g_autofree char *count =
      listed < all
          ? g_strdup_printf (_ ("%u listed of %u left"), listed, all)
          : g_strdup_printf (ngettext ("%u suggestion left", "%u suggestions left", all), all);

  gtk_label_set_text (GTK_LABEL (self->count), all ? count : _ ("Nothing to review"));
  show_accept_all (self);
  show_current (self);

  /* The list would otherwise stay on its top row while better ones arrive above that. */
  g_autoptr (GtkTreePath) first = gtk_tree_path_new_first ();
  if (listed && current_row (self) < 0 &&
      gtk_adjustment_get_value (gtk_scrollable_get_vadjustment (GTK_SCROLLABLE (self->list))) == 0)
    gtk_tree_view_scroll_to_cell (GTK_TREE_VIEW (self->list), first, NULL, TRUE, 0, 0);
}

static void
on_filter (RwReviewPanel *self)
{
  if (self->rows)
    rw_suggestion_rows_refill (
        self->rows,
        rw_names_find (rw_suggestion_kind_names,
                       gtk_combo_box_get_active_id (GTK_COMBO_BOX (self->kind)), -1),
        g_ascii_strtod (gtk_combo_box_get_active_id (GTK_COMBO_BOX (self->least)), NULL));
}

static void
on_map_changed (RwReviewPanel *self, const GPtrArray *changes)
{
  rw_suggestion_rows_follow (self->rows, changes);
}

static void
show_visited (RwReviewPanel *self)
{
  const RwWorkspace *workspace = rw_document_get_workspace (self->document);
  double share =
      workspace && workspace->imagery
          ? rw_visits_get_share (workspace->project, rw_imagery_get_bounds (workspace->imagery))
          : 0;
  g_autofree char *label =
      g_strdup_printf (_ ("Grid: %.0f %% looked at"), floor (100 * share + 1e-6));

  g_object_set (self->visited, "label", label, "active",
                rw_display_get_look (self->display, RW_LAYER_VISITS).visible, NULL);
}

static void
on_visited (RwReviewPanel *self)
{
  RwLook look = rw_display_get_look (self->display, RW_LAYER_VISITS);

  look.visible = gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (self->visited));
  rw_display_set_look (self->display, RW_LAYER_VISITS, look);
}

static void
fly_to (const RwReviewPanel *self, gint64 id)
{
  rw_selection_set_suggestion (self->selection, id);

  const RwSuggestion *suggestion = rw_selection_get_suggestion (self->selection);
  if (suggestion)
    rw_display_look_at (self->display,
                        rw_suggestion_get_focus (suggestion, rw_document_get_map (self->document)));
}

static void
on_row_chosen (RwReviewPanel *self, GtkTreeSelection *selection)
{
  if (self->is_showing || !self->rows || rw_suggestion_rows_is_writing (self->rows))
    return;

  g_autolist (GtkTreePath) rows = gtk_tree_selection_get_selected_rows (selection, NULL);
  if (rows)
    fly_to (self,
            rw_suggestion_rows_get_id (self->rows, gtk_tree_path_get_indices (rows->data)[0]));
}

void
rw_review_panel_step (RwReviewPanel *self, int step)
{
  int row = current_row (self), n = count_rows (self);

  if (n)
    fly_to (self, rw_suggestion_rows_get_id (
                      self->rows, row < 0 && step > 0 ? 0 : (MAX (row, 0) + step + n) % n));
  else
    rw_document_say (self->document, RW_NOTICE_STATUS, "%s",
                     _ ("There is nothing to review. Revise makes suggestions."));
}

static gboolean
must_wait (const RwReviewPanel *self, const RwSuggestion *suggestion)
{
  gboolean waits = suggestion->kind == RW_SUGGEST_SHIFT && rw_automatic_is_busy (self->automatic);

  if (waits)
    rw_document_say (self->document, RW_NOTICE_STATUS, "%s",
                     _ ("Decide on the offset once the job has finished, or cancel the job."));
  return waits;
}

static gboolean
end_edit (const RwReviewPanel *self, const GError *error, const char *label)
{
  if (!error)
    return rw_document_commit (self->document, label);
  rw_map_abandon (rw_document_get_map (self->document));
  rw_document_say (self->document, RW_NOTICE_WARNING, "%s", error->message);
  return FALSE;
}

void
rw_review_panel_decide (RwReviewPanel *self, RwDecision decision)
{
  const RwSuggestion *current = rw_selection_get_suggestion (self->selection);
  g_autoptr (GError) error = NULL;
  int row = MAX (current_row (self), 0);

  if (!current) {
    rw_document_say (self->document, RW_NOTICE_STATUS, "%s",
                     _ ("No suggestion is shown. Press N for the next one."));
    return;
  }
  if (must_wait (self, current))
    return;
  gboolean drops_others = current->kind == RW_SUGGEST_SHIFT && decision == RW_DECISION_DISMISSED;
  rw_review_decide (rw_document_begin (self->document), current->id, decision, &error);
  if (!end_edit (self, error,
                 decision == RW_DECISION_ACCEPTED    ? _ ("Accept")
                 : decision == RW_DECISION_DISMISSED ? _ ("Dismiss")
                                                     : _ ("Move Imagery")))
    return;
  if (drops_others)
    rw_document_say (
        self->document, RW_NOTICE_INFO, "%s",
        _ ("The other suggestions assumed that offset. Revise again to get them without it."));
  fly_to (self, rw_suggestion_rows_get_id (self->rows, row < count_rows (self) ? row : 0));
}

static void
on_move_imagery (RwReviewPanel *self)
{
  rw_review_panel_decide (self, RW_DECISION_IMAGERY_MOVED);
}

static void
on_accept_all (RwReviewPanel *self)
{
  g_autoptr (GPtrArray) listed = rw_suggestion_rows_get_listed (self->rows);
  g_autoptr (GError) error = NULL;

  if (listed->len == 0 || must_wait (self, listed->pdata[0]))
    return;
  int n = rw_review_accept_all (rw_document_begin (self->document), listed,
                                get_percent (self) / 100.0, &error);
  if (end_edit (self, error, _ ("Accept All")))
    rw_document_say (self->document, RW_NOTICE_STATUS,
                     ngettext ("Accepted %d suggestion. Undo takes it back.",
                               "Accepted %d suggestions. One Undo takes them all back.", n),
                     n);
}

static void
on_opened (RwReviewPanel *self)
{
  on_filter (self);
  show_visited (self);
}

void
rw_review_panel_set_editor (RwReviewPanel *self, const RwEditor *editor, RwAutomatic *automatic)
{
  self->document = editor->document;
  self->selection = editor->selection;
  self->display = editor->display;
  self->automatic = automatic;
  self->rows = rw_suggestion_rows_new (self->store, self->document, on_rows_changed, self);
  g_object_connect (self->document, "swapped-object-signal::opened", on_opened, self,
                    "swapped-object-signal::map-changed", on_map_changed, self, NULL);
  g_object_connect (self->selection, "swapped-object-signal::changed", show_current, self, NULL);
  g_object_connect (self->display, "swapped-object-signal::changed", show_visited, self, NULL);
}

static void
rw_review_panel_dispose (GObject *object)
{
  g_clear_pointer (&RW_REVIEW_PANEL (object)->rows, rw_suggestion_rows_free);
  G_OBJECT_CLASS (rw_review_panel_parent_class)->dispose (object);
}

static void
rw_review_panel_class_init (RwReviewPanelClass *class)
{
  GtkWidgetClass *widget = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = rw_review_panel_dispose;

  gtk_widget_class_set_template_from_resource (widget,
                                               "/org/roadwright/Roadwright/ui/review-panel.ui");
  gtk_widget_class_bind_template_child (widget, RwReviewPanel, count);
  gtk_widget_class_bind_template_child (widget, RwReviewPanel, kind);
  gtk_widget_class_bind_template_child (widget, RwReviewPanel, least);
  gtk_widget_class_bind_template_child (widget, RwReviewPanel, list);
  gtk_widget_class_bind_template_child (widget, RwReviewPanel, explanation);
  gtk_widget_class_bind_template_child (widget, RwReviewPanel, move_imagery);
  gtk_widget_class_bind_template_child (widget, RwReviewPanel, threshold);
  gtk_widget_class_bind_template_child (widget, RwReviewPanel, accept_all);
  gtk_widget_class_bind_template_child (widget, RwReviewPanel, visited);
  gtk_widget_class_bind_template_child (widget, RwReviewPanel, store);
  gtk_widget_class_bind_template_callback (widget, on_filter);
  gtk_widget_class_bind_template_callback (widget, show_accept_all);
  gtk_widget_class_bind_template_callback (widget, on_accept_all);
  gtk_widget_class_bind_template_callback (widget, on_move_imagery);
  gtk_widget_class_bind_template_callback (widget, on_row_chosen);
  gtk_widget_class_bind_template_callback (widget, on_visited);
}

static void
rw_review_panel_init (RwReviewPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
