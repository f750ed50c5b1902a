/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "edits/rw-combine.h"
#include "edits/rw-edits.h"
#include "support.h"

/* Takes @line. @values has commas between them, and an empty one is a null. */
static void
load (RwMap *map, RwLine *line, const char *values)
{
  RwRoad *road = rw_road_new (line, RW_ORIGIN_SOURCE);
  g_auto (GStrv) each = g_strsplit (values, ",", -1);

  road->source = rw_map_get_last_id (map) + 1;
  road->values = g_ptr_array_new_with_free_func (g_free);
  for (int i = 0; each[i]; i++)
    g_ptr_array_add (road->values, *each[i] ? g_strdup (each[i]) : NULL);
  rw_map_put_road (map, road);
}

static void
name_fields (RwMap *map, const char *fields)
{
  g_auto (GStrv) names = g_strsplit (fields, ",", -1);
  g_autoptr (GPtrArray) roads = rw_map_get_roads (map, RW_BOX_ALL);
  RwSchema *schema = rw_schema_new ((const char *const *) names, NULL, NULL, NULL);

  rw_schema_learn (schema, roads);
  rw_map_set_schema (map, schema);
}

static void
assert_values (const RwMap *map, gint64 id, const char *expected)
{
  g_autoptr (GString) found = g_string_new (NULL);

  for (int i = 0; i < rw_schema_count_fields (rw_map_get_schema (map)); i++) {
    const char *value = rw_road_get_value (rw_map_get_road (map, id), i);
    g_string_append_printf (found, "%s%s", i ? "," : "", value ? value : "");
  }
  g_assert_cmpstr (found->str, ==, expected);
}

static void
test_split_follows_the_policies_and_combine_undoes_it (void)
{
  static const char whole[] = "Mill Lane,a1,7,1,39,40,2,11,12,2,3,100,8";
  g_autoptr (RwMap) map = rw_map_new ();

  load (map, LINE (0, 0, 100, 0), whole);
  load (map, LINE (0, 90, 50, 90), "Mill Lane,a2,7,,,,,,,,,50,");
  name_fields (map, "name,GlobalID,Street_ID,L_From,L_To,R_From,R_To,FromNode,ToNode,from_km,to_km,"
                    "Shape_Leng,minutes");
  rw_map_begin (map);
  gint64 tail = rw_edit_split (map, 1, rw_point (25, 0));
  assert_values (map, 1, "Mill Lane,a1,7,1,9,40,32,11,,2,2.25,25,2");
  assert_values (map, tail, "Mill Lane,,7,11,39,30,2,,12,2.25,3,75,6");

  g_autoptr (GPtrArray) halves = rw_map_get_roads (map, (RwBox){ 0, 0, 100, 1 });
  g_assert_cmpint (rw_combine (map, halves, NULL, NULL), ==, 1);
  commit (map);
  assert_values (map, 1, whole);
  g_assert_cmpint (rw_map_count (map, RW_STATUS_REMOVED), ==, 0);
}

static void
test_stored_lengths_follow_every_edit (void)
{
  g_autoptr (RwMap) map = rw_map_new ();

  load (map, LINE (0, 0, 100, 0), "328.08,0.0013,100");
  name_fields (map, "LENGTH,Shape_Length,to_m"); /* in feet, in degrees, and no length */
  rw_map_begin (map);
  rw_edit_move_vertex (map, rw_point (100, 0), rw_point (200, 0));
  gint64 added = rw_edit_add_road (map, rw_road_new (LINE (0, 0, 0, 30.48), RW_ORIGIN_HAND));
  commit (map);
  assert_values (map, 1, "656.168,0.0026,100");
  assert_values (map, added, "100,,");
  g_assert_true (rw_map_undo (map, NULL));
  assert_values (map, 1, "328.08,0.0013,100");
}

