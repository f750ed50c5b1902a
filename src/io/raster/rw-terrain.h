/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A terrain model in any raster and CRS, as a mosaic of height and validity on the ground. */
#pragma once

#include "grids/rw-mosaic.h"
#include "rw-error.h"

typedef struct {
  RwMosaic *mosaic; /* channel 0 is the height in metres, or 0; channel 1 is 1 where there is one */
  char *crs;        /* of the mosaic; NULL if unknown */
  double lowest, highest;
} RwTerrain;

void rw_terrain_clear (RwTerrain *self);

/* Without @crs: in the file's own if that is in metres, or else in a ground CRS for it. */
gboolean rw_terrain_open (RwTerrain *self, const char *path, const char *crs, GError **error);
