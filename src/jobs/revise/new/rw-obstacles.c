/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-obstacles.h"

#include "appearance/rw-evidence.h"
#include "geometry/rw-geometry.h"

#define SPACING_M 1.0
#define ON_LINE_M 5.0
#define ALONG (35 * RW_DEGREE)
#define LONGEST_BRIDGE_M 400.0
#define RUNS_ON_M 20.0   /* a bridged polygon reaches at least this far to both sides */
#define SMALLEST_M 100.0 /* and is at least this long: */
#define SPANS_ACROSS 3.0 /* this many times the bridge */
#define SHORTEST_LEFT_M 15.0

typedef enum {
  FREE,
  IN_POLYGON,
  BARRED,
} State;

static gboolean
is_in_polygon (const RwGuides *guides, RwPoint point)
{
  for (guint i = 0; i < guides->avoid->len; i++)
    if (rw_overlay_contains (guides->avoid->pdata[i], point))
      return TRUE;
  return FALSE;
}

static gboolean
runs_along (const GPtrArray *lines, RwPoint point, RwPoint along)
{
  for (guint i = 0; i < lines->len; i++) {
    const RwLine *line = lines->pdata[i];
    RwPlace place = rw_line_nearest (line, point);
    RwPoint theirs = rw_towards (line->p[place.segment], line->p[place.segment + 1]);

    if (place.distance < ON_LINE_M && fabs (rw_cross (along, theirs)) < sin (ALONG))
      return TRUE;
  }
  return FALSE;
}

static GPtrArray *
clip_avoided_lines (const RwGuides *guides, RwBox box)
{
  GPtrArray *lines = rw_lines_new ();

  for (guint i = 0; i < guides->avoid->len; i++) {
    const GPtrArray *all = ((const RwOverlay *) guides->avoid->pdata[i])->lines;
    for (guint k = 0; k < all->len; k++) {
      const RwLine *line = ((const RwOverlayLine *) all->pdata[k])->line;
      if (rw_box_overlaps (box, rw_line_bounds (line)))
        g_ptr_array_extend_and_steal (lines, rw_line_clip (line, box));
    }
  }
  return lines;
}

static gboolean
is_bridge (const RwSearch *search, RwPoint from, RwPoint to)
{
  RwPoint middle = rw_mix (from, to, 0.5), across = rw_left (rw_towards (from, to));
  double span = rw_distance (from, to), size = INFINITY;
  float cell[RW_EVIDENCE_CHANNELS];

  for (guint i = 0; i < search->guides->avoid->len; i++) {
    const RwOverlay *layer = search->guides->avoid->pdata[i];
    g_autoptr (GPtrArray) polygons = rw_index_query (layer->index, rw_box_around (middle, 0));

    for (guint k = 0; k < polygons->len; k++) {
      RwBox box = ((const RwPolygon *) polygons->pdata[k])->bounds;
      size = fmin (size, hypot (box.x1 - box.x0, box.y1 - box.y0));
    }
  }
  rw_probe_read (&search->view->evidence, middle, cell);
  if (span > LONGEST_BRIDGE_M || size < fmax (SMALLEST_M, SPANS_ACROSS * span) ||
      cell[RW_EVIDENCE_COVER + RW_COVER_BUILDING] > 0.5)
    return FALSE;

  /* A river seldom crosses squarely, so look along the whole side. */
  for (int side = -1; side <= 1; side += 2) {
    gboolean runs_on = FALSE;
    for (int k = -(int) RUNS_ON_M; k <= span + RUNS_ON_M && !runs_on; k += 2)
      runs_on = is_in_polygon (search->guides, rw_step (rw_step (from, rw_towards (from, to), k),
                                                        across, side * RUNS_ON_M));
    if (!runs_on)
      return FALSE;
  }
  return TRUE;
}

/* The last point of the run of one state that starts at @first. */
static int
find_last (const State *states, int n, int first)
{
  int last = first;

  while (last + 1 < n && states[last + 1] == states[first])
    last++;
  return last;
}

static void
trim (const RwSearch *search, const GPtrArray *avoided, const RwLine *line, GPtrArray *kept)
{
  g_autoptr (RwLine) points = rw_line_resample (line, SPACING_M);
  g_autofree State *states = g_new0 (State, points->n);
  double step = rw_line_length (line) / (points->n - 1);
  int n = points->n;

  for (int i = 0; i < n; i++)
    if (!rw_guides_is_within (search->guides, points->p[i]) ||
        runs_along (avoided, points->p[i], rw_line_tangent (points, i, 3)))
      states[i] = BARRED;
    else if (is_in_polygon (search->guides, points->p[i]))
      states[i] = IN_POLYGON;
  for (int first = 0, last; first < n; first = last + 1) {
    last = find_last (states, n, first);
    if (states[first] == IN_POLYGON && first > 0 && last < n - 1 &&
        is_bridge (search, points->p[first - 1], points->p[last + 1]))
      for (int i = first; i <= last; i++)
        states[i] = FREE;
  }
  for (int first = 0, last; first < n; first = last + 1) {
    last = find_last (states, n, first);
    if (states[first] == FREE && last - first == n - 1)
      g_ptr_array_add (kept, rw_line_copy (line));
    else if (states[first] == FREE && (last - first) * step >= SHORTEST_LEFT_M)
      g_ptr_array_add (kept, rw_line_cut (line, first * step, last * step));
  }
}

GPtrArray *
rw_obstacles_trim (const RwSearch *search, const GPtrArray *lines)
{
  g_autoptr (GPtrArray) avoided = clip_avoided_lines (search->guides, search->window);
  GPtrArray *kept = rw_lines_new ();

  for (guint i = 0; i < lines->len; i++)
    if (search->guides->area || search->guides->avoid->len)
      trim (search, avoided, lines->pdata[i], kept);
    else
      g_ptr_array_add (kept, rw_line_copy (lines->pdata[i]));
  return kept;
}
