/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "../support.h"
#include "edits/rw-edits.h"
#include "edits/rw-shapes.h"
#include "geometry/rw-geometry.h"

static const RwLine *
line_of (const RwMap *map, gint64 id)
{
  return rw_map_get_road (map, id)->line;
}

static GPtrArray *
roads_up_to (const RwMap *map, gint64 last)
{
  GPtrArray *roads = rw_roads_new ();

  for (gint64 id = 1; id <= last; id++)
    g_ptr_array_add (roads, rw_road_ref (rw_map_get_road (map, id)));
  return roads;
}

static void
assert_round (const RwLine *line, RwPoint centre, double radius, double tolerance)
{
  g_autoptr (RwLine) dense = rw_line_resample (line, 0.5);

  for (int i = 0; i < dense->n; i++)
    g_assert_cmpfloat_with_epsilon (rw_distance (dense->p[i], centre), radius, tolerance);
}

static void
test_a_ring_of_two_roads_becomes_a_circle (void)
{
  g_autoptr (RwMap) map = rw_map_new ();

  load_road (map, LINE (21, 0, 14, 14, 0, 19, -14, 14, -21, 0));
  load_road (map, LINE (21, 0, 14, -14, 0, -19, -14, -14, -21, 0)); /* against the first */
  load_road (map, LINE (0, 19, 0, 80));

  g_autoptr (GPtrArray) half = roads_up_to (map, 1);
  g_autoptr (GPtrArray) ring = roads_up_to (map, 2);
  g_assert_false (rw_shape_is_ring (half));
  rw_map_begin (map);
  g_assert_true (rw_shape_make_circle (map, ring));
  commit (map);
  assert_round (line_of (map, 1), rw_point (0, 0), 19.9, 0.1);
  assert_round (line_of (map, 2), rw_point (0, 0), 19.9, 0.1);
  g_assert_cmpfloat (line_of (map, 2)->p[1].y, <, 0);
  assert_near (line_of (map, 3)->p[0], rw_point (0, 19.9), 0.05);
  g_assert_cmpint (count_networks (map), ==, 1);
}

static void
test_an_arc_passes_through_the_ends_and_the_middle (void)
{
  for (int side = -1; side <= 1; side += 2) {
    g_autoptr (RwMap) map = rw_map_new ();
    load_road (map,
               LINE (500040, 5e6 + 30 * side, 500000, 5e6 + 50 * side, 499960, 5e6 + 30 * side));
    rw_map_begin (map);
    g_assert_true (rw_shape_make_arc (map, 1));
    commit (map);
    assert_round (line_of (map, 1), rw_point (500000, 5e6), 50, 0.06);
    g_assert_cmpfloat_with_epsilon (rw_line_length (line_of (map, 1)), 100 * atan2 (40, 30), 0.1);
  }
}

static void
test_straightening_brings_junctions_along (void)
{
  g_autoptr (RwMap) map = rw_map_new ();

  load_road (map, LINE (0, 0, 20, 3, 50, 4, 70, -2, 100, 0));
  load_road (map, LINE (50, 4, 50, 60));
  load_road (map, LINE (200, 0, 250, 0, 250, 50, 200, 0));
  rw_map_begin (map);
  g_assert_true (rw_shape_straighten (map, 1));
  g_assert_false (rw_shape_straighten (map, 3));
  commit (map);

  g_autoptr (RwLine) expected = LINE (0, 0, 50, 0, 100, 0);
  g_assert_true (rw_line_equal (line_of (map, 1), expected));
  assert_near (line_of (map, 2)->p[0], rw_point (50, 0), 0);
}

static void
test_splicing_reshapes_and_extends_either_way (void)
{
  g_autoptr (RwMap) map = rw_map_new ();
  g_autoptr (RwLine) detour = LINE (80, 0, 70, 20, 30, 20, 20, 0);
  g_autoptr (RwLine) tail = LINE (-50, 10, 0, 0);
  g_autoptr (RwLine) spur = LINE (90, 0, 90, -40);
  g_autoptr (RwLine) expected = LINE (-50, 10, 0, 0, 20, 0, 30, 20, 70, 20, 80, 0, 100, 0);

  load_road (map, LINE (0, 0, 50, 0, 100, 0));
  rw_map_begin (map);
  g_assert_true (rw_shape_splice (map, 1, detour, RW_ON_ROAD_M));
  g_assert_true (rw_shape_splice (map, 1, tail, RW_ON_ROAD_M));
  g_assert_false (rw_shape_splice (map, 1, spur, RW_ON_ROAD_M));
  commit (map);
  g_assert_true (rw_line_equal (line_of (map, 1), expected));
}

