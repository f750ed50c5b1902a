/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-draw-map.h"
#include "rw-error.h"
#include "rw-pens.h"
#include "rw-tiles.h"
#include "support.h"

enum {
  SIDE = 300
};

static guint32
pixel_at (cairo_t *cr, int x, int y)
{
  cairo_surface_flush (cairo_get_target (cr));
  return ((const guint32 *) cairo_image_surface_get_data (cairo_get_target (cr)))[y * SIDE + x];
}

static cairo_t *
new_context (void)
{
  cairo_surface_t *surface = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, SIDE, SIDE);
  cairo_t *cr = cairo_create (surface);
  cairo_surface_destroy (surface);
  return cr;
}

static void
test_zooming_keeps_the_ground_under_the_pointer (void)
{
  RwViewport view = { { 500000, 5600000 }, 2, 800, 600 };
  RwPoint pointer = { 123, 456 }, ground = rw_viewport_to_ground (&view, pointer);

  assert_near (ground, rw_point (500000 - 2 * 277, 5600000 - 2 * 156), 0);
  rw_viewport_zoom (&view, pointer, 3.7);
  assert_near (rw_viewport_to_screen (&view, ground), pointer, 1e-6);
  rw_viewport_pan (&view, rw_point (10, 20));
  assert_near (rw_viewport_to_screen (&view, ground), rw_point (133, 476), 1e-6);
}

static void
test_a_long_road_shows_at_any_zoom (void)
{
  g_autoptr (RwMap) map = rw_map_new ();
  cairo_t *cr = new_context ();

  load_road (map, LINE (-2e5, -2e5, 2e5, 2e5));
  g_assert_cmpuint (rw_draw_roads (cr, &(RwViewport){ { 0, 0 }, 0.01, SIDE, SIDE }, map, NULL), ==,
                    1);
  g_assert_cmphex (pixel_at (cr, 100, 199) >> 24, ==, 255);
  g_assert_cmphex (pixel_at (cr, 100, 100), ==, 0);
  cairo_destroy (cr);
}

/* Red west of x = 1000, and blue east of it. */
static RwPlane *
paint (const RwGrid *grid, gpointer data, GCancellable *cancellable, GError **error)
{
  RwPlane *plane = rw_plane_new (*grid, 4);

  for (int y = 0; y < grid->height; y++)
    for (int x = 0; x < grid->width; x++)
      rw_plane_at (plane, x, y)[rw_grid_to_ground (grid, x, y).x < 1000 ? 0 : 2] =
          rw_plane_at (plane, x, y)[3] = 1;
  return plane;
}

static RwPlane *
fail (const RwGrid *grid, gpointer data, GCancellable *cancellable, GError **error)
{
  g_set_error_literal (error, RW_ERROR, RW_ERROR_INPUT, "cut short");
  return NULL;
}

static void
count_errors (const GError *error, gpointer count)
{
  *(int *) count += error != NULL;
}

static void
draw_whole (RwTiles *tiles, cairo_t *cr, RwViewport view)
{
  while (rw_tiles_draw (tiles, cr, &view, 1))
    g_main_context_iteration (NULL, TRUE);
  while (g_main_context_iteration (NULL, FALSE))
    continue;
}

static void
test_tiles_stand_in_and_are_bounded (void)
{
  int errors = 0;
  g_autoptr (RwTiles) tiles = rw_tiles_new (
      (RwTileSource){ { 0, 0, 1e6, 1e6 }, 1, G_MAXINT, paint }, count_errors, &errors);
  cairo_t *cr = new_context (), *closer = new_context ();

  draw_whole (tiles, cr, (RwViewport){ { 1000, 5000 }, 4, SIDE, SIDE });
  g_assert_cmpint (rw_tiles_draw (tiles, closer, &(RwViewport){ { 1000, 5000 }, 1, SIDE, SIDE }, 1),
                   >, 0);
  for (int x = 0; x < SIDE; x++)
    if (abs (x - SIDE / 2) > 5)
      g_assert_cmphex (pixel_at (closer, x, x), ==, x < SIDE / 2 ? 0xffff0000 : 0xff0000ff);
  for (int step = 0; step < RW_MOST_TILES / 3; step++)
    draw_whole (tiles, cr, (RwViewport){ { 1000 + 600.0 * step, 5000 }, 1, SIDE, SIDE });
  g_assert_cmpint (rw_tiles_count_cached (tiles), ==, RW_MOST_TILES);
  g_assert_cmpint (errors, ==, 0);
  cairo_destroy (cr);
  cairo_destroy (closer);
  g_clear_pointer (&tiles, rw_tiles_free);
  rw_tiles_wait_for_workers ();
}

