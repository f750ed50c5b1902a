/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "edits/rw-edits.h"
#include "suggestions/rw-review.h"
#include "support.h"

/* A T-junction's stem goes, its bar moves, and a new road joins the bar. */
static RwSuggestion *
new_rebuild (void)
{
  g_autoptr (GPtrArray) parts = rw_suggestions_new ();
  RwSuggestion *gone = rw_suggestion_new (RW_SUGGEST_REMOVE, LINE (100, 0, 100, 500), 0.5);
  RwSuggestion *moved = rw_suggestion_new (RW_SUGGEST_MOVE, LINE (0, 0, 100, 8, 450, 0), 0.9);
  RwSuggestion *added = rw_suggestion_new (RW_SUGGEST_ADD, LINE (100, 8, 160, 90), 0.7);

  gone->road = 2;
  moved->road = added->joins[0] = 1;
  moved->traits[3] = 0.25F;
  added->way = RW_WAY_TRACK;
  rw_suggestion_set_reason (moved, "One line,\nnot two");
  rw_suggestion_add_value (added, "NAME", "Mill Lane");
  rw_suggestion_add_value (added, "surface", "\"gravel\"");
  g_ptr_array_add (parts, gone);
  g_ptr_array_add (parts, moved);
  g_ptr_array_add (parts, added);
  return rw_suggestion_new_compound (parts);
}

static RwMap *
new_map (void)
{
  RwMap *map = rw_map_new ();

  rw_map_set_schema (map, rw_schema_new ((const char *const[]){ "name", NULL }, NULL, NULL, NULL));
  load_road (map, LINE (0, 0, 100, 0, 450, 0));
  load_road (map, LINE (100, 0, 100, 500));
  return map;
}

static void
test_a_compound_is_one_decision (void)
{
  g_autoptr (RwMap) map = new_map ();
  gint64 id = rw_map_put_suggestion (map, new_rebuild ());
  g_autofree char *before = describe_map (map);

  g_assert_cmpint (rw_map_get_suggestion (map, id)->kind, ==, RW_SUGGEST_REBUILD);
  rw_map_begin (map);
  g_assert_true (rw_review_decide (map, id, RW_DECISION_ACCEPTED, NULL));
  commit (map);

  const RwRoad *added = rw_map_get_road (map, 3);
  g_assert_cmpint (rw_map_get_road (map, 1)->status, ==, RW_STATUS_MOVED);
  g_assert_cmpint (rw_map_get_road (map, 2)->status, ==, RW_STATUS_REMOVED);
  g_assert_cmpint (count_networks (map), ==, 1);
  g_assert_cmpint (added->way, ==, RW_WAY_TRACK);
  g_assert_cmpstr (rw_road_get_value (added, 0), ==, "Mill Lane");
  g_assert_cmpstr (added->other_tags, ==, "\"surface\"=>\"\\\"gravel\\\"\"");

  g_assert_true (rw_map_undo (map, NULL));
  g_autofree char *after = describe_map (map);
  g_assert_cmpstr (after, ==, before);
}

static void
test_a_compound_is_applied_whole_or_not_at_all (void)
{
  g_autoptr (RwMap) map = new_map ();
  gint64 id = rw_map_put_suggestion (map, new_rebuild ());

  rw_map_drop (map, RW_ITEM_ROAD, 2);
  g_autofree char *before = describe_map (map);
  rw_map_begin (map);
  g_assert_false (rw_review_decide (map, id, RW_DECISION_ACCEPTED, NULL));
  commit (map);
  g_autofree char *after = describe_map (map);
  g_assert_cmpstr (after, ==, before);
}

static void
test_a_variant_keeps_everything (void)
{
  g_autoptr (RwSuggestion) suggestion = new_rebuild ();
  g_autoptr (GVariant) variant = g_variant_ref_sink (rw_suggestion_to_variant (suggestion));
  g_autoptr (RwSuggestion) copy = rw_suggestion_from_variant (variant);
  g_autoptr (GVariant) again = g_variant_ref_sink (rw_suggestion_to_variant (copy));

  g_assert_true (g_variant_equal (variant, again));
  g_assert_cmpstr (copy->reason, ==, "One line, not two");
  g_assert_cmpfloat (copy->traits[3], ==, 0.25F);
  g_assert_cmpuint (rw_suggestion_count_parts (copy), ==, 3);
  g_assert_cmpstr (rw_suggestion_get_part (copy, 2)->values[1], ==, "Mill Lane");
}

static void
judge (RwMap *map, RwVerdict verdict, RwCause cause, const char *label)
{
  rw_map_begin (map);
  rw_map_record_verdicts (map, (RwJudgement[]){ { 1, verdict, cause }, { 99, verdict, cause } }, 2);
  g_assert_true (rw_map_commit (map, label, NULL));
}

static void
test_verdicts_and_undo (void)
{
  g_autoptr (RwMap) map = new_map ();

  judge (map, RW_VERDICT_HIDDEN, RW_CAUSE_CANOPY, "Revise");
  g_assert_cmpint (rw_map_get_road (map, 1)->cause, ==, RW_CAUSE_CANOPY);
  g_assert_cmpint (rw_map_get_road (map, 1)->status, ==, RW_STATUS_UNCHANGED);
  g_assert_true (rw_map_undo (map, NULL));
  g_assert_cmpint (rw_map_get_road (map, 1)->verdict, ==, RW_VERDICT_NONE);

  rw_map_begin (map);
  rw_edit_set_width (map, 1, 6);
  commit (map);
  judge (map, RW_VERDICT_CONFIRMED, RW_CAUSE_NONE, NULL);
  g_assert_true (rw_map_undo (map, NULL));
  g_assert_cmpfloat (rw_map_get_road (map, 1)->width, ==, 0);
  g_assert_cmpint (rw_map_get_road (map, 1)->verdict, ==, RW_VERDICT_CONFIRMED);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/suggestion/a-compound-is-one-decision", test_a_compound_is_one_decision);
  g_test_add_func ("/suggestion/a-compound-is-applied-whole-or-not-at-all",
                   test_a_compound_is_applied_whole_or_not_at_all);
  g_test_add_func ("/suggestion/a-variant-keeps-everything", test_a_variant_keeps_everything);
  g_test_add_func ("/suggestion/verdicts-and-undo", test_verdicts_and_undo);
  return g_test_run ();
}
