/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The frame of a printed sheet, and a grid in the map's own coordinate system. */
#pragma once

#include "rw-viewport.h"

#include <cairo.h>

/* The origin is at the top left of @view, which is in @ground_crs. The grid is in @crs. */
void rw_page_draw_grid (cairo_t *cr, const RwViewport *view, const char *ground_crs,
                        const char *crs);
