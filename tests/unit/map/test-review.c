/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "edits/rw-edits.h"
#include "suggestions/rw-partial.h"
#include "suggestions/rw-review.h"
#include "support.h"

static RwMap *
new_map (void)
{
  RwMap *map = rw_map_new ();
  load_road (map, LINE (0, 0, 100, 0, 200, 0, 300, 0));
  load_road (map, LINE (100, 0, 100, 150));
  load_road (map, LINE (200, 0, 200, -90));
  return map;
}

static void
suggest (GPtrArray *all, RwSuggestionKind kind, RwLine *line, gint64 road, double confidence)
{
  RwSuggestion *suggestion = rw_suggestion_new (kind, line, confidence);
  *(kind == RW_SUGGEST_ADD ? &suggestion->joins[0] : &suggestion->road) = road;
  g_ptr_array_add (all, suggestion);
}

/* Two roads move with their junction, one goes, and new ones hang on a moved one and on
 * each other. */
static GPtrArray *
new_suggestions (void)
{
  GPtrArray *all = rw_suggestions_new ();
  suggest (all, RW_SUGGEST_MOVE, LINE (0, 0, 108, 9, 200, 9, 300, 0), 1, 0.95);
  suggest (all, RW_SUGGEST_MOVE, LINE (108, 9, 109, 150), 2, 0.9);
  suggest (all, RW_SUGGEST_REMOVE, LINE (200, 0, 200, -90), 3, 0.8);
  suggest (all, RW_SUGGEST_ADD, LINE (108.5, 79.5, 220, 90), 2, 0.7);
  suggest (all, RW_SUGGEST_ADD, LINE (220, 90, 260, 170), 0, 0.6);
  suggest (all, RW_SUGGEST_ADD, LINE (220, 90, 290, 60), 0, 0.4);
  return all;
}

static int
offer (RwMap *map, const GPtrArray *suggestions, const RwMap *basis)
{
  rw_map_begin (map);
  rw_review_clear (map, RW_BOX_ALL);
  int offered = rw_review_offer (map, suggestions, basis);
  g_assert_true (rw_map_commit (map, NULL, NULL));
  return offered;
}

static gboolean
decide (RwMap *map, gint64 id, RwDecision decision)
{
  rw_map_begin (map);
  gboolean done = rw_review_decide (map, id, decision, NULL);
  commit (map);
  return done;
}

static void
test_any_order_gives_one_network (void)
{
  g_autoptr (GPtrArray) suggestions = new_suggestions ();
  RwRandom random = rw_random_new (1, 0);

  for (int round = 0; round < 300; round++) {
    g_autoptr (RwMap) map = new_map ();
    /* One that would be an island waits for the one that leads to it. */
    for (int left = offer (map, suggestions, map), tries = 0; left > 0; tries++) {
      g_autoptr (GPtrArray) open = rw_review_get_open (map);
      g_assert_cmpint (tries, <, 200);
      left -=
          decide (map, ((const RwSuggestion *) open->pdata[rw_random_below (&random, left)])->id,
                  RW_DECISION_ACCEPTED);
    }
    g_assert_cmpint (count_networks (map), ==, 1);
    g_assert_cmpint (rw_map_count (map, RW_STATUS_ADDED), ==, 3);
    g_assert_cmpint (rw_map_count (map, RW_STATUS_REMOVED), ==, 1);
  }
}

static void
test_removal_leaves_shared_vertices (void)
{
  g_autoptr (RwMap) map = new_map ();
  g_autoptr (GPtrArray) suggestions = new_suggestions ();
  const RwRoad *main_road = rw_map_get_road (map, 1);

  offer (map, suggestions, map);
  decide (map, 3, RW_DECISION_ACCEPTED);
  g_assert_cmpint (rw_map_get_road (map, 3)->status, ==, RW_STATUS_REMOVED);
  g_assert_true (rw_map_get_road (map, 1) == main_road);
}

static void
test_dismissed_does_not_come_back (void)
{
  g_autoptr (RwMap) map = new_map ();
  g_autoptr (GPtrArray) suggestions = new_suggestions ();

  offer (map, suggestions, map);
  decide (map, 3, RW_DECISION_DISMISSED);
  decide (map, 5, RW_DECISION_DISMISSED);
  rw_line_translate (((RwSuggestion *) suggestions->pdata[4])->line, rw_point (1.5, -1));
  g_assert_cmpint (offer (map, suggestions, map), ==, 4);
}

static void
test_an_edited_suggestion_outlasts_the_next_run (void)
{
  g_autoptr (RwMap) map = new_map ();
  g_autoptr (GPtrArray) suggestions = new_suggestions ();

  offer (map, suggestions, map);
  rw_map_begin (map);
  rw_review_reshape (map, 2, LINE (108, 9, 112, 80, 109, 150));
  commit (map);
  g_assert_cmpint (offer (map, suggestions, map), ==, 5);
  g_assert_cmpint (rw_map_get_suggestion (map, 2)->line->n, ==, 3);
}

