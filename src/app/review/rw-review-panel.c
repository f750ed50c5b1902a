/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-review-panel.h"

#include "rw-decisions.h"
#include "rw-draw-map.h"
#include "rw-suggestion-rows.h"
#include "suggestions/rw-accept.h"
#include "suggestions/rw-suggestion-type.h"
#include "workspace/rw-visits.h"

#include <glib/gi18n.h>

struct _RwReviewPanel {
  GtkBox parent;
  GtkWidget *count, *progress, *which, *order, *kind, *least, *list, *explanation, *note,
      *move_imagery, *anyway, *reopen, *onwards, *threshold, *accept_all, *visited;
  GtkListStore *lists;
  RwSuggestionRows *rows;
  RwEditor editor;
  RwAutomatic *automatic;
  gint64 current;      /* the id of the suggestion that is shown, or 0 */
  gint64 noted;        /* that of the one whose note is being typed, or 0 */
  GError *refusal;     /* why the current one could not be accepted, or NULL */
  gboolean is_showing; /* the list is being made to follow the document */
};

G_DEFINE_FINAL_TYPE (RwReviewPanel, rw_review_panel, GTK_TYPE_BOX)

static int
count_rows (const RwReviewPanel *self)
{
  return rw_suggestion_rows_count_listed (self->rows);
}

static int
current_row (const RwReviewPanel *self)
{
  return rw_suggestion_rows_find (self->rows, self->current);
}

static int
current_list (const RwReviewPanel *self)
{
  return gtk_combo_box_get_active (GTK_COMBO_BOX (self->which));
}

static guint
count_decided (const RwReviewPanel *self)
{
  guint decided = 0;

  for (int list = RW_N_GROUPS; list < RW_N_LISTS; list++)
    decided += rw_suggestion_rows_count (self->rows, list);
  return decided;
}

static gboolean
is_finished (const RwReviewPanel *self)
{
  return count_decided (self) && !rw_suggestion_rows_count (self->rows, RW_GROUP_WANTED) &&
         !rw_automatic_is_busy (self->automatic);
}

static char *
summarise (const RwReviewPanel *self)
{
  guint apart = rw_suggestion_rows_count (self->rows, RW_GROUP_LEFT_OUT) +
                rw_suggestion_rows_count (self->rows, RW_GROUP_BEYOND);
  GString *text = g_string_new (NULL);

  g_string_printf (
      text, _ ("The review is done: %u accepted, %u dismissed and %u flagged for the field."),
      rw_suggestion_rows_count (self->rows, RW_LIST_ACCEPTED),
      rw_suggestion_rows_count (self->rows, RW_LIST_DISMISSED),
      rw_suggestion_rows_count (self->rows, RW_LIST_FLAGGED));
  if (apart)
    g_string_append_printf (
        g_string_append_c (text, ' '),
        ngettext ("%u more is in the other lists.", "%u more are in the other lists.", apart),
        apart);
  return g_string_free (text, FALSE);
}

static char *
explain (const RwReviewPanel *self, const RwSuggestion *shown)
{
  if (self->refusal)
    return g_strdup (self->refusal->message);
  if (!shown)
    return is_finished (self)
               ? summarise (self)
               : g_strdup (count_rows (self) ? _ ("Press N to see the next one.") : "");

  g_autofree char *why = rw_suggestion_explain (shown);
  g_autofree char *text =
      shown->note ? g_strdup_printf (_ ("%s\nNote: %s"), why, shown->note) : g_strdup (why);
  return g_utf8_make_valid (text, -1);
}

static void
show_current (RwReviewPanel *self)
{
  const RwSuggestion *shown = rw_selection_get_shown_suggestion (self->editor.selection);
  GtkTreeSelection *selection = gtk_tree_view_get_selection (GTK_TREE_VIEW (self->list));
  gboolean is_open = shown && shown->decision == RW_DECISION_OPEN;

  self->current = shown ? shown->id : 0;
  self->is_showing = TRUE;
  gtk_tree_selection_unselect_all (selection);
  if (current_row (self) >= 0) {
    g_autoptr (GtkTreePath) path = gtk_tree_path_new_from_indices (current_row (self), -1);
    gtk_tree_selection_select_path (selection, path);
    gtk_tree_view_scroll_to_cell (GTK_TREE_VIEW (self->list), path, NULL, FALSE, 0, 0);
  }
  self->is_showing = FALSE;

  g_autofree char *text = explain (self, shown);
  gtk_label_set_text (GTK_LABEL (self->explanation), text);
  (self->refusal ? gtk_style_context_add_class : gtk_style_context_remove_class) (
      gtk_widget_get_style_context (self->explanation), "error");
  gtk_widget_set_visible (self->move_imagery, is_open && shown->kind == RW_SUGGEST_SHIFT);
  gtk_widget_set_visible (self->anyway, self->refusal && self->refusal->domain == RW_FAULT_ERROR);
  gtk_widget_set_visible (self->reopen, shown && !is_open);
  gtk_widget_set_visible (self->onwards, !shown && is_finished (self));
}

