/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Fair drawing, on shaky copies of shapes that are known exactly. */
#include "geometry/rw-geometry.h"
#include "lines/rw-arc.h"
#include "lines/rw-fair.h"
#include "support.h"

static const RwPoint FAR = { 500000, 5600000 };

static RwLine *
arc (RwPoint centre, double radius, double from_degrees, double to_degrees)
{
  RwLine *line = rw_line_new ();

  for (int i = 0; i <= 120; i++)
    rw_line_add (
        line,
        rw_step (centre,
                 rw_direction ((from_degrees + (to_degrees - from_degrees) * i / 120) * RW_DEGREE),
                 radius));
  return line;
}

/* Takes @exact. A dense copy that strays from it by up to 0.8 m, but has the same ends. */
static RwLine *
shake (RwLine *exact, double phase)
{
  g_autoptr (RwLine) taken = exact;
  g_autoptr (RwLine) even = rw_line_resample (taken, 2);
  RwLine *line = rw_line_copy (even);

  for (int i = 1; i + 1 < line->n; i++)
    line->p[i] = rw_step (line->p[i], rw_left (rw_line_tangent (even, i, 1)),
                          0.5 * sin (0.33 * i + phase) + 0.3 * sin (0.9 * i + 2 * phase));
  return line;
}

static void
test_circles_are_recovered_from_any_stretch (void)
{
  RwRandom random = rw_random_new (1, 0);

  for (int round = 0; round < 200; round++) {
    double radius = exp (rw_random_range (&random, 2, 7.5)),
           from = rw_random_range (&random, 0, 360);
    g_autoptr (RwLine) points = arc (FAR, radius, from, from + rw_random_range (&random, 10, 180));
    RwMoments moments = { .origin = points->p[0] };

    for (int i = 0; i < points->n; i++)
      rw_moments_add (&moments, points->p[i], 1);
    RwArc circle = rw_arc_fit_circle (&moments);
    RwPoint outward = rw_towards (FAR, points->p[60]);
    g_assert_cmpfloat_with_epsilon (rw_arc_get_radius (&circle), radius, 1e-4 * radius);
    g_assert_cmpfloat (circle.misfit, <, 1e-3);
    assert_near (rw_arc_project (&circle, rw_step (points->p[60], outward, 3)), points->p[60],
                 1e-3);
  }
}

static void
test_a_straight_is_one_segment (void)
{
  g_autoptr (RwLine) exact = LINE (0, 0, 300, 170);
  g_autoptr (RwLine) traced = shake (rw_line_copy (exact), 1);
  g_autoptr (RwLine) fair = rw_fair_line (traced, RW_PIN_NONE);

  g_assert_cmpint (fair->n, ==, 2);
  g_assert_cmpfloat (rw_line_deviation (fair, exact, 1), <, 0.15);
}

static void
test_a_corner_is_one_vertex (void)
{
  g_autoptr (RwLine) traced = shake (LINE (0, 0, 121, 0, 121, 90), 2);
  g_autoptr (RwLine) fair = rw_fair_line (traced, RW_PIN_BOTH);

  g_assert_cmpint (fair->n, ==, 3);
  assert_near (fair->p[1], rw_point (121, 0), 0.5);
}

static void
test_a_bend_between_straights_is_smooth (void)
{
  g_autoptr (RwLine) exact = LINE (-150, -60);
  g_autoptr (RwLine) bend = arc (rw_point (0, 0), 60, -90, 0);

  rw_line_append (exact, bend);
  rw_line_add (exact, rw_point (60, 150));
  g_autoptr (RwLine) traced = shake (rw_line_copy (exact), 0);
  g_autoptr (RwLine) fair = rw_fair_line (traced, RW_PIN_BOTH);

  g_assert_cmpfloat (rw_line_deviation (fair, exact, 1), <, 0.7);
  g_assert_cmpint (fair->n, <=, 13);
  for (int i = 1; i + 1 < fair->n; i++) {
    double turn =
        rw_cross (rw_towards (fair->p[i - 1], fair->p[i]), rw_towards (fair->p[i], fair->p[i + 1]));
    g_assert_true (turn > 0 && turn < sin (21 * RW_DEGREE));
  }
}

static void
test_any_line_stays_near_and_keeps_its_pins (void)
{
  for (int seed = 0; seed < 150; seed++) {
    RwRandom random = rw_random_new (seed, 0);
    g_autoptr (RwLine) traced = rw_line_new_from (&FAR, 1);
    double heading = 0, bend = 0;

    for (int i = 0; i <= seed; i++) {
      bend = 0.85 * bend + 0.035 * rw_random_normal (&random);
      heading += bend;
      rw_line_add (traced, rw_step (rw_line_last (traced), rw_direction (heading), 2));
    }
    if (rw_line_crosses_itself (traced))
      continue;
    g_autoptr (RwLine) fair = rw_fair_line (traced, RW_PIN_BOTH);
    g_assert_true (rw_same (fair->p[0], FAR) &&
                   rw_same (rw_line_last (fair), rw_line_last (traced)));
    g_assert_cmpfloat (rw_line_deviation (fair, traced, 1), <, 3);
    g_assert_cmpfloat (rw_line_deviation (traced, fair, 1), <, 3);
  }
}

