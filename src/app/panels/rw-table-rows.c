/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-table-rows.h"

#include "rw-parallel.h"

enum {
  MOST_AT_ONCE = 2000, /* roads */
  SLICE_US = 3000,
};

struct RwTableRows {
  GtkTreeView *table;
  RwDocument *document;
  GSourceOnceFunc changed;
  gpointer data;
  GtkListStore *store; /* blank rows, as many as there are ids once it has caught up */
  GArray *ids;         /* in the table's order */
  GHashTable *known;   /* the ids of all roads that have been considered */
  RwActivity *choosing;
  GArray *late; /* ids of roads that have come while a worker chooses */
  guint idle;
  gboolean is_writing;
};

char *
rw_table_describe (const RwRoad *road, int column)
{
  if (column == RW_TABLE_STATUS)
    return g_strdup (rw_status_get_label (road ? road->status : RW_STATUS_REMOVED));
  if (!road)
    return g_strdup ("");
  if (column == RW_TABLE_VERDICT)
    return road->verdict == RW_VERDICT_NONE ? g_strdup ("")
                                            : rw_verdict_describe (road->verdict, road->cause);
  if (column == RW_TABLE_LENGTH)
    return g_strdup_printf ("%.0f", rw_line_length (road->line));

  const char *value = rw_road_get_value (road, column - RW_TABLE_OWN_COLUMNS);
  return g_strdelimit (g_utf8_make_valid (value ? value : "", -1), "\r\n", ' ');
}

/* What a worker needs, and what it sends back. */
typedef struct {
  RwTableRows *owner;
  GPtrArray *roads;
  char *wanted; /* in folded case */
  int columns, sorted_by;
  gboolean descending;
  GArray *ids;
  GHashTable *known;
} Choice;

static void
choice_free (gpointer data)
{
  g_autofree Choice *self = data;

  g_clear_pointer (&self->roads, g_ptr_array_unref);
  g_free (self->wanted);
  g_clear_pointer (&self->ids, g_array_unref);
  g_clear_pointer (&self->known, g_hash_table_unref);
}

static gboolean
matches (const Choice *self, const RwRoad *road)
{
  gboolean found = !*self->wanted;

  for (int column = 0; !found && column < self->columns; column++) {
    g_autofree char *text =
        column == RW_TABLE_LENGTH ? g_strdup ("") : rw_table_describe (road, column);
    g_autofree char *folded = g_utf8_casefold (text, -1);
    found = strstr (folded, self->wanted) != NULL;
  }
  return found;
}

typedef struct {
  gint64 id;
  double number; /* infinite for text, which follows the numbers */
  char *key;     /* NULL if the table is not sorted */
} Row;

static Row
make_row (const RwRoad *road, int sorted_by)
{
  if (sorted_by < 0)
    return (Row){ .id = road->id };

  g_autofree char *text = rw_table_describe (road, sorted_by);
  char *rest;
  double number = g_ascii_strtod (text, &rest);
  return (Row){ .id = road->id,
                .number = *text && !*rest && isfinite (number) ? number : INFINITY,
                .key = g_utf8_collate_key_for_filename (text, -1) };
}

static int
compare_rows (gconstpointer a, gconstpointer b, gpointer descending)
{
  const Row *x = a, *y = b;
  int order = x->number != y->number ? (x->number > y->number) - (x->number < y->number)
                                     : g_strcmp0 (x->key, y->key);

  return !order ? (x->id > y->id) - (x->id < y->id) : descending ? -order : order;
}

static gboolean
choose (gpointer data, const RwProgress *progress, GError **error)
{
  Choice *self = data;
  g_autoptr (GPtrArray) roads = g_steal_pointer (&self->roads);
  g_autoptr (GArray) rows = g_array_new (FALSE, FALSE, sizeof (Row));

  for (guint i = 0; i < roads->len && rw_progress_check (progress, NULL); i++) {
    const RwRoad *road = roads->pdata[i];
    if (road->status == RW_STATUS_REMOVED)
      continue;
    g_hash_table_add (self->known, GSIZE_TO_POINTER (road->id));
    if (matches (self, road))
      g_array_append_vals (rows, (Row[]){ make_row (road, self->sorted_by) }, 1);
  }
  g_array_sort_with_data (rows, compare_rows, GINT_TO_POINTER (self->descending));
  for (guint i = 0; i < rows->len; i++) {
    g_array_append_val (self->ids, g_array_index (rows, Row, i).id);
    g_free (g_array_index (rows, Row, i).key);
  }
  return TRUE;
}

static gboolean list_more (gpointer self);

static guint
count_stored (const RwTableRows *self)
{
  return gtk_tree_model_iter_n_children (GTK_TREE_MODEL (self->store), NULL);
}

/* A GtkTreeView visits each row of a model that it gets or loses, so it keeps this one. */
static void
list_until (RwTableRows *self, gint64 until)
{
  GtkTreeIter row;

  self->is_writing = TRUE;
  while (count_stored (self) != self->ids->len && g_get_monotonic_time () < until)
    if (count_stored (self) < self->ids->len)
      gtk_list_store_append (self->store, &row);
    else if (gtk_tree_model_iter_nth_child (GTK_TREE_MODEL (self->store), &row, NULL,
                                            (int) count_stored (self) - 1))
      gtk_list_store_remove (self->store, &row);
  self->is_writing = FALSE;

  if (count_stored (self) == self->ids->len)
    g_clear_handle_id (&self->idle, g_source_remove);
  else if (!self->idle)
    self->idle = g_idle_add (list_more, self);
  self->changed (self->data);
}

static gboolean
list_more (gpointer self)
{
  list_until (self, g_get_monotonic_time () + SLICE_US);
  return G_SOURCE_CONTINUE;
}

