/* Revises a map: compares it with the imagery, and suggests what to shift, move, remove and add. */
#pragma once

#include "phase-field/rw-segment.h"
#include "rw-map.h"
#include "rw-scene.h"
#include "rw-verify.h"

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
  RwSuggestFunc suggest;
  gpointer suggest_data;
} RwReviseOptions;

/* Any thread; @map is a snapshot. Adds the metres of old road with each verdict to @metres. */
gboolean rw_revise (RwScene *scene, const RwMap *map, const RwReviseOptions *options,
                    double metres[RW_N_VERDICTS], const RwProgress *progress, GError **error);
