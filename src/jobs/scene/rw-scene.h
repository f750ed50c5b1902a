/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Imagery as the methods see it: grey levels and road evidence, each made on demand in a bounded
 * cache. A scene is a counted reference that any thread may use; a new model makes a new scene. */
#pragma once

#include "grids/rw-mosaic.h"
#include "network/rw-model.h"
#include "raster/rw-imagery.h"

typedef struct RwScene RwScene;

/* The model that ships with the program. Borrowed. */
RwModel *rw_starter_model (void);
/* That, or its twin for imagery without colour. @imagery may be NULL. */
RwModel *rw_starter_model_for (const RwImagery *imagery);
RwModel *rw_model_load (const char *path, GError **error);

/* @model may be NULL for the starter. */
RwScene *rw_scene_new (RwImagery *imagery, RwModel *model);
/* The same from files. @model_path may be NULL. */
RwScene *rw_scene_open (const char *imagery_path, const char *model_path, GError **error);
RwScene *rw_scene_ref (RwScene *self);
void rw_scene_unref (RwScene *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwScene, rw_scene_unref)

RwImagery *rw_scene_get_imagery (const RwScene *self);
RwModel *rw_scene_get_model (const RwScene *self);
/* The channels are those of rw-colour.h and rw-evidence.h. */
RwMosaic *rw_scene_get_grey (const RwScene *self);
RwMosaic *rw_scene_get_evidence (const RwScene *self);
