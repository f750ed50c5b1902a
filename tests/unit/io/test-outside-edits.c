/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What another program does to a project, through GDAL as QGIS does. */
#include "edits/rw-edits.h"
#include "rw-gdal.h"
#include "support.h"
#include "workspace/rw-open.h"

/* Roads 1 and 2, and 3 and 4 as one feature. The quotes are exchanged when it is written. */
static const char OLD_MAP[] =
    "{'type': 'FeatureCollection', 'crs': {'type': 'name', 'properties': {'name': 'EPSG:32631'}},"
    " 'features': ["
    "{'type': 'Feature', 'properties': {'name': 'A', 'status': 'open', 'lanes': 2},"
    " 'geometry': {'type': 'LineString', 'coordinates': [[500000, 0], [500100, 0]]}},"
    "{'type': 'Feature', 'properties': {'name': 'B', 'status': 'open', 'lanes': 2},"
    " 'geometry': {'type': 'LineString', 'coordinates': [[500000, 0], [500000, 200]]}},"
    "{'type': 'Feature', 'properties': {'name': 'C', 'status': 'open', 'lanes': 2},"
    " 'geometry': {'type': 'MultiLineString', 'coordinates':"
    " [[[500200, 0], [500200, 50]], [[500300, 0], [500300, 50]]]}}]}";

static RwProject *
new_project (void)
{
  g_autofree char *old = scratch ("old.geojson");
  g_autofree char *path = scratch ("project.gpkg");
  g_autofree char *text = g_strdelimit (g_strdup (OLD_MAP), "'", '"');

  g_assert_true (g_file_set_contents (old, text, -1, NULL));
  RwProject *project = rw_open_new_project (NULL, old, NULL);
  g_assert_true (rw_project_save_as (project, path, TRUE, NULL));
  return project;
}

static GDALDatasetH
open_elsewhere (void)
{
  g_autofree char *path = scratch ("project.gpkg");
  return rw_gdal_open (path, GDAL_OF_VECTOR | GDAL_OF_UPDATE, NULL);
}

static void
run_sql (const char *statement)
{
  g_auto (GDALDatasetH) dataset = open_elsewhere ();
  OGRLayerH result = GDALDatasetExecuteSQL (dataset, statement, NULL, NULL);

  if (result)
    GDALDatasetReleaseResultSet (dataset, result);
  g_assert_false (rw_gdal_failed ());
}

/* In row @id of `roads`, or in a new one for 0. */
static void
set_geometry (gint64 id, const char *wkt)
{
  g_auto (GDALDatasetH) dataset = open_elsewhere ();
  OGRLayerH layer = GDALDatasetGetLayerByName (dataset, "roads");
  g_auto (OGRFeatureH) row =
      id ? OGR_L_GetFeature (layer, id) : OGR_F_Create (OGR_L_GetLayerDefn (layer));
  OGRGeometryH geometry = NULL;

  if (wkt)
    OGR_G_CreateFromWkt ((char **) &wkt, NULL, &geometry);
  OGR_F_SetGeometryDirectly (row, geometry);
  g_assert_cmpint ((id ? OGR_L_SetFeature : OGR_L_CreateFeature) (layer, row), ==, OGRERR_NONE);
}

static void
assert_file_holds (const RwMap *map)
{
  g_autofree char *path = scratch ("project.gpkg");
  g_autoptr (RwProject) stored = rw_project_open (path, FALSE, NULL);
  g_autofree char *expected = describe_map (map);
  g_autofree char *found = describe_map (rw_project_get_map (stored));

  g_assert_cmpstr (found, ==, expected);
}

