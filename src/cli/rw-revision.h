/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How `revise` and `merge` end: with a project to review, or with the revised map. */
#pragma once

#include "revise/rw-batch.h"
#include "rw-cli.h"

extern RwBatchOptions rw_revision;

#define RW_OPTION_ACCEPT                                                                           \
  RW_OPTION ("accept", NONE, &rw_revision.accept,                                                  \
             N_ ("Write the map with the confident suggestions applied, not a project"), NULL)
#define RW_OPTION_CONFIDENCE                                                                       \
  RW_OPTION ("confidence", DOUBLE, &rw_revision.confidence,                                        \
             N_ ("What --accept takes as confident (default 0.5)"), "P")

/* Checks those options and the output, and completes rw_revision. */
gboolean rw_revision_check (GError **error);
void rw_revision_print (const RwBatchSummary *summary);
