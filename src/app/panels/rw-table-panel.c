/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-table-panel.h"

#include "rw-table-rows.h"
#include "rw-values.h"

#include <glib/gi18n.h>

#define CONTEXT_M 60.0

enum {
  COLUMN_PX = 130,
  REFILL_MS = 150,
};

struct _RwTablePanel {
  GtkBox parent;
  GtkWidget *count, *search, *setter, *field, *value, *set;
  GtkTreeView *table;
  RwDocument *document;
  RwSelection *selection;
  RwDisplay *display;
  RwTableRows *rows;
  int sorted_by; /* a column, or -1 */
  gboolean descending;
  gboolean awaits_first; /* to select it, as the search has been entered */
  guint refill;
};

G_DEFINE_FINAL_TYPE (RwTablePanel, rw_table_panel, GTK_TYPE_BOX)

static int
number_of (GtkTreeViewColumn *column)
{
  return GPOINTER_TO_INT (g_object_get_data (G_OBJECT (column), "number"));
}

static void
show_cell (GtkTreeViewColumn *column, GtkCellRenderer *cell, GtkTreeModel *model, GtkTreeIter *row,
           gpointer data)
{
  const RwTablePanel *self = data;
  g_autofree char *text = rw_table_describe (
      self->rows ? rw_table_rows_get_road (self->rows, row) : NULL, number_of (column));
  g_object_set (cell, "text", text, NULL);
}

static void
on_rows_changed (gpointer data)
{
  RwTablePanel *self = data;
  const RwMap *map = rw_document_get_map (self->document);
  guint listed = rw_table_rows_count (self->rows), all = map ? rw_map_count_standing (map) : 0;
  g_autofree char *count = g_strdup_printf (_ ("%u of %u roads"), listed, MAX (listed, all));
  g_autoptr (GtkTreePath) first = gtk_tree_path_new_first ();

  gtk_label_set_text (GTK_LABEL (self->count), count);
  if (!self->awaits_first || rw_table_rows_is_choosing (self->rows))
    return;
  self->awaits_first = FALSE;
  gtk_tree_view_set_cursor (self->table, first, NULL, FALSE);
}

static void
fill (RwTablePanel *self)
{
  RwTableQuery query = { .search = gtk_entry_get_text (GTK_ENTRY (self->search)),
                         .sorted_by = self->sorted_by,
                         .descending = self->descending };

  g_clear_handle_id (&self->refill, g_source_remove);
  rw_table_rows_refill (self->rows, gtk_widget_get_visible (GTK_WIDGET (self)) ? &query : NULL);
}

static gboolean
on_refill (gpointer self)
{
  RW_TABLE_PANEL (self)->refill = 0;
  fill (self);
  return G_SOURCE_REMOVE;
}

static void
refill_soon (RwTablePanel *self)
{
  if (!self->refill && gtk_widget_get_visible (GTK_WIDGET (self)))
    self->refill = g_timeout_add (REFILL_MS, on_refill, self);
}

static void
on_map_changed (RwTablePanel *self, const GPtrArray *changes)
{
  if (gtk_widget_get_visible (GTK_WIDGET (self)) && rw_table_rows_follow (self->rows, changes))
    refill_soon (self);
}

static void
on_heading (RwTablePanel *self, GtkTreeViewColumn *column)
{
  if (self->sorted_by >= 0)
    gtk_tree_view_column_set_sort_indicator (
        gtk_tree_view_get_column (self->table, self->sorted_by), FALSE);
  self->descending = self->sorted_by == number_of (column) && !self->descending;
  self->sorted_by = number_of (column);
  g_object_set (column, "sort-indicator", TRUE, "sort-order",
                self->descending ? GTK_SORT_DESCENDING : GTK_SORT_ASCENDING, NULL);
  fill (self);
}

