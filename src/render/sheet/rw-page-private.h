/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the parts of a printed sheet share. They draw in dots, which suit the screen's pens. */
#pragma once

#include "rw-page.h"
#include "rw-pens.h"

#include <pango/pangocairo.h>

#define RW_DOTS_A_POINT 1.5
#define RW_PAGE_DPI 200.0 /* of imagery */

struct RwPage {
  RwMap *map;
  RwImagery *imagery;
  char *title, *crs, *ground_crs;
  int name_field; /* or -1 */
  RwBox area;
  double scale;
};

/* The denominator of the scale on @paper. */
double rw_page_get_scale (const RwPage *self, RwPoint paper);

/* Plain text, never markup. @size is in points. */
PangoLayout *rw_page_text (cairo_t *cr, const char *text, double size, gboolean bold);
RwPoint rw_page_measure (PangoLayout *layout);

/* These two have their origin at the top left of @view. */
void rw_page_draw_names (const RwPage *self, cairo_t *cr, const RwViewport *view);
void rw_page_draw_grid (const RwPage *self, cairo_t *cr, const RwViewport *view);
/* This has it at the top left of the margin, which is as high as @view. */
void rw_page_draw_margin (const RwPage *self, cairo_t *cr, const RwViewport *view, double width,
                          double scale);
