/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "cameras/rw-orientations.h"
#include "cameras/rw-rpc.h"
#include "motion/rw-placement.h"
#include "raster/rw-photo.h"
#include "rw-crs.h"
#include "support.h"
#include "text/rw-json.h"
#include "text/rw-text-table.h"

#include <glib/gstdio.h>

static const char INTERIOR[] =
    "lens:\n  type: pinhole\n  im_size: [201, 101]\n  focal_len: 50\n  sensor_size: [20.1, 10.1]\n";

static const char TABLE[] = "filename,x,y,z,omega,phi,kappa\na.tif,10.5,20,1000,0,0,90\n";

static const struct {
  const char *name, *mark;
} ENCODINGS[] = { { "UTF-8", "" },          { "UTF-8", "\ufeff" }, { "UTF-16LE", "\ufeff" },
                  { "UTF-16BE", "\ufeff" }, { "UTF-16LE", "" },    { "WINDOWS-1252", "" } };

static char *
save (const char *name, const char *text, guint encoding)
{
  g_autofree char *marked = g_strconcat (ENCODINGS[encoding].mark, text, NULL);
  gsize size = 0;
  g_autofree char *bytes = g_convert_with_fallback (marked, -1, ENCODINGS[encoding].name, "UTF-8",
                                                    "-", NULL, &size, NULL);
  char *path = scratch (name);

  g_assert_nonnull (bytes);
  g_remove (path); /* replacing a file waits for the disk */
  g_assert_true (g_file_set_contents (path, bytes, (gssize) size, NULL));
  return path;
}

/* In each encoding, these must give the camera of TABLE and INTERIOR. */
static void
check_camera (const char *table, const char *interior)
{
  for (guint i = 0; i < G_N_ELEMENTS (ENCODINGS); i++) {
    g_autoptr (GError) error = NULL;
    g_autofree char *path = save ("table.csv", table, i),
                    *interior_path = save ("interior.yaml", interior, i);
    g_autoptr (RwOrientations) all = rw_orientations_load (path, interior_path, &error);
    g_assert_no_error (error);
    g_autoptr (RwCamera) camera =
        rw_orientations_make_camera (all, "/frames/a.tif", 201, 101, &error);
    g_assert_no_error (error);
    /* Turned by a right angle, the camera has north to its right and east below. */
    assert_near (camera->project (camera, (RwSpot){ { 30.5, 120 }, 0 }), rw_point (150, 60), 1e-9);
  }
}

static void
test_tables_as_people_save_them (void)
{
  static const char *const tables[] = {
    TABLE,
    "Flight 7\r\n\r\nKAPPA;PHI;OMEGA;Z;Y;X;Image\r\n90;0;0;1000;20;10,5;\"A.TIF\"\r\n",
    "a 10.5  20 1000 0 0 90",
    "name\tx\ty\tz\tomega\tphi\tkappa\ra\t10.5\t20\t1000\t0\t0\t90\r",
    "\tname\tx\ty\tz\tomega\tphi\tkappa\n0\ta\t10.5\t20\t1000\t0\t0\t90\n",
    "# name x y z omega phi kappa\na 10,5 20 1000 0 0 90 # checked\n",
    "Überflug,,\nFile name,X,Y,Z,Omega,Phi,Kappa\n,m,m,m,°,°,°\na,10.5,20,1 000,0,0,−270°\n",
    "name,height,x,y,z,omega,phi,kappa,note\na,101,10.5,20,1000,0,0,90,haze; wind\n",
    "name;x;y;z;omega;phi;kappa\na;10,5;20;1.000;0;0;90\nb;500.100,25;5.600.200;1.000;0;0;0\n",
    "name,x,y,z,omega,phi,kappa\na,10.500,20,\"1,000\",0,0,90\nb,\"500,100.25\",0,9,0,0,0\n",
    "name;x;y;z;omega;phi;kappa\na;10,500;20,000;1000;0;0;90,000\n",
    "Flight 7\n#a 1 2 3 4 5 6\na 10.5 20 1000 0 0 90\n",
  };

  for (guint i = 0; i < G_N_ELEMENTS (tables); i++)
    check_camera (tables[i], INTERIOR);
}

