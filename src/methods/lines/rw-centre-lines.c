/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-centre-lines.h"

#include "geometry/rw-geometry.h"
#include "grids/rw-filter.h"
#include "rw-skeleton.h"

/* In road widths. */
#define SHORTEST_SPUR 2.0
#define SHORTEST_ISLAND 5.0
#define SHORTEST_LINK 1.0   /* two junctions nearer than this are one */
#define JUNCTION_RADIUS 0.8 /* thinning bends the arms within this */

#define WIDEST_REGION_M 40.0

GHashTable *
rw_count_ends (const GPtrArray *lines)
{
  GHashTable *ends = g_hash_table_new_full (rw_point_hash, rw_point_equal, g_free, NULL);

  for (guint i = 0; i < 2 * lines->len; i++) {
    RwPoint end = rw_line_end (lines->pdata[i / 2], (int) (i % 2));
    g_hash_table_insert (ends, g_memdup2 (&end, sizeof end),
                         GINT_TO_POINTER (rw_ends_at (ends, end) + 1));
  }
  return ends;
}

static void
merge (GPtrArray **lines)
{
  g_autoptr (GPtrArray) pieces = *lines;
  *lines = rw_lines_merge (pieces);
}

static void
prune (GPtrArray **lines, double spur, double island)
{
  g_autoptr (GHashTable) ends = rw_count_ends (*lines);

  for (guint i = (*lines)->len; i-- > 0;) {
    const RwLine *line = (*lines)->pdata[i];
    int loose =
        (rw_ends_at (ends, line->p[0]) == 1) + (rw_ends_at (ends, rw_line_last (line)) == 1);
    gboolean ring = rw_same (line->p[0], rw_line_last (line));
    if (rw_line_length (line) < (loose == 2 || ring ? island : loose ? spur : 0))
      g_ptr_array_remove_index (*lines, i);
  }
  merge (lines);
}

static void
move_ends (GPtrArray *lines, RwPoint from, RwPoint to)
{
  for (guint i = 0; i < lines->len; i++) {
    RwLine *line = lines->pdata[i];
    if (rw_same (line->p[0], from))
      line->p[0] = to;
    if (rw_same (rw_line_last (line), from))
      line->p[line->n - 1] = to;
  }
}

/* Thinning splits a crossroads into two forks. */
static void
contract_links (GPtrArray **lines, double shortest)
{
  for (guint i = (*lines)->len; i-- > 0;) {
    const RwLine *line = (*lines)->pdata[i];
    RwPoint a = line->p[0], b = rw_line_last (line);
    if (rw_line_length (line) >= shortest)
      continue;
    g_ptr_array_remove_index (*lines, i);
    move_ends (*lines, a, rw_mix (a, b, 0.5));
    move_ends (*lines, b, rw_mix (a, b, 0.5));
  }
  merge (lines);
}

/* Metres from @point along @direction until the region ends, up to @most. */
static double
reach_of (const RwPlane *region, RwPoint point, RwPoint direction, double most)
{
  double step = region->grid.step / 2, before = rw_plane_sample (region, point, 0);

  for (int k = 1; before > 0 && k * step < most; k++) {
    double value = rw_plane_sample (region, rw_step (point, direction, k * step), 0);
    if (value <= 0)
      return (k - value / (value - before)) * step;
    before = value;
  }
  return before > 0 ? most : 0;
}

