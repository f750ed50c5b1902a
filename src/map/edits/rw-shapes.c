/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-shapes.h"

#include "geometry/rw-geometry.h"
#include "rw-edits.h"

#define GAP_M 1.0
#define LONGEST_CUT_M 8.0 /* from a corner, so that a long straight stays one */
#define SAGITTA_M 0.05    /* between a curve and its chords */
#define WIDEST_STEP (22.5 * RW_DEGREE)
#define FLATTEST_RADIUS_M 1e5

enum {
  SMOOTHING_PASSES = 2
};

typedef struct {
  RwPoint centre;
  double radius;
} Circle;

/* Takes @line, whose vertices stand one for one for those of @road and keep their Z and M. */
static void
put_displaced (RwMap *map, const RwRoad *road, RwLine *line)
{
  RwRoad *next = rw_road_copy (road, RW_STATUS_MOVED);

  g_clear_pointer (&next->native, rw_line_free);
  rw_line_free (next->line);
  next->line = line;
  next->bounds = rw_line_bounds (line);
  rw_map_put_road (map, next);
}

/* Each vertex of @from goes to that of @to, in all roads and at once. */
static void
displace (RwMap *map, const RwLine *from, const RwLine *to)
{
  g_autoptr (GHashTable) targets = g_hash_table_new (rw_point_hash, rw_point_equal);
  g_autoptr (GPtrArray) roads = rw_map_get_roads (map, rw_line_bounds (from));

  for (int i = 0; i < from->n; i++)
    g_hash_table_insert (targets, &from->p[i], &to->p[i]);
  for (guint k = 0; k < roads->len; k++) {
    const RwRoad *road = roads->pdata[k];
    g_autoptr (RwLine) line = rw_line_copy (road->line);
    for (int i = 0; i < line->n; i++) {
      const RwPoint *target = g_hash_table_lookup (targets, &line->p[i]);
      line->p[i] = target ? *target : line->p[i];
    }
    if (!rw_line_equal (line, road->line))
      put_displaced (map, road, g_steal_pointer (&line));
  }
}

/* Takes @line. */
static void
put_line (RwMap *map, gint64 id, RwLine *line)
{
  const RwRoad *road = rw_map_get_road (map, id);

  if (rw_line_equal (line, road->line) || rw_line_length (line) == 0)
    rw_line_free (line);
  else
    rw_map_put_road (map, rw_road_reshape (road, line, RW_STATUS_MOVED));
}

void
rw_shape_move (RwMap *map, const GPtrArray *roads, RwPoint by)
{
  g_return_if_fail (map && roads);

  g_autoptr (RwLine) from = rw_line_new ();
  for (guint i = 0; i < roads->len; i++)
    rw_line_append (from, ((const RwRoad *) roads->pdata[i])->line);

  g_autoptr (RwLine) to = rw_line_copy (from);
  rw_line_translate (to, by);
  displace (map, from, to);
}

RwPoint
rw_shape_disconnect (RwMap *map, gint64 id, int index)
{
  const RwRoad *road = rw_map_get_road (map, id);
  g_return_val_if_fail (road && index >= 0 && index < road->line->n, rw_point (0, 0));

  RwLine *line = rw_line_copy (road->line);
  RwPoint at = line->p[index], next = line->p[index ? index - 1 : 1];
  RwPoint to = rw_step (at, rw_towards (at, next), fmin (GAP_M, rw_distance (at, next) / 2));

  for (int i = 0; i < line->n; i++)
    line->p[i] = rw_same (line->p[i], at) ? to : line->p[i];
  put_displaced (map, road, line);
  return to;
}

/* An end, a junction, or where the road meets itself. */
static gboolean
is_fixed (const RwMap *map, const RwLine *line, int index)
{
  int repeats = 0;

  for (int i = 0; i < line->n; i++)
    repeats += rw_same (line->p[i], line->p[index]);
  return index == 0 || index == line->n - 1 || repeats > 1 || rw_is_junction (map, line->p[index]);
}

typedef RwLine *(*StretchFunc) (const RwLine *stretch, double tolerance);

