/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-history.h"

struct RwEdit {
  GPtrArray *changes;
  GHashTable *by_id[RW_N_ITEM_KINDS];
};

gpointer
rw_item_ref (gpointer item)
{
  return item ? g_atomic_rc_box_acquire (item) : NULL;
}

GDestroyNotify
rw_item_get_unref (RwItemKind kind)
{
  return kind == RW_ITEM_ROAD ? (GDestroyNotify) rw_road_unref
                              : (GDestroyNotify) rw_suggestion_unref;
}

static void
change_free (gpointer data)
{
  RwChange *change = data;

  rw_item_get_unref (change->kind) (change->before);
  rw_item_get_unref (change->kind) (change->after);
  g_free (change);
}

RwEdit *
rw_edit_new (void)
{
  RwEdit *self = g_new (RwEdit, 1);

  self->changes = g_ptr_array_new_with_free_func (change_free);
  for (int kind = 0; kind < RW_N_ITEM_KINDS; kind++)
    self->by_id[kind] = g_hash_table_new (g_int64_hash, g_int64_equal);
  return self;
}

void
rw_edit_record (RwEdit *self, const RwChange *change)
{
  RwChange *kept = g_hash_table_lookup (self->by_id[change->kind], &change->id);

  if (!kept) {
    kept = g_new (RwChange, 1);
    *kept = (RwChange){ .kind = change->kind,
                        .id = change->id,
                        .before = rw_item_ref (change->before) };
    g_ptr_array_add (self->changes, kept);
    g_hash_table_insert (self->by_id[kept->kind], &kept->id, kept);
  }
  gpointer replaced = kept->after;
  kept->after = rw_item_ref (change->after);
  rw_item_get_unref (kept->kind) (replaced);
}

const GPtrArray *
rw_edit_get_changes (const RwEdit *self)
{
  return self->changes;
}

GPtrArray *
rw_edit_finish (RwEdit *self)
{
  GPtrArray *changes = self->changes;

  for (int kind = 0; kind < RW_N_ITEM_KINDS; kind++)
    g_hash_table_unref (self->by_id[kind]);
  g_free (self);
  for (guint i = changes->len; i-- > 0;) {
    const RwChange *change = changes->pdata[i];
    if (change->before == change->after)
      g_ptr_array_remove_index (changes, i);
  }
  return changes;
}

gboolean
rw_change_spares_verdict (const RwChange *change, RwDirection direction, const RwRoad *now)
{
  const RwRoad *left = direction == RW_UNDO ? change->after : change->before,
               *restored = direction == RW_UNDO ? change->before : change->after;

  return left && restored && (now->verdict != left->verdict || now->cause != left->cause) &&
         rw_line_equal (now->line, restored->line);
}

static void
step_free (gpointer data)
{
  RwStep *step = data;

  g_free (step->label);
  g_ptr_array_unref (step->changes);
  g_free (step);
}

void
rw_history_clear (RwHistory *self)
{
  g_queue_clear_full (&self->steps[RW_UNDO], step_free);
  g_queue_clear_full (&self->steps[RW_REDO], step_free);
}

static RwStep *
step_new (const char *label, GPtrArray *changes)
{
  RwStep *step = g_new (RwStep, 1);

  *step = (RwStep){ g_strdup (label), g_ptr_array_ref (changes) };
  return step;
}

void
rw_history_copy (RwHistory *self, const RwHistory *other)
{
  for (RwDirection direction = RW_UNDO; direction <= RW_REDO; direction++)
    for (const GList *link = other->steps[direction].head; link; link = link->next) {
      const RwStep *step = link->data;
      g_queue_push_tail (&self->steps[direction], step_new (step->label, step->changes));
    }
}

void
rw_history_add (RwHistory *self, const char *label, GPtrArray *changes)
{
  g_queue_push_head (&self->steps[RW_UNDO], step_new (label, changes));
  g_queue_clear_full (&self->steps[RW_REDO], step_free);
}

const RwStep *
rw_history_peek (const RwHistory *self, RwDirection direction)
{
  return self->steps[direction].head ? self->steps[direction].head->data : NULL;
}

GPtrArray *
rw_history_get_labels (const RwHistory *self, RwDirection direction)
{
  GPtrArray *labels = g_ptr_array_new ();

  for (const GList *link = self->steps[direction].head; link; link = link->next)
    g_ptr_array_add (labels, ((RwStep *) link->data)->label);
  return labels;
}

guint
rw_history_count_changes (const RwHistory *self, RwDirection direction, int steps)
{
  guint count = 0;

  for (const GList *link = self->steps[direction].head; link && steps-- > 0; link = link->next)
    count += ((const RwStep *) link->data)->changes->len;
  return count;
}

void
rw_history_advance (RwHistory *self, RwDirection direction)
{
  g_queue_push_head (&self->steps[!direction], g_queue_pop_head (&self->steps[direction]));
}
