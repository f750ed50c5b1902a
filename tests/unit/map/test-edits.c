/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "edits/rw-combine.h"
#include "edits/rw-conflate.h"
#include "edits/rw-edits.h"
#include "rw-error.h"
#include "rw-index.h"
#include "rw-snap.h"
#include "support.h"

static RwMap *
new_tee (void)
{
  RwMap *map = rw_map_new ();
  load_road (map, LINE (0, 0, 50, 0, 100, 0));
  load_road (map, LINE (50, 0, 50, 80));
  return map;
}

static void
test_an_end_on_a_road_is_shared (void)
{
  g_autoptr (RwMap) map = new_tee ();
  RwSnap snap = rw_snap (map, rw_point (20.3, 1), 2, 2, NULL);

  rw_map_begin (map);
  rw_edit_add_road (map, rw_road_new (LINE (snap.point.x, snap.point.y, 20, -60), RW_ORIGIN_HAND));
  commit (map);
  g_assert_cmpint (rw_line_find (rw_map_get_road (map, 1)->line, snap.point), ==, 1);
  g_assert_cmpint (rw_map_get_road (map, 1)->status, ==, RW_STATUS_EDITED);
  g_assert_cmpint (count_networks (map), ==, 1);
}

static void
test_snapping_prefers_a_vertex (void)
{
  g_autoptr (RwMap) map = new_tee ();

  assert_near (rw_snap (map, rw_point (47, 0.5), 4, 4, NULL).point, rw_point (50, 0), 0);
  assert_near (rw_snap (map, rw_point (40, 0.5), 4, 4, NULL).point, rw_point (40, 0), 1e-12);
  g_assert_cmpint (rw_snap (map, rw_point (40, 9), 4, 4, NULL).road, ==, 0);
}

static void
test_a_junction_moves_as_one (void)
{
  g_autoptr (RwMap) map = new_tee ();

  rw_map_begin (map);
  rw_edit_move_vertex (map, rw_point (50, 0), rw_point (55, 7));
  commit (map);
  assert_near (rw_map_get_road (map, 1)->line->p[1], rw_point (55, 7), 0);
  assert_near (rw_map_get_road (map, 2)->line->p[0], rw_point (55, 7), 0);
  g_assert_cmpint (rw_map_count (map, RW_STATUS_MOVED), ==, 2);
}

static gint64
combine (RwMap *map, gint64 first, gint64 second)
{
  g_autoptr (GPtrArray) roads = g_ptr_array_new ();

  g_ptr_array_add (roads, rw_map_get_road (map, first));
  g_ptr_array_add (roads, rw_map_get_road (map, second));
  g_autoptr (GPtrArray) conflicts = rw_combine_list_conflicts (map, roads, NULL);
  return rw_combine (map, roads, conflicts, NULL);
}

static void
test_combine_reverses_split (void)
{
  g_autoptr (RwMap) map = new_tee ();
  g_autoptr (RwLine) expected = LINE (0, 0, 50, 0, 70, 0, 100, 0);

  rw_map_begin (map);
  rw_edit_set_value (map, 1, 0, "High Street");
  gint64 second = rw_edit_split (map, 1, rw_point (70, 3));
  g_assert_cmpstr (rw_road_get_value (rw_map_get_road (map, second), 0), ==, "High Street");
  g_assert_cmpint (combine (map, 2, second), ==, 0);
  gint64 whole = combine (map, 1, second);
  commit (map);
  g_assert_true (rw_line_equal (rw_map_get_road (map, whole)->line, expected));
}

static void
test_a_move_keeps_near_misses_together (void)
{
  g_autoptr (RwMap) map = rw_map_new ();
  g_autoptr (RwLine) line = LINE (0, 8, 100, 8, 200, 0, 300, 0);

  load_road (map, LINE (0, 0, 300, 0));
  load_road (map, LINE (50, -0.4, 50, -80));
  load_road (map, LINE (80, 0, 80, 80));
  load_road (map, LINE (-0.3, -90, -0.3, 90));
  load_road (map, LINE (250, 0.4, 250, 80)); /* where the road stays */
  rw_map_begin (map);
  rw_conflate_move (map, &(RwRelocation){ 1, line }, 1);
  commit (map);
  g_assert_cmpint (count_networks (map), ==, 2);
  assert_near (rw_map_get_road (map, 2)->line->p[0], rw_point (50, 8), 0.1);
  g_assert_cmpint (rw_map_get_road (map, 5)->status, ==, RW_STATUS_UNCHANGED);
}

