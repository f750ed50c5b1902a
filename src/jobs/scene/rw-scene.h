/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Imagery as the methods see it through an appearance: grey levels and road evidence, each made on
 * demand in a bounded cache. A scene is a counted reference that any thread may use. */
#pragma once

#include "appearance/rw-appearance.h"
#include "grids/rw-mosaic.h"
#include "rw-way.h"

typedef struct RwScene RwScene;

/* @appearance may be NULL for the starter model. */
RwScene *rw_scene_new (RwImagery *imagery, RwAppearance *appearance);
/* The same from files. @choice may be NULL. */
RwScene *rw_scene_open (const char *imagery_path, const RwAppearanceChoice *choice, GError **error);
/* The imagery of @other through another appearance. The two share their grey levels. */
RwScene *rw_scene_new_with (const RwScene *other, RwAppearance *appearance);
/* @other, with the axis and near channels of its evidence made of the kinds of way with these
 * @weights (rw_evidence_select). The two share their caches, so nothing is computed again. Where
 * the appearance does not tell kinds apart, the weights change nothing. */
RwScene *rw_scene_new_seeking (const RwScene *other, const float weights[RW_N_WAY_KINDS]);
/* The same for just these @kinds, or for those that suit a street map if it is 0. Fails if that
 * needs kinds to be told apart, and the appearance cannot. */
RwScene *rw_scene_new_for_kinds (RwScene *other, RwWayKinds kinds, GError **error);
RwScene *rw_scene_ref (RwScene *self);
void rw_scene_unref (RwScene *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwScene, rw_scene_unref)

RwImagery *rw_scene_get_imagery (const RwScene *self);
RwAppearance *rw_scene_get_appearance (const RwScene *self);
RwImageModel rw_scene_get_image_model (const RwScene *self);
/* The channels are those of rw-colour.h and rw-evidence.h. */
RwMosaic *rw_scene_get_grey (const RwScene *self);
/* Grey levels at the imagery's own resolution, down to 0.25 m, for widths. */
RwMosaic *rw_scene_get_finest_grey (const RwScene *self);
RwMosaic *rw_scene_get_evidence (const RwScene *self);
