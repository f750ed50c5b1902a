/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The same ground, with fill or cloud on it or cut into odd tiles, reads as the same pixels. */
#include "grids/rw-colour.h"
#include "raster/rw-imagery.h"
#include "rw-gdal.h"
#include "rw-warning.h"

#include <cpl_vsi.h>
#include <gdal_alg.h>
#include <gdal_utils.h>

#define LEFT 500000.0
#define TOP 5600000.0
#define CRS "EPSG:32631"

enum {
  SIDE = 400
};

static char *folder;
static GString *warnings;

/* Changes the three values of a pixel. */
typedef void (*Paint) (int x, int y, float *pixel, float amount);

/* Fields and their grain, from 20 to 220. */
static float
ground (int x, int y, int c)
{
  guint field = (guint) (x / 23 * 7919 + y / 31 * 104729) * 2654435761U;
  guint grain = ((guint) x * 73856093U ^ (guint) y * 19349663U) * 2654435761U;
  return (float) (20 + (field >> 8) % 150 + (grain >> 8) % 30 + 10 * c);
}

/* Columns @first to @last of the ground, times @gain. */
static GDALDatasetH
draw (GDALDataType type, float gain, int first, int last, Paint paint, float amount)
{
  int width = last - first;
  g_autofree float *pixels = g_new (float, 3 * (gsize) width * SIDE);
  g_auto (OGRSpatialReferenceH) srs = rw_gdal_srs (CRS);
  GDALDatasetH image = GDALCreate (GDALGetDriverByName ("MEM"), "", width, SIDE, 3, type, NULL);

  for (int i = 0; i < width * SIDE; i++) {
    for (int c = 0; c < 3; c++)
      pixels[3 * i + c] = gain * ground (first + i % width, i / width, c);
    if (paint)
      paint (first + i % width, i / width, pixels + 3 * i, amount);
  }
  GDALSetGeoTransform (image, (double[]){ LEFT + first, 1, 0, TOP, 0, -1 });
  GDALSetSpatialRef (image, srs);
  g_assert_cmpint (GDALDatasetRasterIO (image, GF_Write, 0, 0, width, SIDE, pixels, width, SIDE,
                                        GDT_Float32, 3, NULL, 12, 12 * width, 4),
                   ==, CE_None);
  return image;
}

/* Takes @image. @words are gdal_translate's. */
static void
save (GDALDatasetH image, const char *name, const char *words)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);
  g_autofree char *within = g_path_get_dirname (path);
  g_auto (GStrv) list = g_strsplit (words, " ", -1);
  GDALTranslateOptions *options = GDALTranslateOptionsNew (list, NULL);

  g_mkdir_with_parents (within, 0700);
  g_auto (GDALDatasetH) saved = GDALTranslate (path, image, options, NULL);
  g_assert_nonnull (saved);
  GDALTranslateOptionsFree (options);
  GDALClose (image);
}

static RwPlane *
load (const char *name, GError **error)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);
  RwGrid grid = { .left = LEFT, .top = TOP, .step = 1, .width = SIDE, .height = SIDE };

  g_string_truncate (warnings, 0);
  g_autoptr (RwImagery) imagery = rw_imagery_open (path, error);
  return imagery ? rw_imagery_read (imagery, &grid, NULL, error) : NULL;
}

/* Where @paint leaves the ground alone, @name has it within @tolerance on average. Returns the
 * share of the painted pixels that are no data. */
static double
check_as_clean (const char *name, GDALDataType type, float gain, Paint paint, double tolerance)
{
  g_autoptr (GError) error = NULL;
  double difference = 0, clear = 0, lost = 0, painted = 0, hidden = 0;

  save (draw (type, gain, 0, SIDE, NULL, 0), "clean.tif", "");
  g_autoptr (RwPlane) clean = load ("clean.tif", NULL);
  g_autoptr (RwPlane) odd = load (name, &error);
  g_assert_no_error (error);
  for (int i = 0; i < SIDE * SIDE; i++) {
    const float *a = clean->data + i * RW_COLOUR_CHANNELS, *b = odd->data + i * RW_COLOUR_CHANNELS;
    float probe[3] = { -1, -1, -1 };
    if (paint)
      paint (i % SIDE, i / SIDE, probe, 1);
    if (probe[0] != -1) {
      painted++;
      hidden += b[RW_VALID] < 0.5;
    } else if (b[RW_VALID] < 0.99) {
      lost++;
    } else {
      clear++;
      difference += fabsf (a[RW_RED] - b[RW_RED]) + fabsf (a[RW_BLUE] - b[RW_BLUE]);
    }
  }
  g_assert_cmpfloat (lost / clear, <, 0.01);
  g_assert_cmpfloat (difference / clear / 2, <, tolerance);
  return painted > 0 ? hidden / painted : 0;
}

static void
fill_if (gboolean is_filled, float *pixel, float value)
{
  for (int c = 0; c < 3 && is_filled; c++)
    pixel[c] = value;
}

static void
paint_corner (int x, int y, float *pixel, float value)
{
  fill_if (x + y < 110, pixel, value);
}

