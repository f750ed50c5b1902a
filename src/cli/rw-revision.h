/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How `revise` and `merge` end: with a project to review, or with the revised map. */
#pragma once

#include "revise/rw-parts.h"
#include "rw-cli.h"

typedef struct {
  gboolean accept;
  double confidence;
} RwRevisionOptions;

extern RwRevisionOptions rw_revision;

#define RW_OPTION_ACCEPT                                                                           \
  RW_OPTION ("accept", NONE, &rw_revision.accept,                                                  \
             N_ ("Write the map with the confident suggestions applied, not a project"), NULL)
#define RW_OPTION_CONFIDENCE                                                                       \
  RW_OPTION ("confidence", DOUBLE, &rw_revision.confidence,                                        \
             N_ ("What --accept takes as confident (default 0.5)"), "P")

/* Checks those options and the output. @inputs end with NULL. */
gboolean rw_revision_check (char **inputs, GError **error);
/* Brings the suggestions into @project, writes the output and prints the figures. */
gboolean rw_revision_finish (RwProject *project, const RwRun *run, const GPtrArray *outcomes,
                             GError **error);
