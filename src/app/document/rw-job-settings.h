/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the operator has chosen to guide Extract and Revise. The project keeps it. */
#pragma once

#include "project/rw-project.h"
#include "rw-way.h"

typedef enum {
  RW_GUIDE_AREA,
  RW_GUIDE_AVOID, /* the only one that may be several files */
  RW_GUIDE_CANDIDATES,
  RW_N_GUIDES
} RwGuideLayer;

typedef struct {
  RwWayKinds kinds;         /* to add; 0 to let the job choose */
  GStrv paths[RW_N_GUIDES]; /* each may be empty */
} RwJobSettings;

RwJobSettings rw_job_settings_load (const RwProject *project);
void rw_job_settings_clear (RwJobSettings *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwJobSettings, rw_job_settings_clear)

gboolean rw_job_settings_store_kinds (RwProject *project, RwWayKinds kinds, GError **error);
/* @paths may be NULL for none. */
gboolean rw_job_settings_store_paths (RwProject *project, RwGuideLayer layer,
                                      const char *const *paths, GError **error);