static void
paint_hole (int x, int y, float *pixel, float value)
{
  fill_if (hypot (x - 210, y - 190) < 85, pixel, value);
}

static void
paint_roof (int x, int y, float *pixel, float value)
{
  fill_if (abs (x - 200) < 35 && abs (y - 200) < 35, pixel, value);
}

static void
test_fill (void)
{
  static const struct {
    GDALDataType type;
    float gain, value;
  } cases[] = { { GDT_Byte, 1, 0 },          { GDT_Byte, 1, 255 },
                { GDT_Byte, 1, 240 },        { GDT_UInt16, 8, 65535 },
                { GDT_UInt16, 8, 1 },        { GDT_Int16, 8, -32768 },
                { GDT_Float32, 0.001F, -1 }, { GDT_Float32, 0.001F, -9999 },
                { GDT_Float32, 1, -3.4e38F } };

  for (guint i = 0; i < 2 * G_N_ELEMENTS (cases); i++) {
    Paint paint = i % 2 ? paint_hole : paint_corner;
    g_test_message ("fill of %g, %s", cases[i / 2].value, i % 2 ? "within" : "in a corner");
    save (draw (cases[i / 2].type, cases[i / 2].gain, 0, SIDE, paint, cases[i / 2].value), "a.tif",
          "");
    g_assert_cmpfloat (check_as_clean ("a.tif", cases[i / 2].type, cases[i / 2].gain, paint, 0.01),
                       >, 0.999);
  }
  save (draw (GDT_Byte, 1, 0, SIDE, paint_roof, 255), "a.tif", "");
  g_assert_cmpfloat (check_as_clean ("a.tif", GDT_Byte, 1, paint_roof, 0.01), ==, 0);
}

static void
paint_drawing (int x, int y, float *pixel, float value)
{
  fill_if (abs (x - y) > 4, pixel, value);
}

static void
test_a_drawing_has_no_fill (void)
{
  save (draw (GDT_Byte, 1, 0, SIDE, paint_drawing, 90), "a.tif", "");
  g_autoptr (RwPlane) plane = load ("a.tif", NULL);
  g_assert_cmpfloat (rw_plane_at (plane, 300, 100)[RW_VALID], ==, 1);
}

/* With a soft edge and some shape of its own, over a third of the image. */
static void
paint_cloud (int x, int y, float *pixel, float top)
{
  float cover = (float) CLAMP ((145 - hypot (x - 240, y - 170)) / 25, 0, 1);

  for (int c = 0; c < 3; c++)
    pixel[c] += cover * (top * (float) (0.98 + 0.02 * sin (x / 9.0) * cos (y / 13.0)) - pixel[c]);
}

static void
test_cloud (void)
{
  for (int top = 4000; top <= 16000; top *= 2) {
    save (draw (GDT_UInt16, 8, 0, SIDE, paint_cloud, (float) top), "a.tif", "");
    g_assert_cmpfloat (check_as_clean ("a.tif", GDT_UInt16, 8, paint_cloud, 0.02), ==, 0);
  }
  save (draw (GDT_Byte, 0.6F, 0, SIDE, paint_cloud, 250), "a.tif", "");
  check_as_clean ("a.tif", GDT_Byte, 0.6F, paint_cloud, 0.02);
}

static void
paint_east_collar (int x, int y, float *pixel, float value)
{
  fill_if (x > 210 + y / 10, pixel, value);
}

static void
paint_west_collar (int x, int y, float *pixel, float value)
{
  fill_if (x < 150 + y / 10, pixel, value);
}

static void
test_collars_cover_no_tile (void)
{
  for (int value = 0; value <= 255; value += 255) {
    save (draw (GDT_Byte, 1, 0, 280, paint_east_collar, (float) value), "collars/a.tif", "");
    save (draw (GDT_Byte, 1, 120, SIDE, paint_west_collar, (float) value), "collars/b.tif", "");
    check_as_clean ("collars", GDT_Byte, 1, NULL, 1e-6);
  }
}

static GDALDatasetH
with_palette (GDALDatasetH colour)
{
  GDALDatasetH indexed = GDALCreate (GDALGetDriverByName ("MEM"), "", GDALGetRasterXSize (colour),
                                     SIDE, 1, GDT_Byte, NULL);
  GDALRasterBandH bands[] = { GDALGetRasterBand (colour, 1), GDALGetRasterBand (colour, 2),
                              GDALGetRasterBand (colour, 3), GDALGetRasterBand (indexed, 1) };
  GDALColorTableH table = GDALCreateColorTable (GPI_RGB);
  double transform[6];

  GDALComputeMedianCutPCT (bands[0], bands[1], bands[2], NULL, 256, table, NULL, NULL);
  GDALDitherRGB2PCT (bands[0], bands[1], bands[2], bands[3], table, NULL, NULL);
  GDALSetRasterColorTable (bands[3], table);
  GDALGetGeoTransform (colour, transform);
  GDALSetGeoTransform (indexed, transform);
  GDALSetSpatialRef (indexed, GDALGetSpatialRef (colour));
  GDALDestroyColorTable (table);
  GDALClose (colour);
  return indexed;
}

