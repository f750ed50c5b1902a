/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The learned tools, on the demo's landscape. */
#include "appearance/rw-appearance-network.h"
#include "demo/rw-demo.h"
#include "edits/rw-edits.h"
#include "extract/rw-extract.h"
#include "learn/rw-adapt.h"
#include "revise/rw-revise.h"
#include "rw-compare.h"
#include "suggestions/rw-review.h"
#include "support.h"
#include "trace/rw-trace.h"
#include "workspace/rw-open.h"

enum {
  MILL_LANE = 2,
  MEADOW_DRIVE = 4,
  BROOK_ROAD,
  FARM_CLOSE
};

typedef struct {
  RwScene *scene;
  RwSource *old, *truth;
  GPtrArray *axes;
} Demo;

/* Made once, so that the evidence is computed once. */
static const Demo *
get_demo (void)
{
  static Demo demo;
  if (demo.scene)
    return &demo;

  g_autofree char *folder = scratch ("");
  g_autofree char *image = scratch (RW_DEMO_IMAGE);
  g_autofree char *old = scratch (RW_DEMO_OLD_MAP);
  g_autofree char *truth = scratch (RW_DEMO_TRUTH);
  g_assert_true (rw_demo_write (folder, FALSE, NULL));
  demo = (Demo){ rw_scene_open (image, NULL, NULL), rw_source_open (old, NULL),
                 rw_source_open (truth, NULL) };
  demo.axes = rw_source_get_lines (demo.truth, demo.truth->crs, NULL);
  RwBox bounds = rw_imagery_get_bounds (rw_scene_get_imagery (demo.scene));
  rw_plane_unref (rw_mosaic_read (rw_scene_get_evidence (demo.scene), bounds, NULL));
  rw_plane_unref (rw_mosaic_read (rw_scene_get_grey (demo.scene), bounds, NULL));
  return &demo;
}

static RwProject *
new_project (RwSource *source)
{
  return rw_open_project_for (rw_scene_get_imagery (get_demo ()->scene), source, NULL);
}

static RwTrace *
trace (RwTraceRequest request, GError **error)
{
  g_autoptr (RwTracer) tracer = rw_tracer_new ();
  return rw_tracer_trace (tracer, get_demo ()->scene, &request, error);
}

static RwTrace *
trace_road (RwTraceRequest request, int road, double to)
{
  const RwLine *axis = get_demo ()->axes->pdata[road];

  request.seeds = &(RwLine){ (RwPoint[]){ axis->p[0], rw_line_at (axis, to) }, 2, 0 };
  RwTrace *result = trace (request, NULL);
  g_assert_nonnull (result);
  g_assert_cmpfloat (rms_from (result->line, axis), <, 1);
  g_assert_cmpfloat (rw_line_length (result->line) / result->line->n, >, 10);
  g_assert_cmpfloat_with_epsilon (result->width, 7, 1.5);
  /* The last stretch of a dead end looks like a driveway. */
  assert_near (rw_line_last (result->line), rw_line_last (axis), road == FARM_CLOSE ? 60 : 10);
  return result;
}

static void
test_track_joins_a_road_or_stops_at_an_end (void)
{
  g_autoptr (RwProject) project = new_project (get_demo ()->old);
  g_autoptr (GPtrArray) roads = rw_map_get_roads (rw_project_get_map (project), RW_BOX_ALL);
  RwTraceRequest request = { .tool = RW_ORIGIN_TRACK, .roads = roads };
  g_autoptr (RwTrace) joined = trace_road (request, MEADOW_DRIVE, 30);
  g_autoptr (RwTrace) edge = trace_road (request, BROOK_ROAD, 30);
  g_autoptr (RwTrace) dead_end = trace_road (request, FARM_CLOSE, 30);

  g_assert_cmpint (joined->stop, ==, RW_STOP_JOINED);
  g_assert_cmpfloat (
      rw_line_nearest (((const RwRoad *) roads->pdata[0])->line, rw_line_last (joined->line))
          .distance,
      <, RW_ON_ROAD_M);
  g_assert_cmpint (edge->stop, ==, RW_STOP_EDGE);
  g_assert_cmpint (dead_end->stop, ==, RW_STOP_LOST);
}

static void
test_two_clicks_serve_the_wire_and_the_snake (void)
{
  double length = rw_line_length (get_demo ()->axes->pdata[BROOK_ROAD]);
  g_autoptr (RwTrace) wire =
      trace_road ((RwTraceRequest){ .tool = RW_ORIGIN_WIRE }, BROOK_ROAD, length);
  g_autoptr (RwTrace) snake =
      trace_road ((RwTraceRequest){ .tool = RW_ORIGIN_SNAKE }, BROOK_ROAD, length);

  g_assert_cmpfloat (wire->confidence, >, 0.7);
  g_assert_cmpfloat (snake->snake.sigma0, >, 0);
}

