/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "checks/rw-checks.h"
#include "checks/rw-topology.h"
#include "edits/rw-edits.h"
#include "edits/rw-join.h"
#include "suggestions/rw-accept.h"
#include "suggestions/rw-review.h"
#include "support.h"

/* Takes @line. */
static gint64
suggest (RwMap *map, RwSuggestionKind kind, RwLine *line, gint64 road)
{
  RwSuggestion *suggestion = rw_suggestion_new (kind, line, 0.9);

  *(kind == RW_SUGGEST_ADD ? &suggestion->joins[0] : &suggestion->road) = road;
  return rw_map_put_suggestion (map, suggestion);
}

static gboolean
accept (RwMap *map, gint64 id, GError **error)
{
  rw_map_begin (map);
  gboolean done = rw_review_decide (map, id, RW_DECISION_ACCEPTED, error);
  commit (map);
  return done;
}

static int
accept_all (RwMap *map)
{
  g_autoptr (GPtrArray) open = rw_review_get_open (map);

  rw_map_begin (map);
  int accepted = rw_review_accept_all (map, open, 0, NULL);
  commit (map);
  return accepted;
}

typedef struct {
  int of[RW_N_FAULTS];
} Faults;

/* Over the whole map, as `check` does. */
static Faults
count_faults (const RwMap *map)
{
  g_autoptr (GPtrArray) roads = rw_map_get_roads (map, RW_BOX_ALL);
  g_autoptr (GArray) findings = g_array_new (FALSE, FALSE, sizeof (RwFinding));
  Faults faults = { 0 };

  for (guint i = 0; i < roads->len; i++)
    rw_check_road (map, roads->pdata[i], findings);
  for (guint i = 0; i < findings->len; i++)
    faults.of[g_array_index (findings, RwFinding, i).fault]++;
  return faults;
}

static void
assert_no_more (Faults after, Faults before)
{
  for (RwFault fault = 0; fault < RW_N_FAULTS; fault++)
    g_assert_cmpint (after.of[fault], <=, before.of[fault]);
}

static const RwLine *
line_of (const RwMap *map, gint64 id)
{
  return rw_map_get_road (map, id)->line;
}

static void
test_side_roads_slide_along_their_own_lines (void)
{
  g_autoptr (RwMap) map = rw_map_new ();

  load_road (map, LINE (0, 0, 100, 0, 200, 0, 300, 0, 500, 0));
  load_road (map, LINE (100, 0, 103, 3, 160, 60));   /* shortened */
  load_road (map, LINE (200, 0, 170, -60));          /* extended */
  load_road (map, LINE (270, -30, 300, 0, 330, 30)); /* crosses */
  g_assert_true (accept (map, suggest (map, RW_SUGGEST_MOVE, LINE (0, 8, 500, 8), 1), NULL));

  assert_near (line_of (map, 2)->p[0], rw_point (108, 8), 1e-6);
  assert_near (line_of (map, 3)->p[0], rw_point (204, 8), 1e-6);
  g_assert_cmpint (line_of (map, 2)->n + line_of (map, 3)->n, ==, 4);
  g_assert_cmpint (rw_map_get_road (map, 4)->status, ==, RW_STATUS_EDITED);
  g_assert_cmpfloat_with_epsilon (rw_line_length (line_of (map, 1)), 500, 1e-6);
  g_assert_cmpint (count_networks (map), ==, 1);
}

static void
test_a_moved_side_road_leaves_the_street_where_it_is (void)
{
  g_autoptr (RwMap) map = rw_map_new ();

  load_road (map, LINE (0, 0, 250, 0));
  load_road (map, LINE (250, 0, 500, 0));
  load_road (map, LINE (250, 0, 250, 200));
  g_assert_true (accept (map, suggest (map, RW_SUGGEST_MOVE, LINE (259, 3, 259, 200), 3), NULL));

  assert_near (rw_line_last (line_of (map, 1)), rw_point (259, 0), 1e-6);
  g_assert_cmpfloat_with_epsilon (
      rw_line_length (line_of (map, 1)) + rw_line_length (line_of (map, 2)), 500, 1e-6);
  g_assert_cmpint (count_networks (map), ==, 1);
}

