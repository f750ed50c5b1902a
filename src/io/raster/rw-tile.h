/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One file of a set of tiles, and how to make it like the others: GDAL's mosaics need one CRS and
 * one order of bands, and use the first tile's palette for all. Private to this layer. */
#pragma once

#include "rw-gdal.h"

#include "geometry/rw-point.h"

typedef struct {
  char *path;
  char *crs; /* without any vertical part; or NULL */
  gboolean has_heights;
  double transform[6];
  RwBox bounds; /* in its CRS */
  GDALDataType type;
  int bands, mask_flags;
  double no_data;
  int colours[3]; /* its red, green and blue bands, or the grey one three times */
  gboolean has_palette;
} RwTile;

/* What all tiles are to become. */
typedef struct {
  const RwTile *reference; /* for the CRS and the size of pixels */
  gboolean ignores_crs;    /* the user has named one for them all */
  int bands;
  gboolean keeps_order; /* of the bands, in place of picking the colours */
} RwTilePlan;

/* Reads its header. */
RwTile *rw_tile_open (const char *path, GError **error);
void rw_tile_free (RwTile *self);

gboolean rw_tile_needs_warp (const RwTile *self, const RwTilePlan *plan);
/* Whether a corner is of one even colour, as a collar would be. @colour is then that. */
gboolean rw_tile_find_collar (const RwTile *self, double colour[3]);
/* The text of a VRT of it that follows @plan, with a mask. That also hides @collar, if given. */
char *rw_tile_describe (const RwTile *self, const RwTilePlan *plan, const double *collar,
                        GError **error);
