/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "geometry/rw-geometry.h"
#include "rw-carriageways.h"

#define TWO_WAY_M 4.5  /* opposite lanes nearer than this share one carriageway */
#define ONE_WAY_M 18.0 /* and so do lanes that go the same way */
#define BESIDE_SHARE 0.7
#define LANE_TURN (30 * RW_DEGREE)
#define LONGEST_GAP_M 110.0 /* between the trails of two vehicles, or under a bridge */
#define GAP_SLACK_M 9.0     /* sideways, as for a change of lane */
#define GAP_TURN (8 * RW_DEGREE)
#define DIRECTION_M 50.0
#define MERGE_REACH_M 22.0
#define MERGE_TURN (60 * RW_DEGREE)
#define TOLERANCE_M 0.6

static RwPoint
way_at (const RwLine *line, RwPlace place)
{
  return rw_towards (line->p[place.segment], line->p[place.segment + 1]);
}

/* Where @other runs beside vertex @i of @line, the same way (@sense 1) or the opposite (-1). */
static gboolean
find_lane (const RwLine *line, int i, const RwLine *other, int sense, double metre, RwPoint *point)
{
  RwPlace place = rw_line_nearest (other, line->p[i]);
  RwPoint way = rw_line_tangent (line, i, 2);

  *point = place.point;
  return place.distance < (sense > 0 ? ONE_WAY_M : TWO_WAY_M) * metre &&
         fabs (rw_dot (way, rw_sub (place.point, line->p[i]))) < TWO_WAY_M * metre &&
         sense * rw_dot (way_at (other, place), way) > cos (LANE_TURN);
}

static gboolean
absorb_lane (RwCarriageway *self, const RwCarriageway *other, int sense, double metre)
{
  RwLine *line = self->line;
  RwPoint point;
  int beside = 0;

  if (other->line->n > line->n ||
      !rw_box_overlaps (rw_box_grow (rw_line_bounds (line), ONE_WAY_M * metre),
                        rw_line_bounds (other->line)))
    return FALSE;
  for (int i = 0; i < other->line->n; i++)
    beside += find_lane (other->line, i, line, sense, metre, &point);
  if (beside < BESIDE_SHARE * other->line->n)
    return FALSE;

  g_autoptr (RwLine) middle = rw_line_copy (line);
  for (int i = 0; i < middle->n; i++)
    if (find_lane (line, i, other->line, sense, metre, &point))
      middle->p[i] = rw_mix (middle->p[i], point, 0.5);
  self->line = rw_line_smooth (middle, sense > 0 ? 8 : 3);
  self->traffic += other->traffic * beside / middle->n;
  self->both_ways |= sense < 0 || other->both_ways;
  rw_line_free (line);
  return TRUE;
}

static void
absorb_lanes (GPtrArray *all, int sense, double metre)
{
  for (guint k = all->len; k-- > 0;)
    for (guint i = 0; i < all->len; i++)
      if (i != k && absorb_lane (all->pdata[i], all->pdata[k], sense, metre)) {
        g_ptr_array_remove_index (all, k);
        break;
      }
}

/* The length of the gap from the end of @a to the start of @b, if both point across it. A video
 * has no road evidence for rw_repair_network to read, and its lines have a direction of travel. */
static double
gap_between (const RwCarriageway *a, const RwCarriageway *b, double metre)
{
  RwPoint gap = rw_sub (b->line->p[0], rw_line_last (a->line));
  const RwPoint ways[] = { rw_line_outward (a->line, 1, DIRECTION_M * metre),
                           rw_scale (rw_line_outward (b->line, 0, DIRECTION_M * metre), -1) };

  for (int k = 0; k < 2; k++)
    if (rw_dot (ways[k], gap) <= 0 ||
        fabs (rw_cross (ways[k], gap)) > GAP_SLACK_M * metre + sin (GAP_TURN) * rw_norm (gap))
      return INFINITY;
  return a != b && a->both_ways == b->both_ways ? rw_norm (gap) : INFINITY;
}

static gboolean
close_shortest_gap (GPtrArray *all, double metre)
{
  RwCarriageway *from = NULL, *to = NULL;
  double shortest = LONGEST_GAP_M * metre;

  for (guint i = 0; i < all->len; i++)
    for (guint k = 0; k < all->len; k++) {
      double gap = gap_between (all->pdata[i], all->pdata[k], metre);
      if (gap < shortest) {
        shortest = gap;
        from = all->pdata[i];
        to = all->pdata[k];
      }
    }
  if (!from)
    return FALSE;

  double share = (double) to->line->n / (from->line->n + to->line->n);
  from->traffic += share * (to->traffic - from->traffic);
  from->speed += share * (to->speed - from->speed);
  rw_line_append (from->line, to->line);
  return g_ptr_array_remove (all, to);
}

/* Runs an end on to the carriageway that its traffic joins or leaves. */
static void
merge_end (const GPtrArray *all, RwCarriageway *self, int end, double metre)
{
  RwPoint out = rw_line_outward (self->line, end, MERGE_REACH_M * metre / 2),
          tip = rw_line_end (self->line, end),
          ahead = rw_step (tip, out, MERGE_REACH_M * metre / 2);
  RwPlace best = { .distance = 0.75 * MERGE_REACH_M * metre };
  RwLine *target = NULL;

  for (guint i = 0; i < all->len; i++) {
    const RwCarriageway *other = all->pdata[i];
    RwPlace place = rw_line_nearest (other->line, ahead);
    double agreement = rw_dot (way_at (other->line, place), out) * (end ? 1 : -1);
    if (other != self && rw_line_find (other->line, tip) >= 0)
      return;
    if (other != self && place.distance < best.distance &&
        rw_dot (rw_sub (place.point, tip), out) > 0 &&
        (other->both_ways || self->both_ways || agreement > cos (MERGE_TURN))) {
      best = place;
      target = other->line;
    }
  }
  if (!target)
    return;

  RwPoint vertex = target->p[best.segment + (best.t > 0.5)];
  if (rw_distance (vertex, best.point) < 2 * metre)
    best.point = vertex;
  else
    rw_line_insert (target, best.segment + 1, best.point);
  rw_line_insert (self->line, end ? self->line->n : 0, best.point);
}

void
rw_carriageways_connect (GPtrArray *carriageways, double metre)
{
  double busiest = 1e-9, fastest = 1e-9;

  while (close_shortest_gap (carriageways, metre))
    continue;
  absorb_lanes (carriageways, 1, metre);
  absorb_lanes (carriageways, -1, metre);

  for (guint i = 0; i < carriageways->len; i++) {
    RwCarriageway *self = carriageways->pdata[i];
    g_autoptr (RwLine) dense = self->line;
    self->line = rw_line_simplify (dense, TOLERANCE_M * metre);
    busiest = fmax (busiest, self->traffic);
    fastest = fmax (fastest, self->speed);
  }
  for (guint i = 0; i < carriageways->len; i++) {
    RwCarriageway *self = carriageways->pdata[i];
    self->traffic /= busiest;
    self->speed /= fastest;
    merge_end (carriageways, self, 0, metre);
    merge_end (carriageways, self, 1, metre);
  }
}
