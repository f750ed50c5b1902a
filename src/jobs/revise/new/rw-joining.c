/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-joining.h"

#include "edits/rw-conflate.h"
#include "lines/rw-centre.h"
#include "lines/rw-fair.h"

/* In the mouth of a side road the evidence of both roads mingles, and a traced line hooks. */
#define MOUTH_M 7.0
#define FURTHEST_SLIDE_M 9.0
#define DIRECTION_M 12.0
#define CLEAR_ANGLE (25 * RW_DEGREE)
#define OFF_STRAIGHT_M 2.5 /* a straight is turned by this much sooner than kinked */
#define SLIGHT_TURN (2 * RW_DEGREE)
#define HOOK_M 8.0
#define HOOK_TURN (20 * RW_DEGREE)

typedef struct {
  RwPoint tip, out; /* the end of the new line, short of the road */
  RwPoint traced;   /* where it was traced to */
} Approach;

/* The nearest place to the traced one at which the line ahead clearly crosses a road. */
static gboolean
find_crossing (const GPtrArray *roads, const Approach *approach, RwPoint *meeting)
{
  RwPoint behind = rw_step (approach->tip, approach->out, -1),
          ahead = rw_step (approach->tip, approach->out, MOUTH_M + HOOK_M + FURTHEST_SLIDE_M);
  double least = FURTHEST_SLIDE_M, t;

  for (guint i = 0; i < roads->len; i++) {
    const RwLine *road = roads->pdata[i];
    for (int k = 1; k < road->n; k++)
      if (rw_segments_cross (behind, ahead, road->p[k - 1], road->p[k], &t) &&
          fabs (rw_cross (approach->out, rw_towards (road->p[k - 1], road->p[k]))) >
              sin (CLEAR_ANGLE) &&
          rw_distance (rw_mix (behind, ahead, t), approach->traced) < least) {
        *meeting = rw_mix (behind, ahead, t);
        least = rw_distance (*meeting, approach->traced);
      }
  }
  return least < FURTHEST_SLIDE_M;
}

/* Moves *@place to the nearest end of a road, if there is one within @reach. */
static void
take_end (const GPtrArray *roads, double reach, RwPoint *place)
{
  RwPoint wish = *place;

  for (guint i = 0; i < 2 * roads->len; i++) {
    RwPoint end = rw_line_end (roads->pdata[i / 2], (int) i % 2);
    if (rw_distance (end, wish) < reach) {
      reach = rw_distance (end, wish);
      *place = end;
    }
  }
}

/* Runs the last end of @line into the roads at @traced. */
static void
run_in (const RwSearch *search, RwLine *line, const RwRoad *joined, RwPoint traced)
{
  g_autoptr (GPtrArray) roads = g_ptr_array_new ();
  const RwPoint *p = line->p + line->n - 1;

  for (guint i = 0; i < search->roads->len; i++) {
    const RwRoad *road = search->roads->pdata[i];
    if ((road == joined || road->way != RW_WAY_PATH) &&
        rw_box_overlaps (road->bounds, rw_box_around (traced, FURTHEST_SLIDE_M)))
      g_ptr_array_add (roads, road->line);
  }
  if (line->n > 2 && rw_distance (p[0], p[-1]) < HOOK_M && rw_distance (p[-1], p[-2]) > HOOK_M &&
      rw_dot (rw_towards (p[-1], p[0]), rw_towards (p[-2], p[-1])) < cos (HOOK_TURN))
    line->n--;

  Approach approach = { .tip = rw_line_last (line),
                        .out = rw_line_outward (line, 1, fmin (DIRECTION_M, rw_line_length (line))),
                        .traced = traced };
  RwPoint meeting = traced;
  gboolean crosses = find_crossing (roads, &approach, &meeting);
  take_end (roads, crosses ? OFF_STRAIGHT_M : FURTHEST_SLIDE_M, &meeting);

  RwPoint last = line->p[line->n - 2];
  double leeway = crosses
                      ? OFF_STRAIGHT_M
                      : fmin (OFF_STRAIGHT_M, 1 + SLIGHT_TURN * rw_distance (last, approach.tip));
  if (rw_dot (rw_sub (meeting, approach.tip), approach.out) < 1 ||
      rw_segment_distance (last, meeting, approach.tip) < leeway)
    rw_conflate_bring_end (line, 1, meeting);
  else
    rw_line_add (line, meeting);
}

GPtrArray *
rw_joining_draw (const RwSearch *search, const GPtrArray *lines)
{
  g_autoptr (GPtrArray) shortened = rw_lines_new ();
  g_autoptr (RwLine) fixed = rw_line_new ();
  g_autofree const RwRoad **joined = g_new0 (const RwRoad *, 2 * lines->len + 1);

  for (guint i = 0; i < lines->len; i++) {
    g_autoptr (RwLine) line =
        rw_centre_between_edges (&search->view->finest_grey, lines->pdata[i], RW_PIN_BOTH);
    double length = rw_line_length (line);

    for (int end = 0; end < 2; end++) {
      const RwRoad *road = rw_search_find_road_at (search, rw_line_end (line, end));
      if (road && length > 3 * MOUTH_M)
        joined[2 * i + end] = road;
      else if (road)
        rw_line_add (fixed, rw_line_end (line, end));
    }

    RwLine *rest =
        rw_line_cut (line, joined[2 * i] ? MOUTH_M : 0, length - (joined[2 * i + 1] ? MOUTH_M : 0));
    for (int end = 0; end < 2; end++)
      if (!joined[2 * i + end])
        rest->p[end ? rest->n - 1 : 0] = rw_line_end (line, end);
    g_ptr_array_add (shortened, rest);
  }

  GPtrArray *fair = rw_fair_network (shortened, fixed);
  for (guint i = 0; i < 2 * lines->len; i++) {
    rw_line_reverse (fair->pdata[i / 2]); /* twice in all, so that each end is the last in turn */
    if (joined[i])
      run_in (search, fair->pdata[i / 2], joined[i],
              rw_line_end (lines->pdata[i / 2], (int) i % 2));
  }
  return fair;
}