static int
get_percent (const RwReviewPanel *self)
{
  return gtk_spin_button_get_value_as_int (GTK_SPIN_BUTTON (self->threshold));
}

static void
show_accept_all (RwReviewPanel *self)
{
  guint above = self->rows && current_list (self) == RW_GROUP_WANTED
                    ? rw_suggestion_rows_count_from (self->rows, get_percent (self))
                    : 0;
  g_autofree char *label = g_strdup_printf (_ ("Accept All (%u) From"), above);

  g_object_set (self->accept_all, "label", label, "sensitive", above > 0, NULL);
}

static void
show_lists (const RwReviewPanel *self)
{
  GtkTreeIter row;

  for (int list = 0; list < RW_LIST_ACCEPTED; list++) {
    g_autofree char *label =
        g_strdup_printf (_ ("%s (%u)"),
                         list < RW_N_GROUPS        ? rw_suggestion_group_get_label (list)
                         : list == RW_LIST_FLAGGED ? _ ("Flagged")
                                                   : _ ("Dismissed"),
                         rw_suggestion_rows_count (self->rows, list));
    if (!gtk_tree_model_iter_nth_child (GTK_TREE_MODEL (self->lists), &row, NULL, list))
      gtk_list_store_append (self->lists, &row);
    gtk_list_store_set (self->lists, &row, 0, label, -1);
  }
}

static void
on_rows_changed (gpointer data)
{
  RwReviewPanel *self = data;
  guint left = rw_suggestion_rows_count (self->rows, RW_GROUP_WANTED),
        decided = count_decided (self);
  g_autofree char *count = g_strdup_printf (
      ngettext ("%u suggestion left, %u decided", "%u suggestions left, %u decided", left), left,
      decided);

  gtk_label_set_text (GTK_LABEL (self->count), left + decided ? count : _ ("Nothing to review"));
  gtk_progress_bar_set_fraction (GTK_PROGRESS_BAR (self->progress),
                                 decided / fmax (1, left + decided));
  show_lists (self);
  show_accept_all (self);
  show_current (self);

  /* The list would otherwise stay on its top row while others arrive above that. */
  g_autoptr (GtkTreePath) first = gtk_tree_path_new_first ();
  if (count_rows (self) && current_row (self) < 0 &&
      gtk_adjustment_get_value (gtk_scrollable_get_vadjustment (GTK_SCROLLABLE (self->list))) == 0)
    gtk_tree_view_scroll_to_cell (GTK_TREE_VIEW (self->list), first, NULL, TRUE, 0, 0);
}

static RwSuggestionFilter
get_filter (const RwReviewPanel *self)
{
  return (RwSuggestionFilter){
    .list = current_list (self),
    .kind = rw_names_find (rw_suggestion_kind_names,
                           gtk_combo_box_get_active_id (GTK_COMBO_BOX (self->kind)), -1),
    .least = g_ascii_strtod (gtk_combo_box_get_active_id (GTK_COMBO_BOX (self->least)), NULL),
    .best_first = gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (self->order)),
  };
}

static void
on_filter (RwReviewPanel *self)
{
  if (!self->rows)
    return;
  rw_suggestion_rows_refill (self->rows, get_filter (self));
  rw_display_set_groups (self->editor.display, 1U << RW_GROUP_WANTED | 1U << current_list (self));
}

/* The imagery of the one after it is read meanwhile. */
static void
go_to (const RwReviewPanel *self, gint64 id, void (*look) (RwDisplay *, RwBox))
{
  const RwMap *map = rw_document_get_map (self->editor.document);

  rw_selection_set_suggestion (self->editor.selection, id);

  const RwSuggestion *shown = rw_selection_get_shown_suggestion (self->editor.selection),
                     *next = rw_map_get_suggestion (
                         map, rw_suggestion_rows_get_id (self->rows, current_row (self) + 1));
  if (shown)
    look (self->editor.display, rw_suggestion_get_focus (shown, map));
  if (next)
    rw_display_expect (self->editor.display, rw_suggestion_get_focus (next, map));
}

/* A decision leads on to the next suggestion, and undoing one leads back to it. Neither flies, so
 * that what the next key decides is on screen with the next frame. */