static void
test_z_and_m_survive_a_split_and_a_move (void)
{
  g_autoptr (RwMap) map = rw_map_new ();
  RwRoad *road = rw_road_new (LINE (0, 0, 40, 0, 100, 0), RW_ORIGIN_SOURCE);
  const double z[] = { 10, 14, 26 }, m[] = { 0, 400, 1000 };

  road->z = g_memdup2 (z, sizeof z);
  road->m = g_memdup2 (m, sizeof m);
  rw_map_put_road (map, road);
  rw_map_begin (map);
  gint64 second = rw_edit_split (map, 1, rw_point (70, 0));
  rw_edit_move_vertex (map, rw_point (40, 0), rw_point (40, 5));
  commit (map);

  const RwRoad *head = rw_map_get_road (map, 1), *tail = rw_map_get_road (map, second);
  const double found[] = { head->z[0], head->z[1], head->z[2], tail->z[0],
                           tail->z[1], head->m[1], tail->m[0] },
               expected[] = { 10, 14, 20, 20, 26, 400, 700 };
  for (guint i = 0; i < G_N_ELEMENTS (found); i++)
    g_assert_cmpfloat_with_epsilon (found[i], expected[i], 1e-9);
}

static void
follow (const GPtrArray *changes, gpointer copy)
{
  rw_map_follow (copy, changes);
}

static void
test_a_snapshot_stays_or_follows (void)
{
  g_autoptr (RwMap) map = new_tee ();
  g_autoptr (RwMap) still = rw_map_snapshot (map, RW_BOX_ALL);
  g_autoptr (RwMap) follower = rw_map_snapshot (map, RW_BOX_ALL);
  g_autofree char *before = describe_map (map);

  rw_map_set_watch (map, follow, follower);
  rw_map_begin (map);
  rw_edit_split (map, 1, rw_point (70, 0));
  rw_edit_delete_road (map, 2);
  commit (map);

  g_autofree char *after = describe_map (map);
  g_autofree char *stayed = describe_map (still);
  g_autofree char *followed = describe_map (follower);
  g_assert_cmpstr (stayed, ==, before);
  g_assert_cmpstr (followed, ==, after);
  g_assert_cmpstr (before, !=, after);
}

static void
test_reshaping_keeps_junctions (void)
{
  for (int moves = 0; moves < 2; moves++) {
    g_autoptr (RwMap) map = new_tee ();
    g_autoptr (RwLine) line = LINE (0, 6, 100, 6);
    rw_map_begin (map);
    rw_edit_reshape (map, 1, line, moves);
    commit (map);
    g_assert_cmpint (count_networks (map), ==, 1);
    assert_near (rw_map_get_road (map, 2)->line->p[0], rw_point (50, moves ? 6 : 0), 0.01);
  }
}

static void
test_extraction_adds_only_what_is_lacking (void)
{
  g_autoptr (RwMap) map = new_tee ();
  g_autoptr (GPtrArray) found = rw_roads_new ();

  g_ptr_array_add (found, rw_road_new (LINE (0, 2, 100, -1), RW_ORIGIN_PHASE_FIELD));
  g_ptr_array_add (found, rw_road_new (LINE (80, -1, 80, -70), RW_ORIGIN_PHASE_FIELD));
  rw_map_begin (map);
  g_assert_cmpfloat_with_epsilon (rw_conflate_add_unmapped (map, found), 70, 2);
  commit (map);
  g_assert_cmpint (rw_map_count (map, RW_STATUS_ADDED), ==, 1);
  g_assert_cmpint (count_networks (map), ==, 1);
}

static gboolean
refuse (const GPtrArray *changes, gpointer data, GError **error)
{
  return rw_fail (error, RW_ERROR_OUTPUT, "the disk is full");
}

static void
test_an_edit_that_is_not_stored_does_not_show (void)
{
  g_autoptr (RwMap) map = new_tee ();
  g_autofree char *before = describe_map (map);

  rw_map_set_store (map, refuse, NULL);
  rw_map_begin (map);
  rw_edit_delete_road (map, 1);
  g_assert_false (rw_map_commit (map, "delete", NULL));
  g_autofree char *after = describe_map (map);
  g_assert_cmpstr (after, ==, before);
  g_assert_null (rw_map_get_undo_label (map));
}

