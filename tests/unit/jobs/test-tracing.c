/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The tracker and the legs between clicks, on evidence that is drawn from known axes. */
#include "appearance/rw-evidence.h"
#include "lines/rw-repair.h"
#include "network/rw-example.h"
#include "support.h"
#include "tracker/rw-follow.h"
#include "wire/rw-leg.h"

/* Evidence on 400 m × 400 m: @sure on the axis @plain and 0.13 on @faint. Either may be NULL. */
static RwProbe
draw_evidence_of (RwLine *plain, float sure, RwLine *faint)
{
  RwGrid grid = rw_grid_covering ((RwBox){ 0, 0, 400, 400 }, RW_MODEL_CELL_M);
  g_autoptr (RwPlane) evidence = rw_plane_new (grid, RW_EVIDENCE_CHANNELS);

  for (int k = 0; k < 2; k++) {
    g_autoptr (GPtrArray) axes = g_ptr_array_new ();
    if (k ? faint : plain)
      g_ptr_array_add (axes, k ? faint : plain);
    g_autoptr (RwPlane) labels = rw_labels_new (grid, axes);
    for (gsize i = 0; i < rw_grid_cells (&grid); i++) {
      float *cell = evidence->data + i * RW_EVIDENCE_CHANNELS, strength = k ? 0.13F : sure;
      for (int c = 0; c < RW_LABEL_KINDS; c++)
        cell[c] = fmaxf (cell[c], (c < RW_EVIDENCE_HEADING ? strength : 1) *
                                      labels->data[i * RW_LABEL_CHANNELS + c]);
      cell[RW_EVIDENCE_VALID] = 1;
    }
  }
  return rw_probe_new (rw_mosaic_new_for_plane (evidence));
}

static RwProbe
draw_evidence (RwLine *plain, RwLine *faint)
{
  return draw_evidence_of (plain, 0.8F, faint);
}

static void
drop (RwProbe *evidence)
{
  RwMosaic *mosaic = evidence->mosaic;

  rw_probe_clear (evidence);
  rw_mosaic_unref (mosaic);
}

/* Where a track ends that starts eastwards from (20, 100). Takes the lines. */
static RwPoint
end_of_track (RwLine *plain, RwLine *faint)
{
  RwProbe evidence = draw_evidence (plain, faint);
  g_autoptr (RwLine) line = LINE (20, 100, 50, 100);
  RwStop stop;

  rw_follow (&evidence, line, &(RwTrackLimits){ .longest = 2000 }, &stop);
  drop (&evidence);
  rw_line_free (plain);
  rw_line_free (faint);
  return rw_line_last (line);
}

static void
test_a_track_turns_sharp_corners (void)
{
  assert_near (end_of_track (LINE (0, 100, 200, 100, 200, 200, 300, 150), NULL),
               rw_point (300, 150), 8);
}

static void
test_a_track_stops_at_a_t_junction (void)
{
  assert_near (end_of_track (LINE (0, 100, 200, 100, 200, 300, 200, 0), NULL), rw_point (200, 100),
               8);
}

static void
test_a_track_round_a_block_ends (void)
{
  RwLine *block = LINE (20, 100, 80, 100, 80, 160, 20, 160, 20, 100);
  g_autoptr (RwLine) axis = rw_line_copy (block);

  g_assert_cmpfloat (rw_line_nearest (axis, end_of_track (block, NULL)).distance, <, 8);
}

static void
test_a_faint_road_is_followed_only_from_clicks_on_it (void)
{
  assert_near (end_of_track (NULL, LINE (0, 100, 300, 100)), rw_point (300, 100), 8);
  assert_near (end_of_track (LINE (0, 100, 150, 100), LINE (150, 100, 300, 100)),
               rw_point (150, 100), 8);
}

/* How far the leg between two clicks strays from their chord. Takes the lines. */
static double
stray_of_leg (RwLine *plain, RwLine *faint, RwLine *clicks)
{
  RwProbe evidence = draw_evidence (plain, faint);
  RwSeed from = rw_seed_at (&evidence, clicks->p[0]), to = rw_seed_at (&evidence, clicks->p[1]);
  g_autoptr (RwLine) leg = rw_leg_find (&evidence, &from, &to);

  rw_leg_bend (leg, &from, &to);
  assert_near (leg->p[0], clicks->p[0], 0);
  assert_near (rw_line_last (leg), clicks->p[1], 0);
  double stray = rw_line_deviation (leg, clicks, 1);
  drop (&evidence);
  rw_line_free (plain);
  rw_line_free (faint);
  rw_line_free (clicks);
  return stray;
}