static void
test_a_ring_is_round_and_a_block_is_not (void)
{
  g_autoptr (RwLine) ring = shake (arc (FAR, 18, 0, 360), 1);
  g_autoptr (RwLine) block = shake (LINE (0, 0, 50, 0, 50, 50, 0, 50, 0, 0), 1);

  ring->p[ring->n - 1] = ring->p[0];
  g_autoptr (RwLine) round = rw_fair_line (ring, RW_PIN_NONE);
  g_autoptr (RwLine) square = rw_fair_line (block, RW_PIN_NONE);

  g_assert_true (rw_same (round->p[0], rw_line_last (round)));
  g_assert_true (round->n >= 17 && round->n <= 25);
  for (int i = 0; i < round->n; i++)
    g_assert_cmpfloat_with_epsilon (rw_distance (round->p[i], FAR), 18, 0.25);
  g_assert_cmpint (square->n, ==, 5);
  g_assert_true (rw_same (square->p[0], rw_line_last (square)));
}

/* Thinning pulls a junction 2 m into the side street, and 2 m along the main one. */
static GPtrArray *
draw_hooked_junction (void)
{
  GPtrArray *lines = rw_lines_new ();

  g_ptr_array_add (lines, shake (LINE (-100, 0, -5, 0, 2, 2), 0));
  g_ptr_array_add (lines, shake (LINE (120, 0, 7, 0, 2, 2), 1));
  g_ptr_array_add (lines, shake (LINE (2, 2, 0, 7, 0, 80), 2));
  return lines;
}

static void
test_a_junction_lies_where_its_arms_meet (void)
{
  g_autoptr (GPtrArray) lines = draw_hooked_junction ();
  g_autoptr (GPtrArray) fair = rw_fair_network (lines, NULL);
  const RwLine *west = fair->pdata[0], *east = fair->pdata[1], *north = fair->pdata[2];

  g_assert_true (west->n == 2 && east->n == 2 && north->n == 2);
  g_assert_true (rw_same (west->p[1], east->p[1]) && rw_same (west->p[1], north->p[0]));
  assert_near (north->p[0], rw_point (0, 0), 0.4);
  g_assert_cmpfloat (rw_segment_distance (west->p[0], east->p[0], north->p[0]), <, 0.02);
}

static void
test_fixed_ends_stay (void)
{
  g_autoptr (GPtrArray) lines = draw_hooked_junction ();
  g_autoptr (RwLine) fixed = LINE (2, 2, 0, 80);
  g_autoptr (GPtrArray) fair = rw_fair_network (lines, fixed);

  g_assert_true (rw_same (rw_line_last (fair->pdata[0]), fixed->p[0]));
  g_assert_true (rw_same (rw_line_end (fair->pdata[2], 0), fixed->p[0]));
  g_assert_true (rw_same (rw_line_last (fair->pdata[2]), fixed->p[1]));
}

static void
test_a_roundabout_is_one_circle (void)
{
  static const double degrees[] = { 10, 100, 230, 10 + 360 };
  g_autoptr (GPtrArray) lines = rw_lines_new ();
  RwPoint mouths[3];

  for (int k = 0; k < 3; k++)
    mouths[k] = rw_step (FAR, rw_direction (degrees[k] * RW_DEGREE), 21.5);
  for (int k = 0; k < 3; k++) {
    RwLine *side = shake (arc (FAR, 20, degrees[k], degrees[k + 1]), k);
    RwPoint arm[] = { mouths[k], rw_mix (FAR, mouths[k], 5) };

    side->p[0] = mouths[k];
    side->p[side->n - 1] = mouths[(k + 1) % 3];
    if (k == 1)
      rw_line_reverse (side);
    g_ptr_array_add (lines, side);
    g_ptr_array_add (lines, shake (rw_line_new_from (arm, 2), k));
  }

  g_autoptr (GPtrArray) fair = rw_fair_network (lines, NULL);
  double length = 0;
  for (int k = 0; k < 3; k++) {
    const RwLine *side = fair->pdata[2 * k], *arm = fair->pdata[2 * k + 1];
    for (int i = 0; i < side->n; i++)
      g_assert_cmpfloat_with_epsilon (rw_distance (side->p[i], FAR), 20, 0.4);
    g_assert_cmpint (arm->n, ==, 2);
    g_assert_true (rw_same (arm->p[0], rw_line_end (side, k == 1)));
    length += rw_line_length (side);
  }
  g_assert_cmpfloat_with_epsilon (length, 2 * G_PI * 20, 2);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/fair/circles-are-recovered-from-any-stretch",
                   test_circles_are_recovered_from_any_stretch);
  g_test_add_func ("/fair/a-straight-is-one-segment", test_a_straight_is_one_segment);
  g_test_add_func ("/fair/a-corner-is-one-vertex", test_a_corner_is_one_vertex);
  g_test_add_func ("/fair/a-bend-between-straights-is-smooth",
                   test_a_bend_between_straights_is_smooth);
  g_test_add_func ("/fair/any-line-stays-near-and-keeps-its-pins",
                   test_any_line_stays_near_and_keeps_its_pins);
  g_test_add_func ("/fair/a-ring-is-round-and-a-block-is-not",
                   test_a_ring_is_round_and_a_block_is_not);
  g_test_add_func ("/fair/a-junction-lies-where-its-arms-meet",
                   test_a_junction_lies_where_its_arms_meet);
  g_test_add_func ("/fair/fixed-ends-stay", test_fixed_ends_stay);
  g_test_add_func ("/fair/a-roundabout-is-one-circle", test_a_roundabout_is_one_circle);
  return g_test_run ();
}
