/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "appearance/rw-grey.h"
#include "geometry/rw-geometry.h"
#include "lines/rw-tidy.h"
#include "support.h"
#include "wire/rw-wire.h"

static RwLine *
find (double road, const RwLine *axis, RwPoint from, RwPoint to)
{
  g_autoptr (RwMosaic) grey = draw_grey_road (&(Drawing){ .width = 300,
                                                          .height = 160,
                                                          .road_width = 6,
                                                          .ground = 0.3,
                                                          .road = road,
                                                          .noise = 0.03 },
                                              axis);
  g_auto (RwProbe) probe = rw_probe_new (grey);
  double level = 0.7;

  return rw_wire_find (&probe, rw_wire_model_grey, &level, from, to);
}

static void
test_keeps_to_a_winding_road (void)
{
  g_autoptr (RwLine) axis = wave (0, 300, 80, 25, 160);
  g_autoptr (RwLine) path = find (0.7, axis, axis->p[5], axis->p[140]);

  g_assert_cmpfloat (rw_line_deviation (path, axis, 1), <, 3.5);
  assert_near (path->p[0], axis->p[5], 0);
  assert_near (rw_line_last (path), axis->p[140], 0);
}

static void
test_is_straight_where_there_is_no_road (void)
{
  g_autoptr (RwLine) chord = LINE (20, 30, 270, 120);
  g_autoptr (RwLine) path = find (0.3, chord, chord->p[0], chord->p[1]);

  g_assert_cmpfloat (rw_line_deviation (path, chord, 1), <, 4);
}

static void
test_tidying_takes_out_loops_and_spikes (void)
{
  g_autoptr (RwLine) line =
      LINE (0, 0, 20, 0.1, 40, 0, 46, 0, 42, 0.2, 60, 0, 84, 0, 84, 4, 80, 4, 80, -1, 120, 0);
  g_autoptr (RwLine) tidy = rw_tidy (line);

  g_assert_false (rw_line_crosses_itself (tidy));
  g_assert_cmpint (tidy->n, <=, 4);
  g_assert_cmpfloat (rw_line_length (tidy), <, 122);
}

static void
test_profiles_repeat_along_a_road_only (void)
{
  g_autoptr (RwLine) axis = wave (0, 300, 110, 15, 300);
  g_autoptr (RwLine) beside = LINE (0, 40, 300, 40);
  g_autoptr (RwMosaic) grey = draw_grey_road (&(Drawing){ 300, 160, 12, 0.5, 0.2, 0.08 }, axis);
  g_auto (RwProbe) probe = rw_probe_new (grey);

  g_assert_cmpfloat (rw_grey_measure_coherence (&probe, axis), >, 0.7);
  g_assert_cmpfloat (rw_grey_measure_coherence (&probe, beside), <, 0.2);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/wire/keeps-to-a-winding-road", test_keeps_to_a_winding_road);
  g_test_add_func ("/wire/is-straight-where-there-is-no-road",
                   test_is_straight_where_there_is_no_road);
  g_test_add_func ("/wire/tidying-takes-out-loops-and-spikes",
                   test_tidying_takes_out_loops_and_spikes);
  g_test_add_func ("/wire/profiles-repeat-along-a-road-only",
                   test_profiles_repeat_along_a_road_only);
  return g_test_run ();
}
