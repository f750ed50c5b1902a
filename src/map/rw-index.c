/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-index.h"

/* A stack of grids, each four times as coarse as the last. An item goes into the finest whose
 * cells are as large as it, in the cell that holds its south-west corner. */
enum {
  LEVELS = 12
};
#define FINEST_CELL_M 128.0

typedef struct {
  RwBox box;
  gpointer item;
} Entry;

struct RwIndex {
  GHashTable *cells[LEVELS]; /* RwPoint, the cell's number → GArray of Entry */
};

static double
cell_size (int level)
{
  return ldexp (FINEST_CELL_M, 2 * level);
}

RwIndex *
rw_index_new (void)
{
  RwIndex *self = g_new (RwIndex, 1);
  for (int level = 0; level < LEVELS; level++)
    self->cells[level] = g_hash_table_new_full (rw_point_hash, rw_point_equal, g_free,
                                                (GDestroyNotify) g_array_unref);
  return self;
}

void
rw_index_free (RwIndex *self)
{
  for (int level = 0; level < LEVELS; level++)
    g_hash_table_unref (self->cells[level]);
  g_free (self);
}

static GHashTable *
locate (const RwIndex *self, RwBox box, RwPoint *cell)
{
  int level = 0;
  while (level < LEVELS - 1 && MAX (box.x1 - box.x0, box.y1 - box.y0) > cell_size (level))
    level++;
  *cell = rw_point (floor (box.x0 / cell_size (level)), floor (box.y0 / cell_size (level)));
  return self->cells[level];
}

void
rw_index_add (RwIndex *self, RwBox box, gpointer item)
{
  RwPoint cell;
  GHashTable *cells = locate (self, box, &cell);
  GArray *entries = g_hash_table_lookup (cells, &cell);
  Entry entry = { box, item };

  if (!entries) {
    entries = g_array_new (FALSE, FALSE, sizeof entry);
    g_hash_table_insert (cells, g_memdup2 (&cell, sizeof cell), entries);
  }
  g_array_append_val (entries, entry);
}

void
rw_index_remove (RwIndex *self, RwBox box, gpointer item)
{
  RwPoint cell;
  GHashTable *cells = locate (self, box, &cell);
  GArray *entries = g_hash_table_lookup (cells, &cell);

  for (guint i = 0; entries && i < entries->len; i++)
    if (g_array_index (entries, Entry, i).item == item) {
      g_array_remove_index_fast (entries, i);
      return;
    }
}

static void
collect (const GArray *entries, RwBox box, GPtrArray *found)
{
  for (guint i = 0; entries && i < entries->len; i++) {
    const Entry *entry = &g_array_index (entries, Entry, i);
    if (rw_box_overlaps (entry->box, box))
      g_ptr_array_add (found, entry->item);
  }
}

GPtrArray *
rw_index_query (const RwIndex *self, RwBox box)
{
  GPtrArray *found = g_ptr_array_new ();

  for (int level = 0; level < LEVELS && !rw_box_is_empty (box); level++) {
    double size = cell_size (level);
    RwPoint first = rw_point (floor (box.x0 / size) - 1, floor (box.y0 / size) - 1);
    double across = floor (box.x1 / size) - first.x + 1, down = floor (box.y1 / size) - first.y + 1;

    if (across * down < g_hash_table_size (self->cells[level])) {
      for (int j = 0; j < (int) down; j++)
        for (int i = 0; i < (int) across; i++)
          collect (g_hash_table_lookup (self->cells[level], &(RwPoint){ first.x + i, first.y + j }),
                   box, found);
    } else {
      GHashTableIter iter;
      gpointer entries;
      g_hash_table_iter_init (&iter, self->cells[level]);
      while (g_hash_table_iter_next (&iter, NULL, &entries))
        collect (entries, box, found);
    }
  }
  return found;
}
