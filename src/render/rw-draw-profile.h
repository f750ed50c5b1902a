/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Draws a road's heights against the distance along it. */
#pragma once

#include "geometry/rw-line.h"

#include <cairo.h>

/* Each array has a value for each vertex. */
typedef struct {
  const RwLine *plan; /* NULL for an empty chart */
  const double *z;
  const double *sigma;   /* of z; may be NULL */
  const double *terrain; /* NaN where there is none */
  const gboolean *fixed; /* whether z was measured */
} RwHeightProfile;

void rw_draw_profile (cairo_t *cr, int width, int height, const RwHeightProfile *profile);