/* A cell shows line breaks as spaces, so one that is left as it was must not be stored. */
static void
on_edited (RwTablePanel *self, const char *path, const char *typed, GtkCellRenderer *cell)
{
  GtkTreeModel *model = gtk_tree_view_get_model (self->table);
  int column = number_of (g_object_get_data (G_OBJECT (cell), "column"));
  g_autoptr (GPtrArray) roads = rw_roads_new ();
  GtkTreeIter row;

  if (!model || !gtk_tree_model_get_iter_from_string (model, &row, path))
    return;

  RwRoad *road = rw_table_rows_get_road (self->rows, &row);
  g_autofree char *before = rw_table_describe (road, column);
  if (!road || g_str_equal (before, typed))
    return;
  g_ptr_array_add (roads, rw_road_ref (road));
  rw_values_store (self->document, roads, column - RW_TABLE_OWN_COLUMNS, typed);
}

static void
on_set (RwTablePanel *self)
{
  g_autoptr (GPtrArray) roads = rw_selection_get_roads (self->selection);
  int field = gtk_combo_box_get_active (GTK_COMBO_BOX (self->field));

  if (field >= 0)
    rw_values_store (self->document, roads, field, gtk_entry_get_text (GTK_ENTRY (self->value)));
}

static void
show_setter (RwTablePanel *self)
{
  guint n = rw_selection_count (self->selection);
  g_autofree char *label = g_strdup_printf (ngettext ("Set in %u Road", "Set in %u Roads", n), n);

  gtk_button_set_label (GTK_BUTTON (self->set), label);
  gtk_widget_set_sensitive (self->setter, n > 0);
}

static void
on_selected (RwTablePanel *self)
{
  self->awaits_first = FALSE;
  show_setter (self);
}

