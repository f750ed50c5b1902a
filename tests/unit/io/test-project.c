/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "edits/rw-edits.h"
#include "project/rw-loan.h"
#include "raster/rw-raster-output.h"
#include "rw-crs.h"
#include "suggestions/rw-review.h"
#include "support.h"
#include "workspace/rw-visits.h"
#include "workspace/rw-workspace.h"

#include <glib/gstdio.h>

static const char OLD_MAP[] =
    "{\"type\": \"FeatureCollection\", \"crs\": {\"type\": \"name\", \"properties\": {\"name\": "
    "\"EPSG:32631\"}}, \"features\": ["
    "{\"type\": \"Feature\", \"properties\": {\"name\": \"Rue d’Été\", \"status\": \"open\", "
    "\"lanes\": 2}, \"geometry\": {\"type\": \"LineString\", \"coordinates\": [[500000, 5600000], "
    "[500100.1, 5600000.7]]}},"
    "{\"type\": \"Feature\", \"properties\": {\"name\": null, \"status\": \"shut\", \"lanes\": 1}, "
    "\"geometry\": {\"type\": \"LineString\", \"coordinates\": [[500000, 5600000], [500000, "
    "5600200]]}}]}";

static char *
write_old_map (void)
{
  char *path = scratch ("old.geojson");
  g_assert_true (g_file_set_contents (path, OLD_MAP, -1, NULL));
  return path;
}

static char *
write_image (const char *name, double left, const char *code)
{
  g_autoptr (GPtrArray) none = rw_lines_new ();
  g_autoptr (RwPlane) colour =
      draw_roads (&(Drawing){ .width = 200, .height = 200, .ground = 0.5, .noise = 0.1 }, none);
  g_autofree char *crs = rw_crs_parse (code, NULL);
  char *path = scratch (name);

  colour->grid.left = left;
  colour->grid.top = 5600200;
  g_assert_true (rw_raster_write_colour (colour, FALSE, crs, path, NULL));
  return path;
}

static RwWorkspace *
open_with (const char *project, const char *const *paths, GError **error)
{
  g_autoptr (RwInputs) inputs = rw_inputs_read (paths, NULL, &(int){ 0 }, error);
  return inputs ? rw_workspace_open (project, inputs, error) : NULL;
}

static void
make_edits (RwMap *map)
{
  rw_map_begin (map);
  rw_edit_add_road (map,
                    rw_road_new (LINE (500100.1, 5600000.7, 500150, 5600090), RW_ORIGIN_TRACK));
  rw_edit_set_width (map, 3, 6.5);
  rw_edit_set_value (map, 1, 2, "4");
  rw_edit_delete_road (map, 2);
  rw_map_put_suggestion (
      map, rw_suggestion_new (RW_SUGGEST_ADD, LINE (500010, 5600050, 500090, 5600060), 0.75));
  rw_map_put_suggestion (
      map, rw_suggestion_new (RW_SUGGEST_ADD, LINE (500010, 5600150, 500090, 5600160), 0.5));
  rw_review_decide (map, 2, RW_DECISION_DISMISSED, NULL);
  commit (map);
}

static void
add_traffic (RwMap *map)
{
  RwRoad *road = rw_road_new (LINE (500150, 5600090, 500150, 5600190), RW_ORIGIN_MOTION);

  road->traffic = (RwTraffic){ .travel = RW_TRAVEL_FORWARD, .volume = 0.5, .speed = 0.25 };
  rw_map_begin (map);
  rw_edit_add_road (map, road);
  commit (map);
}

/* All that format 1 could not hold. */
static void
make_edits_of_format_2 (RwMap *map)
{
  g_autoptr (GPtrArray) parts = rw_suggestions_new ();
  RwSuggestion *move =
      rw_suggestion_new (RW_SUGGEST_MOVE, LINE (500000, 5600009, 500100, 5600009), 0.1);
  RwSuggestion *add =
      rw_suggestion_new (RW_SUGGEST_ADD, LINE (500050, 5600009, 500050, 5600040), 1.0 / 3);
  RwRoad *road = rw_road_copy (rw_map_get_road (map, 3), RW_STATUS_ADDED);

  move->road = add->joins[0] = 1;
  move->traits[7] = -0.1F;
  move->group = RW_GROUP_BEYOND;
  add->way = road->way = RW_WAY_TRACK;
  g_free (road->other_tags);
  road->other_tags = g_strdup ("\"surface\"=>\"gravel\"");
  rw_suggestion_set_reason (move, "It lies 9 m “north”.");
  rw_suggestion_add_value (add, "name", "Quote \" and \\");
  g_ptr_array_add (parts, move);
  g_ptr_array_add (parts, add);

  rw_map_begin (map);
  rw_map_put_road (map, road);
  rw_map_put_suggestion (map, rw_suggestion_new_compound (parts));
  rw_review_reshape (map, 1, LINE (500010, 5600050, 500090, 5600070));
  rw_review_flag (map, 1, "Gate?", NULL);
  rw_map_record_verdicts (map,
                          (RwJudgement[]){ { 1, RW_VERDICT_HIDDEN, RW_CAUSE_CANOPY },
                                           { 2, RW_VERDICT_GONE, RW_CAUSE_NONE } },
                          2);
  commit (map);
}