static void
test_disconnecting_leaves_the_others_joined (void)
{
  g_autoptr (RwMap) map = rw_map_new ();

  load_road (map, LINE (0, 0, 50, 0));
  load_road (map, LINE (50, 0, 100, 0));
  load_road (map, LINE (50, 0, 50, 60));
  rw_map_begin (map);
  RwPoint moved = rw_shape_disconnect (map, 3, 0);
  commit (map);
  assert_near (moved, rw_point (50, 1), 1e-9);
  g_assert_cmpint (count_networks (map), ==, 2);
  g_assert_cmpint (rw_map_count (map, RW_STATUS_UNCHANGED), ==, 2);
}

static void
test_a_parallel_runs_the_same_way (void)
{
  g_autoptr (RwLine) line = wave (0, 300, 0, 15, 200);

  for (int side = -1; side <= 1; side += 2) {
    g_autoptr (RwLine) beside = rw_line_offset (line, 7 * side);
    g_assert_cmpfloat (side * beside->p[0].y, >, 0);
    g_assert_cmpfloat (beside->p[0].x, <, 10);
    for (int i = 0; i < beside->n; i++)
      g_assert_cmpfloat_with_epsilon (rw_line_nearest (line, beside->p[i]).distance, 7, 0.1);
  }
}

/* A lattice of crooked streets stays one network whatever is done to them, and Undo is exact. */
static void
test_no_shape_tears_the_network (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (13);
  g_autoptr (RwMap) map = rw_map_new ();
  RwPoint nodes[5][5];

  for (int i = 0; i < 25; i++) {
    int row = i / 5, column = i % 5;
    nodes[row][column] = rw_point (100 * column + g_rand_double_range (random, -15, 15),
                                   100 * row + g_rand_double_range (random, -15, 15));
  }
  for (int k = 0; k < 10; k++) {
    RwLine *line = rw_line_new ();
    for (int i = 0; i < 5; i++) {
      RwPoint node = k < 5 ? nodes[k][i] : nodes[i][k - 5];
      if (i)
        rw_line_add (line, rw_add (rw_mix (rw_line_last (line), node, 0.5), rw_point (6, 6)));
      rw_line_add (line, node);
    }
    load_road (map, line);
  }

  g_autofree char *first = describe_map (map);
  for (int step = 0; step < 200; step++) {
    gint64 id = g_rand_int_range (random, 1, 11);
    g_autoptr (RwLine) before = rw_line_copy (line_of (map, id));
    g_autoptr (GPtrArray) roads = roads_up_to (map, id);
    int junctions = 0;
    rw_map_begin (map);
    if (step % 5 == 0)
      rw_shape_smooth (map, id);
    else if (step % 5 == 1)
      rw_shape_simplify (map, id, 0.5);
    else if (step % 5 == 2)
      rw_shape_move (map, roads, rw_point (1.5, -0.7));
    else
      (step % 5 == 3 ? rw_shape_make_arc : rw_shape_straighten) (map, id);
    commit (map);
    for (int i = 0; i < line_of (map, id)->n; i++)
      junctions += rw_is_junction (map, line_of (map, id)->p[i]);
    g_assert_cmpint (junctions, ==, 5);
    if (step % 5 == 1)
      g_assert_cmpfloat (rw_line_deviation (before, line_of (map, id), 1), <=, 0.5);
  }
  while (rw_map_get_undo_label (map))
    g_assert_true (rw_map_undo (map, NULL));

  g_autofree char *last = describe_map (map);
  g_assert_cmpstr (first, ==, last);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/shapes/circle", test_a_ring_of_two_roads_becomes_a_circle);
  g_test_add_func ("/shapes/arc", test_an_arc_passes_through_the_ends_and_the_middle);
  g_test_add_func ("/shapes/straighten", test_straightening_brings_junctions_along);
  g_test_add_func ("/shapes/splice", test_splicing_reshapes_and_extends_either_way);
  g_test_add_func ("/shapes/disconnect", test_disconnecting_leaves_the_others_joined);
  g_test_add_func ("/shapes/parallel", test_a_parallel_runs_the_same_way);
  g_test_add_func ("/shapes/network", test_no_shape_tears_the_network);
  return g_test_run ();
}