/* Opens it for writing, and makes sure that nothing is lost by then editing every road. */
static RwProject *
reopen (void)
{
  g_autofree char *path = scratch ("project.gpkg");
  g_autoptr (GError) error = NULL;
  RwProject *project = rw_project_open (path, TRUE, &error);

  g_assert_no_error (error);
  RwMap *map = rw_project_get_map (project);
  g_autoptr (GPtrArray) roads = rw_map_get_roads (map, RW_BOX_ALL);
  assert_file_holds (map);
  rw_map_begin (map);
  rw_edit_add_road (map, rw_road_new (LINE (500900, 0, 500900, 90), RW_ORIGIN_HAND));
  for (guint i = 0; i < roads->len; i++)
    rw_edit_set_width (map, ((const RwRoad *) roads->pdata[i])->id, 5);
  commit (map);
  assert_file_holds (map);
  g_assert_true (rw_map_undo (map, NULL));
  return project;
}

static void
assert_counts (RwProject *project, const char *expected)
{
  g_autoptr (GString) found = g_string_new (NULL);

  for (RwStatus status = 0; status < RW_N_STATUSES; status++)
    if (rw_map_count (rw_project_get_map (project), status))
      g_string_append_printf (found, "%s%d %s", found->len ? ", " : "",
                              rw_map_count (rw_project_get_map (project), status),
                              rw_status_names[status]);
  g_assert_cmpstr (found->str, ==, expected);
}

static void
test_deleted_rows_are_removed_roads (void)
{
  rw_project_free (new_project ());
  run_sql ("DELETE FROM roads WHERE fid IN (1, 4)");
  run_sql ("UPDATE roads SET rw_status = 'removed' WHERE fid = 2");

  g_autoptr (RwProject) project = reopen ();
  g_autoptr (GPtrArray) there =
      rw_map_get_removed (rw_project_get_map (project), rw_box_around (rw_point (500300, 20), 1));
  assert_counts (project, "1 unchanged, 3 removed");
  g_assert_cmpstr (rw_road_get_value (there->pdata[0], 0), ==, "C");
}

static void
test_new_and_changed_rows_get_their_status (void)
{
  RwProject *first = new_project ();

  rw_map_begin (rw_project_get_map (first));
  rw_edit_set_value (rw_project_get_map (first), 1, 0, "Renamed");
  rw_edit_delete_road (rw_project_get_map (first), 4);
  commit (rw_project_get_map (first));
  rw_project_free (first);
  set_geometry (1, "LINESTRING (500000 0, 500100 9)");
  set_geometry (2, "LINESTRING (500000 0, 500000 120)");
  set_geometry (0, "MULTILINESTRING ((500400 0, 500400 50), (500500 0, 500500 50))");
  set_geometry (0, NULL);
  run_sql ("UPDATE roads SET fid = 4 WHERE fid = 3"); /* a removed road has that id */

  g_autoptr (RwProject) project = reopen ();
  assert_counts (project, "1 unchanged, 1 edited, 1 moved, 2 added, 1 removed");
}

static void
test_columns_are_added_renamed_and_deleted (void)
{
  rw_project_free (new_project ());
  run_sql ("ALTER TABLE roads ADD COLUMN surface TEXT");
  run_sql ("UPDATE roads SET surface = 'gravel' WHERE fid = 2");
  run_sql ("ALTER TABLE roads RENAME COLUMN name TO street");
  run_sql ("ALTER TABLE roads DROP COLUMN status");

  g_autoptr (RwProject) project = reopen ();
  const GPtrArray *fields = rw_project_get_source (project)->fields;
  const RwRoad *road = rw_map_get_road (rw_project_get_map (project), 2);
  assert_counts (project, "3 unchanged, 1 edited");
  g_assert_cmpuint (fields->len, ==, 3);
  g_assert_cmpstr (rw_road_get_value (road, rw_fields_find (fields, "street")), ==, "B");
  g_assert_cmpstr (rw_road_get_value (road, rw_fields_find (fields, "lanes")), ==, "2");
  g_assert_cmpstr (rw_road_get_value (road, rw_fields_find (fields, "surface")), ==, "gravel");
}