static void
assert_holds (const char *path, const RwMap *map)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (RwProject) stored = rw_project_open (path, FALSE, &error);
  g_assert_no_error (error);
  g_autofree char *expected = describe_map (map);
  g_autofree char *found = describe_map (rw_project_get_map (stored));
  g_assert_cmpstr (found, ==, expected);
}

static void
test_every_edit_and_undo_is_on_disk (void)
{
  g_autofree char *old = write_old_map ();
  g_autofree char *path = scratch ("project.gpkg");
  g_autoptr (RwWorkspace) workspace = open_with (path, (const char *[]){ old, NULL }, NULL);
  RwMap *map = rw_project_get_map (workspace->project);
  g_autofree char *source = NULL;

  make_edits (map);
  assert_holds (path, map);
  g_assert_true (rw_map_undo (map, NULL));
  assert_holds (path, map);
  g_assert_true (rw_map_redo (map, NULL));
  assert_holds (path, map);
  g_assert_true (g_file_get_contents (old, &source, NULL, NULL));
  g_assert_cmpstr (source, ==, OLD_MAP);
}

static gpointer
edit_on_loan (gpointer loan)
{
  make_edits (rw_loan_open_map (loan));
  return NULL;
}

static void
count_commit (const GPtrArray *changes, gpointer count)
{
  ++*(int *) count;
}

static void
test_a_lent_project_waits_and_then_has_the_edit (void)
{
  g_autofree char *old = write_old_map ();
  g_autofree char *path = scratch ("project.gpkg");
  g_autoptr (RwWorkspace) workspace = open_with (path, (const char *[]){ old, NULL }, NULL);
  RwProject *project = workspace->project;
  RwMap *map = rw_project_get_map (project);
  g_autofree char *first = describe_map (map);
  g_autoptr (GError) refusal = NULL;
  int heard = 0;

  rw_map_begin (map);
  rw_edit_set_width (map, 1, 4);
  commit (map);
  rw_map_set_watch (map, count_commit, &heard);

  g_autofree char *before = describe_map (map);
  RwLoan *loan = rw_loan_new (project, NULL);
  GThread *worker = g_thread_new ("worker", edit_on_loan, loan);
  rw_map_begin (map);
  rw_edit_delete_road (map, 1);
  g_assert_false (rw_map_commit (map, "Delete", &refusal));
  g_assert_nonnull (strstr (refusal->message, "still being saved"));
  g_assert_false (rw_map_undo (map, NULL));
  g_assert_null (rw_loan_new (project, NULL));
  g_assert_false (rw_project_save_as (project, path, TRUE, NULL));
  g_assert_true (rw_project_set (project, "draft", "a line", NULL));
  g_thread_join (worker);
  g_autofree char *meanwhile = describe_map (map);
  g_assert_cmpstr (meanwhile, ==, before);

  g_assert_true (rw_loan_end (loan, NULL));
  g_assert_cmpint (heard, ==, 1);
  g_assert_cmpint (rw_map_count (map, RW_STATUS_REMOVED), ==, 1);
  assert_holds (path, map);
  g_autoptr (RwProject) stored = rw_project_open (path, FALSE, NULL);
  g_assert_cmpstr (rw_project_get (stored, "draft"), ==, "a line");

  g_assert_true (rw_map_undo (map, NULL));
  g_assert_true (rw_map_undo (map, NULL));
  g_autofree char *undone = describe_map (map);
  g_assert_cmpstr (undone, ==, first);
  assert_holds (path, map);
}

static void
test_a_loan_outlives_its_project (void)
{
  g_autofree char *old = write_old_map ();
  g_autofree char *path = scratch ("project.gpkg");
  RwWorkspace *workspace = open_with (path, (const char *[]){ old, NULL }, NULL);
  RwLoan *loan = rw_loan_new (workspace->project, NULL);

  rw_workspace_free (workspace);
  edit_on_loan (loan);
  g_assert_true (rw_loan_is_orphaned (loan));
  g_assert_true (rw_loan_end (loan, NULL));

  g_autoptr (RwProject) stored = rw_project_open (path, TRUE, NULL);
  g_assert_cmpint (rw_map_count (rw_project_get_map (stored), RW_STATUS_ADDED), ==, 1);
}

