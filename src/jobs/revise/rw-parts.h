/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A revision that is shared between machines, in files that are projects with one more setting.
 *
 * A *plan* fixes the scene model, the shift and the assessment, so that no part works them out for
 * itself. A *part* holds the outcomes of its share of the blocks. Only part 1 also holds the map.
 */
#pragma once

#include "project/rw-project.h"
#include "rw-revise.h"

enum {
  RW_MOST_PARTS = 100000
};

/* What all parts of one revision have in common. */
typedef struct {
  char *imagery, *map, *model; /* rw-digest.h */
  char *options;
  int parts;
  gboolean map_reaches_beyond; /* the imagery, for much of it */
  RwSuggestion *shift;         /* or NULL */
} RwRun;

void rw_run_clear (RwRun *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwRun, rw_run_clear)

/* Makes a plan of @project. @model is the one to use; NULL for the starter. */
void rw_plan_store (RwProject *project, const RwRun *run, const RwAppearance *model,
                    const RwAssessment *assessment);
/* Takes any plan out of @project. If it was for @run's imagery and map, sets the run's shift and
 * model,
 * *@model and *@assessment, and returns TRUE. */
gboolean rw_plan_take (RwProject *project, RwRun *run, RwAppearance **model,
                       RwAssessment *assessment);

gboolean rw_part_write (RwProject *project, const RwRun *run, int part, const GPtrArray *outcomes,
                        const char *path, gboolean overwrite, GError **error);

/* The project of the parts at @paths, in memory. Fills @run, and adds all their outcomes, in order,
 * to @outcomes. Fails unless they are all the parts of one run, each once. */
RwProject *rw_parts_merge (const char *const *paths, RwRun *run, GPtrArray *outcomes,
                           GError **error);
