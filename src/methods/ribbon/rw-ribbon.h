/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Ribbon snakes (Mayer, Laptev, Baumgartner and Steger, section 5): a centre line and a width,
 * whose two sides are drawn to edges. */
#pragma once

#include "grids/rw-mosaic.h"

#define RW_RIBBON_SPACING_M 2.0
/* An end bends round whatever has ended the ribbon, and so much of it is cut off. */
#define RW_RIBBON_CURL_M 5.0

typedef struct {
  RwLine *centre; /* a vertex every RW_RIBBON_SPACING_M */
  double *width;  /* 2w at each vertex, metres */
  double *edge;   /* the weaker side's gradient there, in grey levels a metre */
  int polarity;   /* 1 if it is brighter than its sides, -1 if darker */
} RwRibbon;

void rw_ribbon_clear (RwRibbon *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwRibbon, rw_ribbon_clear)

/* Grows from zero width on @line. A @polarity of 0 tries both. */
RwRibbon rw_ribbon_grow (RwProbe *grey, const RwLine *line, int polarity);
/* Between the fixed ends of @line: first the centre at a fixed @width, from both ends inwards (the
 * ziplock), and then the width alone. */
RwRibbon rw_ribbon_zip (RwProbe *grey, const RwLine *line, double width, int polarity);

/* Whether vertex @i has two edges, about @width apart. */
gboolean rw_ribbon_holds (const RwRibbon *self, int i, double width);
/* The median width of the vertices from @first to @last that have two edges; 0 if none has. */
double rw_ribbon_get_width (const RwRibbon *self, int first, int last);