static void
test_other_tables_and_styles_outlast_a_rewriting (void)
{
  g_autofree char *path = scratch ("project.gpkg");

  rw_project_free (new_project ());
  run_sql ("CREATE TABLE visits (id INTEGER PRIMARY KEY, remark TEXT)");
  run_sql ("INSERT INTO gpkg_contents (table_name, data_type) VALUES ('visits', 'attributes')");
  run_sql ("INSERT INTO visits VALUES (7, 'Locked gate')");
  run_sql ("UPDATE layer_styles SET description = 'mine'");

  g_autoptr (RwProject) stored = rw_project_open (path, FALSE, NULL);
  g_autoptr (RwProject) copy =
      rw_project_rebuild (stored, NULL, rw_project_get_ground_crs (stored), NULL);
  g_assert_true (rw_project_save_as (copy, path, TRUE, NULL));

  g_auto (GDALDatasetH) dataset = open_elsewhere ();
  g_auto (OGRFeatureH) visit = OGR_L_GetFeature (GDALDatasetGetLayerByName (dataset, "visits"), 7);
  g_auto (OGRFeatureH) style =
      OGR_L_GetFeature (GDALDatasetGetLayerByName (dataset, "layer_styles"), 1);
  g_assert_cmpstr (OGR_F_GetFieldAsString (visit, 0), ==, "Locked gate");
  g_assert_cmpstr (OGR_F_GetFieldAsString (style, OGR_F_GetFieldIndex (style, "description")), ==,
                   "mine");
}

static gboolean
rename_road (RwProject *project, const char *name, GError **error)
{
  rw_map_begin (rw_project_get_map (project));
  rw_edit_set_value (rw_project_get_map (project), 1, 0, name);
  return rw_map_commit (rw_project_get_map (project), "rename", error);
}

static void
test_an_edit_while_it_is_open_is_not_overwritten (void)
{
  static const char *const statements[] = { "UPDATE roads SET lanes = 3 WHERE fid = 1",
                                            "DELETE FROM roads WHERE fid = 2",
                                            "ALTER TABLE roads ADD COLUMN surface TEXT" };

  for (guint i = 0; i < 2 * G_N_ELEMENTS (statements); i++) {
    g_autoptr (RwProject) project = new_project ();
    g_autoptr (GError) error = NULL;

    /* Merely looking at it, or keeping a style, is no edit. */
    if (i % 2)
      run_sql ("PRAGMA journal_mode = WAL");
    run_sql ("UPDATE layer_styles SET description = 'mine'");
    g_assert_true (rename_road (project, "Ours", NULL));
    g_assert_false (rw_project_is_outdated (project));

    run_sql (statements[i / 2]);
    g_assert_true (rw_project_set (project, "view", "anywhere", NULL));
    g_assert_false (rename_road (project, "Too late", &error));
    g_assert_nonnull (strstr (error->message, "project.gpkg: another program"));
    g_assert_true (rw_project_is_outdated (project));
    g_assert_false (rw_map_undo (rw_project_get_map (project), NULL));

    rw_project_free (project);
    project = reopen ();
    const RwRoad *road = rw_map_get_road (rw_project_get_map (project), 1);
    g_assert_cmpstr (rw_road_get_value (road, 0), ==, "Ours");
    g_assert_cmpstr (rw_road_get_value (road, 2), ==, i < 2 ? "3" : "2");
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/outside-edits/deleted-rows-are-removed-roads",
                   test_deleted_rows_are_removed_roads);
  g_test_add_func ("/outside-edits/new-and-changed-rows-get-their-status",
                   test_new_and_changed_rows_get_their_status);
  g_test_add_func ("/outside-edits/columns-are-added-renamed-and-deleted",
                   test_columns_are_added_renamed_and_deleted);
  g_test_add_func ("/outside-edits/other-tables-and-styles-outlast-a-rewriting",
                   test_other_tables_and_styles_outlast_a_rewriting);
  g_test_add_func ("/outside-edits/an-edit-while-it-is-open-is-not-overwritten",
                   test_an_edit_while_it_is_open_is_not_overwritten);
  return g_test_run ();
}
