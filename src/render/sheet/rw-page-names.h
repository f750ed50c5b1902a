/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Road names on a printed sheet: each once, beside the longest straight stretch that is free. */
#pragma once

#include "rw-map.h"
#include "rw-viewport.h"

#include <cairo.h>

/* The origin is at the top left of @view. A @name_field of -1 draws nothing. */
void rw_page_draw_names (cairo_t *cr, const RwViewport *view, const RwMap *map, int name_field);