static void
edit_at_random (RwMap *map, RwRandom *random)
{
  g_autoptr (GPtrArray) roads = rw_map_get_roads (map, RW_BOX_ALL);
  RwPoint to =
      rw_snap (map, rw_point (rw_random_range (random, 0, 100), rw_random_range (random, 0, 100)),
               8, 8, NULL)
          .point;
  const RwRoad *road = roads->len ? roads->pdata[rw_random_below (random, (int) roads->len)] : NULL;
  int vertex = road ? rw_random_below (random, road->line->n) : 0;
  g_autoptr (RwLine) line = LINE (rw_random_range (random, 0, 100), -5, 40, 40, to.x, to.y);

  switch (road ? rw_random_below (random, 11) : 0) {
  case 0:
    rw_edit_add_road (map, rw_road_new (rw_line_copy (line), RW_ORIGIN_HAND));
    break;
  case 1:
    rw_conflate_crossings (
        map, rw_conflate_add (map, rw_road_new (rw_line_copy (line), RW_ORIGIN_TRACK), 6));
    break;
  case 2:
    rw_edit_move_vertex (map, road->line->p[vertex], to);
    break;
  case 3:
    rw_edit_insert_vertex (map, road->id, MIN (vertex, road->line->n - 2), to);
    break;
  case 4:
    rw_edit_delete_vertex (map, road->id, vertex);
    break;
  case 5:
    rw_edit_split (map, road->id, to);
    break;
  case 6:
    combine (map, road->id, ((const RwRoad *) roads->pdata[0])->id);
    break;
  case 7:
    rw_edit_set_value (map, road->id, vertex % 3, "typed");
    break;
  case 8:
    rw_edit_reshape (map, road->id, line, vertex % 2);
    break;
  case 9:
    rw_edit_shift_all (map, rw_point (1.5, -1));
    break;
  default:
    rw_edit_delete_road (map, road->id);
  }
}

static void
assert_sound (const RwMap *map)
{
  g_autoptr (GPtrArray) roads = rw_map_get_roads (map, RW_BOX_ALL);

  for (guint i = 0; i < roads->len; i++) {
    const RwLine *line = ((const RwRoad *) roads->pdata[i])->line;
    g_assert_cmpint (line->n, >=, 2);
    g_assert_cmpfloat (rw_line_length (line), >, 0);
  }
}

static void
test_any_edits_undo_and_redo_exactly (void)
{
  for (int seed = 0; seed < 60; seed++) {
    RwRandom random = rw_random_new (seed, 0);
    g_autoptr (RwMap) map = new_tee ();
    g_autofree char *first = describe_map (map);

    for (int step = 0; step < 40; step++) {
      rw_map_begin (map);
      edit_at_random (map, &random);
      commit (map);
      assert_sound (map);
    }
    g_autofree char *last = describe_map (map);
    while (rw_map_get_undo_label (map))
      g_assert_true (rw_map_undo (map, NULL));
    g_autofree char *undone = describe_map (map);
    while (rw_map_get_redo_label (map))
      g_assert_true (rw_map_redo (map, NULL));
    g_autofree char *redone = describe_map (map);
    g_assert_cmpstr (undone, ==, first);
    g_assert_cmpstr (redone, ==, last);
  }
}

static void
test_index_agrees_with_a_plain_search (void)
{
  enum {
    N = 400
  };
  g_autoptr (RwIndex) index = rw_index_new ();
  RwRandom random = rw_random_new (5, 0);
  RwBox boxes[N];

  for (int i = 0; i < N; i++) {
    boxes[i] = rw_box_around (
        rw_point (rw_random_range (&random, -5e3, 5e3), rw_random_range (&random, -5e3, 5e3)),
        exp (rw_random_range (&random, 0, 8)));
    rw_index_add (index, boxes[i], &boxes[i]);
  }
  for (int i = 0; i < N; i += 2)
    rw_index_remove (index, boxes[i], &boxes[i]);
  for (int i = 0; i < N; i++) {
    g_autoptr (GPtrArray) found = rw_index_query (index, boxes[i]);
    for (int k = 0; k < N; k++)
      g_assert_cmpint (g_ptr_array_find (found, &boxes[k], NULL), ==,
                       k % 2 && rw_box_overlaps (boxes[i], boxes[k]));
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/edits/an-end-on-a-road-is-shared", test_an_end_on_a_road_is_shared);
  g_test_add_func ("/edits/snapping-prefers-a-vertex", test_snapping_prefers_a_vertex);
  g_test_add_func ("/edits/a-junction-moves-as-one", test_a_junction_moves_as_one);
  g_test_add_func ("/edits/combine-reverses-split", test_combine_reverses_split);
  g_test_add_func ("/edits/a-move-keeps-near-misses-together",
                   test_a_move_keeps_near_misses_together);
  g_test_add_func ("/edits/z-and-m-survive-a-split-and-a-move",
                   test_z_and_m_survive_a_split_and_a_move);
  g_test_add_func ("/edits/reshaping-keeps-junctions", test_reshaping_keeps_junctions);
  g_test_add_func ("/edits/extraction-adds-only-what-is-lacking",
                   test_extraction_adds_only_what_is_lacking);
  g_test_add_func ("/edits/an-edit-that-is-not-stored-does-not-show",
                   test_an_edit_that_is_not_stored_does_not_show);
  g_test_add_func ("/edits/any-edits-undo-and-redo-exactly", test_any_edits_undo_and_redo_exactly);
  g_test_add_func ("/edits/index-agrees-with-a-plain-search",
                   test_index_agrees_with_a_plain_search);
  g_test_add_func ("/edits/a-snapshot-stays-or-follows", test_a_snapshot_stays_or_follows);
  return g_test_run ();
}
