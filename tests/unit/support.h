/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the tests share: lines, maps, scratch folders, and drawn roads with known axes. */
#pragma once

#include "grids/rw-mosaic.h"
#include "numerics/rw-random.h"
#include "rw-map.h"

/* A new line through x, y pairs. */
#define LINE(...)                                                                                  \
  line_from ((const double[]){ __VA_ARGS__ },                                                      \
             sizeof ((const double[]){ __VA_ARGS__ }) / sizeof (double) / 2)
RwLine *line_from (const double *xy, gsize n);

#define assert_near(a, b, tolerance) g_assert_cmpfloat (rw_distance (a, b), <=, tolerance)

/* Takes @line, and loads it as a road of the old map. */
gint64 load_road (RwMap *map, RwLine *line);

/* Commits, and asserts that this worked. */
void commit (RwMap *map);

/* Everything about every road and suggestion, exactly. */
char *describe_map (const RwMap *map);

/* How many separate networks the roads form. */
int count_networks (const RwMap *map);

/* A path in this test's own folder. */
char *scratch (const char *name);

/* y = @y + @amplitude sin (2π x / @wavelength), from @x0 to @x1. */
RwLine *wave (double x0, double x1, double y, double amplitude, double wavelength);

typedef struct {
  int width, height; /* pixels of 1 m, from the origin */
  double road_width;
  double ground, road, noise; /* grey levels */
  const RwLine *trees;        /* dark, rough discs that hide the road; may be NULL */
  double tree_radius;
  const RwLine *roofs; /* squares of the road's own grey; may be NULL */
  double roof_side;
} Drawing;

/* Colour, as in rw-colour.h. */
RwPlane *draw_roads (const Drawing *drawing, const GPtrArray *axes);

/* The same as a mosaic of grey channels, for one road. */
RwMosaic *draw_grey_road (const Drawing *drawing, const RwLine *axis);

/* The RMS distance of @line from @axis. */
double rms_from (const RwLine *line, const RwLine *axis);
