/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-lead.h"

#define IN_LINE_M 0.05 /* a target this near to the line's course needs no bend */
#define SLIGHT_M 0.5   /* a vertex that shapes the line by less is not added */
#define CROWDED_M 0.5  /* nor does one stay this near to the target */
#define BEND_M 15.0    /* a bend is this long, unless that makes it steeper or flatter than: */
#define STEEPEST 2.5   /* metres along for each metre across */
#define FLATTEST 6.0
#define HEADING_M 3.0 /* over which an end's direction is taken */

static int
find_limit (const RwLine *line, const RwLine *fixed)
{
  int limit = 1;

  while (limit < line->n - 1 && !(fixed && rw_line_find (fixed, line->p[limit]) >= 0))
    limit++;
  return limit;
}

/* @free runs from the old start to the first vertex that must stay. Gives its new course. */
static RwLine *
lead_start (const RwLine *free, RwPoint target, double turn)
{
  RwPoint tip = free->p[0], offset = rw_sub (target, tip);
  RwPoint outward = rw_line_outward (free, 0, HEADING_M);
  double length = rw_line_length (free);
  g_autoptr (RwLine) near = rw_line_cut (free, 0, fmin (length, RW_SLANT * rw_norm (offset)));
  RwPlace place = rw_line_nearest (near, target);
  RwLine *course = rw_line_new_from (&target, 1);
  double across = place.distance;

  if (place.station == 0 && rw_dot (offset, outward) > 0) {
    across = fabs (rw_cross (offset, outward));
    if (rw_norm (offset) > CROWDED_M && across <= rw_norm (offset) * sin (turn)) {
      gboolean is_straight = rw_segment_distance (target, free->p[1], tip) <= IN_LINE_M;
      for (int i = is_straight; i < free->n; i++)
        rw_line_add_distinct (course, free->p[i]);
      return course;
    }
  }

  double bend = across <= IN_LINE_M ? 0 : CLAMP (BEND_M, STEEPEST * across, FLATTEST * across);
  double hinge = place.station + bend, station = rw_distance (tip, free->p[1]);
  int next = 1;
  for (; next < free->n - 1 && station < hinge + CROWDED_M; next++)
    station += rw_distance (free->p[next], free->p[next + 1]);
  if (hinge < station - CROWDED_M &&
      rw_segment_distance (target, free->p[next], rw_line_at (free, hinge)) > SLIGHT_M)
    rw_line_add (course, rw_line_at (free, hinge));
  for (; next < free->n; next++)
    rw_line_add (course, free->p[next]);
  return course;
}

static void
replace (RwLine *line, const RwLine *by)
{
  line->n = 0;
  rw_line_append (line, by);
}

void
rw_lead_end (RwLine *line, int end, RwPoint target, RwLead lead)
{
  g_return_if_fail (line && line->n >= 2);

  if (rw_same (rw_line_end (line, end), target))
    return;
  if (end)
    rw_line_reverse (line);

  int limit = find_limit (line, lead.fixed);
  g_autoptr (RwLine) free = rw_line_new_from (line->p, limit + 1);
  g_autoptr (RwLine) course = lead_start (free, target, lead.turn);
  for (int i = limit + 1; i < line->n; i++)
    rw_line_add (course, line->p[i]);
  replace (line, course);
  if (line->n < 2) /* the target is its other end */
    rw_line_add (line, target);
  if (end)
    rw_line_reverse (line);
}

void
rw_lead_vertex (RwLine *line, int vertex, RwPoint target, RwLead lead)
{
  g_return_if_fail (line && vertex > 0 && vertex < line->n - 1);

  g_autoptr (RwLine) head = rw_line_new_from (line->p, vertex + 1);
  g_autoptr (RwLine) tail = rw_line_new_from (line->p + vertex, line->n - vertex);
  rw_lead_end (head, 1, target, lead);
  rw_lead_end (tail, 0, target, lead);
  replace (line, head);
  rw_line_append (line, tail);
}

void
rw_lead_through (RwLine *line, RwPoint target, RwLead lead)
{
  g_return_if_fail (line && line->n >= 2);

  for (int i = 1; i < line->n - 1; i++)
    if (rw_same (line->p[i], target))
      return;

  RwPlace place = rw_line_nearest (line, target);
  int vertex = place.segment + (place.t > 0.5);
  gboolean is_free = vertex > 0 && vertex < line->n - 1 &&
                     !(lead.fixed && rw_line_find (lead.fixed, line->p[vertex]) >= 0);
  if (!is_free || rw_distance (line->p[vertex], place.point) > CROWDED_M) {
    vertex = place.segment + 1;
    rw_line_insert (line, vertex,
                    rw_mix (line->p[vertex - 1], line->p[vertex], CLAMP (place.t, 1e-6, 1 - 1e-6)));
  }
  if (rw_distance (line->p[vertex], target) <= CROWDED_M && place.distance <= IN_LINE_M)
    line->p[vertex] = target;
  else
    rw_lead_vertex (line, vertex, target, (RwLead){ .fixed = lead.fixed });
}

/* The first clear crossing on the way from @a to @b. */
static gboolean
find_first (RwPoint a, RwPoint b, const RwLine *other, RwPoint *meeting)
{
  double first = INFINITY, t;

  for (int k = 1; k < other->n; k++) {
    RwPoint c = other->p[k - 1], d = other->p[k];
    if (rw_segments_cross (a, b, c, d, &t) &&
        fabs (rw_cross (rw_towards (a, b), rw_towards (c, d))) > sin (RW_CLEAR_ANGLE))
      first = fmin (first, t);
  }
  if (isfinite (first))
    *meeting = rw_mix (a, b, first);
  return isfinite (first);
}

gboolean
rw_lead_find_crossing (const RwLine *line, int end, const RwLine *other, double reach,
                       RwPoint *meeting)
{
  g_return_val_if_fail (line && other && meeting, FALSE);

  for (int i = 1; i < line->n && reach > 0; i++) {
    RwPoint a = line->p[end ? line->n - i : i - 1], b = line->p[end ? line->n - i - 1 : i];
    if (find_first (a, b, other, meeting))
      return rw_distance (a, *meeting) <= reach;
    reach -= rw_distance (a, b);
  }
  return FALSE;
}

gboolean
rw_lead_find_ahead (const RwLine *line, int end, const RwLine *other, double reach,
                    RwPoint *meeting)
{
  g_return_val_if_fail (line && other && meeting, FALSE);

  RwPoint tip = rw_line_end (line, end);
  return find_first (tip, rw_step (tip, rw_line_outward (line, end, HEADING_M), reach), other,
                     meeting);
}
