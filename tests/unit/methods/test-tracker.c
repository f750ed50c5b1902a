/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "appearance/rw-grey.h"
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

  *width = rw_profiles_estimate_width (&probe, RW_ROAD_CLASS_STREET, &from, &to);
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

/* The pavement turns dark halfway. Only a memory that has met dark pavement carries on. */
static void
test_remembers_an_earlier_pavement (void)
{
  g_autoptr (RwLine) axis = wave (-10, 650, 100, 10, 400);
  g_autoptr (GPtrArray) axes = g_ptr_array_new ();
  Drawing dark = PLAIN;

  dark.road = 0.1;
  g_ptr_array_add (axes, axis);
  g_autoptr (RwPlane) colour = draw_roads (&PLAIN, axes);
  g_autoptr (RwPlane) other = draw_roads (&dark, axes);
  g_autoptr (RwPlane) east = rw_plane_cut (other, (RwGrid){ 320, 200, 1, 320, 200 }, 0);
  rw_plane_paste (colour, east);

  g_autoptr (RwPlane) plane = rw_grey_from_colour (colour);
  g_autoptr (RwMosaic) grey = rw_mosaic_new_for_plane (plane);
  g_autoptr (RwProfileMemory) memory = rw_profile_memory_new ();
  g_autoptr (RwLine) dark_stretch = rw_line_cut (axis, 400, 600);
  double width;
  RwStop stop;

  rw_line_free (track (grey, memory, dark_stretch, &width, &stop));
  g_autoptr (RwLine) taught = track (grey, memory, axis, &width, &stop);
  rw_profile_memory_forget (memory);
  g_autoptr (RwLine) untaught = track (grey, memory, axis, &width, &stop);
  g_assert_cmpfloat (rw_line_last (taught).x, >, 615);
  g_assert_cmpfloat_with_epsilon (rw_line_last (untaught).x, 320, 12);
}

/* A lane between two verges that stand out more than it does. */
static void
test_the_class_bounds_the_width (void)
{
  g_autoptr (RwPlane) colour = rw_plane_new ((RwGrid){ 0, 60, 1, 100, 60 }, RW_COLOUR_CHANNELS);

  for (int y = 0; y < 60; y++)
    for (int i = 0; i < 100 * RW_COLOUR_CHANNELS; i++) {
      double off = fabs (y - 29.5);
      rw_plane_at (colour, 0, y)[i] = i % RW_COLOUR_CHANNELS == RW_VALID ? 1
                                      : off < 2                          ? 0.8F
                                      : off < 10                         ? 0.6F
                                                                         : 0.1F;
    }

  g_autoptr (RwPlane) plane = rw_grey_from_colour (colour);
  g_autoptr (RwMosaic) grey = rw_mosaic_new_for_plane (plane);
  g_auto (RwProbe) probe = rw_probe_new (grey);
  RwPoint from = { 30, 30 }, to = { 70, 30 };
  g_assert_cmpfloat_with_epsilon (
      rw_profiles_estimate_width (&probe, RW_ROAD_CLASS_LANE, &from, &to), 4, 1);
  g_assert_cmpfloat_with_epsilon (
      rw_profiles_estimate_width (&probe, RW_ROAD_CLASS_HIGHWAY, &from, &to), 20, 1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/tracker/follows-a-winding-road", test_follows_a_winding_road);
  g_test_add_func ("/tracker/follows-a-dark-wide-road", test_follows_a_dark_wide_road);
  g_test_add_func ("/tracker/jumps-over-trees", test_jumps_over_trees);
  g_test_add_func ("/tracker/hands-back-where-the-road-ends", test_hands_back_where_the_road_ends);
  g_test_add_func ("/tracker/remembers-an-earlier-pavement", test_remembers_an_earlier_pavement);
  g_test_add_func ("/tracker/the-class-bounds-the-width", test_the_class_bounds_the_width);
  return g_test_run ();
}
