/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A map's items, and how they are found. */
#include "rw-map-private.h"

enum {
  PREFETCH_AHEAD = 16 /* items */
};

/* Both kinds of item begin with their id. */
G_STATIC_ASSERT (G_STRUCT_OFFSET (RwRoad, id) == 0 && G_STRUCT_OFFSET (RwSuggestion, id) == 0);

static RwBox
item_bounds (RwItemKind kind, gconstpointer item)
{
  return kind == RW_ITEM_ROAD ? ((const RwRoad *) item)->bounds
                              : rw_line_bounds (((const RwSuggestion *) item)->line);
}

RwMap *
rw_map_new (void)
{
  RwMap *self = g_new0 (RwMap, 1);

  self->level_fields = g_array_new (FALSE, FALSE, sizeof (int));
  self->shifts = g_ptr_array_new ();

  for (int kind = 0; kind < RW_N_ITEM_KINDS; kind++) {
    GDestroyNotify unref = kind == RW_ITEM_ROAD ? (GDestroyNotify) rw_road_unref
                                                : (GDestroyNotify) rw_suggestion_unref;
    self->items[kind] =
        (Items){ g_hash_table_new_full (g_int64_hash, g_int64_equal, NULL, unref), rw_index_new (),
                 0, g_hash_table_new (g_int64_hash, g_int64_equal) };
  }
  return self;
}

void
rw_map_free (RwMap *self)
{
  if (!self)
    return;
  for (int kind = 0; kind < RW_N_ITEM_KINDS; kind++) {
    g_hash_table_unref (self->items[kind].by_id);
    g_hash_table_unref (self->items[kind].pending);
    rw_index_free (self->items[kind].index);
    g_clear_pointer (&self->items[kind].unfiled, g_ptr_array_unref);
  }
  g_ptr_array_unref (self->shifts);
  g_array_unref (self->level_fields);
  rw_map_clear_history (self);
  g_free (self);
}

static gpointer
free_on_thread (gpointer self)
{
  rw_map_free (self);
  return NULL;
}

void
rw_map_free_aside (RwMap *self)
{
  g_thread_unref (g_thread_new ("rw-free", free_on_thread, self));
}

void
rw_map_set_store (RwMap *self, RwStoreFunc func, gpointer data)
{
  self->store = func;
  self->store_data = data;
}

void
rw_map_set_watch (RwMap *self, RwWatchFunc func, gpointer data)
{
  self->watch = func;
  self->watch_data = data;
}

/* Takes @item. */
static void
file_item (RwMap *self, RwItemKind kind, gpointer item)
{
  Items *items = &self->items[kind];

  if (kind == RW_ITEM_ROAD)
    self->counts[((RwRoad *) item)->status]++;
  else if (((RwSuggestion *) item)->kind == RW_SUGGEST_SHIFT)
    g_ptr_array_add (self->shifts, item);
  items->last_id = MAX (items->last_id, *(gint64 *) item);
  rw_index_add (items->index, item_bounds (kind, item), item);
  g_hash_table_insert (items->by_id, item, item);
}

/* Every use of the items goes through this. */
static RwMap *
filed (const RwMap *map)
{
  RwMap *self = (RwMap *) map;

  if (g_once_init_enter (&self->is_filed)) {
    for (int kind = 0; kind < RW_N_ITEM_KINDS; kind++) {
      g_autoptr (GPtrArray) unfiled = g_steal_pointer (&self->items[kind].unfiled);
      for (guint i = 0; unfiled && i < unfiled->len; i++)
        file_item (self, kind, g_steal_pointer (&unfiled->pdata[i]));
    }
    g_once_init_leave (&self->is_filed, 1);
  }
  return self;
}

RwRoad *
rw_map_get_road (const RwMap *self, gint64 id)
{
  return g_hash_table_lookup (filed (self)->items[RW_ITEM_ROAD].by_id, &id);
}
RwSuggestion *
rw_map_get_suggestion (const RwMap *self, gint64 id)
{
  return g_hash_table_lookup (filed (self)->items[RW_ITEM_SUGGESTION].by_id, &id);
}

GPtrArray *
rw_map_collect (const RwMap *self, RwItemKind kind, RwBox box)
{
  const Items *items = &filed (self)->items[kind];
  gboolean is_all = box.x0 == RW_BOX_ALL.x0 && box.y0 == RW_BOX_ALL.y0 && box.x1 == RW_BOX_ALL.x1 &&
                    box.y1 == RW_BOX_ALL.y1;
  GPtrArray *found = is_all ? g_ptr_array_sized_new (g_hash_table_size (items->by_id))
                            : rw_index_query (items->index, box);
  GHashTableIter iter;

  g_hash_table_iter_init (&iter, items->by_id);
  for (gpointer item; is_all && g_hash_table_iter_next (&iter, &item, NULL);)
    g_ptr_array_add (found, item);
  for (guint i = 0; i < found->len; i++) {
    __builtin_prefetch (found->pdata[MIN (i + PREFETCH_AHEAD, found->len - 1)]);
    item_ref (found->pdata[i]);
  }
  g_ptr_array_set_free_func (found, kind == RW_ITEM_ROAD ? (GDestroyNotify) rw_road_unref
                                                         : (GDestroyNotify) rw_suggestion_unref);
  return found;
}

