/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-suggestion-queue.h"

#include "suggestions/rw-review.h"

#define SAMPLE_M 4.0

enum {
  MOST_OFFERED = 20, /* at a time */
  MOST_DROPPED = 50,
  MOST_JUDGED = 100,
  POLL_US = 10000
};

struct RwSuggestionQueue {
  const RwMap *basis;
  RwBox area;
  gboolean has_begun;
  GAsyncQueue *replaced, *found; /* suggestions to drop, and then to offer */
  GAsyncQueue *judgements;
  int unhandled; /* in those three; atomic */
};

RwSuggestionQueue *
rw_suggestion_queue_new (const RwMap *basis, RwBox area)
{
  RwSuggestionQueue *self = g_new (RwSuggestionQueue, 1);

  *self =
      (RwSuggestionQueue){ .basis = basis,
                           .area = area,
                           .judgements = g_async_queue_new_full (g_free),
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
  g_async_queue_unref (self->judgements);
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

void
rw_suggestion_queue_send_verdicts (RwSuggestionQueue *self, const GArray *judgements)
{
  g_atomic_int_add (&self->unhandled, (int) judgements->len);
  for (guint i = 0; i < judgements->len; i++)
    g_async_queue_push (self->judgements, g_memdup2 (&g_array_index (judgements, RwJudgement, i),
                                                     sizeof (RwJudgement)));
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

/* A road that has been given another line meanwhile is not the one that was confirmed. Returns how
 * many it has dealt with. */
static int
record_verdicts (RwSuggestionQueue *self, RwMap *map)
{
  int n = 0;

  for (RwJudgement *next; n < MOST_JUDGED && (next = g_async_queue_try_pop (self->judgements));
       n++) {
    const RwRoad *now = rw_map_get_road (map, next->road),
                 *judged = rw_map_get_road (self->basis, next->road);
    if (now && judged &&
        (next->verdict == RW_VERDICT_MOVED || rw_line_equal (now->line, judged->line) ||
         rw_line_deviation (now->line, judged->line, SAMPLE_M) <= RW_ON_ROAD_M))
      rw_map_record_verdicts (map, next, 1);
    g_free (next);
  }
  return n;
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
  int judged = record_verdicts (self, map);
  if (!rw_document_commit (document, NULL))
    return -1;
  g_atomic_int_add (&self->unhandled, -(int) (replaced->len + found->len) - judged);
  return offered;
}
