/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-joining.h"

#include "edits/rw-conflate.h"
#include "lines/rw-centre.h"
#include "lines/rw-fair.h"

/* In the mouth of a side road the evidence of both roads mingles, and a traced line hooks. */
#define MOUTH_M 6.0
#define FURTHEST_SLIDE_M 7.0
#define DIRECTION_M 10.0
#define OFF_STRAIGHT_M 2.5 /* a straight is turned by this much sooner than kinked */
#define TAKES_END_M 4.5    /* a line that meets a road this near to its end meets that end */

/* Where the line ahead of @tip meets @road, if that is near to @traced. */
static gboolean
find_meeting (const RwLine *road, RwPoint tip, RwPoint out, RwPoint traced, RwPoint *meeting)
{
  RwPoint behind = rw_step (tip, out, -1),
          ahead = rw_step (tip, out, MOUTH_M + 2 * FURTHEST_SLIDE_M);
  double least = FURTHEST_SLIDE_M, t;

  for (int k = 1; k < road->n; k++)
    if (rw_segments_cross (behind, ahead, road->p[k - 1], road->p[k], &t) &&
        rw_distance (rw_mix (behind, ahead, t), traced) < least) {
      *meeting = rw_mix (behind, ahead, t);
      least = rw_distance (*meeting, traced);
    }
  return least < FURTHEST_SLIDE_M;
}

static void
run_in (RwLine *line, int end, const RwLine *road, RwPoint traced)
{
  RwPoint tip = rw_line_end (line, end), meeting = traced;
  RwPoint out = rw_line_outward (line, end, fmin (DIRECTION_M, rw_line_length (line)));

  gboolean is_ahead = find_meeting (road, tip, out, traced, &meeting);
  for (int k = 0; k < 2; k++)
    if (fmin (rw_distance (rw_line_end (road, k), traced),
              rw_distance (rw_line_end (road, k), meeting)) < TAKES_END_M) {
      meeting = rw_line_end (road, k);
      is_ahead = FALSE;
    }
  if (is_ahead ||
      rw_segment_distance (line->p[end ? line->n - 2 : 1], meeting, tip) < OFF_STRAIGHT_M)
    rw_conflate_bring_end (line, end, meeting);
  else
    rw_line_insert (line, end ? line->n : 0, meeting);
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
  for (guint i = 0; i < 2 * lines->len; i++)
    if (joined[i])
      run_in (fair->pdata[i / 2], (int) i % 2, joined[i]->line,
              rw_line_end (lines->pdata[i / 2], (int) i % 2));
  return fair;
}