static void
test_interiors_as_people_type_them (void)
{
  g_autoptr (GError) error = NULL;

  check_camera (TABLE, "Im_Size: [201, 101]\r\nfocal len: 50\r\nSensor-Size: [20.1, 10.1]\r\n");
  g_assert_null (rw_orientations_parse (
      TABLE, "table",
      "a: &a {im_size: [9, 9], focal_len: 1, k1: 0.1}\nb: {<<: *a, im_size: [9, 9], focal_len: 2}",
      "interior", &error));
  g_assert_true (g_str_has_prefix (error->message, "interior: “<<” is not read"));
}

static void
test_corners_as_people_save_them (void)
{
  static const char *const tables[] = {
    "col,row,lon,lat\n1920,1080,3.125,50.0625\n",
    "Flug 7 12 2024\r\n\r\nLAT;LON;COL;ROW\r\n50,0625;3,125;1920;1080\r\n;;;\r\n",
    "sep=;\r\nCol (px);Row (px);Longitude [°];Latitude [°]\r\n1 920;1\u00a0080;3,125°;50,0625°\r\n",
    "\tcol\trow\tlon\tlat\n7\t1920\t1080\t3.125\t50.0625\n",
    "col\trow\tlon\tlat\t\n1920\t1080\t3.125\t50.0625\tmast\n",
    "# col row lon lat\n1920 1080 3,125 50,0625\n",
    "Corners\r\t1920\t1080\t3.125\t50.0625\r",
  };
  g_autofree char *degrees = rw_crs_parse (RW_CRS_WGS84, NULL);

  for (guint i = 0; i < G_N_ELEMENTS (tables); i++)
    for (guint k = 0; k < G_N_ELEMENTS (ENCODINGS); k++) {
      g_autoptr (GError) error = NULL;
      g_autofree char *path = save ("corners.csv", tables[i], k);
      g_auto (RwControl) control = { 0 };

      rw_control_load (&control, path, degrees, &error);
      g_assert_no_error (error);
      g_assert_cmpint (control.frame->n, ==, 1);
      assert_near (control.frame->p[0], rw_point (1920, -1080), 0);
      assert_near (control.ground->p[0], rw_point (3.125, 50.0625), 1e-12);
    }
}

static void
test_doubtful_tables_are_refused (void)
{
  static const char *const cases[][2] = {
    { "name,x,y,z,omega,phi,kappa\na,10,5,20,1000,0,0,90\n", "line 2 has more cells" },
    { "name x y z omega phi kappa\nIMG 7 10.5 20 1000 0 0 90\n", "line 2 has more cells" },
    { "name;x;y;z;omega;phi;kappa\na;10,5;20;1.000;0;0;90\n", "“1.000” in line 2 may be" },
    { "a\t10.500\t20\t1,000\t0\t0\t90\n", "“10.500” in line 1 may be" },
    { "name,x,y,z,omega [gon],phi,kappa\na,10.5,20,1000,0,0,100\n", "line 1 has “omega [gon]”" },
    { "name,x,y,z (ft),omega,phi,kappa\na,10.5,20,1000,0,0,90\n", "line 1 has “z (ft)”" },
    { "name,x,y,z,omega,phi,kappa\n,m,m,m,rad,rad,rad\na,1,2,9,0,0,1\n", "line 2 has “rad”" },
    { "Name,N,E,H,Yaw,Pitch,Roll\na,20,10.5,1000,90,0,0\n", "columns filename, x, y" },
    { "a,10.5,20,?,0,0,90\nb,10.5,20,1000,0,0,90\n", "columns filename, x, y" },
    { "name,x,y,z,omega,phi,kappa\na,0x10,20,1000,0,0,90\n", "line 2 has “0x10” in column 2" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GError) error = NULL;
    g_assert_null (rw_orientations_parse (cases[i][0], "table", INTERIOR, "interior", &error));
    g_test_message ("%s", error->message);
    g_assert_true (g_str_has_prefix (error->message, "table: "));
    g_assert_nonnull (strstr (error->message, cases[i][1]));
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
  g_test_add_func ("/cameras/interiors-as-people-type-them", test_interiors_as_people_type_them);
  g_test_add_func ("/cameras/corners-as-people-save-them", test_corners_as_people_save_them);
  g_test_add_func ("/cameras/doubtful-tables-are-refused", test_doubtful_tables_are_refused);
  g_test_add_func ("/cameras/locating-undoes-projecting", test_locating_undoes_projecting);
  g_test_add_func ("/cameras/reference-projections", test_reference_projections);
  g_test_add_func ("/cameras/rpcs-meet-surveyed-points", test_rpcs_meet_surveyed_points);
  return g_test_run ();
}