static void
add_column (RwTablePanel *self, const char *name)
{
  GtkTreeViewColumn *column = gtk_tree_view_column_new ();
  GtkCellRenderer *cell =
      g_object_new (GTK_TYPE_CELL_RENDERER_TEXT, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  g_autoptr (GString) title = g_string_new (name);

  g_string_replace (title, "_", "__", 0); /* or it would mark a mnemonic */
  g_object_set (column, "title", title->str, "sizing", GTK_TREE_VIEW_COLUMN_FIXED, "fixed-width",
                COLUMN_PX, "resizable", TRUE, "clickable", TRUE, NULL);
  g_object_set_data (G_OBJECT (column), "number",
                     GINT_TO_POINTER (gtk_tree_view_get_n_columns (self->table)));
  if (gtk_tree_view_get_n_columns (self->table) >= RW_TABLE_OWN_COLUMNS) {
    g_object_set (cell, "editable", TRUE, NULL);
    g_object_set_data (G_OBJECT (cell), "column", column);
    g_signal_connect_swapped (cell, "edited", G_CALLBACK (on_edited), self);
    gtk_combo_box_text_append_text (GTK_COMBO_BOX_TEXT (self->field), name);
  }
  gtk_tree_view_column_pack_start (column, cell, TRUE);
  gtk_tree_view_column_set_cell_data_func (column, cell, show_cell, self, NULL);
  g_signal_connect_swapped (column, "clicked", G_CALLBACK (on_heading), self);
  gtk_tree_view_append_column (self->table, column);
}

static void
on_opened (RwTablePanel *self)
{
  const RwProject *project = rw_document_get_project (self->document);

  while (gtk_tree_view_get_n_columns (self->table))
    gtk_tree_view_remove_column (self->table, gtk_tree_view_get_column (self->table, 0));
  self->sorted_by = -1;
  rw_table_rows_refill (self->rows, NULL);
  gtk_combo_box_text_remove_all (GTK_COMBO_BOX_TEXT (self->field));
  add_column (self, _ ("Status"));
  add_column (self, _ ("Verdict"));
  add_column (self, _ ("Length (m)"));
  for (guint i = 0; project && i < rw_project_get_source (project)->fields->len; i++)
    add_column (self, ((const RwField *) rw_project_get_source (project)->fields->pdata[i])->name);
  gtk_combo_box_set_active (GTK_COMBO_BOX (self->field), 0);
  show_setter (self);
  fill (self);
}

static void
on_chosen (RwTablePanel *self, GtkTreeSelection *selection)
{
  if (!self->rows || rw_table_rows_is_writing (self->rows))
    return;

  GtkTreeModel *model;
  g_autolist (GtkTreePath) paths = gtk_tree_selection_get_selected_rows (selection, &model);
  g_autoptr (GPtrArray) roads = g_ptr_array_new ();
  GtkTreeIter row;

  for (const GList *path = paths; path && gtk_tree_model_get_iter (model, &row, path->data);
       path = path->next) {
    RwRoad *road = rw_table_rows_get_road (self->rows, &row);
    if (road && road->status != RW_STATUS_REMOVED)
      g_ptr_array_add (roads, road);
  }
  if (!roads->len)
    return;
  RwBox bounds = rw_roads_get_bounds (roads);
  rw_selection_set_roads (self->selection, roads, FALSE);
  rw_display_look_at (self->display, rw_box_grow (bounds, CONTEXT_M));
}

static void
on_search_ended (RwTablePanel *self)
{
  gtk_widget_grab_focus (GTK_WIDGET (self->table));
  rw_selection_set_roads (self->selection, NULL, FALSE); /* or the next key might act on those */
  self->awaits_first = TRUE;
  fill (self);
}

void
rw_table_panel_set_editor (RwTablePanel *self, const RwEditor *editor)
{
  self->document = editor->document;
  self->selection = editor->selection;
  self->display = editor->display;
  self->rows = rw_table_rows_new (self->table, self->document, on_rows_changed, self);
  g_object_connect (self->document, "swapped-object-signal::opened", on_opened, self,
                    "swapped-object-signal::fields-changed", on_opened, self,
                    "swapped-object-signal::map-changed", on_map_changed, self, NULL);
  g_object_connect (self->selection, "swapped-object-signal::changed", on_selected, self, NULL);
}

void
rw_table_panel_open (RwTablePanel *self)
{
  gtk_widget_show (GTK_WIDGET (self));
  fill (self);
  /* Keys may come before the pane has been laid out. */
  gtk_widget_realize (self->search);
  gtk_widget_realize (GTK_WIDGET (self->table));
  gtk_widget_grab_focus (self->search);
}

static void
rw_table_panel_dispose (GObject *object)
{
  RwTablePanel *self = RW_TABLE_PANEL (object);

  g_clear_handle_id (&self->refill, g_source_remove);
  g_clear_pointer (&self->rows, rw_table_rows_free);
  G_OBJECT_CLASS (rw_table_panel_parent_class)->dispose (object);
}

static void
rw_table_panel_class_init (RwTablePanelClass *class)
{
  GtkWidgetClass *widget = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = rw_table_panel_dispose;
  gtk_widget_class_set_template_from_resource (widget,
                                               "/org/roadwright/Roadwright/ui/table-panel.ui");
  gtk_widget_class_bind_template_child (widget, RwTablePanel, count);
  gtk_widget_class_bind_template_child (widget, RwTablePanel, setter);
  gtk_widget_class_bind_template_child (widget, RwTablePanel, field);
  gtk_widget_class_bind_template_child (widget, RwTablePanel, value);
  gtk_widget_class_bind_template_child (widget, RwTablePanel, set);
  gtk_widget_class_bind_template_child (widget, RwTablePanel, search);
  gtk_widget_class_bind_template_child (widget, RwTablePanel, table);
  gtk_widget_class_bind_template_callback (widget, refill_soon);
  gtk_widget_class_bind_template_callback (widget, on_search_ended);
  gtk_widget_class_bind_template_callback (widget, on_chosen);
  gtk_widget_class_bind_template_callback (widget, on_set);
}

static void
rw_table_panel_init (RwTablePanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