static void
test_each_tile_is_read_in_its_own_way (void)
{
  save (with_palette (draw (GDT_Byte, 1, 0, 60, NULL, 0)), "odd/a.tif", "");
  save (with_palette (draw (GDT_Byte, 1, 60, 120, NULL, 0)), "odd/b.tif", "");
  save (draw (GDT_Byte, 1, 120, 180, NULL, 0), "odd/c.tif",
        "-b 3 -b 2 -b 1 -colorinterp blue,green,red");
  save (draw (GDT_Byte, 1, 180, 240, NULL, 0), "odd/d.png", "-b 1 -b 2 -b 3 -b mask");
  save (draw (GDT_Byte, 1, 240, 300, NULL, 0), "odd/e.tif", "-a_srs " CRS "+5773 -a_nodata 0");

  /* The same projection, with another false easting. */
  g_autofree char *elsewhere =
      g_strdup_printf ("-a_srs +proj=tmerc\t+lon_0=3\t+k=0.9996\t+datum=WGS84 -a_ullr 300 %d %d %d",
                       (int) TOP, SIDE, (int) TOP - SIDE);
  save (draw (GDT_Byte, 1, 300, SIDE, NULL, 0), "odd/f.tif", elsewhere);
  check_as_clean ("odd", GDT_Byte, 1, NULL, 0.013);

  g_autoptr (GError) error = NULL;
  save (draw (GDT_UInt16, 1, 0, 60, NULL, 0), "odd/g.tif", "");
  g_assert_null (load ("odd", &error));
  g_assert_true (g_regex_match_simple ("g\\.tif.*UInt16.*a\\.tif.*Byte", error->message, 0, 0));
}

static void
test_several_rasters (void)
{
  g_autoptr (GError) error = NULL;

  save (draw (GDT_Byte, 1, 0, 100, NULL, 0), "two.gpkg", "-co RASTER_TABLE=old");
  save (draw (GDT_Byte, 1, 0, SIDE, NULL, 0), "two.gpkg",
        "-co RASTER_TABLE=new -co APPEND_SUBDATASET=YES -co TILE_FORMAT=PNG");
  for (int wrong = 0; wrong < 2; wrong++) {
    g_assert_null (load (wrong ? "two.gpkg|layer=newer" : "two.gpkg", &error));
    g_assert_error (error, RW_ERROR, RW_ERROR_NEEDS_RASTER);
    g_assert_true (strstr (error->message, "old, new") || strstr (error->message, "new, old"));
    g_clear_error (&error);
  }
  check_as_clean ("two.gpkg|layer=new", GDT_Byte, 1, NULL, 1e-6);

  save (draw (GDT_Byte, 1, 0, 100, NULL, 0), "pages.tif", "");
  save (draw (GDT_Byte, 1, 0, SIDE, NULL, 0), "pages.tif", "-co APPEND_SUBDATASET=YES");
  rw_plane_unref (load ("pages.tif", NULL));
  g_assert_nonnull (strstr (warnings->str, "(1, 2)"));
  check_as_clean ("pages.tif|layer=2", GDT_Byte, 1, NULL, 1e-6);
}

/* Plants are bright in near infrared where they are dark to the eye. */
static void
paint_infrared (int x, int y, float *pixel, float amount)
{
  pixel[0] = pixel[1] < 110 ? 240 - pixel[0] : pixel[0];
}

static void
test_bands_that_are_no_colours (void)
{
  save (draw (GDT_Byte, 1, 0, SIDE, NULL, 0), "colour.tif", "");
  save (draw (GDT_Byte, 1, 0, SIDE, paint_infrared, 0), "infrared.tif", "");
  save (draw (GDT_UInt16, 8, 0, SIDE, NULL, 0), "many.tif", "-b 3 -b 3 -b 2 -b 1 -b 1");

  static const char *const names[] = { "colour.tif", "many.tif|bands=4,3,2", "infrared.tif",
                                       "many.tif" };
  for (guint i = 0; i < G_N_ELEMENTS (names); i++) {
    rw_plane_unref (load (names[i], NULL));
    g_assert_cmpint (strstr (warnings->str, "--bands") != NULL, ==, i >= 2);
  }
}

static void
keep_warning (const char *text, gpointer data)
{
  g_string_append (warnings, text);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  rw_gdal_begin ();
  folder = g_dir_make_tmp (NULL, NULL);
  warnings = g_string_new (NULL);
  rw_warnings_set_handler (keep_warning, NULL);
  g_test_add_func ("/imagery/fill", test_fill);
  g_test_add_func ("/imagery/drawing", test_a_drawing_has_no_fill);
  g_test_add_func ("/imagery/cloud", test_cloud);
  g_test_add_func ("/imagery/collars", test_collars_cover_no_tile);
  g_test_add_func ("/imagery/odd-tiles", test_each_tile_is_read_in_its_own_way);
  g_test_add_func ("/imagery/several-rasters", test_several_rasters);
  g_test_add_func ("/imagery/bands", test_bands_that_are_no_colours);

  int status = g_test_run ();
  VSIRmdirRecursive (folder);
  return status;
}
