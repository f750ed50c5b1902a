/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Layers that guide a job, changes of datum, and the rules of fields. */
#include "raster/rw-raster-output.h"
#include "rw-datum.h"
#include "support.h"
#include "vector/rw-fields.h"
#include "vector/rw-overlay.h"

#define UTM "EPSG:32631"

/* 1 km north and east of 3° E on the equator, which is 500000, 0. */
static RwImagery *
open_imagery (void)
{
  g_autofree char *path = scratch ("image.tif");
  g_autofree char *crs = rw_crs_parse (UTM, NULL);
  g_autoptr (RwPlane) plane = rw_plane_new (
      (RwGrid){ .left = 500000, .top = 1000, .step = 10, .width = 100, .height = 100 }, 1);

  g_assert_true (rw_raster_write (plane, 0, 1, crs, path, NULL));
  return rw_imagery_open (path, NULL);
}

static RwOverlay *
load (const char *name, const char *text, RwOverlayContent content, GError **error)
{
  g_autoptr (RwImagery) imagery = open_imagery ();
  g_autofree char *path = scratch (name);

  g_assert_true (g_file_set_contents (path, text, -1, NULL));
  return rw_overlay_load (path, content, imagery, error);
}

static void
test_polygons (void)
{
  static const char table[] =
      "WKT;name\n"
      "POLYGON ((500100 100,500500 100,500500 500,500100 500,500100 100),"
      "(500200 200,500300 200,500300 300,500200 300,500200 200));lake\n"
      "MULTIPOLYGON (((500240 240,500260 240,500250 260,500240 240)),((0 0,9 0,9 9,0 0)));isle\n"
      "LINESTRING (500000 0,500900 900);railway\n";
  g_autoptr (RwOverlay) area = load ("a.csv", table, RW_OVERLAY_POLYGONS, NULL);
  g_autoptr (RwOverlay) all = load ("a.csv", table, RW_OVERLAY_POLYGONS | RW_OVERLAY_LINES, NULL);

  g_assert_cmpuint (area->polygons->len, ==, 2);
  g_assert_cmpuint (area->lines->len, ==, 0);
  g_assert_cmpuint (all->lines->len, ==, 1);
  g_assert_true (rw_overlay_contains (area, rw_point (500150, 200)));
  g_assert_false (rw_overlay_contains (area, rw_point (500210, 250)));
  g_assert_true (rw_overlay_contains (area, rw_point (500250, 250)));
  g_assert_false (rw_overlay_contains (area, rw_point (500600, 250)));
}

static void
test_nothing_to_use (void)
{
  static const char table[] = "WKT\n\"LINESTRING (3 0,3.001 0)\"\n";
  g_autoptr (GError) error = NULL;

  g_assert_null (load ("a.csv", table, RW_OVERLAY_POLYGONS, &error));
  g_assert_nonnull (strstr (error->message, "a.csv: the file holds no polygons"));
  g_clear_error (&error);
  g_assert_null (load ("a.csv", table, RW_OVERLAY_LINES, &error));
  g_assert_nonnull (strstr (error->message, "does not overlap"));
}

static void
test_lines_from_elsewhere (void)
{
  g_autoptr (RwOverlay) gps =
      load ("a.gpx",
            "<?xml version='1.0'?><gpx version='1.1'>"
            "<rte><rtept lat='0' lon='3'/><rtept lat='0.001' lon='3'/></rte>"
            "<trk><name>Monday</name><trkseg><trkpt lat='0' lon='3'/><trkpt lat='0' lon='3.001'/>"
            "</trkseg></trk></gpx>",
            RW_OVERLAY_LINES, NULL);
  g_assert_cmpuint (gps->lines->len, ==, 2);
  const RwOverlayLine *track = gps->lines->pdata[1];
  assert_near (rw_line_last (track->line), rw_point (500111.27, 0), 0.01);
  g_assert_cmpstrv (track->values, ((const char *[]){ "name", "Monday", NULL }));

  static const char extract[] =
      "<osm><node id='1' lat='0' lon='3'/><node id='2' lat='0' lon='3.001'/>"
      "<node id='3' lat='0.001' lon='3'/>"
      "<way id='7'><nd ref='1'/><nd ref='2'/><tag k='highway' v='path'/><tag k='lit' v='no'/></way>"
      "<way id='8'><nd ref='1'/><nd ref='2'/><nd ref='3'/><nd ref='1'/>"
      "<tag k='building' v='yes'/></way></osm>";
  g_autoptr (RwOverlay) roads = load ("a.osm", extract, RW_OVERLAY_LINES, NULL);
  g_autoptr (RwOverlay) areas = load ("a.osm", extract, RW_OVERLAY_POLYGONS, NULL);
  g_assert_cmpuint (roads->lines->len, ==, 1);
  g_assert_cmpstrv (((const RwOverlayLine *) roads->lines->pdata[0])->values,
                    ((const char *[]){ "osm_id", "7", "highway", "path", "lit", "no", NULL }));
  g_assert_true (rw_overlay_contains (areas, rw_point (500020, 20)));
}

static void
test_datums (void)
{
  RwPoint madrid = rw_point (440000, 4474000);
  RwDatumChange known = rw_datum_change ("EPSG:23030", "EPSG:25830", madrid);

  g_assert_false (known.is_guess);
  g_assert_true (known.accuracy > 0 && known.accuracy <= 10);
  g_assert_true (rw_datum_change ("+proj=utm +zone=30 +ellps=intl", "EPSG:25830", madrid).is_guess);
  g_assert_cmpfloat (rw_datum_change ("EPSG:25830", "EPSG:4258", madrid).accuracy, ==, 0);
  g_assert_false (rw_datum_change (NULL, "EPSG:4258", madrid).is_guess);
}

static void
check_typed (const char *rules, const char *typed, const char *expected)
{
  g_autofree char *copy = g_strdup (rules);
  g_autofree char *name = g_strdup ("surface");
  g_autofree char *value = NULL;
  RwField field = { .name = name, .type = 0 /* OFTInteger */, .rules = copy };

  g_assert_cmpint (rw_field_parse (&field, typed, &value, NULL), ==, expected != NULL);
  g_assert_cmpstr (value, ==, expected);
}

static void
test_domains (void)
{
  static const char codes[] = "{\"domain\":{\"codes\":{\"1\":\"asphalt\",\"2\":\"1\"}}}";
  static const char range[] = "{\"domain\":{\"min\":\"5\",\"max\":\"130\",\"max-excluded\":true}}";

  check_typed (codes, "asphalt", "1");
  check_typed (codes, "1", "1");
  check_typed (codes, "3", NULL);
  check_typed (range, "5", "5");
  check_typed (range, "4", NULL);
  check_typed (range, "130", NULL);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/layers/polygons", test_polygons);
  g_test_add_func ("/layers/nothing-to-use", test_nothing_to_use);
  g_test_add_func ("/layers/lines", test_lines_from_elsewhere);
  g_test_add_func ("/layers/datums", test_datums);
  g_test_add_func ("/layers/domains", test_domains);
  return g_test_run ();
}