GPtrArray *
rw_map_get_shifts (const RwMap *self)
{
  GPtrArray *shifts = rw_suggestions_new ();

  for (guint i = 0; i < filed (self)->shifts->len; i++)
    g_ptr_array_add (shifts, item_ref (self->shifts->pdata[i]));
  return shifts;
}

gint64
rw_map_get_last_id (const RwMap *self)
{
  return filed (self)->items[RW_ITEM_ROAD].last_id;
}

static int
compare_ids (gconstpointer a, gconstpointer b)
{
  gint64 x = **(const gint64 *const *) a, y = **(const gint64 *const *) b;
  return (x > y) - (x < y);
}

static GPtrArray *
query (const RwMap *self, RwItemKind kind, RwBox box, gboolean removed)
{
  g_autoptr (GPtrArray) found = rw_index_query (filed (self)->items[kind].index, box);
  GPtrArray *items = kind == RW_ITEM_ROAD ? rw_roads_new () : rw_suggestions_new ();

  for (guint i = 0; i < found->len; i++)
    if (kind != RW_ITEM_ROAD ||
        (((const RwRoad *) found->pdata[i])->status == RW_STATUS_REMOVED) == removed)
      g_ptr_array_add (items, item_ref (found->pdata[i]));
  g_ptr_array_sort (items, compare_ids);
  return items;
}

GPtrArray *
rw_map_get_roads (const RwMap *self, RwBox box)
{
  return query (self, RW_ITEM_ROAD, box, FALSE);
}
GPtrArray *
rw_map_get_removed (const RwMap *self, RwBox box)
{
  return query (self, RW_ITEM_ROAD, box, TRUE);
}
GPtrArray *
rw_map_get_suggestions (const RwMap *self, RwBox box)
{
  return query (self, RW_ITEM_SUGGESTION, box, FALSE);
}

GPtrArray *
rw_map_get_roads_at (const RwMap *self, RwPoint point)
{
  GPtrArray *roads = rw_map_get_roads (self, rw_box_around (point, 0));
  for (guint i = roads->len; i-- > 0;)
    if (rw_line_find (((const RwRoad *) roads->pdata[i])->line, point) < 0)
      g_ptr_array_remove_index (roads, i);
  return roads;
}

int
rw_map_count (const RwMap *self, RwStatus status)
{
  return filed (self)->counts[status];
}

void
rw_map_add_level_field (RwMap *self, int field)
{
  g_array_append_val (self->level_fields, field);
}

static gboolean
is_one_of (const char *value, const char *const *words)
{
  for (; value && *words; words++)
    if (g_ascii_strcasecmp (value, *words) == 0)
      return TRUE;
  return FALSE;
}

gboolean
rw_map_is_off_ground (const RwMap *self, const RwRoad *road)
{
  static const char *const noes[] = {
    "", "0", "f", "false", "n", "no", "none", "nein", "non", NULL
  };
  static const char *const classes[] = { "bridge", "tunnel", "viaduct", NULL };

  for (guint i = 0; i < self->level_fields->len; i++) {
    const char *value = rw_road_get_value (road, g_array_index (self->level_fields, int, i));
    if (value && !is_one_of (value, noes))
      return TRUE;
  }
  for (guint i = 0; road->values && i < road->values->len; i++)
    if (is_one_of (road->values->pdata[i], classes))
      return TRUE;
  return FALSE;
}

RwMap *
rw_map_snapshot (const RwMap *self, RwBox box)
{
  RwMap *copy = rw_map_new ();

  g_array_append_vals (copy->level_fields, self->level_fields->data, self->level_fields->len);
  for (int kind = 0; kind < RW_N_ITEM_KINDS; kind++)
    copy->items[kind].unfiled = rw_map_collect (self, kind, box);
  return copy;
}

void
rw_map_replace (RwMap *self, RwItemKind kind, gint64 id, gpointer item)
{
  Items *items = &filed (self)->items[kind];
  gpointer old = g_hash_table_lookup (items->by_id, &id);

  if (self->pending)
    rw_map_record (self, kind, id, old, item);
  if (old) {
    if (kind == RW_ITEM_ROAD)
      self->counts[((RwRoad *) old)->status]--;
    else
      g_ptr_array_remove (self->shifts, old);
    rw_index_remove (items->index, item_bounds (kind, old), old);
    g_hash_table_remove (items->by_id, &id);
  }
  if (item)
    file_item (self, kind, item);
}

static gint64
put (RwMap *self, RwItemKind kind, gpointer item)
{
  gint64 *id = item;

  if (*id == 0)
    *id = filed (self)->items[kind].last_id + 1;
  rw_map_replace (self, kind, *id, item);
  return *id;
}

gint64
rw_map_put_road (RwMap *self, RwRoad *road)
{
  return put (self, RW_ITEM_ROAD, road);
}
gint64
rw_map_put_suggestion (RwMap *self, RwSuggestion *suggestion)
{
  return put (self, RW_ITEM_SUGGESTION, suggestion);
}
void
rw_map_drop (RwMap *self, RwItemKind kind, gint64 id)
{
  rw_map_replace (self, kind, id, NULL);
}