static void
redraw_stretches (RwMap *map, gint64 id, StretchFunc redraw, double tolerance)
{
  const RwRoad *road = rw_map_get_road (map, id);
  g_return_if_fail (road != NULL);

  RwLine *result = rw_line_new ();
  for (int start = 0, i = 1; i < road->line->n; i++) {
    if (!is_fixed (map, road->line, i))
      continue;
    g_autoptr (RwLine) before = rw_line_new_from (road->line->p + start, i - start + 1);
    g_autoptr (RwLine) after = redraw (before, tolerance);
    gboolean is_whole = rw_line_length (after) > 0 && rw_same (after->p[0], before->p[0]);
    rw_line_append (result, is_whole ? after : before);
    start = i;
  }
  put_line (map, id, result);
}

/* Chaikin's corner cutting. */
static RwLine *
cut_corners (const RwLine *stretch, double tolerance)
{
  g_autoptr (RwLine) line = rw_line_copy (stretch);

  for (int pass = 0; pass < SMOOTHING_PASSES; pass++) {
    g_autoptr (RwLine) before = g_steal_pointer (&line);
    line = rw_line_new_from (before->p, 1);
    for (int i = 1; i < before->n - 1; i++)
      for (int side = -1; side <= 1; side += 2) {
        RwPoint at = before->p[i], other = before->p[i + side];
        rw_line_add_distinct (line, rw_step (at, rw_towards (at, other),
                                             fmin (LONGEST_CUT_M, rw_distance (at, other) / 4)));
      }
    rw_line_add_distinct (line, rw_line_last (before));
  }
  return rw_line_simplify (line, tolerance);
}

void
rw_shape_smooth (RwMap *map, gint64 id)
{
  redraw_stretches (map, id, cut_corners, SAGITTA_M);
}

void
rw_shape_simplify (RwMap *map, gint64 id, double tolerance)
{
  redraw_stretches (map, id, rw_line_simplify, tolerance);
}

static RwLine *
find_fixed (const RwMap *map, const RwLine *line)
{
  RwLine *fixed = rw_line_new ();

  for (int i = 0; i < line->n; i++)
    if (is_fixed (map, line, i))
      rw_line_add (fixed, line->p[i]);
  return fixed;
}

gboolean
rw_shape_straighten (RwMap *map, gint64 id)
{
  const RwRoad *road = rw_map_get_road (map, id);
  g_return_val_if_fail (road != NULL, FALSE);

  g_autoptr (RwLine) from = find_fixed (map, road->line);
  g_autoptr (RwLine) to = rw_line_copy (from);
  RwPoint start = from->p[0], end = rw_line_last (from);
  double last = 0;

  if (rw_same (start, end))
    return FALSE;
  for (int i = 1; i < from->n - 1; i++) {
    double t = rw_segment_parameter (start, end, from->p[i]);
    if (t <= last || t >= 1)
      return FALSE;
    if (rw_segment_distance (start, end, from->p[i]) > RW_ON_ROAD_M)
      to->p[i] = rw_mix (start, end, t);
    last = t;
  }
  displace (map, from, to);
  put_line (map, id, g_steal_pointer (&to));
  return TRUE;
}

static RwPoint
project (Circle circle, RwPoint point)
{
  return rw_step (circle.centre, rw_towards (circle.centre, point), circle.radius);
}

/* The angle from @a to @b about the centre, between -π and π. */
static double
turn_between (Circle circle, RwPoint a, RwPoint b)
{
  a = rw_sub (a, circle.centre);
  b = rw_sub (b, circle.centre);
  return atan2 (rw_cross (a, b), rw_dot (a, b));
}

/* The same the way round that @sense gives, which is 1 or -1. From a point to itself is a turn. */
static double
sweep_between (Circle circle, RwPoint a, RwPoint b, double sense)
{
  double turn = sense * turn_between (circle, a, b);
  return sense * (turn > 0 && !rw_same (a, b) ? turn : turn + 2 * G_PI);
}