static void
test_accepting_all_is_one_step (void)
{
  g_autoptr (RwMap) map = new_map ();
  g_autoptr (GPtrArray) suggestions = new_suggestions ();

  offer (map, suggestions, map);
  g_autofree char *before = describe_map (map);
  g_autoptr (GPtrArray) open = rw_review_get_open (map);
  rw_map_begin (map);
  g_assert_cmpint (rw_review_accept_all (map, open, 0.7, NULL), ==, 4);
  commit (map);
  g_assert_true (rw_map_undo (map, NULL));
  g_autofree char *after = describe_map (map);
  g_assert_cmpstr (after, ==, before);
}

static void
test_a_road_edited_meanwhile_gets_no_suggestion (void)
{
  g_autoptr (RwMap) map = new_map ();
  g_autoptr (RwMap) basis = rw_map_snapshot (map, RW_BOX_ALL);
  g_autoptr (GPtrArray) suggestions = new_suggestions ();

  rw_map_begin (map);
  rw_edit_move_vertex (map, rw_point (200, -90), rw_point (215, -90));
  commit (map);
  g_assert_cmpint (offer (map, suggestions, basis), ==, 5);
}

static void
test_a_shift_moves_the_map_or_the_imagery (void)
{
  for (int imagery = 0; imagery < 2; imagery++) {
    g_autoptr (RwMap) map = new_map ();
    g_autoptr (GPtrArray) suggestions = rw_suggestions_new ();
    suggest (suggestions, RW_SUGGEST_SHIFT, LINE (0, 0, 8, -6), 0, 0.9);
    suggest (suggestions, RW_SUGGEST_ADD, LINE (58, -6, 58, -100), 1, 0.95);
    offer (map, suggestions, map);

    g_assert_false (decide (map, 2, RW_DECISION_ACCEPTED));
    g_assert_true (decide (map, 1, imagery ? RW_DECISION_IMAGERY_MOVED : RW_DECISION_ACCEPTED));
    g_assert_true (decide (map, 2, RW_DECISION_ACCEPTED));
    assert_near (rw_map_get_road (map, 1)->line->p[0], imagery ? rw_point (0, 0) : rw_point (8, -6),
                 0);
    assert_near (rw_review_get_imagery_shift (map), imagery ? rw_point (-8, 6) : rw_point (0, 0),
                 0);
    assert_near (rw_line_last (rw_map_get_road (map, 4)->line),
                 imagery ? rw_point (50, -94) : rw_point (58, -100), 0);
    g_assert_cmpint (count_networks (map), ==, 1);
  }
}

static void
test_a_correction_does_not_come_back (void)
{
  for (int accepted = 0; accepted < 2; accepted++) {
    g_autoptr (RwMap) map = new_map ();
    g_autoptr (GPtrArray) suggestions = rw_suggestions_new ();
    suggest (suggestions, RW_SUGGEST_ADD, LINE (250, 0, 250, 90), 1, 0.7);
    suggest (suggestions, RW_SUGGEST_MOVE, LINE (100, 0, 109, 150), 2, 0.9);
    offer (map, suggestions, map);

    rw_map_begin (map);
    rw_review_reshape (map, 1, LINE (250, 0, 270, 90));
    rw_review_reshape (map, 1, LINE (265, 0, 270, 90));
    rw_review_reshape (map, 2, LINE (100, 0, 120, 150));
    commit (map);
    for (gint64 id = 1; accepted && id <= 2; id++)
      g_assert_true (decide (map, id, RW_DECISION_ACCEPTED));
    g_assert_cmpint (offer (map, suggestions, map), ==, 0);
  }
}

static void
test_a_flag_outlasts_the_next_run_until_it_is_reopened (void)
{
  g_autoptr (RwMap) map = new_map ();
  g_autoptr (GPtrArray) suggestions = new_suggestions ();

  offer (map, suggestions, map);
  rw_map_begin (map);
  g_assert_true (rw_review_flag (map, 3, "Ask the farmer", NULL));
  commit (map);
  g_assert_cmpint (offer (map, suggestions, map), ==, 5);
  g_assert_cmpstr (rw_map_get_suggestion (map, 3)->note, ==, "Ask the farmer");

  rw_map_begin (map);
  g_assert_true (rw_review_reopen (map, 3, NULL));
  commit (map);
  g_assert_true (decide (map, 3, RW_DECISION_ACCEPTED));
  g_assert_cmpint (rw_map_count (map, RW_STATUS_REMOVED), ==, 1);
  g_assert_false (rw_review_reopen (map, 3, NULL));
}

static gint64
get_first_open (const RwMap *map)
{
  g_autoptr (GPtrArray) open = rw_review_get_open (map);
  return ((const RwSuggestion *) open->pdata[0])->id;
}

