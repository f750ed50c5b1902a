/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What Revise has found in one block. It can be stored, so that a run can be shared between
 * machines, or go on later. */
#pragma once

#include "rw-verdict.h"
#include "suggestions/rw-suggestion.h"

typedef struct {
  double metres[RW_N_VERDICTS], causes[RW_N_CAUSES]; /* of old road with each */
  RwCause refusal;                                   /* why nothing was judged, if so */
} RwSummary;

typedef struct {
  RwBox block;
  GPtrArray *whole;   /* suggestions that are complete as they are */
  GPtrArray *cut;     /* new roads that run on into another block */
  GArray *judgements; /* an RwJudgement for each old road that it has judged */
  RwSummary summary;
} RwOutcome;

#define RW_OUTCOME_VARIANT "((dddd)a" RW_SUGGESTION_VARIANT "a" RW_SUGGESTION_VARIANT "a(xyy)adady)"

RwOutcome *rw_outcome_new (RwBox block);
void rw_outcome_free (RwOutcome *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwOutcome, rw_outcome_free)
/* An array that owns its outcomes. */
GPtrArray *rw_outcomes_new (void);

/* A floating reference, which keeps every number exactly. */
GVariant *rw_outcome_to_variant (const RwOutcome *self);
/* NULL for what is no outcome. */
RwOutcome *rw_outcome_from_variant (GVariant *variant);

/* The cut roads of all @outcomes, joined again across the edges of their blocks. */
GPtrArray *rw_outcomes_join_cut (const GPtrArray *outcomes);
RwSummary rw_outcomes_summarise (const GPtrArray *outcomes);
/* An array of RwJudgement. */
GArray *rw_outcomes_get_judgements (const GPtrArray *outcomes);
