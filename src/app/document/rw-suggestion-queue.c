/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-suggestion-queue.h"

#include "suggestions/rw-review.h"

enum {
  MOST_OFFERED = 20, /* at a time */
  MOST_DROPPED = 50,
  POLL_US = 10000
};

struct RwSuggestionQueue {
  const RwMap *basis;
  RwBox area;
  gboolean has_begun;
  GAsyncQueue *replaced, *found; /* suggestions to drop, and then to offer */
  int unhandled;                 /* in those two; atomic */
};

RwSuggestionQueue *
rw_suggestion_queue_new (const RwMap *basis, RwBox area)
{
  RwSuggestionQueue *self = g_new (RwSuggestionQueue, 1);

  *self =
      (RwSuggestionQueue){ .basis = basis,
                           .area = area,
                           .replaced =
                               g_async_queue_new_full ((GDestroyNotify) rw_suggestion_unref),
                           .found = g_async_queue_new_full ((GDestroyNotify) rw_suggestion_unref) };
  return self;
}

void
rw_suggestion_queue_free (RwSuggestionQueue *self)
{
  g_async_queue_unref (self->replaced);
  g_async_queue_unref (self->found);
  g_free (self);
}

static void
push (RwSuggestionQueue *self, GAsyncQueue *queue, const GPtrArray *suggestions)
{
  g_atomic_int_add (&self->unhandled, (int) suggestions->len);
  for (guint i = 0; i < suggestions->len; i++)
    g_async_queue_push (queue, rw_suggestion_ref (suggestions->pdata[i]));
}

/* Earlier suggestions go only now, so that a run which fails at once costs none. */
void
rw_suggestion_queue_send (GPtrArray *suggestions, gpointer data)
{
  RwSuggestionQueue *self = data;

  if (!self->has_begun) {
    g_autoptr (GPtrArray) replaced = rw_review_get_replaced (self->basis, self->area);
    push (self, self->replaced, replaced);
  }
  self->has_begun = TRUE;
  push (self, self->found, suggestions);
}

gboolean
rw_suggestion_queue_wait (RwSuggestionQueue *self, const RwProgress *progress, GError **error)
{
  while (g_atomic_int_get (&self->unhandled) && rw_progress_check (progress, NULL))
    g_usleep (POLL_US);
  return rw_progress_check (progress, error);
}

static GPtrArray *
take (GAsyncQueue *queue, guint most)
{
  GPtrArray *taken = rw_suggestions_new ();

  for (gpointer next; taken->len < most && (next = g_async_queue_try_pop (queue));)
    g_ptr_array_add (taken, next);
  return taken;
}

int
rw_suggestion_queue_receive (RwSuggestionQueue *self, RwDocument *document)
{
  /* Counted first, since all that is replaced is sent before anything that was found. */
  int waiting = g_async_queue_length (self->found);
  g_autoptr (GPtrArray) replaced = take (self->replaced, MOST_DROPPED);
  g_autoptr (GPtrArray) found =
      take (self->found, replaced->len < MOST_DROPPED ? MIN (waiting, MOST_OFFERED) : 0);
  RwMap *map = rw_document_begin (document);

  for (guint i = 0; i < replaced->len; i++) {
    const RwSuggestion *old = replaced->pdata[i];
    if (rw_map_get_suggestion (map, old->id) == old) /* or the operator has got to it */
      rw_map_drop (map, RW_ITEM_SUGGESTION, old->id);
  }
  int offered = rw_review_offer (map, found, self->basis);
  if (!rw_document_commit (document, NULL))
    return -1;
  g_atomic_int_add (&self->unhandled, -(int) (replaced->len + found->len));
  return offered;
}
