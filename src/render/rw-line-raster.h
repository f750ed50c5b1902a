/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Draws many round-ended lines into pixels, faster than Cairo strokes them.
 *
 * Each pixel keeps its distance from the nearest line. One table then turns that into the colour of
 * all the pen's strokes together, so a casing costs nothing more. Private to this layer. */
#pragma once

#include "geometry/rw-point.h"

#include <cairo.h>

typedef struct {
  guint32 rgba;
  double width;
} RwStroke;

typedef struct RwLineRaster RwLineRaster;

/* For lines within @box of @image, an ARGB32 image surface. @strokes are painted in order. All
 * lengths are in the surface's user units. */
RwLineRaster *rw_line_raster_new (cairo_surface_t *image, RwBox box, const RwStroke *strokes,
                                  int n);
void rw_line_raster_add (RwLineRaster *self, RwPoint from, RwPoint to);
/* Paints what has been added, and frees @self. */
void rw_line_raster_finish (RwLineRaster *self);
