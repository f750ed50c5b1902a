/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-table-panel.h"

#include "rw-values.h"

#include <glib/gi18n.h>

#define CONTEXT_M 60.0

enum {
  COLUMN_PX = 130,
  REFILL_MS = 150,
  MOST_REFILLED = 5000, /* roads; with more, new ones go at the end, and are not sorted */
  /* Ours come before the layer's fields. */
  COLUMN_STATUS = 0,
  COLUMN_VERDICT,
  COLUMN_LENGTH,
  N_OWN_COLUMNS
};

struct _RwTablePanel {
  GtkBox parent;
  GtkWidget *count, *search, *setter, *field, *value, *set;
  GtkTreeView *table;
  RwDocument *document;
  RwSelection *selection;
  RwDisplay *display;
  GPtrArray *roads; /* a row holds an index here */
  int sorted_by;    /* a column, or -1 */
  gboolean descending, is_filling;
  guint refill;
};

G_DEFINE_FINAL_TYPE (RwTablePanel, rw_table_panel, GTK_TYPE_BOX)

static char *
text_of (const RwRoad *road, int column)
{
  if (column == COLUMN_STATUS)
    return g_strdup (rw_status_get_label (road->status));
  if (column == COLUMN_VERDICT)
    return road->verdict == RW_VERDICT_NONE ? g_strdup ("")
                                            : rw_verdict_describe (road->verdict, road->cause);
  if (column == COLUMN_LENGTH)
    return g_strdup_printf ("%.0f", rw_line_length (road->line));

  const char *value = rw_road_get_value (road, column - N_OWN_COLUMNS);
  return g_strdelimit (g_utf8_make_valid (value ? value : "", -1), "\r\n", ' ');
}

static RwRoad *
road_at (const RwTablePanel *self, GtkTreeModel *model, GtkTreeIter *row)
{
  guint index;

  gtk_tree_model_get (model, row, 0, &index, -1);
  return self->roads->pdata[index];
}

static int
number_of (GtkTreeViewColumn *column)
{
  return GPOINTER_TO_INT (g_object_get_data (G_OBJECT (column), "number"));
}

static void
show_cell (GtkTreeViewColumn *column, GtkCellRenderer *cell, GtkTreeModel *model, GtkTreeIter *row,
           gpointer self)
{
  g_autofree char *text = text_of (road_at (self, model, row), number_of (column));
  g_object_set (cell, "text", text, NULL);
}

typedef struct {
  guint index;
  double number; /* infinite for text, which follows the numbers */
  char *key;
} Row;

static int
compare_rows (gconstpointer a, gconstpointer b, gpointer descending)
{
  const Row *x = descending ? b : a, *y = descending ? a : b;
  return x->number != y->number ? (x->number > y->number) - (x->number < y->number)
                                : strcmp (x->key, y->key);
}

static gboolean
matches (const RwTablePanel *self, const RwRoad *road, const char *wanted)
{
  gboolean found = !*wanted;

  for (int column = 0; !found && column < (int) gtk_tree_view_get_n_columns (self->table);
       column++) {
    g_autofree char *text = column == COLUMN_LENGTH ? g_strdup ("") : text_of (road, column);
    g_autofree char *folded = g_utf8_casefold (text, -1);
    found = strstr (folded, wanted) != NULL;
  }
  return found;
}

static GArray *
choose_rows (const RwTablePanel *self)
{
  g_autofree char *wanted = g_utf8_casefold (gtk_entry_get_text (GTK_ENTRY (self->search)), -1);
  GArray *rows = g_array_new (FALSE, FALSE, sizeof (Row));

  for (guint i = 0; i < self->roads->len; i++) {
    if (!matches (self, self->roads->pdata[i], wanted))
      continue;
    g_autofree char *text =
        self->sorted_by < 0 ? g_strdup ("") : text_of (self->roads->pdata[i], self->sorted_by);
    char *rest;
    double number = g_ascii_strtod (text, &rest);
    g_array_append_vals (rows,
                         &(Row){ .index = i,
                                 .number = *text && !*rest && isfinite (number) ? number : INFINITY,
                                 .key = g_utf8_collate_key_for_filename (text, -1) },
                         1);
  }
  g_array_sort_with_data (rows, compare_rows, GINT_TO_POINTER (self->descending));
  return rows;
}

