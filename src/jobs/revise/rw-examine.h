/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Revise's work on each block: judges its old roads, and looks for new ones. */
#pragma once

#include "project/rw-journal.h"
#include "rw-revise.h"

/* What is settled for all blocks of a run. */
typedef struct {
  RwScene *scene;
  const RwReviseOptions *options;
  RwOldMap old; /* its area lies within the imagery */
  const RwGuides *guides;
  const RwAssessment *assessment;
} RwExamination;

/* An RwOutcome for each block of the part. A block in @journal is only used while its roads are
 * still the same. */
GPtrArray *rw_examine_blocks (const RwExamination *examination, RwJournal *journal,
                              const RwProgress *progress, GError **error);