static void
test_deliberate_clicks_hold_the_line_beside_the_crest (void)
{
  g_assert_cmpfloat (stray_of_leg (LINE (0, 101, 400, 101), NULL, LINE (50, 107, 90, 107)), <, 1.5);
  g_assert_cmpfloat (stray_of_leg (LINE (0, 101, 400, 101), NULL, LINE (50, 103, 150, 103)), >,
                     1.5);
}

static void
test_a_leg_keeps_to_a_faint_path_beside_a_road (void)
{
  g_assert_cmpfloat (
      stray_of_leg (LINE (0, 117, 400, 117), LINE (0, 101, 400, 101), LINE (50, 101, 250, 101)), <,
      1);
}

/* Takes the lines. */
static gboolean
is_sure (RwLine *plain, RwLine *clicks)
{
  RwProbe evidence = draw_evidence_of (plain, 0.98F, NULL);
  RwSeed from = rw_seed_at (&evidence, clicks->p[0]), to = rw_seed_at (&evidence, clicks->p[1]);
  g_autoptr (RwLine) leg = rw_leg_find (&evidence, &from, &to);
  gboolean sure = rw_leg_is_sure (&evidence, leg, &from, &to);

  drop (&evidence);
  rw_line_free (plain);
  rw_line_free (clicks);
  return sure;
}

static void
test_only_a_plain_road_overrules_the_straight_line (void)
{
  g_assert_true (is_sure (LINE (0, 101, 400, 101), LINE (50, 102, 150, 100)));
  g_assert_true (is_sure (wave (0, 400, 100, 20, 200), LINE (1, 100, 100, 100)));
  g_assert_false (is_sure (LINE (0, 101, 400, 101), LINE (50, 105, 150, 105)));
  g_assert_false (is_sure (NULL, LINE (50, 100, 150, 100)));
}

/* How many lines are left of a road along y = @y with a dead end 20 m long to its south. */
static guint
count_repaired (double y)
{
  g_autoptr (RwLine) road = LINE (0, y, 400, y);
  g_autoptr (RwLine) side = LINE (200, y, 200, y - 20);
  g_autoptr (RwLine) both = LINE (0, y, 200, y, 200, y - 20, 200, y, 400, y);
  g_autoptr (GPtrArray) lines = rw_lines_new ();
  RwProbe evidence = draw_evidence_of (both, 0.98F, NULL);

  g_ptr_array_add (lines, rw_line_cut (road, 0, 200));
  g_ptr_array_add (lines, rw_line_cut (road, 200, 400));
  g_ptr_array_add (lines, rw_line_copy (side));
  rw_repair_network (&lines, &evidence);
  drop (&evidence);
  return lines->len;
}

static void
test_a_stub_is_dropped_only_at_the_edge (void)
{
  g_assert_cmpuint (count_repaired (100), ==, 3);
  g_assert_cmpuint (count_repaired (22), ==, 1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/tracing/a-track-turns-sharp-corners", test_a_track_turns_sharp_corners);
  g_test_add_func ("/tracing/a-track-stops-at-a-t-junction", test_a_track_stops_at_a_t_junction);
  g_test_add_func ("/tracing/a-track-round-a-block-ends", test_a_track_round_a_block_ends);
  g_test_add_func ("/tracing/a-faint-road-is-followed-only-from-clicks-on-it",
                   test_a_faint_road_is_followed_only_from_clicks_on_it);
  g_test_add_func ("/tracing/deliberate-clicks-hold-the-line-beside-the-crest",
                   test_deliberate_clicks_hold_the_line_beside_the_crest);
  g_test_add_func ("/tracing/a-leg-keeps-to-a-faint-path-beside-a-road",
                   test_a_leg_keeps_to_a_faint_path_beside_a_road);
  g_test_add_func ("/tracing/only-a-plain-road-overrules-the-straight-line",
                   test_only_a_plain_road_overrules_the_straight_line);
  g_test_add_func ("/tracing/a-stub-is-dropped-only-at-the-edge",
                   test_a_stub_is_dropped_only_at_the_edge);
  return g_test_run ();
}
