/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "support.h"
#include "tracker/rw-profiles.h"

static const Drawing PLAIN = {
  .width = 640, .height = 200, .road_width = 8, .ground = 0.35, .road = 0.7, .noise = 0.05
};

/* From two clicks that are each a metre off the axis. */
static RwLine *
track (RwMosaic *grey, RwProfileMemory *memory, const RwLine *axis, double *width, RwStop *stop)
{
  g_auto (RwProbe) probe = rw_probe_new (grey);
  RwPoint from = rw_add (rw_line_at (axis, 25), rw_point (0, 1)),
          to = rw_add (rw_line_at (axis, 45), rw_point (0, 1));

  *width = rw_profiles_estimate_width (&probe, &from, &to);
  g_autoptr (RwObserver) observer = rw_profile_observer_new (memory, &probe, from, to, *width);
  return rw_track (observer, (RwParticle){ to, rw_heading (rw_sub (to, from)), 0 },
                   &(RwTrackLimits){ .longest = 3000 }, stop);
}

static void
assert_tracks_to_the_edge (const Drawing *drawing, const RwLine *axis)
{
  g_autoptr (RwMosaic) grey = draw_grey_road (drawing, axis);
  g_autoptr (RwProfileMemory) memory = rw_profile_memory_new ();
  double width;
  RwStop stop;
  g_autoptr (RwLine) line = track (grey, memory, axis, &width, &stop);

  g_test_message ("RMS %.2f px, width %.1f, to x = %.0f", rms_from (line, axis), width,
                  rw_line_last (line).x);
  g_assert_cmpfloat_with_epsilon (width, drawing->road_width, 1);
  g_assert_cmpfloat (rw_line_last (line).x, >, drawing->width - 25);
  g_assert_cmpint (stop, ==, RW_STOP_EDGE);
  g_assert_cmpfloat (rms_from (line, axis), <, 1);
  g_assert_cmpint (rw_profile_memory_count (memory), >=, 1);
}

static void
test_follows_a_winding_road (void)
{
  g_autoptr (RwLine) axis = wave (-10, 650, 100, 30, 300);
  assert_tracks_to_the_edge (&PLAIN, axis);
}

static void
test_follows_a_dark_wide_road (void)
{
  g_autoptr (RwLine) axis = wave (-10, 650, 100, 30, 400);
  assert_tracks_to_the_edge (&(Drawing){ .width = 640,
                                         .height = 200,
                                         .road_width = 14,
                                         .ground = 0.6,
                                         .road = 0.3,
                                         .noise = 0.05 },
                             axis);
}

static void
test_jumps_over_trees (void)
{
  g_autoptr (RwLine) axis = wave (-10, 650, 100, 30, 300);
  Drawing drawing = PLAIN;

  drawing.trees = &(RwLine){ (RwPoint[]){ axis->p[80], axis->p[150], axis->p[250] }, 3, 0 };
  drawing.tree_radius = 7;
  assert_tracks_to_the_edge (&drawing, axis);
}

static void
test_hands_back_where_the_road_ends (void)
{
  g_autoptr (RwLine) axis = wave (-10, 300, 100, 30, 300);
  g_autoptr (RwMosaic) grey = draw_grey_road (&PLAIN, axis);
  g_autoptr (RwProfileMemory) memory = rw_profile_memory_new ();
  double width;
  RwStop stop;
  g_autoptr (RwLine) line = track (grey, memory, axis, &width, &stop);

  g_assert_cmpint (stop, ==, RW_STOP_LOST);
  assert_near (rw_line_last (line), rw_line_last (axis), 15);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/tracker/follows-a-winding-road", test_follows_a_winding_road);
  g_test_add_func ("/tracker/follows-a-dark-wide-road", test_follows_a_dark_wide_road);
  g_test_add_func ("/tracker/jumps-over-trees", test_jumps_over_trees);
  g_test_add_func ("/tracker/hands-back-where-the-road-ends", test_hands_back_where_the_road_ends);
  return g_test_run ();
}