static void
fill (RwTablePanel *self)
{
  const RwMap *map = rw_document_get_map (self->document);
  g_autoptr (GtkListStore) store = gtk_list_store_new (1, G_TYPE_UINT);
  g_autoptr (GtkTreePath) top = NULL;

  g_clear_handle_id (&self->refill, g_source_remove);
  self->is_filling = TRUE;
  gtk_tree_view_get_visible_range (self->table, &top, NULL);
  gtk_tree_view_set_model (self->table, NULL);
  g_ptr_array_unref (self->roads);
  self->roads = map && gtk_widget_get_visible (GTK_WIDGET (self))
                    ? rw_map_get_roads (map, RW_BOX_ALL)
                    : rw_roads_new ();

  g_autoptr (GArray) rows = choose_rows (self);
  for (guint i = 0; i < rows->len; i++) {
    gtk_list_store_insert_with_values (store, NULL, -1, 0, g_array_index (rows, Row, i).index, -1);
    g_free (g_array_index (rows, Row, i).key);
  }
  gtk_tree_view_set_model (self->table, GTK_TREE_MODEL (store));
  if (top && gtk_tree_path_get_indices (top)[0] < (int) rows->len)
    gtk_tree_view_scroll_to_cell (self->table, top, NULL, TRUE, 0, 0);
  self->is_filling = FALSE;

  g_autofree char *count = g_strdup_printf (_ ("%u of %u roads"), rows->len, self->roads->len);
  gtk_label_set_text (GTK_LABEL (self->count), count);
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

/* @changed has the RwChange of each id. A road that has gone stays, as removed. */
static void
change_in_place (RwTablePanel *self, GHashTable *changed)
{
  GHashTableIter iter;
  const RwChange *change;

  for (guint i = 0; i < self->roads->len; i++) {
    RwRoad *road = self->roads->pdata[i];
    if (!g_hash_table_steal_extended (changed, &road->id, NULL, (gpointer *) &change))
      continue;
    self->roads->pdata[i] =
        change->after ? rw_road_ref (change->after) : rw_road_copy (road, RW_STATUS_REMOVED);
    rw_road_unref (road);
  }
  g_hash_table_iter_init (&iter, changed);
  while (g_hash_table_iter_next (&iter, NULL, (gpointer *) &change))
    if (change->after) {
      g_ptr_array_add (self->roads, rw_road_ref (change->after));
      gtk_list_store_insert_with_values (GTK_LIST_STORE (gtk_tree_view_get_model (self->table)),
                                         NULL, -1, 0, self->roads->len - 1, -1);
    }
  gtk_widget_queue_draw (GTK_WIDGET (self->table));
}

static gboolean
is_standing (const RwRoad *road)
{
  return road && road->status != RW_STATUS_REMOVED;
}

static void
on_map_changed (RwTablePanel *self, const GPtrArray *changes)
{
  g_autoptr (GHashTable) changed = g_hash_table_new (g_int64_hash, g_int64_equal);
  gboolean keeps_rows = TRUE;

  for (guint i = 0; i < changes->len && gtk_widget_get_visible (GTK_WIDGET (self)); i++) {
    RwChange *change = changes->pdata[i];
    if (change->kind != RW_ITEM_ROAD)
      continue;
    g_hash_table_insert (changed, &change->id, change);
    keeps_rows &= is_standing (change->before) && is_standing (change->after);
  }
  if (g_hash_table_size (changed) == 0)
    return;
  if (keeps_rows || self->roads->len > MOST_REFILLED)
    change_in_place (self, changed);
  else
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

  g_autofree char *before = text_of (road_at (self, model, &row), column);
  g_ptr_array_add (roads, rw_road_ref (road_at (self, model, &row)));
  if (!g_str_equal (before, typed))
    rw_values_store (self->document, roads, column - N_OWN_COLUMNS, typed);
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
  if (gtk_tree_view_get_n_columns (self->table) >= N_OWN_COLUMNS) {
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
  const RwMap *map =
      self->is_filling || !self->document ? NULL : rw_document_get_map (self->document);
  GtkTreeModel *model;
  g_autolist (GtkTreePath) paths =
      map ? gtk_tree_selection_get_selected_rows (selection, &model) : NULL;
  g_autoptr (GPtrArray) roads = g_ptr_array_new ();
  GtkTreeIter row;

  for (const GList *path = paths; path && gtk_tree_model_get_iter (model, &row, path->data);
       path = path->next) {
    RwRoad *road = rw_map_get_road (map, road_at (self, model, &row)->id);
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
  g_autoptr (GtkTreePath) first = gtk_tree_path_new_first ();

  fill (self);
  gtk_widget_grab_focus (GTK_WIDGET (self->table));
  gtk_tree_view_set_cursor (self->table, first, NULL, FALSE);
}

void
rw_table_panel_set_editor (RwTablePanel *self, const RwEditor *editor)
{
  self->document = editor->document;
  self->selection = editor->selection;
  self->display = editor->display;
  g_object_connect (self->document, "swapped-object-signal::opened", on_opened, self,
                    "swapped-object-signal::fields-changed", on_opened, self,
                    "swapped-object-signal::map-changed", on_map_changed, self, NULL);
  g_object_connect (self->selection, "swapped-object-signal::changed", show_setter, self, NULL);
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
  self->document = NULL;
  G_OBJECT_CLASS (rw_table_panel_parent_class)->dispose (object);
}

static void
rw_table_panel_finalize (GObject *object)
{
  g_ptr_array_unref (RW_TABLE_PANEL (object)->roads);
  G_OBJECT_CLASS (rw_table_panel_parent_class)->finalize (object);
}

static void
rw_table_panel_class_init (RwTablePanelClass *class)
{
  GtkWidgetClass *widget = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = rw_table_panel_dispose;
  G_OBJECT_CLASS (class)->finalize = rw_table_panel_finalize;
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
  self->roads = rw_roads_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
}