/* Arcs through @fixed, which lie on the circle. *@swept gains their angle. */
static RwLine *
draw_arcs (Circle circle, const RwLine *fixed, double sense, double *swept)
{
  RwLine *line = rw_line_new_from (fixed->p, 1);
  double step = fmin (WIDEST_STEP, sqrt (8 * SAGITTA_M / circle.radius));

  for (int i = 1; i < fixed->n; i++) {
    double start = rw_heading (rw_sub (fixed->p[i - 1], circle.centre)),
           sweep = sweep_between (circle, fixed->p[i - 1], fixed->p[i], sense);
    int n = (int) ceil (fabs (sweep) / step);
    for (int k = 1; k < n; k++)
      rw_line_add (line,
                   rw_step (circle.centre, rw_direction (start + sweep * k / n), circle.radius));
    rw_line_add (line, fixed->p[i]);
    *swept += fabs (sweep);
  }
  return line;
}

/* Kåsa's least-squares circle, which passes exactly through three points. FALSE if they lie in a
 * line. */
static gboolean
fit_circle (const RwLine *points, Circle *circle)
{
  RwPoint mean = { 0, 0 }, moment = { 0, 0 };
  double xx = 0, xy = 0, yy = 0;

  for (int i = 0; i < points->n; i++)
    mean = rw_step (mean, points->p[i], 1.0 / points->n);
  for (int i = 0; i < points->n; i++) {
    RwPoint p = rw_sub (points->p[i], mean);
    xx += p.x * p.x;
    xy += p.x * p.y;
    yy += p.y * p.y;
    moment = rw_step (moment, p, rw_dot (p, p) / 2);
  }

  double determinant = xx * yy - xy * xy;
  if (determinant <= 0)
    return FALSE;
  RwPoint offset = rw_point ((moment.x * yy - moment.y * xy) / determinant,
                             (moment.y * xx - moment.x * xy) / determinant);
  circle->centre = rw_add (mean, offset);
  circle->radius = sqrt (rw_dot (offset, offset) + (xx + yy) / points->n);
  return circle->radius < FLATTEST_RADIUS_M;
}

gboolean
rw_shape_make_arc (RwMap *map, gint64 id)
{
  const RwRoad *road = rw_map_get_road (map, id);
  g_return_val_if_fail (road != NULL, FALSE);

  RwPoint start = road->line->p[0], end = rw_line_last (road->line),
          middle = road->line->n == 3 ? road->line->p[1]
                                      : rw_line_at (road->line, rw_line_length (road->line) / 2);
  g_autoptr (RwLine) three = rw_line_new_from ((RwPoint[]){ start, middle, end }, 3);
  double sense = copysign (1, rw_cross (rw_sub (middle, start), rw_sub (end, middle))), swept = 0;
  Circle circle;

  if (rw_same (start, end) || !fit_circle (three, &circle))
    return rw_shape_straighten (map, id);

  g_autoptr (RwLine) from = find_fixed (map, road->line);
  g_autoptr (RwLine) to = rw_line_copy (from);
  for (int i = 1; i < to->n - 1; i++)
    to->p[i] = project (circle, to->p[i]);

  g_autoptr (RwLine) line = draw_arcs (circle, to, sense, &swept);
  if (swept >= 2 * G_PI)
    return FALSE;
  displace (map, from, to);
  put_line (map, id, g_steal_pointer (&line));
  return TRUE;
}

gboolean
rw_shape_is_ring (const GPtrArray *roads)
{
  g_return_val_if_fail (roads != NULL, FALSE);

  g_autoptr (GPtrArray) lines = rw_roads_get_lines (roads);
  g_autoptr (GPtrArray) merged = rw_lines_merge (lines);
  const RwLine *ring = merged->len == 1 ? merged->pdata[0] : NULL;

  return ring && ring->n > 3 && rw_same (ring->p[0], rw_line_last (ring));
}

