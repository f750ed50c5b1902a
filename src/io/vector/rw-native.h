/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Converts between the ground, where roads are edited, and the layer's own CRS, where they are
 * stored. A conversion there and back is not exact, so a vertex that came from the layer is given
 * the coordinates that it came with: it has not moved, and junctions on it stay shared.
 * One thread uses it. */
#pragma once

#include "rw-map.h"
#include "rw-source.h"

typedef struct RwNative RwNative;

RwNative *rw_native_new (const RwSource *source, const char *ground_crs, GError **error);
/* For another thread. */
RwNative *rw_native_copy (const RwNative *self, const RwSource *source, const char *ground_crs);
/* Takes all that @copy has remembered, in place of its own. @copy may then only be freed. */
void rw_native_take_over (RwNative *self, RwNative *copy);
void rw_native_free (RwNative *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwNative, rw_native_free)

/* A road of the old map, from @part, whose contents it takes. NULL if it is not on the ground. */
RwRoad *rw_native_make_road (RwNative *self, RwPart *part);
/* @line on the ground, or NULL. */
RwLine *rw_native_to_ground (RwNative *self, const RwLine *line);

/* Notes the stored coordinates of @road, which may be NULL, before an edit replaces it. */
void rw_native_remember (RwNative *self, const RwRoad *road);
/* @road's vertices in the layer's CRS. @map, if given, has the roads that it may share
 * them with. */
RwLine *rw_native_get_road (RwNative *self, const RwRoad *road, const RwMap *map);
RwLine *rw_native_from_ground (RwNative *self, const RwLine *line);
