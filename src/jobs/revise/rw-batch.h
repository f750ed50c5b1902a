/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Revise from files to a file, with no operator: a whole run, a plan, a part, or the merging of
 * parts. It offers the suggestions to a project, and may accept the confident ones. */
#pragma once

#include "project/rw-project.h"
#include "rw-revise.h"

typedef struct {
  const char *output;
  gboolean overwrite;
  /* Accepts the suggestions that are at least this confident. The output is then no project, and
   * @export writes it. */
  gboolean accept;
  double confidence;
  gboolean (*export) (RwProject *project, GError **error);
} RwBatchOptions;

/* It starts zeroed. A plan or a part fills in only @blocks and @resumed. */
typedef struct {
  double metres[RW_N_VERDICTS];
  int suggestions[RW_N_SUGGESTION_KINDS], accepted;
  int groups[RW_N_GROUPS]; /* the suggestions in each; those by kind are of all groups */
  int refused;             /* confident ones that would have left a fault of topology */
  int blocks, resumed;
} RwBatchSummary;

/* @map_path is a layer, a plan, or an earlier project, which brings its edits and decisions and is
 * itself left as it is. The callbacks of @options are not used. */
gboolean rw_batch_revise (RwScene *scene, const char *map_path, const RwReviseOptions *options,
                          const RwBatchOptions *batch, RwBatchSummary *summary,
                          const RwProgress *progress, GError **error);
/* @paths end with NULL. */
gboolean rw_batch_merge (const char *const *paths, const RwBatchOptions *batch,
                         RwBatchSummary *summary, GError **error);