gboolean
rw_shape_make_circle (RwMap *map, const GPtrArray *roads)
{
  g_return_val_if_fail (map && roads, FALSE);

  g_autoptr (RwLine) samples = rw_line_new ();
  g_autoptr (RwLine) from = rw_line_new ();
  g_autoptr (RwLine) to = rw_line_new ();
  g_autoptr (GPtrArray) lines = rw_lines_new ();
  double swept = 0;
  Circle circle;

  /* The vertices, not the chords between them, are what was put on the road. */
  for (guint k = 0; k < roads->len; k++) {
    const RwLine *line = ((const RwRoad *) roads->pdata[k])->line;
    for (int i = 0; i < line->n; i++)
      if (rw_line_find (samples, line->p[i]) < 0)
        rw_line_add (samples, line->p[i]);
  }
  if (!rw_shape_is_ring (roads) || !fit_circle (samples, &circle))
    return FALSE;

  for (guint k = 0; k < roads->len; k++) {
    const RwLine *line = ((const RwRoad *) roads->pdata[k])->line;
    g_autoptr (RwLine) fixed = find_fixed (map, line);
    double turn = 0;
    for (int i = 1; i < line->n; i++)
      turn += turn_between (circle, line->p[i - 1], line->p[i]);
    for (int i = 0; i < fixed->n; i++) {
      rw_line_add (from, fixed->p[i]);
      fixed->p[i] = project (circle, fixed->p[i]);
      rw_line_add (to, fixed->p[i]);
    }
    g_ptr_array_add (lines, draw_arcs (circle, fixed, copysign (1, turn), &swept));
  }
  if (swept > 3 * G_PI)
    return FALSE;

  displace (map, from, to);
  for (guint k = 0; k < roads->len; k++)
    put_line (map, ((const RwRoad *) roads->pdata[k])->id, rw_line_copy (lines->pdata[k]));
  return TRUE;
}

/* @addition starts at @end of the road. */
static void
extend (RwMap *map, const RwRoad *road, int end, RwLine *addition)
{
  addition->p[0] = rw_line_end (road->line, end);
  if (!end)
    rw_line_reverse (addition);

  RwLine *line = rw_line_copy (end ? road->line : addition);
  rw_line_append (line, end ? addition : road->line);
  put_line (map, road->id, line);
}

/* @stretch runs the same way as the road. */
static void
replace_stretch (RwMap *map, const RwRoad *road, RwPlace from, RwPlace to, const RwLine *stretch)
{
  g_autoptr (RwLine) line = rw_line_new_from (road->line->p, from.segment + 1);

  rw_line_add_distinct (line, from.t == 1 ? road->line->p[from.segment + 1] : from.point);
  for (int i = 1; i < stretch->n - 1; i++)
    rw_line_add_distinct (line, stretch->p[i]);
  if (to.t < 1)
    rw_line_add_distinct (line, to.point);
  for (int i = to.segment + 1; i < road->line->n; i++)
    rw_line_add_distinct (line, road->line->p[i]);
  rw_edit_reshape (map, road->id, line, TRUE);
}

gboolean
rw_shape_splice (RwMap *map, gint64 id, const RwLine *line, double reach)
{
  g_return_val_if_fail (rw_map_get_road (map, id) && line && line->n >= 2, FALSE);

  g_autoptr (RwRoad) road = rw_road_ref (rw_map_get_road (map, id));
  g_autoptr (RwLine) drawn = rw_line_copy (line);
  RwPlace first = rw_line_nearest (road->line, line->p[0]),
          last = rw_line_nearest (road->line, rw_line_last (line));
  gboolean both = first.distance <= reach && last.distance <= reach;

  if (both ? first.station > last.station : first.distance > reach) {
    RwPlace swapped = first;
    first = last;
    last = swapped;
    rw_line_reverse (drawn);
  }

  int end = first.station > rw_line_length (road->line) / 2;
  if (both && last.station - first.station > RW_ON_ROAD_M)
    replace_stretch (map, road, first, last, drawn);
  else if (!both && rw_distance (drawn->p[0], rw_line_end (road->line, end)) <= reach)
    extend (map, road, end, drawn);
  else
    return FALSE;
  for (int i = 0; i < drawn->n; i++)
    rw_edit_make_junction (map, drawn->p[i]);
  return TRUE;
}
