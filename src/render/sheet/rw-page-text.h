/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lettering for a printed sheet. Its parts draw in dots, which suit the screen's pens. */
#pragma once

#include "geometry/rw-point.h"

#include <pango/pangocairo.h>

#define RW_DOTS_A_POINT 1.5

/* Plain text, never markup. @size is in points. */
PangoLayout *rw_page_text (cairo_t *cr, const char *text, double size, gboolean bold);
RwPoint rw_page_measure (PangoLayout *layout);