static void
test_refitting_keeps_the_junction (void)
{
  g_autoptr (RwProject) project = new_project (get_demo ()->old);
  const RwLine *old = rw_map_get_road (rw_project_get_map (project), MILL_LANE + 1)->line;
  g_autoptr (RwTrace) result = trace ((RwTraceRequest){ .tool = RW_ORIGIN_SNAKE,
                                                        .seeds = old,
                                                        .anchors = &(RwLine){ old->p, 1, 0 },
                                                        .refit = TRUE },
                                      NULL);

  g_assert_cmpfloat (rms_from (old, get_demo ()->axes->pdata[MILL_LANE]), >, 5);
  g_assert_cmpfloat (rms_from (result->line, get_demo ()->axes->pdata[MILL_LANE]), <, 1);
  assert_near (result->line->p[0], old->p[0], 0);
}

static void
test_extraction_finds_one_network (void)
{
  g_autoptr (GPtrArray) roads =
      rw_extract (get_demo ()->scene, &(RwExtractOptions){ .area = RW_BOX_ALL }, NULL, NULL);
  g_autoptr (GPtrArray) lines = rw_roads_get_lines (roads);
  g_autoptr (RwMap) map = rw_map_new ();

  for (guint i = 0; i < lines->len; i++)
    load_road (map, rw_line_copy (lines->pdata[i]));
  g_assert_cmpfloat (rw_compare (lines, get_demo ()->axes, 3).quality, >, 0.93);
  g_assert_cmpint (count_networks (map), ==, 1);
}