/* A copy of it. Each fixture holds the edits above, and was written by a build of its format. */
static char *
copy_fixture (const char *name)
{
  g_autoptr (GFile) file =
      g_file_new_for_path (g_test_get_filename (G_TEST_DIST, "fixtures", name, NULL));
  g_autoptr (GFileInputStream) stored = g_file_read (file, NULL, NULL);
  g_autoptr (GZlibDecompressor) gzip = g_zlib_decompressor_new (G_ZLIB_COMPRESSOR_FORMAT_GZIP);
  g_autoptr (GInputStream) input =
      g_str_has_suffix (name, ".gz")
          ? g_converter_input_stream_new (G_INPUT_STREAM (stored), G_CONVERTER (gzip))
          : g_object_ref (G_INPUT_STREAM (stored));
  char *path = scratch ("fixture.gpkg");
  g_autoptr (GFile) copy = g_file_new_for_path (path);
  g_autoptr (GFileOutputStream) output = g_file_replace (copy, NULL, FALSE, 0, NULL, NULL);

  g_assert_cmpint (g_output_stream_splice (G_OUTPUT_STREAM (output), input,
                                           G_OUTPUT_STREAM_SPLICE_CLOSE_TARGET, NULL, NULL),
                   >, 0);
  return path;
}

static void
test_every_format_opens_whole_and_takes_new_work (void)
{
  static const char *const fixtures[] = { "format-1.gpkg", "format-1-with-travel.gpkg.gz",
                                          "format-2.gpkg.gz" };
  g_autofree char *old = write_old_map ();

  for (guint i = 0; i < G_N_ELEMENTS (fixtures); i++) {
    g_autofree char *path = copy_fixture (fixtures[i]);
    g_autoptr (RwProject) expected = rw_open_new_project (NULL, old, NULL);
    RwMap *map = rw_project_get_map (expected);
    make_edits (map);
    if (i > 0)
      add_traffic (map);
    if (i > 1)
      make_edits_of_format_2 (map);
    assert_holds (path, map);

    g_autoptr (GError) error = NULL;
    g_autoptr (RwProject) migrated = rw_project_open (path, TRUE, &error);
    g_assert_no_error (error);
    assert_holds (path, map);
    make_edits_of_format_2 (rw_project_get_map (migrated));
    assert_holds (path, rw_project_get_map (migrated));
  }
}

static void
test_a_field_can_be_added (void)
{
  g_autofree char *old = write_old_map ();
  g_autofree char *path = scratch ("project.gpkg");
  g_autoptr (RwWorkspace) workspace = open_with (path, (const char *[]){ old, NULL }, NULL);
  RwMap *map = rw_project_get_map (workspace->project);

  make_edits (map);
  g_assert_false (rw_project_add_field (workspace->project, "Lanes", RW_FIELD_TEXT, NULL));
  g_assert_true (rw_project_add_field (workspace->project, "width", RW_FIELD_TEXT, NULL));
  rw_map_begin (map);
  rw_edit_set_value (map, 3, 3, "narrow");
  commit (map);
  assert_holds (path, map);

  g_autoptr (RwProject) stored = rw_project_open (path, FALSE, NULL);
  g_assert_cmpint (rw_fields_find (rw_project_get_source (stored)->fields, "width"), ==, 3);
}

static void
test_a_policy_is_kept (void)
{
  g_autofree char *old = write_old_map ();
  g_autofree char *path = scratch ("project.gpkg");
  g_autoptr (RwWorkspace) workspace = open_with (path, (const char *[]){ old, NULL }, NULL);

  g_assert_true (rw_project_set_policy (workspace->project, 2, RW_POLICY_SHARE, NULL));
  rw_workspace_free (workspace);
  workspace = open_with (path, (const char *[]){ NULL }, NULL);

  RwMap *map = rw_project_get_map (workspace->project);
  rw_map_begin (map);
  gint64 tail = rw_edit_split (map, 1, rw_point (500040, 5600000));
  commit (map);
  g_assert_cmpstr (rw_road_get_value (rw_map_get_road (map, 1), 2), ==, "1"); /* 0.8 of 2 lanes */
  g_assert_cmpstr (rw_road_get_value (rw_map_get_road (map, tail), 2), ==, "1");
  assert_holds (path, map);
}

static void
test_only_one_may_write (void)
{
  g_autofree char *old = write_old_map ();
  g_autofree char *path = scratch ("project.gpkg");
  g_autoptr (RwWorkspace) first = open_with (path, (const char *[]){ old, NULL }, NULL);
  g_autoptr (GError) error = NULL;

  g_assert_nonnull (first);
  g_assert_null (rw_project_open (path, TRUE, &error));
  g_assert_nonnull (strstr (error->message, "project.gpkg"));
  g_assert_false (rw_project_save_as (first->project, old, TRUE, NULL));
}