/* Red rises by a tenth with each metre eastwards, round the edge between the first two tiles. */
static RwPlane *
paint_ramp (const RwGrid *grid, gpointer data, GCancellable *cancellable, GError **error)
{
  RwPlane *plane = rw_plane_new (*grid, 4);

  for (int y = 0; y < grid->height; y++)
    for (int x = 0; x < grid->width; x++) {
      rw_plane_at (plane, x, y)[0] =
          (float) CLAMP (0.5 + (rw_grid_to_ground (grid, x, y).x - RW_TILE_SIDE) / 10, 0, 1);
      rw_plane_at (plane, x, y)[3] = 1;
    }
  return plane;
}

static void
test_no_seam_shows_between_magnified_tiles (void)
{
  int errors = 0;
  RwTiles *tiles = rw_tiles_new (
      (RwTileSource){
          .bounds = { 0, 0, 1000, 1000 }, .step = 1, .top_level = G_MAXINT, .paint = paint_ramp },
      count_errors, &errors);
  cairo_t *cr = new_context ();

  draw_whole (
      tiles, cr,
      (RwViewport){
          .centre = { RW_TILE_SIDE, 900 }, .scale = 8.0 / SIDE, .width = SIDE, .height = SIDE });
  for (int x = 0; x < SIDE; x++)
    g_assert_cmpfloat_with_epsilon (pixel_at (cr, x, SIDE / 2) >> 16 & 255,
                                    255 * (0.1 + 0.8 * (x + 0.5) / SIDE), 2.5);
  cairo_destroy (cr);
  rw_tiles_free (tiles);
  rw_tiles_wait_for_workers ();
}

static void
test_an_outline_leaves_the_road_to_be_seen (void)
{
  g_autoptr (GPtrArray) lines = rw_lines_new ();
  cairo_t *cr = new_context ();

  g_ptr_array_add (lines, LINE (-50, 0, 50, 0));
  rw_draw_outlines (cr, &(RwViewport){ .scale = 0.5, .width = SIDE, .height = SIDE }, lines, 10,
                    RW_PEN_SUGGESTED);
  for (int across = -10; across < 10; across++)
    g_assert_cmphex (pixel_at (cr, SIDE / 2, SIDE / 2 + across), ==, 0);
  g_assert_cmphex (pixel_at (cr, SIDE / 2, SIDE / 2 + 10) >> 24, ==, 255);
  cairo_destroy (cr);
}

static void
test_each_style_explains_the_pens_that_it_uses (void)
{
  g_autoptr (RwRoad) road = rw_road_new (LINE (0, 0, 1, 1), RW_ORIGIN_SOURCE);

  road->values = g_ptr_array_new_with_free_func (g_free);
  g_ptr_array_add (road->values, g_strdup ("track"));
  for (int k = 0; k < RW_N_STYLES * RW_N_STATUSES * RW_N_VERDICTS; k++) {
    RwSymbology symbology = { .style = k % RW_N_STYLES, .classes = { "primary", "track" } };
    g_autoptr (GArray) legend = rw_symbology_get_legend (&symbology);
    gboolean is_explained = FALSE;

    road->status = k / RW_N_STYLES % RW_N_STATUSES;
    road->verdict = k / RW_N_STYLES / RW_N_STATUSES;
    RwPen pen = rw_symbology_get_pen (&symbology, road);
    for (guint i = 0; i < legend->len; i++)
      is_explained |= g_array_index (legend, RwLegendEntry, i).pen == pen;
    g_assert_true (is_explained !=
                   (road->status == RW_STATUS_REMOVED && symbology.style >= RW_STYLE_CLASSES));
    if (is_explained && symbology.style == RW_STYLE_CLASSES)
      g_assert_cmpint (pen, ==, RW_PEN_CLASS + 1);
  }
}

