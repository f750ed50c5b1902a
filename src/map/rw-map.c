/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-map.h"

#include "fields/rw-values.h"
#include "rw-index.h"
#include "rw-parallel.h"

#include <string.h>

enum {
  PREFETCH_AHEAD = 16 /* items */
};

typedef struct {
  GHashTable *by_id; /* owns the items */
  RwIndex *index;
  gint64 last_id;
  GPtrArray *unfiled; /* a snapshot's, until it is first used */
} Items;

struct RwMap {
  GPtrArray *unheard; /* a fork's: the changes of each commit */
  Items items[RW_N_ITEM_KINDS];
  gsize is_filed;
  int counts[RW_N_STATUSES];
  GPtrArray *shifts; /* borrowed */
  RwSchema *schema;
  RwEdges edges;
  GQueue edits; /* the open edit and its trials, the innermost first */
  RwHistory history;
  RwStoreFunc store;
  gpointer store_data;
  RwWatchFunc watch;
  gpointer watch_data;
};

/* Both kinds of item begin with their id. */
G_STATIC_ASSERT (G_STRUCT_OFFSET (RwRoad, id) == 0 && G_STRUCT_OFFSET (RwSuggestion, id) == 0);

static RwBox
item_bounds (RwItemKind kind, gconstpointer item)
{
  return kind == RW_ITEM_ROAD ? ((const RwRoad *) item)->bounds : rw_suggestion_get_bounds (item);
}

RwMap *
rw_map_new (void)
{
  RwMap *self = g_new0 (RwMap, 1);

  self->schema = rw_schema_new ((const char *const[]){ NULL }, NULL, NULL, NULL);
  self->edges = (RwEdges){ RW_BOX_ALL, RW_BOX_ALL };
  self->shifts = g_ptr_array_new ();

  for (RwItemKind kind = 0; kind < RW_N_ITEM_KINDS; kind++)
    self->items[kind] = (Items){
      .by_id = g_hash_table_new_full (g_int64_hash, g_int64_equal, NULL, rw_item_get_unref (kind)),
      .index = rw_index_new (),
    };
  return self;
}

void
rw_map_free (RwMap *self)
{
  if (!self)
    return;
  for (int kind = 0; kind < RW_N_ITEM_KINDS; kind++) {
    g_hash_table_unref (self->items[kind].by_id);
    rw_index_free (self->items[kind].index);
    g_clear_pointer (&self->items[kind].unfiled, g_ptr_array_unref);
  }
  g_ptr_array_unref (self->shifts);
  g_clear_pointer (&self->unheard, g_ptr_array_unref);
  rw_schema_unref (self->schema);
  while (self->edits.length)
    g_ptr_array_unref (rw_edit_finish (g_queue_pop_head (&self->edits)));
  rw_history_clear (&self->history);
  g_free (self);
}

void
rw_map_free_aside (RwMap *self)
{
  rw_free_aside (self, (GDestroyNotify) rw_map_free);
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
    rw_item_ref (found->pdata[i]);
  }
  g_ptr_array_set_free_func (found, rw_item_get_unref (kind));
  return found;
}

GPtrArray *
rw_map_get_shifts (const RwMap *self)
{
  GPtrArray *shifts = rw_suggestions_new ();

  for (guint i = 0; i < filed (self)->shifts->len; i++)
    g_ptr_array_add (shifts, rw_item_ref (self->shifts->pdata[i]));
  return shifts;
}

gint64
rw_map_get_last_id (const RwMap *self)
{
  return filed (self)->items[RW_ITEM_ROAD].last_id;
}