static void
test_an_old_map_joins_roads_already_traced (void)
{
  g_autofree char *image = write_image ("image.tif", 500000, "EPSG:32631");
  g_autofree char *old = write_old_map ();
  g_autofree char *path = scratch ("project.gpkg");
  g_autoptr (RwWorkspace) workspace = open_with (path, (const char *[]){ image, NULL }, NULL);
  RwMap *map = rw_project_get_map (workspace->project);

  rw_map_begin (map);
  rw_edit_set_value (
      map,
      rw_edit_add_road (map, rw_road_new (LINE (500050, 5600050, 500150, 5600090), RW_ORIGIN_HAND)),
      0, "Mine");
  commit (map);
  rw_workspace_free (workspace);
  workspace = open_with (path, (const char *[]){ old, NULL }, NULL);
  map = rw_project_get_map (workspace->project);
  g_assert_cmpint (rw_map_count (map, RW_STATUS_UNCHANGED), ==, 2);
  g_assert_cmpstr (rw_road_get_value (rw_map_get_road (map, 1), 0), ==, "Mine");
  g_assert_cmpuint (workspace->references->len, ==, 0);
  assert_holds (path, map);
}

static void
test_imagery_that_has_moved_can_be_given_again (void)
{
  g_autofree char *image = write_image ("image.tif", 500000, "EPSG:32631");
  g_autofree char *elsewhere = write_image ("elsewhere.tif", 530000, "EPSG:32631");
  g_autofree char *moved = scratch ("moved.tif");
  g_autofree char *old = write_old_map ();
  g_autofree char *path = scratch ("project.gpkg");
  g_autoptr (GError) error = NULL;

  rw_workspace_free (open_with (path, (const char *[]){ old, image, NULL }, NULL));
  g_assert_cmpint (g_rename (image, moved), ==, 0);
  g_autoptr (RwWorkspace) workspace = open_with (path, (const char *[]){ NULL }, NULL);
  g_assert_null (workspace->imagery);
  g_assert_nonnull (strstr (workspace->warnings->str, "image.tif"));
  g_clear_pointer (&workspace, rw_workspace_free);

  g_assert_null (open_with (path, (const char *[]){ elsewhere, NULL }, &error));
  g_assert_nonnull (strstr (error->message, "elsewhere.tif: the image does not overlap"));
  rw_workspace_free (open_with (path, (const char *[]){ moved, NULL }, NULL));
  workspace = open_with (path, (const char *[]){ NULL }, NULL);
  g_assert_nonnull (workspace->imagery);
}

static void
test_visits_count_whole_squares (void)
{
  g_autofree char *old = write_old_map ();
  g_autoptr (RwProject) project = rw_open_new_project (NULL, old, NULL);
  RwBox sheet = { -250, 700, 150, 950 };

  g_assert_true (rw_visits_mark (project, sheet, (RwBox){ -300, 650, -30, 920 }, NULL));
  g_assert_cmpfloat_with_epsilon (rw_visits_get_share (project, sheet), 150.0 * 200 / (400 * 250),
                                  1e-12);
  g_assert_true (rw_visits_mark (project, sheet, RW_BOX_ALL, NULL));
  g_assert_cmpfloat_with_epsilon (rw_visits_get_share (project, sheet), 1, 1e-12);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/project/every-edit-and-undo-is-on-disk", test_every_edit_and_undo_is_on_disk);
  g_test_add_func ("/project/every-format-opens-whole-and-takes-new-work",
                   test_every_format_opens_whole_and_takes_new_work);
  g_test_add_func ("/project/a-lent-project-waits-and-then-has-the-edit",
                   test_a_lent_project_waits_and_then_has_the_edit);
  g_test_add_func ("/project/a-loan-outlives-its-project", test_a_loan_outlives_its_project);
  g_test_add_func ("/project/a-field-can-be-added", test_a_field_can_be_added);
  g_test_add_func ("/project/a-policy-is-kept", test_a_policy_is_kept);
  g_test_add_func ("/project/only-one-may-write", test_only_one_may_write);
  g_test_add_func ("/project/an-old-map-joins-roads-already-traced",
                   test_an_old_map_joins_roads_already_traced);
  g_test_add_func ("/project/imagery-that-has-moved-can-be-given-again",
                   test_imagery_that_has_moved_can_be_given_again);
  g_test_add_func ("/project/visits-count-whole-squares", test_visits_count_whole_squares);
  return g_test_run ();
}
