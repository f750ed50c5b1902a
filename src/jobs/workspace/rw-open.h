/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Opens an old map, for some imagery or on its own, and the scene model that a project keeps. */
#pragma once

#include "appearance/rw-appearance.h"
#include "project/rw-project.h"
#include "raster/rw-imagery.h"

/* A layer that overlaps @imagery, which may be NULL. One without a CRS takes the imagery's. */
RwSource *rw_open_layer (const char *path, RwImagery *imagery, GError **error);
/* A project in memory for @imagery and the old map at @path. Either may be NULL, but not both. */
RwProject *rw_open_new_project (RwImagery *imagery, const char *path, GError **error);
/* The same for an old map that is already open. */
RwProject *rw_open_project_for (RwImagery *imagery, RwSource *source, GError **error);

/* A project, to read only, or else a layer as a new project. */
RwProject *rw_open_map (const char *path, GError **error);

/* The file of road probabilities that a project works with, in place of the network. */
#define RW_SETTING_EVIDENCE "evidence"

/* The scene model that @project keeps, in *@model, which is NULL if it has none. */
gboolean rw_project_get_model (const RwProject *project, RwAppearance **model, GError **error);
gboolean rw_project_set_model (RwProject *project, const RwAppearance *model, GError **error);

/* If @project was made from an earlier export, gives its roads the status that they had there. */
void rw_open_adopt_status (RwProject *project);
