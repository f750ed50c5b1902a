/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Imagery, evidence and regions as pictures. */
#pragma once

#include "grids/rw-mosaic.h"
#include "raster/rw-imagery.h"
#include "raster/rw-photo.h"
#include "rw-tiles.h"

RwTileSource rw_tile_source_for_imagery (RwImagery *imagery);

/* These two are in frame coordinates. @colour is as in rw-colour.h. */
RwTileSource rw_tile_source_for_photo (RwPhoto *photo);
RwTileSource rw_tile_source_for_plane (RwPlane *colour);

/* Shows one @channel of probabilities. @owner keeps @mosaic alive, and is given to @release. */
RwTileSource rw_tile_source_for_probability (RwMosaic *mosaic, int channel, gpointer owner,
                                             GDestroyNotify release);

/* Where a plane is positive, as a mask that can be drawn in any view. */
typedef struct RwRegionPicture RwRegionPicture;

/* Any thread. */
RwRegionPicture *rw_region_picture_new (const RwPlane *region);
void rw_region_picture_free (RwRegionPicture *self);
const RwGrid *rw_region_picture_get_grid (const RwRegionPicture *self);
void rw_region_picture_draw (const RwRegionPicture *self, cairo_t *cr, const RwViewport *view);
