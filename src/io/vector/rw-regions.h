/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A user's polygons of land cover: open, forest or built-up. Any thread may paint them. */
#pragma once

#include "grids/rw-plane.h"
#include "rw-error.h"

typedef struct RwRegions RwRegions;

typedef enum {
  RW_REGION_OPEN,
  RW_REGION_FOREST,
  RW_REGION_BUILT_UP,
} RwRegionKind;

/* A polygon's kind is told by a word in any of its text fields (docs/formats.md). */
RwRegions *rw_regions_load (const char *path, const char *ground_crs, RwBox bounds, GError **error);
/* Any polygons, of which there may be none. Each is painted as 1. */
RwRegions *rw_regions_load_all (const char *path, const char *ground_crs, RwBox bounds,
                                GError **error);
void rw_regions_free (RwRegions *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwRegions, rw_regions_free)

/* Writes the RwRegionKind into the cells of @plane that a polygon covers. */
void rw_regions_paint (const RwRegions *self, RwPlane *plane);