void
rw_map_reserve_id (RwMap *self, RwItemKind kind, gint64 id)
{
  g_return_if_fail (self && kind < RW_N_ITEM_KINDS);

  Items *items = &filed (self)->items[kind];
  items->last_id = MAX (items->last_id, id);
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
      g_ptr_array_add (items, rw_item_ref (found->pdata[i]));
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

int
rw_map_count_standing (const RwMap *self)
{
  int removed = rw_map_count (self, RW_STATUS_REMOVED);
  return (int) g_hash_table_size (self->items[RW_ITEM_ROAD].by_id) - removed;
}

int
rw_map_count_suggestions (const RwMap *self)
{
  return (int) g_hash_table_size (filed (self)->items[RW_ITEM_SUGGESTION].by_id);
}

void
rw_map_set_edges (RwMap *self, RwEdges edges)
{
  self->edges = edges;
}

RwEdges
rw_map_get_edges (const RwMap *self)
{
  return self->edges;
}

void
rw_map_set_schema (RwMap *self, RwSchema *schema)
{
  g_return_if_fail (self && schema);

  rw_schema_unref (self->schema);
  self->schema = schema;
}

const RwSchema *
rw_map_get_schema (const RwMap *self)
{
  return self->schema;
}

gboolean
rw_map_is_off_ground (const RwMap *self, const RwRoad *road)
{
  g_return_val_if_fail (self && road, FALSE);
  return rw_schema_is_off_ground (self->schema, road);
}

RwMap *
rw_map_snapshot (const RwMap *self, RwBox box)
{
  g_return_val_if_fail (self != NULL, NULL);

  RwMap *copy = rw_map_new ();
  copy->edges = self->edges;
  rw_map_set_schema (copy, rw_schema_ref (self->schema));
  for (int kind = 0; kind < RW_N_ITEM_KINDS; kind++) {
    copy->items[kind].unfiled = rw_map_collect (self, kind, box);
    copy->items[kind].last_id = self->items[kind].last_id;
  }
  return copy;
}

static void
keep_unheard (const GPtrArray *changes, gpointer unheard)
{
  g_ptr_array_add (unheard, g_ptr_array_ref ((GPtrArray *) changes));
}

RwMap *
rw_map_fork (const RwMap *self)
{
  g_return_val_if_fail (self && self->edits.length == 0, NULL);

  RwMap *fork = rw_map_snapshot (self, RW_BOX_ALL);
  rw_history_copy (&fork->history, &self->history);
  fork->unheard = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);
  rw_map_set_watch (fork, keep_unheard, fork->unheard);
  return fork;
}

static void
take_contents (RwMap *self, const RwMap *other)
{
  memcpy (self->items, other->items, sizeof self->items);
  memcpy (self->counts, other->counts, sizeof self->counts);
  self->shifts = other->shifts;
  self->history = other->history;
}

void
rw_map_join (RwMap *self, RwMap *fork)
{
  g_return_if_fail (self && self->edits.length == 0 && fork && fork->unheard);

  if (fork->unheard->len) {
    RwMap before = *filed (self);
    take_contents (self, filed (fork));
    take_contents (fork, &before);
  }
  for (guint i = 0; self->watch && i < fork->unheard->len; i++)
    self->watch (fork->unheard->pdata[i], self->watch_data);
  rw_map_free_aside (fork);
}

/* Takes @item, which may be NULL. */
static void
replace (RwMap *self, RwItemKind kind, gint64 id, gpointer item)
{
  Items *items = &filed (self)->items[kind];
  gpointer old = g_hash_table_lookup (items->by_id, &id);

  if (self->edits.length)
    rw_edit_record (self->edits.head->data,
                    &(RwChange){ .kind = kind, .id = id, .before = old, .after = item });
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
  replace (self, kind, *id, item);
  return *id;
}

gint64
rw_map_put_road (RwMap *self, RwRoad *road)
{
  g_return_val_if_fail (self && road, 0);

  if (self->edits.length)
    rw_values_follow_length (self->schema, road, rw_map_get_road (self, road->id));
  return put (self, RW_ITEM_ROAD, road);
}
gint64
rw_map_put_suggestion (RwMap *self, RwSuggestion *suggestion)
{
  g_return_val_if_fail (self && suggestion, 0);
  return put (self, RW_ITEM_SUGGESTION, suggestion);
}
void
rw_map_drop (RwMap *self, RwItemKind kind, gint64 id)
{
  replace (self, kind, id, NULL);
}

void
rw_map_record_verdicts (RwMap *self, const RwJudgement *judgements, gsize n)
{
  g_return_if_fail (self && (judgements || n == 0));

  for (const RwJudgement *one = judgements; n > 0; n--, one++) {
    const RwRoad *road = rw_map_get_road (self, one->road);
    g_return_if_fail (one->verdict < RW_N_VERDICTS && one->cause < RW_N_CAUSES);
    if (road && (road->verdict != one->verdict || road->cause != one->cause))
      rw_map_put_road (self, rw_road_judge (road, one->verdict, one->cause));
  }
}

void
rw_map_begin (RwMap *self)
{
  g_return_if_fail (self && self->edits.length == 0);
  g_queue_push_head (&self->edits, rw_edit_new ());
}

const GPtrArray *
rw_map_get_pending (const RwMap *self)
{
  return self->edits.length ? rw_edit_get_changes (self->edits.head->data) : NULL;
}

