/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Revises a map: compares it with the imagery, and suggests what to shift, move, remove and add.
 * Any thread may call these, with a snapshot of the map. */
#pragma once

#include "phase-field/rw-segment.h"
#include "project/rw-journal.h"
#include "rw-map.h"
#include "rw-outcome.h"
#include "scene/rw-scene.h"

#define RW_REVISE_TOLERANCE_M 3.5
#define RW_REVISE_CONFIDENT 0.5 /* from here up, accepting does more good than harm */

/* Hears of suggestions, without ids, block by block and always in the same order. It is called
 * on the working threads, one at a time, and may keep a reference. */
typedef void (*RwSuggestFunc) (GPtrArray *suggestions, gpointer data);

typedef struct {
  RwBox area;
  double tolerance; /* metres: a road that is this near to its place is not touched */
  gboolean without_shift;
  RwSegmentOptions segment;
  RwSuggestFunc suggest; /* or NULL */
  gpointer suggest_data;
  int part, parts;    /* only this share of the blocks, counted from 1; 0 and 0 for all */
  RwJournal *journal; /* or NULL */
} RwReviseOptions;

/* All of it. Adds the metres of old road with each verdict to @metres. */
gboolean rw_revise (RwScene *scene, const RwMap *map, const RwReviseOptions *options,
                    double metres[RW_N_VERDICTS], const RwProgress *progress, GError **error);

/* The same in stages; rw_outcomes_join_cut is the last. *@shift is NULL if there is none. */
gboolean rw_revise_find_shift (RwScene *scene, const RwMap *map, RwBox area, RwSuggestion **shift,
                               const RwProgress *progress, GError **error);
/* An RwOutcome for each block of the part. */
GPtrArray *rw_revise_blocks (RwScene *scene, const RwMap *map, const RwReviseOptions *options,
                             const RwSuggestion *shift, const RwProgress *progress, GError **error);

/* The journal of this run. A block in it is only used while its roads are still the same. */
RwJournal *rw_revise_open_journal (RwScene *scene, const RwReviseOptions *options);