static void
on_map_changed (RwReviewPanel *self, const GPtrArray *changes)
{
  int row = MAX (current_row (self), 0);
  gboolean is_decided = FALSE;
  gint64 reopened = 0;

  for (guint i = 0; i < changes->len; i++) {
    const RwChange *change = changes->pdata[i];
    const RwSuggestion *before = change->before, *after = change->after;
    if (change->kind != RW_ITEM_SUGGESTION || !before || !after ||
        before->decision == after->decision)
      continue;
    is_decided |= change->id == self->current && before->decision == RW_DECISION_OPEN;
    if (!reopened && after->decision == RW_DECISION_OPEN)
      reopened = change->id;
  }
  g_clear_error (&self->refusal);
  rw_suggestion_rows_follow (self->rows, changes);
  if (reopened)
    go_to (self, reopened, rw_display_jump_to);
  else if (is_decided)
    go_to (self,
           current_list (self) < RW_N_GROUPS
               ? rw_suggestion_rows_get_id (self->rows, row < count_rows (self) ? row : 0)
               : 0,
           rw_display_jump_to);
  else
    show_current (self);
}

static void
on_row_chosen (RwReviewPanel *self, GtkTreeSelection *selection)
{
  if (self->is_showing || !self->rows || rw_suggestion_rows_is_writing (self->rows))
    return;

  g_autolist (GtkTreePath) rows = gtk_tree_selection_get_selected_rows (selection, NULL);
  if (rows)
    go_to (self, rw_suggestion_rows_get_id (self->rows, gtk_tree_path_get_indices (rows->data)[0]),
           rw_display_look_at);
}

void
rw_review_panel_step (RwReviewPanel *self, int step)
{
  int row = current_row (self), n = count_rows (self);

  if (n)
    go_to (self,
           rw_suggestion_rows_get_id (self->rows,
                                      row < 0 && step > 0 ? 0 : (MAX (row, 0) + step + n) % n),
           rw_display_look_at);
  else
    rw_document_say (self->editor.document, RW_NOTICE_STATUS, "%s",
                     count_decided (self)
                         ? _ ("Nothing is left in this list.")
                         : _ ("There is nothing to review. Revise makes suggestions."));
}

static void
decide (RwReviewPanel *self, RwDecision decision, gboolean despite_faults)
{
  GError *refusal = NULL;

  rw_decision_make (&self->editor, self->automatic, decision, despite_faults, &refusal);
  g_clear_error (&self->refusal);
  self->refusal = refusal;
  show_current (self);
}

void
rw_review_panel_decide (RwReviewPanel *self, RwDecision decision)
{
  decide (self, decision, FALSE);
}

static void
on_move_imagery (RwReviewPanel *self)
{
  decide (self, RW_DECISION_IMAGERY_MOVED, FALSE);
}

static void
on_anyway (RwReviewPanel *self)
{
  decide (self, RW_DECISION_ACCEPTED, TRUE);
}

static void
on_accept_all (RwReviewPanel *self)
{
  rw_decision_accept_all (self->editor.document, self->automatic, get_filter (self),
                          get_percent (self) / 100.0);
}

void
rw_review_panel_dismiss_within (RwReviewPanel *self, RwBox box)
{
  rw_decision_dismiss_all (self->editor.document, get_filter (self), box);
}

void
rw_review_panel_flag (RwReviewPanel *self)
{
  const RwSuggestion *shown = rw_selection_get_shown_suggestion (self->editor.selection);

  if (!shown || shown->decision != RW_DECISION_FLAGGED)
    shown = rw_decision_get_subject (&self->editor);
  if (!shown)
    return;
  self->noted = shown->id;
  g_object_set (self->note, "text", shown->note ? shown->note : "", "visible", TRUE, NULL);
  gtk_widget_grab_focus (self->note);
}

static void
end_note (RwReviewPanel *self, gboolean flags)
{
  g_autofree char *note = g_strstrip (g_strdup (gtk_entry_get_text (GTK_ENTRY (self->note))));
  gint64 id = self->noted;

  self->noted = 0;
  gtk_widget_hide (self->note);
  if (id && flags)
    rw_decision_flag (self->editor.document, id, note);
}

static gboolean
on_note_key (RwReviewPanel *self, const GdkEventKey *event)
{
  gboolean enters = event->keyval == GDK_KEY_Return || event->keyval == GDK_KEY_KP_Enter;

  if (enters || event->keyval == GDK_KEY_Escape)
    end_note (self, enters);
  return enters;
}

/* What has been typed is kept when the operator turns to something else. */
static void
leave_note (RwReviewPanel *self)
{
  end_note (self, gtk_entry_get_text_length (GTK_ENTRY (self->note)) > 0);
}

static void
on_selected (RwReviewPanel *self)
{
  g_clear_error (&self->refusal);
  show_current (self);
  if (self->noted != self->current)
    leave_note (self);
}