static void
test_a_loop_stays_closed (void)
{
  for (int has_stem = 0; has_stem < 2; has_stem++) {
    g_autoptr (RwMap) map = rw_map_new ();
    load_road (map, LINE (0, 0, 40, -40, 80, 0, 40, 40, 0, 0));
    if (has_stem)
      load_road (map, LINE (0, 0, -400, 0));
    g_assert_true (accept (
        map, suggest (map, RW_SUGGEST_MOVE, LINE (6, 4, 46, -36, 86, 4, 46, 44, 4, 7), 1), NULL));
    assert_near (line_of (map, 1)->p[0], rw_line_last (line_of (map, 1)), 0);
    g_assert_cmpint (rw_line_find (line_of (map, 1), rw_point (86, 4)), >, 0);
    g_assert_cmpint (count_networks (map), ==, 1);
  }
}

static void
load_measured (RwMap *map, RwLine *line, const double *m)
{
  RwRoad *road = rw_road_new (line, RW_ORIGIN_SOURCE);

  road->m = g_memdup2 (m, line->n * sizeof *m);
  rw_map_put_road (map, road);
}

static void
test_moved_roads_keep_the_measures_of_their_ends (void)
{
  g_autoptr (RwMap) map = rw_map_new ();

  load_measured (map, LINE (0, 0, 200, 0, 400, 0), (double[]){ 1000, 1200, 1400 });
  load_measured (map, LINE (200, 0, 200, 50, 200, 100), (double[]){ 0, 70, 100 });
  g_assert_true (
      accept (map, suggest (map, RW_SUGGEST_MOVE, LINE (10, 8, 105, 8, 390, 8), 1), NULL));

  const double *street = rw_map_get_road (map, 1)->m, *side = rw_map_get_road (map, 2)->m;
  const double found[] = { street[0], street[1], street[2], street[3], side[0], side[1], side[2] },
               expected[] = { 1000, 1100, 1200, 1400, 0, 70, 100 };
  for (guint i = 0; i < G_N_ELEMENTS (found); i++)
    g_assert_cmpfloat_with_epsilon (found[i], expected[i], 1e-6);
}

static void
test_a_new_road_joins_without_a_hook (void)
{
  const double ends[][2] = { { 107, 7 }, { 97, -3 }, { 104, 0 } }; /* short, past, and hooked */

  for (guint i = 0; i < G_N_ELEMENTS (ends); i++) {
    g_autoptr (RwMap) map = rw_map_new ();
    load_road (map, LINE (0, 0, 500, 0));
    RwLine *line = i < 2 ? LINE (ends[i][0], ends[i][1], 110, 10, 180, 80)
                         : LINE (ends[i][0], ends[i][1], 104, 4, 180, 80);
    g_assert_true (accept (map, suggest (map, RW_SUGGEST_ADD, line, 1), NULL));
    assert_near (line_of (map, 2)->p[0], rw_point (100, 0), 1e-6);
    g_assert_cmpint (count_networks (map), ==, 1);
  }
}

static void
test_a_new_road_goes_on_from_a_dead_end (void)
{
  g_autoptr (RwMap) map = rw_map_new ();

  load_road (map, LINE (0, 0, 500, 0));
  g_assert_true (accept (map, suggest (map, RW_SUGGEST_ADD, LINE (491, 0, 600, 0), 1), NULL));
  assert_near (line_of (map, 2)->p[0], rw_point (500, 0), 0);
  g_assert_cmpint (rw_map_get_road (map, 1)->status, ==, RW_STATUS_UNCHANGED);
}

static void
test_a_new_road_completes_a_junction_that_was_never_noded (void)
{
  for (int past = -1; past <= 1; past++) {
    g_autoptr (RwMap) map = rw_map_new ();
    load_road (map, LINE (0, 0, 500 + 0.05 * past, 0));
    load_road (map, LINE (500, -300, 500, 300));
    g_assert_true (accept (map, suggest (map, RW_SUGGEST_ADD, LINE (500, 0, 600, 0), 2), NULL));
    g_assert_cmpint (rw_map_count (map, RW_STATUS_MOVED), ==, 0);
    g_assert_cmpint (count_networks (map), ==, 1);
    assert_no_more (count_faults (map), (Faults){ 0 });
  }
}

static void
test_closing_a_near_miss_is_no_move (void)
{
  g_autoptr (RwMap) map = rw_map_new ();
  gint64 near = load_road (map, LINE (50, 100, 50, 0.05)),
         far = load_road (map, LINE (80, 100, 80, 3));

  load_road (map, LINE (0, 0, 200, 0));
  rw_map_begin (map);
  g_assert_true (rw_join_end (map, near, 1, rw_point (50, 0), RW_STATUS_MOVED));
  g_assert_true (rw_join_end (map, far, 1, rw_point (80, 0), RW_STATUS_MOVED));
  commit (map);
  g_assert_cmpint (count_networks (map), ==, 1);
  g_assert_cmpint (rw_map_get_road (map, near)->status, ==, RW_STATUS_EDITED);
  g_assert_cmpint (rw_map_get_road (map, far)->status, ==, RW_STATUS_MOVED);
}

