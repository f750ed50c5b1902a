/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A collar: pure black or white around the imagery that its file does not declare as no-data.
 * Private to this layer. */
#pragma once

#include "grids/rw-plane.h"

/* A rectangle of a raster's pixels. */
typedef struct {
  int x, y, width, height;
} RwPixelWindow;

enum {
  RW_COLLAR_SIDE = 256
};

typedef struct {
  gboolean has[2];   /* black, white */
  float white;       /* its value */
  float tolerance;   /* for lossy compression */
  int columns, rows; /* of the raster */
  /* Which parts of the raster the collar reaches, so that a black lake or a white roof stays. */
  guint8 reaches[RW_COLLAR_SIDE * RW_COLLAR_SIDE / 8];
} RwCollar;

/* Planes here hold the bands' own values, with RW_VALID. */

/* Starts with no collar. One that is found reaches everywhere until it is traced. */
void rw_collar_init (RwCollar *self, int columns, int rows, double white);
/* Looks for a collar along the edges of @sample that are edges of the raster. */
void rw_collar_look (RwCollar *self, const RwPlane *sample, RwPixelWindow window);
/* @whole is all of the raster, RW_COLLAR_SIDE cells each way. */
void rw_collar_trace (RwCollar *self, const RwPlane *whole);
/* Makes the collar invalid, with the pixels beside it, which are mixed with it. */
void rw_collar_mask (const RwCollar *self, RwPlane *plane, RwPixelWindow window);
