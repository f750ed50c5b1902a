/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Carries Revise's suggestions and verdicts from its workers into the map, a few at a time, so that
 * no frame waits for them. */
#pragma once

#include "rw-document.h"

typedef struct RwSuggestionQueue RwSuggestionQueue;

/* For a run over @area of the snapshot @basis, which must outlive it. */
RwSuggestionQueue *rw_suggestion_queue_new (const RwMap *basis, RwBox area);
void rw_suggestion_queue_free (RwSuggestionQueue *self);

/* On the workers, one at a time: an RwSuggestFunc. */
void rw_suggestion_queue_send (GPtrArray *suggestions, gpointer data);
/* On a worker: an array of RwJudgement. */
void rw_suggestion_queue_send_verdicts (RwSuggestionQueue *self, const GArray *judgements);
/* On a worker. Returns once all are in the map, or FALSE if the run is cancelled. */
gboolean rw_suggestion_queue_wait (RwSuggestionQueue *self, const RwProgress *progress,
                                   GError **error);

/* On the main thread. Returns how many it has brought in, or -1 if they could not be stored. */
int rw_suggestion_queue_receive (RwSuggestionQueue *self, RwDocument *document);