static void
test_an_old_end_beside_a_new_road_is_not_moved (void)
{
  const double tips[][4] = { { 200, 50, 103, 50 }, { 200, 50, 97, 50 }, { 103, 20, 103, 50 } };

  for (guint i = 0; i < G_N_ELEMENTS (tips); i++) { /* it heads for it, runs past it, or along it */
    g_autoptr (RwMap) map = rw_map_new ();
    load_road (map, LINE (0, 0, 500, 0));
    load_road (map, LINE (600, 20, tips[i][0], tips[i][1], tips[i][2], tips[i][3]));
    g_assert_true (accept (map, suggest (map, RW_SUGGEST_ADD, LINE (100, 0, 100, 120), 1), NULL));
    g_assert_cmpint (rw_map_get_road (map, 2)->status, ==,
                     i < 2 ? RW_STATUS_EDITED : RW_STATUS_UNCHANGED);
    assert_near (rw_line_last (line_of (map, 2)), rw_point (i < 2 ? 100 : 103, 50), 1e-6);
    g_assert_cmpint (count_networks (map), ==, 1);
  }
}

static void
test_a_near_miss_follows_a_road_that_only_bends (void)
{
  g_autoptr (RwMap) map = rw_map_new ();

  load_road (map, LINE (0, 0, 300, 0));
  load_road (map, LINE (300, 0, 600, 0));
  load_road (map, LINE (312, -0.1, 312, -60));
  g_assert_true (accept (map, suggest (map, RW_SUGGEST_MOVE, LINE (0, 8, 300, 8), 1), NULL));
  g_assert_cmpint (count_networks (map), ==, 1);
}

static void
test_a_new_road_joins_only_its_own_level (void)
{
  static const char *const fields[] = { "layer", "tunnel", "F_ZLEV", "T_ZLEV", NULL };
  static const char *const levels[][4] = {
    { "0" }, { "1" }, { NULL, "yes" }, { NULL, NULL, "1", "1" }
  };

  for (guint i = 0; i < G_N_ELEMENTS (levels); i++) {
    g_autoptr (RwMap) map = rw_map_new ();
    rw_map_set_schema (map, rw_schema_new (fields, NULL, NULL, NULL));
    load_road (map, LINE (0, 0, 500, 0));
    load_road (map, LINE (0, 50, 500, 50));
    for (int field = 0; field < 4; field++)
      rw_edit_set_value (map, 2, field, levels[i][field]);
    g_assert_true (accept (map, suggest (map, RW_SUGGEST_ADD, LINE (100, 0, 100, 90), 1), NULL));
    g_assert_true (accept (map, suggest (map, RW_SUGGEST_ADD, LINE (300, 0, 300, 48), 1), NULL));
    g_assert_cmpint (line_of (map, 2)->n, ==, i == 0 ? 4 : 2);
    assert_no_more (count_faults (map), (Faults){ 0 });
  }
}

static void
test_a_street_and_its_sidewalk_move_only_together (void)
{
  g_autoptr (RwMap) map = rw_map_new ();
  g_autoptr (GError) error = NULL;

  load_road (map, LINE (0, 0, 500, 0));
  load_road (map, LINE (0, 6, 500, 6));
  gint64 street =
      suggest (map, RW_SUGGEST_MOVE, LINE (0, 0, 100, 9, 200, 9, 300, -9, 400, -9, 500, 0), 1);
  suggest (map, RW_SUGGEST_MOVE, LINE (0, 6, 100, 15, 200, 15, 300, -3, 400, -3, 500, 6), 2);
  g_autofree char *before = describe_map (map);

  g_assert_false (accept (map, street, &error));
  g_assert_error (error, RW_FAULT_ERROR, RW_FAULT_CROSSING);
  g_autofree char *after = describe_map (map);
  g_assert_cmpstr (after, ==, before);

  rw_map_begin (map);
  g_assert_true (rw_review_accept_anyway (map, street, NULL));
  g_assert_cmpint (count_faults (map).of[RW_FAULT_CROSSING], ==, 2);
  rw_map_abandon (map);

  g_assert_cmpint (accept_all (map), ==, 2);
  assert_no_more (count_faults (map), (Faults){ 0 });
}

