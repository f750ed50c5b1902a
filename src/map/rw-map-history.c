/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A map's edits: storing, undoing and redoing them. */
#include "rw-map-private.h"

typedef struct {
  char *label;
  GPtrArray *changes;
} Step;

static void
change_free (gpointer data)
{
  RwChange *change = data;
  item_unref (change->kind, change->before);
  item_unref (change->kind, change->after);
  g_free (change);
}

static void
step_free (gpointer data)
{
  Step *step = data;
  g_free (step->label);
  g_ptr_array_unref (step->changes);
  g_free (step);
}

void
rw_map_clear_history (RwMap *self)
{
  g_clear_pointer (&self->pending, g_ptr_array_unref);
  g_queue_clear_full (&self->done, step_free);
  g_queue_clear_full (&self->undone, step_free);
}

void
rw_map_record (RwMap *self, RwItemKind kind, gint64 id, gpointer before, gpointer after)
{
  RwChange *change = g_hash_table_lookup (self->items[kind].pending, &id);

  if (!change) {
    change = g_new (RwChange, 1);
    *change = (RwChange){ kind, id, item_ref (before), NULL };
    g_ptr_array_add (self->pending, change);
    g_hash_table_insert (self->items[kind].pending, &change->id, change);
  }
  item_unref (kind, change->after);
  change->after = item_ref (after);
}

void
rw_map_begin (RwMap *self)
{
  g_return_if_fail (!self->pending);
  self->pending = g_ptr_array_new_with_free_func (change_free);
}

const GPtrArray *
rw_map_get_pending (const RwMap *self)
{
  return self->pending;
}

static GPtrArray *
end_edit (RwMap *self)
{
  GPtrArray *changes = g_steal_pointer (&self->pending);

  for (int kind = 0; kind < RW_N_ITEM_KINDS; kind++)
    g_hash_table_remove_all (self->items[kind].pending);
  for (guint i = changes->len; i-- > 0;) {
    const RwChange *change = changes->pdata[i];
    if (change->before == change->after)
      g_ptr_array_remove_index (changes, i);
  }
  return changes;
}

static void
replay (RwMap *self, const GPtrArray *changes, gboolean forwards)
{
  for (guint i = 0; i < changes->len; i++) {
    const RwChange *change = changes->pdata[i];
    rw_map_replace (self, change->kind, change->id,
                    item_ref (forwards ? change->after : change->before));
  }
}

void
rw_map_follow (RwMap *self, const GPtrArray *changes)
{
  replay (self, changes, TRUE);
}

void
rw_map_abandon (RwMap *self)
{
  g_autoptr (GPtrArray) changes = end_edit (self);
  replay (self, changes, FALSE);
}

/* Ends the edit, and gives its changes if they could be stored. */
static GPtrArray *
store (RwMap *self, GError **error)
{
  g_autoptr (GPtrArray) changes = end_edit (self);

  if (changes->len == 0 || !self->store || self->store (changes, self->store_data, error))
    return g_steal_pointer (&changes);
  replay (self, changes, FALSE);
  return NULL;
}

gboolean
rw_map_commit (RwMap *self, const char *label, GError **error)
{
  g_autoptr (GPtrArray) changes = store (self, error);

  if (!changes || changes->len == 0)
    return changes != NULL;
  if (label) {
    Step *step = g_new (Step, 1);
    *step = (Step){ g_strdup (label), g_ptr_array_ref (changes) };
    g_queue_push_head (&self->done, step);
    g_queue_clear_full (&self->undone, step_free);
  }
  if (self->watch)
    self->watch (changes, self->watch_data);
  return TRUE;
}

static const char *
first_label (const GQueue *steps)
{
  return steps->head ? ((const Step *) steps->head->data)->label : NULL;
}
const char *
rw_map_get_undo_label (const RwMap *self)
{
  return first_label (&self->done);
}
const char *
rw_map_get_redo_label (const RwMap *self)
{
  return first_label (&self->undone);
}

static gboolean
travel (RwMap *self, GQueue *from, GQueue *to, gboolean forwards, GError **error)
{
  const Step *step = g_queue_peek_head (from);
  if (!step)
    return TRUE;

  rw_map_begin (self);
  replay (self, step->changes, forwards);
  g_autoptr (GPtrArray) changes = store (self, error);
  if (!changes)
    return FALSE;
  g_queue_push_head (to, g_queue_pop_head (from));
  if (self->watch)
    self->watch (changes, self->watch_data);
  return TRUE;
}

gboolean
rw_map_undo (RwMap *self, GError **error)
{
  return travel (self, &self->done, &self->undone, FALSE, error);
}
gboolean
rw_map_redo (RwMap *self, GError **error)
{
  return travel (self, &self->undone, &self->done, TRUE, error);
}