static void
replay (RwMap *self, const GPtrArray *changes, RwDirection direction)
{
  for (guint i = 0; i < changes->len; i++) {
    const RwChange *change = changes->pdata[i];
    replace (self, change->kind, change->id,
             rw_item_ref (direction == RW_REDO ? change->after : change->before));
  }
}

void
rw_map_follow (RwMap *self, const GPtrArray *changes)
{
  g_return_if_fail (self && changes);
  replay (self, changes, RW_REDO);
}

void
rw_map_take_back (RwMap *self, const GPtrArray *changes)
{
  g_return_if_fail (self && changes);
  replay (self, changes, RW_UNDO);
}

void
rw_map_begin_trial (RwMap *self)
{
  g_return_if_fail (self != NULL);
  g_queue_push_head (&self->edits, rw_edit_new ());
}

void
rw_map_end_trial (RwMap *self, gboolean keep)
{
  g_return_if_fail (self && self->edits.length > 0);

  g_autoptr (GPtrArray) changes = rw_edit_finish (g_queue_pop_head (&self->edits));
  for (guint i = 0; keep && self->edits.length && i < changes->len; i++)
    rw_edit_record (self->edits.head->data, changes->pdata[i]);
  if (keep)
    return;

  GQueue outer = self->edits; /* to these, the trial never happened */
  g_queue_init (&self->edits);
  replay (self, changes, RW_UNDO);
  self->edits = outer;
}

void
rw_map_abandon (RwMap *self)
{
  g_return_if_fail (self && self->edits.length == 1);
  rw_map_end_trial (self, FALSE);
}

/* Ends the edit, and gives its changes if they could be stored. */
static GPtrArray *
store (RwMap *self, GError **error)
{
  g_autoptr (GPtrArray) changes = rw_edit_finish (g_queue_pop_head (&self->edits));

  if (changes->len == 0 || !self->store || self->store (changes, self->store_data, error))
    return g_steal_pointer (&changes);
  replay (self, changes, RW_UNDO);
  return NULL;
}

gboolean
rw_map_commit (RwMap *self, const char *label, GError **error)
{
  g_return_val_if_fail (self && self->edits.length == 1, FALSE);

  g_autoptr (GPtrArray) changes = store (self, error);
  if (!changes || changes->len == 0)
    return changes != NULL;
  if (label)
    rw_history_add (&self->history, label, changes);
  if (self->watch)
    self->watch (changes, self->watch_data);
  return TRUE;
}

const char *
rw_map_get_undo_label (const RwMap *self)
{
  const RwStep *step = rw_history_peek (&self->history, RW_UNDO);
  return step ? step->label : NULL;
}

const char *
rw_map_get_redo_label (const RwMap *self)
{
  const RwStep *step = rw_history_peek (&self->history, RW_REDO);
  return step ? step->label : NULL;
}

GPtrArray *
rw_map_get_step_labels (const RwMap *self, RwDirection direction)
{
  return rw_history_get_labels (&self->history, direction);
}

guint
rw_map_count_step_changes (const RwMap *self, RwDirection direction, int steps)
{
  return rw_history_count_changes (&self->history, direction, steps);
}

static void
take_step (RwMap *self, const RwStep *step, RwDirection direction)
{
  g_autoptr (GArray) later = g_array_new (FALSE, FALSE, sizeof (RwJudgement));

  for (guint i = 0; i < step->changes->len; i++) {
    const RwChange *change = step->changes->pdata[i];
    const RwRoad *now = change->kind == RW_ITEM_ROAD ? rw_map_get_road (self, change->id) : NULL;
    if (now && rw_change_spares_verdict (change, direction, now))
      g_array_append_val (later, ((RwJudgement){ now->id, now->verdict, now->cause }));
  }
  replay (self, step->changes, direction);
  rw_map_record_verdicts (self, (const RwJudgement *) later->data, later->len);
}

static gboolean
travel (RwMap *self, RwDirection direction, GError **error)
{
  g_return_val_if_fail (self && self->edits.length == 0, FALSE);

  const RwStep *step = rw_history_peek (&self->history, direction);
  if (!step)
    return TRUE;

  rw_map_begin (self);
  take_step (self, step, direction);
  g_autoptr (GPtrArray) changes = store (self, error);
  if (!changes)
    return FALSE;
  rw_history_advance (&self->history, direction);
  if (self->watch)
    self->watch (changes, self->watch_data);
  return TRUE;
}

gboolean
rw_map_undo (RwMap *self, GError **error)
{
  return travel (self, RW_UNDO, error);
}

gboolean
rw_map_redo (RwMap *self, GError **error)
{
  return travel (self, RW_REDO, error);
}