static void
show_visited (RwReviewPanel *self)
{
  const RwWorkspace *workspace = rw_document_get_workspace (self->editor.document);
  double share =
      workspace && workspace->imagery
          ? rw_visits_get_share (workspace->project, rw_imagery_get_bounds (workspace->imagery))
          : 0;
  g_autofree char *label =
      g_strdup_printf (_ ("Grid: %.0f %% looked at"), floor (100 * share + 1e-6));

  g_object_set (self->visited, "label", label, "active",
                rw_display_get_look (self->editor.display, RW_LAYER_VISITS).visible, NULL);
}

static void
on_visited (RwReviewPanel *self)
{
  RwLook look = rw_display_get_look (self->editor.display, RW_LAYER_VISITS);

  look.visible = gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (self->visited));
  rw_display_set_look (self->editor.display, RW_LAYER_VISITS, look);
}

static void
on_opened (RwReviewPanel *self)
{
  g_clear_error (&self->refusal);
  gtk_combo_box_set_active (GTK_COMBO_BOX (self->which), RW_GROUP_WANTED);
  on_filter (self);
}

void
rw_review_panel_set_editor (RwReviewPanel *self, const RwEditor *editor, RwAutomatic *automatic)
{
  g_return_if_fail (RW_IS_REVIEW_PANEL (self) && !self->rows);

  for (RwSuggestionKind kind = 0; kind < RW_N_SUGGESTION_KINDS; kind++)
    if (kind != RW_SUGGEST_SHIFT)
      gtk_combo_box_text_append (GTK_COMBO_BOX_TEXT (self->kind), rw_suggestion_kind_names[kind],
                                 rw_suggestion_kind_get_label (kind));
  self->editor = *editor;
  self->automatic = automatic;
  self->rows =
      rw_suggestion_rows_new (GTK_TREE_VIEW (self->list), editor->document, on_rows_changed, self);
  show_lists (self);
  g_object_connect (editor->document, "swapped-object-signal::opened", on_opened, self,
                    "swapped-object-signal::closing", leave_note, self,
                    "swapped-object-signal::map-changed", on_map_changed, self, NULL);
  g_object_connect (editor->selection, "swapped-object-signal::changed", on_selected, self, NULL);
  g_object_connect (editor->display, "swapped-object-signal::changed", show_visited, self, NULL);
  g_object_connect (automatic, "swapped-object-signal::changed", show_current, self, NULL);
}

static void
rw_review_panel_dispose (GObject *object)
{
  g_clear_pointer (&RW_REVIEW_PANEL (object)->rows, rw_suggestion_rows_free);
  g_clear_error (&RW_REVIEW_PANEL (object)->refusal);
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
  gtk_widget_class_bind_template_child (widget, RwReviewPanel, progress);
  gtk_widget_class_bind_template_child (widget, RwReviewPanel, which);
  gtk_widget_class_bind_template_child (widget, RwReviewPanel, order);
  gtk_widget_class_bind_template_child (widget, RwReviewPanel, kind);
  gtk_widget_class_bind_template_child (widget, RwReviewPanel, least);
  gtk_widget_class_bind_template_child (widget, RwReviewPanel, list);
  gtk_widget_class_bind_template_child (widget, RwReviewPanel, explanation);
  gtk_widget_class_bind_template_child (widget, RwReviewPanel, note);
  gtk_widget_class_bind_template_child (widget, RwReviewPanel, move_imagery);
  gtk_widget_class_bind_template_child (widget, RwReviewPanel, anyway);
  gtk_widget_class_bind_template_child (widget, RwReviewPanel, reopen);
  gtk_widget_class_bind_template_child (widget, RwReviewPanel, onwards);
  gtk_widget_class_bind_template_child (widget, RwReviewPanel, threshold);
  gtk_widget_class_bind_template_child (widget, RwReviewPanel, accept_all);
  gtk_widget_class_bind_template_child (widget, RwReviewPanel, visited);
  gtk_widget_class_bind_template_child (widget, RwReviewPanel, lists);
  gtk_widget_class_bind_template_callback (widget, on_filter);
  gtk_widget_class_bind_template_callback (widget, show_accept_all);
  gtk_widget_class_bind_template_callback (widget, on_accept_all);
  gtk_widget_class_bind_template_callback (widget, on_anyway);
  gtk_widget_class_bind_template_callback (widget, on_move_imagery);
  gtk_widget_class_bind_template_callback (widget, on_note_key);
  gtk_widget_class_bind_template_callback (widget, on_row_chosen);
  gtk_widget_class_bind_template_callback (widget, on_visited);
}

static void
rw_review_panel_init (RwReviewPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
