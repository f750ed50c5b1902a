/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Revises a map: compares it with the imagery, and suggests what to shift, move, remove and add.
 * This is the whole sequence, for the window and the command line alike: adapting, the shift, the
 * assessment of the map, the journal, the blocks, and joining what their edges have cut.
 * Any thread may call it, with a snapshot of the map. */
#pragma once

#include "learn/rw-adapt.h"
#include "phase-field/rw-segment.h"
#include "project/rw-project.h"
#include "rw-confidence.h"
#include "rw-outcome.h"
#include "scene/rw-scene.h"
#include "survey/rw-assessment.h"

#define RW_REVISE_TOLERANCE_M 3.5

/* What a run has come to so far. It starts zeroed, and is cleared even after a failure. */
typedef struct {
  RwAdaptation adaptation;
  RwScene *scene;      /* as adapted */
  RwSuggestion *shift; /* or NULL */
  RwAssessment assessment;
  char *guides;                 /* a digest of the operator's layers */
  GPtrArray *outcomes;          /* an RwOutcome for each block of the part */
  double metres[RW_N_VERDICTS]; /* of old road with each verdict */
  GArray *judgements;           /* RwJudgement, for rw_map_record_verdicts */
  GStrv notices;                /* where it could not judge and why, for the operator */
  int resumed;                  /* blocks that were taken from an interrupted run */
} RwReviseResult;

void rw_revise_result_clear (RwReviseResult *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwReviseResult, rw_revise_result_clear)

/* Hears of suggestions, without ids, block by block and always in the same order. It is called
 * on the working threads, one at a time, and may keep a reference. */
typedef void (*RwSuggestFunc) (GPtrArray *suggestions, gpointer data);
/* Stores a finished run. Until it has succeeded, the run can be resumed from its journal. */
typedef gboolean (*RwReviseStoreFunc) (const RwReviseResult *result, const RwProgress *progress,
                                       gpointer data, GError **error);

typedef struct {
  RwBox area;
  double tolerance; /* metres: a road that is this near to its place is not touched */
  gboolean adapt;
  gboolean without_shift; /* does not look for one */
  RwSegmentOptions segment;
  RwWayKinds kinds;          /* to add; 0 for those that the map holds */
  gboolean datum_is_guessed; /* see rw_revise_datum_is_guessed */

  /* The operator's layers (RwGuideFiles). Each may be NULL. With an area, no shift is sought, as
   * that would move the roads outside it. */
  const char *area_path, *candidates_path;
  const char *const *avoid_paths;

  /* For a run that is shared between machines (rw-parts.h). */
  gboolean plan_only;                     /* stops before the blocks */
  RwSuggestion *planned_shift;            /* or NULL */
  const RwAssessment *planned_assessment; /* or NULL */
  int part, parts; /* only this share of the blocks, counted from 1; 0 and 0 for all */

  RwSuggestFunc suggest;   /* or NULL */
  RwReviseStoreFunc store; /* or NULL */
  gpointer data;           /* for those two */
} RwReviseOptions;

/* Whether PROJ can only guess how the old map of @project lies on its ground. */
gboolean rw_revise_datum_is_guessed (const RwProject *project);

gboolean rw_revise (RwScene *scene, const RwMap *map, const RwReviseOptions *options,
                    RwReviseResult *result, const RwProgress *progress, GError **error);

/* The suggestions of a whole run, in the order in which @suggest hears of them. */
GPtrArray *rw_revise_gather (RwSuggestion *shift, const GPtrArray *outcomes);