static void
test_after_five_dismissed_car_parks_the_sixth_sinks (void)
{
  g_autoptr (RwMap) map = new_map ();

  for (int i = 1; i <= 7; i++) {
    RwSuggestion *one =
        rw_suggestion_new (RW_SUGGEST_ADD, LINE (30 * i, 0, 30 * i, 40), i < 7 ? 0.9 : 0.5);
    one->traits[0] = i < 7 ? 3 + 0.1F * (float) i : 0.5F;
    rw_map_put_suggestion (map, one);
  }
  decide (map, 1, RW_DECISION_DISMISSED);
  g_assert_cmpint (get_first_open (map), !=, 7); /* one is not yet a rule */
  for (gint64 id = 2; id <= 5; id++)
    decide (map, id, RW_DECISION_DISMISSED);
  g_assert_cmpint (get_first_open (map), ==, 7);
  g_assert_cmpfloat (rw_map_get_suggestion (map, 6)->confidence, ==, 0.9);
}

static void
accept_stretch (RwMap *map, gint64 id, RwPoint a, RwPoint b)
{
  rw_map_begin (map);
  g_assert_true (rw_partial_take_stretch (map, id, a, b, NULL));
  g_assert_true (rw_review_decide (map, id, RW_DECISION_ACCEPTED, NULL));
  commit (map);
}

static void
test_a_stretch_can_be_accepted_alone (void)
{
  g_autoptr (RwMap) map = new_map ();
  g_autoptr (GPtrArray) suggestions = rw_suggestions_new ();

  suggest (suggestions, RW_SUGGEST_ADD, LINE (250, 0, 250, 90), 1, 0.7);
  suggest (suggestions, RW_SUGGEST_MOVE, LINE (100, 0, 108, 30, 108, 150), 2, 0.9);
  suggest (suggestions, RW_SUGGEST_REMOVE, LINE (200, 0, 200, -90), 3, 0.8);
  offer (map, suggestions, map);

  accept_stretch (map, 1, rw_point (252, 60), rw_point (250, 2));
  g_assert_cmpfloat (rw_line_length (rw_map_get_road (map, 4)->line), ==, 60);
  accept_stretch (map, 2, rw_point (108, 100), rw_point (108, 150));
  g_assert_cmpfloat (rw_line_nearest (rw_map_get_road (map, 2)->line, rw_point (100, 70)).distance,
                     <, 1e-9);
  assert_near (rw_line_last (rw_map_get_road (map, 2)->line), rw_point (108, 150), 0);
  accept_stretch (map, 3, rw_point (200, -50), rw_point (200, -90));
  assert_near (rw_line_last (rw_map_get_road (map, 3)->line), rw_point (200, -50), 1e-9);
  g_assert_cmpint (rw_map_count (map, RW_STATUS_REMOVED), ==, 1);

  g_autoptr (GPtrArray) rest = rw_review_get_open (map);
  g_assert_cmpuint (rest->len, ==, 3);
}

static void
test_a_part_can_be_accepted_alone (void)
{
  g_autoptr (RwMap) map = new_map ();
  g_autoptr (GPtrArray) parts = new_suggestions ();
  gint64 id = rw_map_put_suggestion (map, rw_suggestion_new_compound (parts));

  rw_map_begin (map);
  rw_partial_take_part (map, id, 2);
  g_assert_true (rw_review_decide (map, id, RW_DECISION_ACCEPTED, NULL));
  commit (map);
  g_assert_cmpint (rw_map_count (map, RW_STATUS_REMOVED), ==, 1);
  g_assert_cmpint (rw_map_count (map, RW_STATUS_UNCHANGED), ==, 2);
  g_assert_cmpuint (rw_map_get_suggestion (map, get_first_open (map))->parts->len, ==, 5);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/review/any-order-gives-one-network", test_any_order_gives_one_network);
  g_test_add_func ("/review/removal-leaves-shared-vertices", test_removal_leaves_shared_vertices);
  g_test_add_func ("/review/dismissed-does-not-come-back", test_dismissed_does_not_come_back);
  g_test_add_func ("/review/an-edited-suggestion-outlasts-the-next-run",
                   test_an_edited_suggestion_outlasts_the_next_run);
  g_test_add_func ("/review/accepting-all-is-one-step", test_accepting_all_is_one_step);
  g_test_add_func ("/review/a-road-edited-meanwhile-gets-no-suggestion",
                   test_a_road_edited_meanwhile_gets_no_suggestion);
  g_test_add_func ("/review/a-shift-moves-the-map-or-the-imagery",
                   test_a_shift_moves_the_map_or_the_imagery);
  g_test_add_func ("/review/a-correction-does-not-come-back", test_a_correction_does_not_come_back);
  g_test_add_func ("/review/a-flag-outlasts-the-next-run-until-it-is-reopened",
                   test_a_flag_outlasts_the_next_run_until_it_is_reopened);
  g_test_add_func ("/review/after-five-dismissed-car-parks-the-sixth-sinks",
                   test_after_five_dismissed_car_parks_the_sixth_sinks);
  g_test_add_func ("/review/a-stretch-can-be-accepted-alone", test_a_stretch_can_be_accepted_alone);
  g_test_add_func ("/review/a-part-can-be-accepted-alone", test_a_part_can_be_accepted_alone);
  return g_test_run ();
}