static void
test_a_job_can_be_cancelled (void)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;
  RwProgress progress = rw_progress_new (cancellable, NULL, NULL);

  g_cancellable_cancel (cancellable);
  g_assert_null (rw_extract (get_demo ()->scene, &(RwExtractOptions){ .area = RW_BOX_ALL },
                             &progress, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

static void
offer (GPtrArray *suggestions, gpointer map)
{
  for (guint i = 0; i < suggestions->len; i++)
    rw_map_put_suggestion (map, rw_suggestion_copy (suggestions->pdata[i]));
}

/* Accepts the confident suggestions, and returns how many. */
static int
revise (RwMap *map)
{
  g_autoptr (RwMap) snapshot = rw_map_snapshot (map, RW_BOX_ALL);
  g_auto (RwReviseResult) result = { 0 };

  g_assert_true (rw_revise (
      get_demo ()->scene, snapshot,
      &(RwReviseOptions){
          .area = RW_BOX_ALL, .tolerance = RW_REVISE_TOLERANCE_M, .suggest = offer, .data = map },
      &result, NULL, NULL));
  g_autoptr (GPtrArray) open = rw_review_get_open (map);
  rw_map_begin (map);
  int accepted = rw_review_accept_all (map, open, RW_REVISE_CONFIDENT, NULL);
  commit (map);
  return accepted;
}

static double
quality_of (const RwMap *map)
{
  g_autoptr (GPtrArray) roads = rw_map_get_roads (map, RW_BOX_ALL);
  g_autoptr (GPtrArray) lines = rw_roads_get_lines (roads);
  return rw_compare (lines, get_demo ()->axes, 3).quality;
}

static void
test_revise_mends_the_old_map (void)
{
  g_autoptr (RwProject) project = new_project (get_demo ()->old);
  RwMap *map = rw_project_get_map (project);

  revise (map);
  g_assert_cmpfloat (quality_of (map), >, 0.95);
  g_assert_cmpint (rw_map_count (map, RW_STATUS_REMOVED), ==, 1);
  g_assert_cmpint (rw_map_count (map, RW_STATUS_MOVED), ==, 1);
  g_assert_cmpstr (rw_road_get_value (rw_map_get_road (map, MILL_LANE + 1), 0), ==, "Mill Lane");
  g_assert_cmpint (count_networks (map), ==, 1);
}

static void
test_revise_leaves_a_right_map_alone (void)
{
  g_autoptr (RwProject) project = new_project (get_demo ()->truth);
  g_assert_cmpint (revise (rw_project_get_map (project)), ==, 0);
}

static void
test_revise_finds_an_offset (void)
{
  g_autoptr (RwProject) project = new_project (get_demo ()->truth);
  RwMap *map = rw_project_get_map (project);

  rw_map_begin (map);
  rw_edit_shift_all (map, rw_point (-17, 9));
  commit (map);
  g_assert_cmpint (revise (map), ==, 1);
  const RwSuggestion *shift = rw_map_get_suggestion (map, 1);
  g_assert_cmpint (shift->kind, ==, RW_SUGGEST_SHIFT);
  assert_near (rw_sub (rw_line_last (shift->line), shift->line->p[0]), rw_point (17, -9), 1);
}

static void
test_revise_leaves_a_tunnel_alone (void)
{
  g_autoptr (RwProject) project = new_project (get_demo ()->old);
  RwMap *map = rw_project_get_map (project);

  rw_map_set_schema (map, rw_schema_new ((const char *const[]){ "name", "class", "tunnel", NULL },
                                         NULL, NULL, NULL));
  rw_map_begin (map);
  rw_edit_set_value (map, 5, 2, "yes");
  commit (map);
  g_assert_cmpstr (rw_road_get_value (rw_map_get_road (map, 5), 0), ==, "Quarry Track");
  revise (map);
  g_assert_cmpint (rw_map_count (map, RW_STATUS_REMOVED), ==, 0);
}

static RwAdaptation
adapt (RwScene *scene, RwSource *source)
{
  g_autoptr (RwProject) project = new_project (source);
  g_autoptr (GPtrArray) roads = rw_map_get_roads (rw_project_get_map (project), RW_BOX_ALL);
  RwAdaptation result;

  g_assert_true (rw_adapt (scene, roads, &result, NULL, NULL));
  g_assert_cmpint (result.appearance != NULL, ==, result.outcome == RW_ADAPT_BETTER);
  return result;
}

static double
extraction_quality (RwScene *scene)
{
  g_autoptr (GPtrArray) roads =
      rw_extract (scene, &(RwExtractOptions){ .area = RW_BOX_ALL }, NULL, NULL);
  g_autoptr (GPtrArray) lines = rw_roads_get_lines (roads);
  return rw_compare (lines, get_demo ()->axes, 3).quality;
}

static void
test_a_model_that_serves_is_not_adapted (void)
{
  g_assert_cmpint (adapt (get_demo ()->scene, get_demo ()->truth).outcome, ==, RW_ADAPT_NOT_NEEDED);
  g_assert_cmpint (adapt (get_demo ()->scene, NULL).outcome, ==, RW_ADAPT_TOO_FEW_ROADS);
}

static void
test_the_old_map_teaches_a_weak_model (void)
{
  RwImagery *imagery = rw_scene_get_imagery (get_demo ()->scene);
  g_autoptr (RwModel) noise = rw_model_new_random (1);
  g_autoptr (RwModel) starter = rw_model_new_upgraded (rw_starter_model ());
  g_autoptr (RwModel) weak = rw_model_new_mix (starter, noise, 0.12);
  g_autoptr (RwAppearance) appearance = rw_appearance_new_for_model (weak);
  g_autoptr (RwScene) before = rw_scene_new (imagery, appearance);
  g_auto (RwAdaptation) result = adapt (before, get_demo ()->old);

  g_assert_cmpint (result.outcome, ==, RW_ADAPT_BETTER);
  g_autoptr (RwScene) after = rw_scene_new (imagery, result.appearance);
  g_assert_cmpfloat (extraction_quality (before), <, 0.7);
  g_assert_cmpfloat (extraction_quality (after), >, 0.9);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/jobs/track-joins-a-road-or-stops-at-an-end",
                   test_track_joins_a_road_or_stops_at_an_end);
  g_test_add_func ("/jobs/two-clicks-serve-the-wire-and-the-snake",
                   test_two_clicks_serve_the_wire_and_the_snake);
  g_test_add_func ("/jobs/refitting-keeps-the-junction", test_refitting_keeps_the_junction);
  g_test_add_func ("/jobs/extraction-finds-one-network", test_extraction_finds_one_network);
  g_test_add_func ("/jobs/a-job-can-be-cancelled", test_a_job_can_be_cancelled);
  g_test_add_func ("/jobs/revise-mends-the-old-map", test_revise_mends_the_old_map);
  g_test_add_func ("/jobs/revise-leaves-a-right-map-alone", test_revise_leaves_a_right_map_alone);
  g_test_add_func ("/jobs/revise-finds-an-offset", test_revise_finds_an_offset);
  g_test_add_func ("/jobs/revise-leaves-a-tunnel-alone", test_revise_leaves_a_tunnel_alone);
  g_test_add_func ("/jobs/a-model-that-serves-is-not-adapted",
                   test_a_model_that_serves_is_not_adapted);
  g_test_add_func ("/jobs/the-old-map-teaches-a-weak-model", test_the_old_map_teaches_a_weak_model);
  return g_test_run ();
}