static void
test_a_road_that_leaves_the_sheet_is_no_island (void)
{
  g_autoptr (RwMap) map = rw_map_new ();

  load_road (map, LINE (0, 0, 600, 0));
  load_road (map, LINE (0, 100, 600, 150));
  load_road (map, LINE (0, 300, 80, 300));
  load_road (map, LINE (400, 300, 400, 390));
  load_road (map, LINE (200, 250, 280, 250));
  g_assert_cmpint (count_faults (map).of[RW_FAULT_ISLAND], ==, 3);
  rw_map_set_edges (map, (RwEdges){ rw_map_find_clip (map), RW_BOX_ALL });
  g_assert_cmpint (count_faults (map).of[RW_FAULT_ISLAND], ==, 2);
  rw_map_set_edges (map, (RwEdges){ rw_map_find_clip (map), (RwBox){ -100, -100, 700, 400 } });
  g_assert_cmpint (count_faults (map).of[RW_FAULT_ISLAND], ==, 1);
}

enum {
  SIDE = 7, /* junctions */
  BLOCK_M = 70
};

static RwPoint
jitter (RwRandom *random, RwPoint point, double reach)
{
  return rw_add (point, rw_point (rw_random_range (random, -reach, reach),
                                  rw_random_range (random, -reach, reach)));
}

/* Takes @line. */
static RwLine *
bend (RwRandom *random, RwLine *line, double reach)
{
  RwLine *bent = rw_line_resample (line, rw_random_range (random, 8, 60));

  for (int i = 1; i < bent->n - 1; i++)
    bent->p[i] = jitter (random, bent->p[i], reach);
  rw_line_free (line);
  return bent;
}

/* A grid with streets missing, with sidewalks and stubs, and in places not noded. */
static RwMap *
new_town (RwRandom *random)
{
  RwMap *map = rw_map_new ();
  RwPoint nodes[SIDE * SIDE];

  for (int i = 0; i < SIDE * SIDE; i++)
    nodes[i] = jitter (random, rw_scale (rw_point (i % SIDE, i / SIDE % SIDE), BLOCK_M), 15);
  for (int i = 0; i < 2 * SIDE * SIDE; i++) {
    int from = i / 2, to = from + (i % 2 ? SIDE : 1);
    if (to >= SIDE * SIDE || (i % 2 == 0 && to % SIDE == 0) || rw_random_below (random, 5) == 0)
      continue;
    RwPoint ends[] = { nodes[from],
                       rw_random_below (random, 10) ? nodes[to] : jitter (random, nodes[to], 2) };
    const RwLine *street =
        line_of (map, load_road (map, bend (random, rw_line_new_from (ends, 2), 1.5)));
    RwPoint aside = rw_left (rw_towards (ends[0], ends[1])), middle = street->p[street->n / 2];
    RwPoint sidewalk[] = { rw_step (rw_mix (ends[0], ends[1], 0.2), aside, 7),
                           rw_step (rw_mix (ends[0], ends[1], 0.8), aside, 7) };
    RwPoint stub[] = { middle, rw_step (middle, aside, -rw_random_range (random, 6, 30)) };
    int extra = rw_random_below (random, 6);
    if (extra < 2)
      load_road (map, rw_line_new_from (extra ? sidewalk : stub, 2));
  }
  return map;
}

static void
suggest_at_random (RwMap *map, RwRandom *random)
{
  gint64 id = 1 + rw_random_below (random, rw_map_count_standing (map));
  const RwLine *road = line_of (map, id);
  RwPoint start =
      jitter (random, rw_line_at (road, rw_random_range (random, 0, rw_line_length (road))), 4);
  RwLine *line = rw_line_copy (road);

  switch (rw_random_below (random, 5)) {
  case 0:
    suggest (map, RW_SUGGEST_REMOVE, line, id);
    break;
  case 1:
  case 2:
    rw_line_translate (line, jitter (random, rw_point (0, 0), 10));
    suggest (map, RW_SUGGEST_MOVE, bend (random, line, 1), id);
    break;
  default:
    rw_line_free (line);
    suggest (
        map, RW_SUGGEST_ADD,
        bend (random, rw_line_new_from ((RwPoint[]){ start, jitter (random, start, 90) }, 2), 2),
        id);
  }
}

