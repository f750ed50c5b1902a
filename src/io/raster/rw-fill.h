/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Fill: one constant value where there is no imagery, which the file does not declare as no-data.
 * It may be a collar around the imagery, or a patch within it. Private to this layer. */
#pragma once

#include "grids/rw-plane.h"

/* A rectangle of a raster's pixels. */
typedef struct {
  int x, y, width, height;
} RwPixelWindow;

enum {
  RW_FILL_SIDE = 256,
  RW_MOST_FILLS = 8
};

typedef struct {
  float value[3];
  float tolerance; /* for lossy compression */
} RwFillColour;

/* All zeros is no fill. */
typedef struct {
  RwFillColour colours[RW_MOST_FILLS];
  int n_colours;
  float white;        /* its value */
  gboolean has_codes; /* its numbers are wide enough for such as -9999 */
  gboolean is_likely; /* a sample has shown some */
  int columns, rows;  /* of the raster */
  /* Which parts of the raster the fill reaches, so that a black shadow or a white roof stays. */
  guint8 reaches[RW_FILL_SIDE * RW_FILL_SIDE / 8];
} RwFill;

/* Planes here hold the bands' own values, with RW_VALID. */

/* Starts with no colours. A collar that is found reaches everywhere until it is traced. */
void rw_fill_init (RwFill *self, int columns, int rows, gboolean is_bytes);
/* Looks for a black or white collar along the edges of @sample that are edges of the raster. */
void rw_fill_look (RwFill *self, const RwPlane *sample, RwPixelWindow window);
/* Follows that collar inwards. @whole has pixels picked from all of the raster, RW_FILL_SIDE each
 * way. */
void rw_fill_trace (RwFill *self, const RwPlane *whole);
/* Then finds patches of any colour that are too large and even to be ground. A pixel is
 * @resolution metres wide. */
void rw_fill_find_patches (RwFill *self, const RwPlane *whole, double resolution);
/* Makes the fill invalid, with the pixels beside it, which are mixed with it. */
void rw_fill_mask (const RwFill *self, RwPlane *plane, RwPixelWindow window);
