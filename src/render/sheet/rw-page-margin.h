/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The margin of a printed sheet: title, legend, scale, north arrow and notes. */
#pragma once

#include "rw-map.h"
#include "rw-viewport.h"

#include <cairo.h>

typedef struct {
  const RwMap *map;
  const char *title, *crs, *ground_crs;
  double width; /* dots */
  double scale; /* its denominator */
} RwPageMargin;

/* The origin is at the top left of the margin, which is as high as @view. */
void rw_page_draw_margin (const RwPageMargin *self, cairo_t *cr, const RwViewport *view);
