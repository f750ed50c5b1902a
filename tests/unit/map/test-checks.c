/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "checks/rw-checks.h"
#include "edits/rw-edits.h"
#include "support.h"

static GArray *
check_all (const RwMap *map)
{
  g_autoptr (GPtrArray) roads = rw_map_get_roads (map, RW_BOX_ALL);
  GArray *findings = g_array_new (FALSE, FALSE, sizeof (RwFinding));

  for (guint i = 0; i < roads->len; i++)
    rw_check_road (map, roads->pdata[i], findings);
  return findings;
}

static RwMap *
beside_a_long_road (RwLine *line)
{
  RwMap *map = rw_map_new ();
  load_road (map, LINE (0, 0, 500, 0, 1000, 0));
  load_road (map, line);
  return map;
}

static void
assert_found_and_fixed (RwLine *line, RwFault fault)
{
  g_autoptr (RwMap) map = beside_a_long_road (line);
  g_autoptr (GArray) before = check_all (map);

  g_assert_cmpuint (before->len, ==, 1);
  g_assert_cmpstr (rw_fault_names[g_array_index (before, RwFinding, 0).fault], ==,
                   rw_fault_names[fault]);
  rw_map_begin (map);
  rw_finding_fix (&g_array_index (before, RwFinding, 0), map);
  commit (map);
  g_autoptr (GArray) after = check_all (map);
  g_assert_cmpuint (after->len, ==, 0);
  g_assert_cmpint (count_networks (map), ==, 1);
}

static void
test_undershoot (void)
{
  assert_found_and_fixed (LINE (100, 2, 100, 90), RW_FAULT_UNDERSHOOT);
}
static void
test_overshoot (void)
{
  assert_found_and_fixed (LINE (100, -2, 100, 90), RW_FAULT_OVERSHOOT);
}
static void
test_crossing (void)
{
  assert_found_and_fixed (LINE (100, -80, 110, 90), RW_FAULT_CROSSING);
}
static void
test_duplicate (void)
{
  assert_found_and_fixed (LINE (500, 0, 700, 0.3, 1000, 0), RW_FAULT_DUPLICATE);
}
static void
test_spike (void)
{
  assert_found_and_fixed (LINE (500, 0, 500, 50, 540, 52, 501, 55, 500, 120), RW_FAULT_SPIKE);
}
static void
test_self_crossing (void)
{
  assert_found_and_fixed (LINE (500, 0, 500, 54, 504, 54, 504, 50, 450, 50),
                          RW_FAULT_SELF_CROSSING);
}
static void
test_island (void)
{
  assert_found_and_fixed (LINE (100, 50, 160, 90), RW_FAULT_ISLAND);
}

static void
test_a_sound_map_has_none (void)
{
  g_autoptr (RwMap) map = beside_a_long_road (LINE (500, 0, 520, 90, 600, 100));
  g_autoptr (GArray) findings = check_all (map);
  g_assert_cmpuint (findings->len, ==, 0);
}

static void
test_a_bridge_may_cross (void)
{
  g_autoptr (RwMap) map = beside_a_long_road (LINE (100, -300, 110, 300));

  rw_map_set_schema (map,
                     rw_schema_new ((const char *const[]){ "bridge", NULL }, NULL, NULL, NULL));
  for (int is_bridge = 0; is_bridge < 2; is_bridge++) {
    rw_map_begin (map);
    rw_edit_set_value (map, 2, 0, is_bridge ? "yes" : "no");
    commit (map);
    g_autoptr (GArray) findings = check_all (map);
    g_assert_cmpuint (findings->len, ==, !is_bridge);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/checks/undershoot", test_undershoot);
  g_test_add_func ("/checks/overshoot", test_overshoot);
  g_test_add_func ("/checks/crossing", test_crossing);
  g_test_add_func ("/checks/duplicate", test_duplicate);
  g_test_add_func ("/checks/spike", test_spike);
  g_test_add_func ("/checks/self-crossing", test_self_crossing);
  g_test_add_func ("/checks/island", test_island);
  g_test_add_func ("/checks/a-sound-map-has-none", test_a_sound_map_has_none);
  g_test_add_func ("/checks/a-bridge-may-cross", test_a_bridge_may_cross);
  return g_test_run ();
}