static void
add_if_new (RwTableRows *self, gint64 id)
{
  if (g_hash_table_add (self->known, GSIZE_TO_POINTER (id)))
    g_array_append_val (self->ids, id);
}

static gboolean
on_chosen (gpointer data, const GError *error)
{
  Choice *choice = data;
  RwTableRows *self = choice->owner;

  /* The rows are about to stand for other roads. */
  self->is_writing = TRUE;
  for (guint i = 0; i < gtk_tree_view_get_n_columns (self->table); i++)
    gtk_cell_area_stop_editing (gtk_cell_layout_get_area (GTK_CELL_LAYOUT (
                                    gtk_tree_view_get_column (self->table, (int) i))),
                                TRUE);
  gtk_tree_selection_unselect_all (gtk_tree_view_get_selection (self->table));
  gtk_widget_queue_draw (GTK_WIDGET (self->table));
  g_array_unref (self->ids);
  rw_free_aside (self->known, (GDestroyNotify) g_hash_table_unref);
  self->ids = g_steal_pointer (&choice->ids);
  self->known = g_steal_pointer (&choice->known);
  for (guint i = 0; i < self->late->len; i++)
    add_if_new (self, g_array_index (self->late, gint64, i));
  list_until (self, MAX (self->ids->len, count_stored (self)) > MOST_AT_ONCE
                        ? g_get_monotonic_time () + SLICE_US
                        : G_MAXINT64);
  return TRUE;
}

void
rw_table_rows_refill (RwTableRows *self, const RwTableQuery *query)
{
  static const RwActivityClass class = { .work = choose, .done = on_chosen, .free = choice_free };
  const RwMap *map = query ? rw_document_get_map (self->document) : NULL;
  Choice *choice = g_new (Choice, 1);

  *choice =
      (Choice){ .owner = self,
                .roads = map ? rw_map_collect (map, RW_ITEM_ROAD, RW_BOX_ALL) : rw_roads_new (),
                .wanted = g_utf8_casefold (map ? query->search : "", -1),
                .columns = (int) gtk_tree_view_get_n_columns (self->table),
                .sorted_by = map ? query->sorted_by : -1,
                .descending = map && query->descending,
                .ids = g_array_new (FALSE, FALSE, sizeof (gint64)),
                .known = g_hash_table_new (NULL, NULL) };
  rw_activity_abandon (self->choosing);
  g_array_set_size (self->late, 0);
  if (choice->roads->len > MOST_AT_ONCE) {
    rw_activities_start (rw_document_get_activities (self->document), &class, NULL, choice,
                         &self->choosing);
    self->changed (self->data);
    return;
  }
  choose (choice, NULL, NULL);
  on_chosen (choice, NULL);
  choice_free (choice);
}

RwTableRows *
rw_table_rows_new (GtkTreeView *table, RwDocument *document, GSourceOnceFunc changed, gpointer data)
{
  RwTableRows *self = g_new (RwTableRows, 1);

  *self = (RwTableRows){ .table = table,
                         .document = document,
                         .changed = changed,
                         .data = data,
                         .store = gtk_list_store_new (1, G_TYPE_BOOLEAN),
                         .ids = g_array_new (FALSE, FALSE, sizeof (gint64)),
                         .known = g_hash_table_new (NULL, NULL),
                         .late = g_array_new (FALSE, FALSE, sizeof (gint64)) };
  gtk_tree_view_set_model (table, GTK_TREE_MODEL (self->store));
  return self;
}

void
rw_table_rows_free (RwTableRows *self)
{
  rw_activity_abandon (self->choosing);
  g_clear_handle_id (&self->idle, g_source_remove);
  g_object_unref (self->store);
  g_array_unref (self->ids);
  g_hash_table_unref (self->known);
  g_array_unref (self->late);
  g_free (self);
}

static gboolean
is_standing (const RwRoad *road)
{
  return road && road->status != RW_STATUS_REMOVED;
}

gboolean
rw_table_rows_follow (RwTableRows *self, const GPtrArray *changes)
{
  gboolean is_large = self->choosing || g_hash_table_size (self->known) > MOST_AT_ONCE;
  guint before = self->ids->len;

  gtk_widget_queue_draw (GTK_WIDGET (self->table));
  for (guint i = 0; i < changes->len; i++) {
    const RwChange *change = changes->pdata[i];
    if (change->kind != RW_ITEM_ROAD ||
        (is_large && !self->choosing &&
         g_hash_table_contains (self->known, GSIZE_TO_POINTER (change->id))) ||
        is_standing (change->before) == is_standing (change->after))
      continue;
    if (!is_large)
      return TRUE;
    if (is_standing (change->after)) {
      add_if_new (self, change->id);
      if (self->choosing)
        g_array_append_val (self->late, change->id);
    }
  }
  if (self->ids->len > before)
    list_more (self);
  return FALSE;
}

gboolean
rw_table_rows_is_writing (const RwTableRows *self)
{
  return self->is_writing;
}

gboolean
rw_table_rows_is_choosing (const RwTableRows *self)
{
  return self->choosing != NULL;
}

int
rw_table_rows_count (const RwTableRows *self)
{
  return (int) self->ids->len;
}

RwRoad *
rw_table_rows_get_road (const RwTableRows *self, GtkTreeIter *row)
{
  const RwMap *map = rw_document_get_map (self->document);
  g_autoptr (GtkTreePath) path = gtk_tree_model_get_path (GTK_TREE_MODEL (self->store), row);
  guint index = gtk_tree_path_get_indices (path)[0];

  return map && index < self->ids->len
             ? rw_map_get_road (map, g_array_index (self->ids, gint64, index))
             : NULL;
}
