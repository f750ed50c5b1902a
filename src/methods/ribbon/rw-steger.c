/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-steger.h"

#include "grids/rw-filter.h"

#define IN_CELL 0.6 /* a little over half, or a ridge between two cells is in neither */
#define WIDEST_TURN (40 * RW_DEGREE)

enum {
  STRENGTH,
  OFFSET_X, /* from the cell's centre to the ridge; y counts rows */
  OFFSET_Y,
  WAY_X,
  WAY_Y,
  CHANNELS
};

static void
find_ridge (const RwPlane *smooth, int x, int y, const RwStegerOptions *options, float *out)
{
  const float *c = rw_plane_at (smooth, x, y);
  int w = smooth->grid.width;
  double sign = options->polarity;
  double xx = sign * (c[1] - 2 * c[0] + c[-1]), yy = sign * (c[w] - 2 * c[0] + c[-w]),
         xy = sign * (c[w + 1] - c[w - 1] - c[1 - w] + c[-1 - w]) / 4;
  double mean = (xx + yy) / 2, spread = sqrt (rw_square ((xx - yy) / 2) + xy * xy),
         across = mean - spread;

  /* A blob bends both ways, and is no line. */
  double strength = rw_square (options->sigma) * (-across - fabs (mean + spread) / 2);
  if (mean >= 0 || strength < options->low)
    return;
  RwPoint way = rw_direction (atan2 (2 * xy, xx - yy) / 2), normal = rw_left (way);
  RwPoint offset = rw_scale (
      normal, -sign * rw_dot (rw_point (c[1] - c[-1], c[w] - c[-w]), normal) / 2 / across);
  if (fabs (offset.x) <= IN_CELL && fabs (offset.y) <= IN_CELL)
    memcpy (out,
            (float[]){ (float) strength, (float) offset.x, (float) offset.y, (float) way.x,
                       (float) way.y },
            CHANNELS * sizeof *out);
}

static RwPoint
place_of (const RwPlane *ridges, int x, int y)
{
  return rw_point (x + rw_plane_at (ridges, x, y)[OFFSET_X],
                   y + rw_plane_at (ridges, x, y)[OFFSET_Y]);
}

static RwPoint
way_of (const RwPlane *ridges, int x, int y)
{
  return rw_point (rw_plane_at (ridges, x, y)[WAY_X], rw_plane_at (ridges, x, y)[WAY_Y]);
}

/* Uses up a cell, and its neighbours across the line that see the same ridge. */
static void
take (RwPlane *ridges, int x, int y, RwLine *line)
{
  RwPoint place = place_of (ridges, x, y), normal = rw_left (way_of (ridges, x, y));

  for (int side = -1; side <= 1; side++) {
    int i = x + side * (int) lround (normal.x), j = y + side * (int) lround (normal.y);
    if (rw_distance (place_of (ridges, i, j), place) < 1)
      rw_plane_at (ridges, i, j)[STRENGTH] = 0;
  }
  rw_line_add (line, rw_grid_to_ground (&ridges->grid, place.x, place.y));
}

static void
link_on (RwPlane *ridges, int x, int y, RwPoint way, RwLine *line)
{
  for (;;) {
    double least = INFINITY;
    int best_x = x, best_y = y;

    for (int k = 0; k < 25; k++) {
      int i = x + k % 5 - 2, j = y + k / 5 - 2;
      if (i < 0 || j < 0 || i >= ridges->grid.width || j >= ridges->grid.height ||
          rw_plane_at (ridges, i, j)[STRENGTH] == 0)
        continue;
      RwPoint step = rw_sub (place_of (ridges, i, j), place_of (ridges, x, y));
      double turn = acos (fmin (1, fabs (rw_dot (way, way_of (ridges, i, j)))));
      double cost = rw_norm (step) + fabs (rw_cross (way, step)) + turn;
      if (turn < WIDEST_TURN && rw_dot (way, step) > cos (WIDEST_TURN) * rw_norm (step) &&
          cost < least) {
        least = cost;
        best_x = i;
        best_y = j;
      }
    }
    if (least == INFINITY)
      return;
    x = best_x;
    y = best_y;
    way = rw_scale (way_of (ridges, x, y), copysign (1, rw_dot (way, way_of (ridges, x, y))));
    take (ridges, x, y, line);
  }
}

static int
compare_strengths (gconstpointer a, gconstpointer b, gpointer data)
{
  const float *cells = data;
  float x = cells[*(const int *) a * (gsize) CHANNELS],
        y = cells[*(const int *) b * (gsize) CHANNELS];
  return (x < y) - (x > y);
}

GPtrArray *
rw_steger_find (const RwPlane *plane, const RwStegerOptions *options)
{
  g_autoptr (RwPlane) smooth =
      rw_plane_blur (plane, options->sigma, (int) ceil (3 * options->sigma));
  g_autoptr (RwPlane) ridges = rw_plane_new (plane->grid, CHANNELS);
  g_autoptr (GArray) seeds = g_array_new (FALSE, FALSE, sizeof (int));
  GPtrArray *lines = rw_lines_new ();
  int width = plane->grid.width;

  for (int y = 1; y < plane->grid.height - 1; y++)
    for (int x = 1; x < width - 1; x++) {
      find_ridge (smooth, x, y, options, rw_plane_at (ridges, x, y));
      if (rw_plane_at (ridges, x, y)[STRENGTH] >= options->high)
        g_array_append_vals (seeds, &(int){ y * width + x }, 1);
    }
  g_array_sort_with_data (seeds, compare_strengths, ridges->data);

  for (guint i = 0; i < seeds->len; i++) {
    int x = g_array_index (seeds, int, i) % width, y = g_array_index (seeds, int, i) / width;
    if (rw_plane_at (ridges, x, y)[STRENGTH] == 0)
      continue;
    g_autoptr (RwLine) line = rw_line_new ();
    take (ridges, x, y, line);
    link_on (ridges, x, y, way_of (ridges, x, y), line);
    rw_line_reverse (line);
    link_on (ridges, x, y, rw_scale (way_of (ridges, x, y), -1), line);
    if (line->n > 2)
      g_ptr_array_add (lines, g_steal_pointer (&line));
  }
  return lines;
}