static void
test_no_order_adds_a_finding (void)
{
  enum {
    SUGGESTIONS = 25
  };
  int towns = g_test_thorough () ? 1500 : 24, accepted = 0;

  for (int seed = 0; seed < towns; seed++) {
    RwRandom random = rw_random_new (seed, 0);
    g_autoptr (RwMap) map = new_town (&random);
    for (int i = 0; i < SUGGESTIONS; i++)
      suggest_at_random (map, &random);
    g_autofree char *first = describe_map (map);
    Faults before = count_faults (map);

    for (int step = 0; step <= SUGGESTIONS; step++) {
      if (step == SUGGESTIONS)
        accept_all (map);
      else if (seed % 3 == 0 || !accept (map, 1 + rw_random_below (&random, SUGGESTIONS), NULL))
        continue;
      Faults after = count_faults (map);
      assert_no_more (after, before);
      before = after;
    }

    g_autoptr (GPtrArray) done = rw_review_get_decided (map, RW_DECISION_ACCEPTED);
    accepted += (int) done->len;
    while (rw_map_get_undo_label (map))
      g_assert_true (rw_map_undo (map, NULL));
    g_autofree char *undone = describe_map (map);
    g_assert_cmpstr (undone, ==, first);
  }
  g_test_message ("%d of %d accepted", accepted, towns * SUGGESTIONS);
  g_assert_cmpint (accepted, >, towns * SUGGESTIONS * 2 / 3); /* it does not merely refuse */
}

/* Whether any two roads that were joined in @before are still. */
static void
assert_still_joined (const RwMap *before, const RwMap *after)
{
  g_autoptr (GPtrArray) roads = rw_map_get_roads (before, RW_BOX_ALL);

  for (guint i = 0; i < 2 * roads->len; i++) {
    const RwRoad *road = roads->pdata[i / 2];
    g_autoptr (GPtrArray) joined =
        rw_map_get_roads_at (before, rw_line_end (road->line, (int) i % 2));
    for (guint k = 0; k < joined->len; k++)
      g_assert_cmpint (rw_line_find (line_of (after, ((const RwRoad *) joined->pdata[k])->id),
                                     rw_line_end (line_of (after, road->id), (int) i % 2)),
                       >=, 0);
  }
}

static void
test_no_move_parts_a_junction (void)
{
  for (int seed = 0; seed < (g_test_thorough () ? 1500 : 24); seed++) {
    RwRandom random = rw_random_new (seed, 1);
    g_autoptr (RwMap) map = new_town (&random);
    for (int i = 0; i < 40; i++)
      suggest_at_random (map, &random);

    g_autoptr (RwMap) before = rw_map_snapshot (map, RW_BOX_ALL);
    for (gint64 id = 1; id <= 40; id++)
      if (rw_map_get_suggestion (map, id)->kind != RW_SUGGEST_MOVE)
        rw_map_drop (map, RW_ITEM_SUGGESTION, id);
    accept_all (map);
    assert_still_joined (before, map);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/accept/side-roads-slide-along-their-own-lines",
                   test_side_roads_slide_along_their_own_lines);
  g_test_add_func ("/accept/a-moved-side-road-leaves-the-street-where-it-is",
                   test_a_moved_side_road_leaves_the_street_where_it_is);
  g_test_add_func ("/accept/a-loop-stays-closed", test_a_loop_stays_closed);
  g_test_add_func ("/accept/moved-roads-keep-the-measures-of-their-ends",
                   test_moved_roads_keep_the_measures_of_their_ends);
  g_test_add_func ("/accept/a-new-road-joins-without-a-hook", test_a_new_road_joins_without_a_hook);
  g_test_add_func ("/accept/a-new-road-goes-on-from-a-dead-end",
                   test_a_new_road_goes_on_from_a_dead_end);
  g_test_add_func ("/accept/a-new-road-completes-a-junction-that-was-never-noded",
                   test_a_new_road_completes_a_junction_that_was_never_noded);
  g_test_add_func ("/accept/closing-a-near-miss-is-no-move", test_closing_a_near_miss_is_no_move);
  g_test_add_func ("/accept/an-old-end-beside-a-new-road-is-not-moved",
                   test_an_old_end_beside_a_new_road_is_not_moved);
  g_test_add_func ("/accept/a-near-miss-follows-a-road-that-only-bends",
                   test_a_near_miss_follows_a_road_that_only_bends);
  g_test_add_func ("/accept/a-new-road-joins-only-its-own-level",
                   test_a_new_road_joins_only_its_own_level);
  g_test_add_func ("/accept/a-street-and-its-sidewalk-move-only-together",
                   test_a_street_and_its_sidewalk_move_only_together);
  g_test_add_func ("/accept/a-road-that-leaves-the-sheet-is-no-island",
                   test_a_road_that_leaves_the_sheet_is_no_island);
  g_test_add_func ("/accept/no-order-adds-a-finding", test_no_order_adds_a_finding);
  g_test_add_func ("/accept/no-move-parts-a-junction", test_no_move_parts_a_junction);
  return g_test_run ();
}
