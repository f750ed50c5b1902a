/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Road names on the canvas or a printed sheet: each once, beside the longest straight stretch that
 * is free. */
#pragma once

#include "rw-map.h"
#include "rw-viewport.h"

#include <cairo.h>

/* The origin is at the top left of @view. A @name_field of -1 draws nothing. @height is that
 * of the letters, in the view's pixels. */
void rw_draw_names (cairo_t *cr, const RwViewport *view, const RwMap *map, int name_field,
                    double height);
/* Which of a layer's @fields holds the names, or -1. */
int rw_find_name_field (const GPtrArray *fields);
