#include "cameras/rw-orientations.h"
#include "cameras/rw-rpc.h"
#include "rw-crs.h"
#include "rw-json.h"
#include "rw-photo.h"
#include "rw-text-table.h"
#include "support.h"

static const char INTERIOR[] =
    "lens:\n  type: pinhole\n  im_size: [201, 101]\n  focal_len: 50\n  sensor_size: [20.1, 10.1]\n";

static void
test_tables_as_people_save_them (void)
{
  static const char *const tables[] = {
    "filename,x,y,z,omega,phi,kappa\na.tif,10.5,20,1000,0,0,90\n",
    "Flight 7\r\n\r\nKAPPA;PHI;OMEGA;Z;Y;X;Image\r\n90;0;0;1000;20;10,5;\"A.TIF\"\r\n",
    "a 10.5  20 1000 0 0 90",
    "name\tx\ty\tz\tomega\tphi\tkappa\ra\t10.5\t20\t1000\t0\t0\t90\r",
  };

  for (guint i = 0; i < G_N_ELEMENTS (tables); i++) {
    g_autoptr (GError) error = NULL;
    g_autoptr (RwOrientations) all =
        rw_orientations_parse (tables[i], "table", INTERIOR, "interior", &error);
    g_assert_no_error (error);
    g_autoptr (RwCamera) camera =
        rw_orientations_make_camera (all, "/frames/a.tif", 201, 101, &error);
    g_assert_no_error (error);
    /* Turned by a right angle, the camera has north to its right and east below. */
    assert_near (camera->project (camera, (RwSpot){ { 30.5, 120 }, 0 }), rw_point (150, 60), 1e-9);
  }
}

static void
test_locating_undoes_projecting (void)
{
  RwLens lens = { { 900, 910 }, { 680, 450 }, -0.26, 0.1, -0.02, 0.001, -0.002 };
  g_autoptr (RwCamera) camera = rw_camera_new_frame (&lens, (RwSpot){ { 5, 7 }, 180 },
                                                     rw_rotation_from_angles (0.4, -0.2, 2));

  for (int i = 0; i < 25; i++) {
    RwPoint pixel = rw_point (i * 54, i * 7 % 25 * 36);
    assert_near (camera->project (camera, (RwSpot){ camera->locate (camera, pixel, 90), 90 }),
                 pixel, 1e-4);
  }
  g_assert_false (isfinite (camera->project (camera, (RwSpot){ { 5, 7 }, 500 }).x));
}

/* NULL, and the test is skipped, if the reference data is absent. */
static char *
find_frames (void)
{
  const char *data = g_getenv ("ROADWRIGHT_DATA");
  g_autofree char *folder =
      data ? g_build_filename (data, "frames", NULL)
           : g_test_build_filename (G_TEST_DIST, "../../shared/data/frames", NULL);

  if (g_file_test (folder, G_FILE_TEST_IS_DIR))
    return g_steal_pointer (&folder);
  g_test_skip ("there is no reference data");
  return NULL;
}

static double
measure_projections (const char *folder, const char *set, const char *cameras, const char *interior)
{
  static const char *const columns[] = { "set", "image", "x", "y", "z", "col", "row", NULL };
  g_autofree char *path = g_build_filename (folder, "projections.tsv", NULL),
                  *text = rw_text_load (path, NULL);
  g_autofree char *cameras_path = g_build_filename (folder, set, cameras, NULL),
                  *interior_path = g_build_filename (folder, set, interior, NULL);
  g_autoptr (RwTextTable) table = rw_text_table_parse (text, path, columns, NULL);
  g_autoptr (RwOrientations) all =
      rw_orientations_load (cameras_path, interior ? interior_path : NULL, NULL);
  double worst = NAN, v[5];

  for (int i = 0; i < rw_text_table_count (table); i++) {
    if (!g_str_equal (rw_text_table_get (table, i, 0), set))
      continue;
    g_autofree char *frame = g_build_filename (folder, set, rw_text_table_get (table, i, 1), NULL);
    g_autoptr (RwPhoto) photo = rw_photo_open (frame, NULL, NULL);
    g_autoptr (RwCamera) camera = rw_orientations_make_camera (
        all, frame, rw_photo_get_grid (photo)->width, rw_photo_get_grid (photo)->height, NULL);
    g_assert_true (rw_text_table_get_numbers (table, i, 2, 5, v, NULL));
    double error = rw_distance (camera->project (camera, (RwSpot){ { v[0], v[1] }, v[2] }),
                                rw_point (v[3], v[4]));
    g_assert_true (isfinite (error));
    worst = fmax (worst, error);
  }
  g_test_message ("%s: at most %.4f px", cameras, worst);
  return worst;
}

static void
test_reference_projections (void)
{
  g_autofree char *folder = find_frames ();
  if (!folder)
    return;

  g_assert_cmpfloat (measure_projections (folder, "ngi", "ngi_xyz_opk.csv", "ngi_int_param.yaml"),
                     <, 0.01);
  g_assert_cmpfloat (
      measure_projections (folder, "ngi", "camera_pos_ori.txt", "ngi_int_param.yaml"), <, 0.01);
  g_assert_cmpfloat (measure_projections (folder, "odm", "odm_xyz_opk.csv", "reconstruction.json"),
                     <, 0.01);
  /* The reference follows the table above, which rounds these poses to 0.001° and 1 mm. */
  g_assert_cmpfloat (measure_projections (folder, "odm", "reconstruction.json", NULL), <, 0.02);
}

static void
test_rpcs_meet_surveyed_points (void)
{
  g_autofree char *folder = find_frames ();
  if (!folder)
    return;

  g_autofree char *image = g_build_filename (folder, "rpc/qb2_basic1b.tif", NULL),
                  *path = g_build_filename (folder, "rpc/gcps.geojson", NULL);
  g_autofree char *text = rw_text_load (path, NULL), *crs = rw_crs_parse (RW_CRS_WGS84, NULL);
  g_autoptr (JsonNode) root = rw_json_parse (text, strlen (text));
  g_autoptr (RwCamera) camera =
      rw_rpc_open (image, crs, (RwRpcBias){ 0, { -2.977, -2.090 } }, NULL);
  JsonArray *points = json_object_get_array_member (json_node_get_object (root), "features");

  g_assert_cmpuint (json_array_get_length (points), >, 2);
  for (guint i = 0; i < json_array_get_length (points); i++) {
    JsonObject *point = json_array_get_object_element (points, i);
    double v[5];
    g_assert_true (
        rw_json_get_numbers (rw_json_get_object (point, "geometry"), "coordinates", 3, v));
    g_assert_true (rw_json_get_numbers (rw_json_get_object (point, "properties"), "ji", 2, v + 3));
    assert_near (camera->project (camera, (RwSpot){ { v[0], v[1] }, v[2] }), rw_point (v[3], v[4]),
                 0.2);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/cameras/tables-as-people-save-them", test_tables_as_people_save_them);
  g_test_add_func ("/cameras/locating-undoes-projecting", test_locating_undoes_projecting);
  g_test_add_func ("/cameras/reference-projections", test_reference_projections);
  g_test_add_func ("/cameras/rpcs-meet-surveyed-points", test_rpcs_meet_surveyed_points);
  return g_test_run ();
}