static void
test_unreadable_tiles_are_reported_once (void)
{
  int errors = 0;
  RwTiles *tiles =
      rw_tiles_new ((RwTileSource){ { 0, 0, 1e4, 1e4 }, 1, G_MAXINT, fail }, count_errors, &errors);
  cairo_t *cr = new_context ();

  draw_whole (tiles, cr, (RwViewport){ { 1000, 5000 }, 1, SIDE, SIDE });
  g_assert_cmpint (errors, ==, 1);
  cairo_destroy (cr);
  rw_tiles_free (tiles);
  rw_tiles_wait_for_workers ();
}

static cairo_surface_t *
draw_lines (const GPtrArray *lines, RwPen pen, int scale, gboolean direct)
{
  RwViewport view = { { 60, 50 }, 1, 120, 100 };
  cairo_surface_t *image =
      cairo_image_surface_create (CAIRO_FORMAT_ARGB32, scale * view.width, scale * view.height);

  cairo_surface_set_device_scale (image, scale, scale);
  cairo_t *cr = cairo_create (image);
  if (direct)
    rw_draw_allow_direct (cr);
  rw_draw_lines (cr, &view, lines, pen);
  cairo_destroy (cr);
  return image;
}

static void
test_direct_lines_look_like_cairos (void)
{
  RwRandom random = rw_random_new (1, 0);

  for (int round = 0; round < 4 * RW_N_PENS; round++) {
    g_autoptr (GPtrArray) lines = rw_lines_new ();
    int scale = 1 + round / RW_N_PENS % 2;
    double ink = 0, difference = 0;

    g_ptr_array_add (lines, LINE (-1e7, 20.3, 1e7, 20.9));
    g_ptr_array_add (lines, rw_line_new ());
    for (int i = 0; i < 4; i++)
      rw_line_add (lines->pdata[1], rw_point (rw_random_below (&random, 1600) / 10.0 - 20,
                                              rw_random_below (&random, 1400) / 10.0 - 20));
    cairo_surface_t *ours = draw_lines (lines, round % RW_N_PENS, scale, TRUE),
                    *theirs = draw_lines (lines, round % RW_N_PENS, scale, FALSE);
    const guchar *a = cairo_image_surface_get_data (ours),
                 *b = cairo_image_surface_get_data (theirs);
    for (int i = 0; i < 4 * 120 * 100 * scale * scale; i++) {
      ink += b[i];
      difference += abs (a[i] - b[i]);
    }
    g_assert_cmpfloat (difference, <, 0.1 * ink);
    cairo_surface_destroy (ours);
    cairo_surface_destroy (theirs);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/render/zooming-keeps-the-ground-under-the-pointer",
                   test_zooming_keeps_the_ground_under_the_pointer);
  g_test_add_func ("/render/a-long-road-shows-at-any-zoom", test_a_long_road_shows_at_any_zoom);
  g_test_add_func ("/render/tiles-stand-in-and-are-bounded", test_tiles_stand_in_and_are_bounded);
  g_test_add_func ("/render/unreadable-tiles-are-reported-once",
                   test_unreadable_tiles_are_reported_once);
  g_test_add_func ("/render/direct-lines-look-like-cairos", test_direct_lines_look_like_cairos);
  g_test_add_func ("/render/seams", test_no_seam_shows_between_magnified_tiles);
  g_test_add_func ("/render/outline", test_an_outline_leaves_the_road_to_be_seen);
  g_test_add_func ("/render/legends", test_each_style_explains_the_pens_that_it_uses);
  return g_test_run ();
}