static void
test_a_reversed_road_says_the_same (void)
{
  static const char before[] = "yes,1,9,2,8,02141,02139,left,F,\"lanes:forward\"=>\"2\"";
  g_autoptr (RwMap) map = rw_map_new ();
  g_autoptr (GError) error = NULL;

  load (map, LINE (0, 0, 100, 0), before);
  load (map, LINE (0, 9, 100, 9), "Tuesdays");
  name_fields (map, "oneway,LFROMADD,LTOADD,RFROMADD,RTOADD,ZIPL,ZIPR,sidewalk,class,other_tags");
  rw_map_begin (map);
  g_assert_true (rw_edit_reverse (map, 1, NULL));
  assert_near (rw_map_get_road (map, 1)->line->p[0], rw_point (100, 0), 0);
  assert_values (map, 1, "-1,8,2,9,1,02139,02141,right,F,\"lanes:backward\"=>\"2\"");
  g_assert_true (rw_edit_reverse (map, 1, NULL));
  assert_values (map, 1, before);
  g_assert_false (rw_edit_reverse (map, 2, &error));
  g_assert_nonnull (strstr (error->message, "Tuesdays"));
  commit (map);
}

static void
test_combine_asks_where_roads_differ (void)
{
  g_autoptr (RwMap) map = rw_map_new ();

  load (map, LINE (0, 0, 100, 0), "1,High Street,yes,,1,9");
  load (map, LINE (200, 0, 100, 0), "2,High Street,yes,yes,19,11"); /* one way against the first */
  rw_map_put_road (map, rw_road_new (LINE (200, 0, 250, 0), RW_ORIGIN_HAND));
  name_fields (map, "id,name,oneway,bridge,from_addr,to_addr");

  g_autoptr (GPtrArray) roads = rw_map_get_roads (map, RW_BOX_ALL);
  g_autoptr (GPtrArray) conflicts = rw_combine_list_conflicts (map, roads, NULL);
  g_assert_cmpuint (conflicts->len, ==, 2);
  RwConflict *one_way = conflicts->pdata[0];
  g_assert_cmpstr (one_way->values->pdata[1], ==, "-1");
  g_assert_cmpstr (((RwConflict *) conflicts->pdata[1])->name, ==, "bridge");

  rw_map_begin (map);
  g_assert_cmpint (rw_combine (map, roads, NULL, NULL), ==, 0);
  one_way->chosen = 1;
  g_assert_cmpint (rw_combine (map, roads, conflicts, NULL), ==, 1);
  commit (map);
  assert_values (map, 1, "1,High Street,-1,,1,19");
  g_assert_cmpfloat (rw_line_length (rw_map_get_road (map, 1)->line), ==, 250);
  g_assert_cmpint (rw_map_get_road (map, 2)->status, ==, RW_STATUS_REMOVED);
  assert_values (map, 2, "2,High Street,yes,yes,19,11");
}

static void
test_combine_respects_measures (void)
{
  const double second[][2] = { { 600, 500 }, { 0, 100 } }; /* it is drawn the other way */
  const double expected[] = { 400, 500, 600 };

  for (guint i = 0; i < 2; i++) {
    g_autoptr (RwMap) map = rw_map_new ();
    load (map, LINE (0, 0, 100, 0), "");
    load (map, LINE (200, 0, 100, 0), "");
    rw_map_get_road (map, 1)->m = g_memdup2 (expected, 2 * sizeof (double));
    rw_map_get_road (map, 2)->m = g_memdup2 (second[i], sizeof second[i]);

    g_autoptr (GPtrArray) roads = rw_map_get_roads (map, RW_BOX_ALL);
    g_autoptr (GPtrArray) conflicts = rw_combine_list_conflicts (map, roads, NULL);
    g_assert_cmpuint (conflicts->len, ==, i);
    rw_map_begin (map);
    rw_combine (map, roads, conflicts, NULL);
    commit (map);
    for (int k = 0; k < 3; k++)
      g_assert_cmpfloat (rw_map_get_road (map, 1)->m[k], ==, expected[k]);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/values/split-follows-the-policies-and-combine-undoes-it",
                   test_split_follows_the_policies_and_combine_undoes_it);
  g_test_add_func ("/values/stored-lengths-follow-every-edit",
                   test_stored_lengths_follow_every_edit);
  g_test_add_func ("/values/a-reversed-road-says-the-same", test_a_reversed_road_says_the_same);
  g_test_add_func ("/values/combine-asks-where-roads-differ", test_combine_asks_where_roads_differ);
  g_test_add_func ("/values/combine-respects-measures", test_combine_respects_measures);
  return g_test_run ();
}