/* Moves each junction to where its arms point, as they run before thinning has bent them. */
static void
place_junctions (GPtrArray *lines, GHashTable *ends, double radius)
{
  g_autoptr (GList) nodes = g_hash_table_get_keys (ends);
  g_autoptr (GHashTable) places =
      g_hash_table_new_full (rw_point_hash, rw_point_equal, NULL, g_free);

  for (const GList *link = nodes; link; link = link->next) {
    RwPoint node = *(const RwPoint *) link->data, right = { 0, 0 };
    double xx = 0.3, xy = 0, yy = 0.3; /* the normal equations, with a pull to where it is */

    for (guint i = 0; i < 2 * lines->len && rw_ends_at (ends, node) > 2; i++) {
      const RwLine *line = lines->pdata[i / 2];
      if (!rw_same (rw_line_end (line, (int) (i % 2)), node) || rw_line_length (line) < 3 * radius)
        continue;
      double start = i % 2 ? rw_line_length (line) : 0, way = i % 2 ? -1 : 1;
      RwPoint near = rw_line_at (line, start + way * radius),
              n = rw_left (rw_towards (near, rw_line_at (line, start + way * 3.5 * radius)));
      xx += n.x * n.x;
      xy += n.x * n.y;
      yy += n.y * n.y;
      right = rw_step (right, n, rw_dot (n, rw_sub (near, node)));
    }
    RwPoint shift = rw_scale (rw_point (yy * right.x - xy * right.y, xx * right.y - xy * right.x),
                              1 / (xx * yy - xy * xy));
    RwPoint place = rw_step (node, shift, fmin (1, 0.6 * radius / (rw_norm (shift) + 1e-9)));
    g_hash_table_insert (places, link->data, g_memdup2 (&place, sizeof place));
  }

  for (guint i = 0; i < 2 * lines->len; i++) {
    RwLine *line = lines->pdata[i / 2];
    RwPoint node = line->p[0];
    while (rw_ends_at (ends, node) > 2 && line->n > 3 && rw_distance (line->p[1], node) < radius)
      rw_line_remove (line, 1);
    line->p[0] = *(const RwPoint *) g_hash_table_lookup (places, &node);
    rw_line_reverse (line);
  }
}

static RwLine *
smooth (const RwLine *line, const RwPlane *region, GHashTable *ends, double width)
{
  g_autoptr (RwLine) even = rw_line_resample (line, region->grid.step);
  RwLine *result = rw_line_smooth (even, 0.7 * width / region->grid.step);

  /* Thinning leaves a loose end short by half the width, and off the axis. */
  for (int end = 0; end < 2; end++) {
    if (rw_ends_at (ends, rw_line_last (result)) == 1 && result->n > 8) {
      result->n -= 2;
      RwPoint out = rw_line_outward (result, 1, 1.5 * width);
      rw_line_add_distinct (
          result,
          rw_step (rw_line_last (result), out,
                   fmax (0, reach_of (region, rw_line_last (result), out, 2 * width) - width / 4)));
    }
    rw_line_reverse (result);
  }
  return result;
}

GPtrArray *
rw_centre_lines (const RwPlane *region, double width)
{
  g_return_val_if_fail (region && width > 0, NULL);

  g_autoptr (GPtrArray) lines = rw_skeleton_trace (region, 2 * width * width);
  GPtrArray *result = rw_lines_new ();

  /* The shortest spurs first, so that a forked tip does not take its road with it. */
  prune (&lines, 0.5 * SHORTEST_SPUR * width, 0);
  prune (&lines, SHORTEST_SPUR * width, 0);
  prune (&lines, SHORTEST_SPUR * width, SHORTEST_ISLAND * width);
  contract_links (&lines, SHORTEST_LINK * width);

  g_autoptr (GHashTable) ends = rw_count_ends (lines);
  place_junctions (lines, ends, JUNCTION_RADIUS * width);
  for (guint i = 0; i < lines->len; i++)
    if (rw_line_length (lines->pdata[i]) > 0)
      g_ptr_array_add (result, smooth (lines->pdata[i], region, ends, width));
  return result;
}

double
rw_region_width (const RwPlane *region, const RwLine *line)
{
  g_autoptr (RwLine) even = rw_line_resample (line, 2 * region->grid.step);
  g_autofree double *widths = g_new (double, even->n);

  for (int i = 0; i < even->n; i++) {
    RwPoint normal = rw_left (rw_line_tangent (even, i, 1));
    widths[i] = reach_of (region, even->p[i], normal, WIDEST_REGION_M / 2) +
                reach_of (region, even->p[i], rw_scale (normal, -1), WIDEST_REGION_M / 2);
  }
  return rw_quantile (widths, even->n, 0.5);
}
