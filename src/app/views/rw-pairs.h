/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The point pairs that place a video on the ground, as the operator clicks, drags and loads them.
 */
#pragma once

#include "motion/rw-placement.h"
#include "rw-viewport.h"

#include <cairo.h>

typedef enum {
  RW_SIDE_FRAME,
  RW_SIDE_GROUND
} RwSide;

typedef struct {
  RwControl control;
  char *name; /* of their file; NULL if they were clicked */
  int held;   /* the point that is being dragged */
  RwSide last;
  gboolean placed; /* and then these hold: */
  RwHomography to_ground;
  double misfit;
} RwPairs;

/* None, on the ground of @ground_crs, which may be NULL. @self may be all zeros. */
void rw_pairs_reset (RwPairs *self, const char *ground_crs);
void rw_pairs_clear (RwPairs *self);

/* Keeps the present pairs if it fails. */
gboolean rw_pairs_load (RwPairs *self, const char *path, const char *ground_crs, GError **error);
/* Onto other ground. */
gboolean rw_pairs_convert (RwPairs *self, const char *ground_crs, GError **error);

/* Takes hold of the point within @reach, or else of a new one. */
void rw_pairs_press (RwPairs *self, RwSide side, RwPoint at, double reach);
void rw_pairs_drag (RwPairs *self, RwSide side, RwPoint at);
void rw_pairs_take_back (RwPairs *self);

/* Call it after a change. Fewer than four pairs are no error. */
gboolean rw_pairs_fit (RwPairs *self, GError **error);
void rw_pairs_draw (const RwPairs *self, RwSide side, cairo_t *cr, const RwViewport *view);
