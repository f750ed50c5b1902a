/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "geometry/rw-geometry.h"
#include "grids/rw-filter.h"
#include "numerics/rw-band.h"
#include "support.h"

static RwLine *
random_line (RwRandom *random)
{
  RwLine *line = rw_line_new ();
  for (int n = 2 + rw_random_below (random, 8); n > 0; n--)
    rw_line_add (line, rw_point (rw_random_range (random, 0, 60), rw_random_range (random, 0, 60)));
  return line;
}

static void
test_stations_agree (void)
{
  RwRandom random = rw_random_new (1, 0);

  for (int round = 0; round < 200; round++) {
    g_autoptr (RwLine) line = random_line (&random);
    double length = rw_line_length (line), from = rw_random_range (&random, 0, length),
           to = rw_random_range (&random, from, length), least = INFINITY;
    g_autoptr (RwLine) part = rw_line_cut (line, from, to);
    RwPoint point =
        rw_point (rw_random_range (&random, -10, 70), rw_random_range (&random, -10, 70));
    RwPlace place = rw_line_nearest (line, point);

    g_assert_cmpfloat_with_epsilon (rw_line_length (part), to - from, 1e-9);
    assert_near (part->p[0], rw_line_at (line, from), 1e-9);
    assert_near (place.point, rw_line_at (line, place.station), 1e-9);
    for (int k = 0; k <= 2000; k++)
      least = fmin (least, rw_distance (point, rw_line_at (line, length * k / 2000)));
    g_assert_cmpfloat (place.distance, <=, least + 1e-9);
    g_assert_cmpfloat (place.distance, >=, least - length / 2000);
  }
}

static void
test_simplify_stays_within_tolerance (void)
{
  g_autoptr (RwLine) line = wave (0, 400, 0, 20, 150);
  g_autoptr (RwLine) simple = rw_line_simplify (line, 0.5);

  g_assert_cmpint (simple->n, <, line->n / 4);
  g_assert_cmpfloat (rw_line_deviation (line, simple, 0.5), <=, 0.5);
  g_assert_true (rw_same (rw_line_last (simple), rw_line_last (line)));
}

static void
test_distance_plane (void)
{
  RwRandom random = rw_random_new (2, 0);
  g_autoptr (GPtrArray) lines = rw_lines_new ();
  RwGrid grid = rw_grid_covering ((RwBox){ 0, 0, 60, 60 }, 2);

  g_ptr_array_add (lines, random_line (&random));
  g_autoptr (RwPlane) plane = rw_plane_new_distance (grid, lines, 9);
  for (int y = 0; y < grid.height; y++)
    for (int x = 0; x < grid.width; x++)
      g_assert_cmpfloat_with_epsilon (
          *rw_plane_at (plane, x, y),
          fmin (9, rw_line_nearest (lines->pdata[0], rw_grid_to_ground (&grid, x, y)).distance),
          1e-4);
}

static void
test_blur_of_a_point_is_a_gaussian (void)
{
  g_autoptr (RwPlane) point = rw_plane_new ((RwGrid){ 0, 0, 1, 31, 31 }, 1);

  *rw_plane_at (point, 15, 15) = 1;
  g_autoptr (RwPlane) blurred = rw_plane_blur (point, 2, 10);
  for (int x = 8; x < 23; x++)
    g_assert_cmpfloat_with_epsilon (*rw_plane_at (blurred, x, 13),
                                    exp (-(rw_square (x - 15) + 4) / 8) / (8 * G_PI), 1e-5);
}

/* A straight line fitted to n points has known coefficients and cofactors. */
static void
test_band_fits_a_line (void)
{
  g_autoptr (RwBand) band = rw_band_new (2, 2);
  double solution[2];

  for (int x = -2; x <= 2; x++)
    rw_band_observe (band, 0, (double[]){ 1, x }, 3 + 0.5 * x + (x == 0), 1);
  g_assert_true (rw_band_solve (band, solution));
  g_assert_cmpfloat_with_epsilon (solution[0], 3.2, 1e-9);
  g_assert_cmpfloat_with_epsilon (solution[1], 0.5, 1e-9);
  g_assert_cmpfloat_with_epsilon (rw_band_cofactor (band, 0, (double[]){ 1, 3 }),
                                  1.0 / 5 + 9.0 / 10, 1e-9);
}

/* In a chain of differences, variances add up. */
static void
test_band_propagates_variance (void)
{
  enum {
    N = 30
  };
  g_autoptr (RwBand) band = rw_band_new (N, 2);
  double solution[N];

  rw_band_observe (band, 0, (double[]){ 1, 0 }, 5, 1);
  for (int i = 0; i + 1 < N; i++)
    rw_band_observe (band, i, (double[]){ -1, 1 }, 2, 4);
  g_assert_true (rw_band_solve (band, solution));
  for (int i = 0; i + 1 < N; i++) {
    g_assert_cmpfloat_with_epsilon (solution[i], 5 + 2 * i, 1e-6);
    g_assert_cmpfloat_with_epsilon (rw_band_cofactor (band, i, (double[]){ 1, 0 }), 1 + i / 4.0,
                                    1e-6);
  }
}

static RwPlane *
make_ramp (const RwGrid *grid, gpointer data, GError **error)
{
  RwPlane *plane = rw_plane_new (*grid, 1);

  for (int y = 0; y < grid->height; y++)
    for (int x = 0; x < grid->width; x++)
      *rw_plane_at (plane, x, y) = (float) rw_dot (rw_grid_to_ground (grid, x, y), rw_point (1, 3));
  return plane;
}

static void
test_mosaic_is_seamless_and_bounded (void)
{
  g_autoptr (RwMosaic) mosaic =
      rw_mosaic_new ((RwMosaicLayout){ 2, 1, 16, 6, { 0, 0, 500, 500 } }, make_ramp, NULL, NULL);
  g_auto (RwProbe) probe = rw_probe_new (mosaic);
  RwRandom random = rw_random_new (3, 0);

  for (int round = 0; round < 1000; round++) {
    RwPoint point = rw_point (rw_random_range (&random, 2, 498), rw_random_range (&random, 2, 498));
    float value;
    rw_probe_read (&probe, point, &value);
    g_assert_cmpfloat_with_epsilon (value, point.x + 3 * point.y, 1e-2);
  }
  g_assert_cmpint (rw_mosaic_count_cached (mosaic), <=, 6);
}

/* Channel c holds the fraction of (c + 1) x / 100. */
static RwPlane *
make_shares (const RwGrid *grid, gpointer made, GError **error)
{
  RwPlane *plane = rw_plane_new (*grid, 3);

  g_atomic_int_inc ((int *) made);
  for (int y = 0; y < grid->height; y++)
    for (int x = 0; x < grid->width; x++)
      for (int c = 0; c < 3; c++)
        rw_plane_at (plane, x, y)[c] =
            (float) fmod ((c + 1) * rw_grid_to_ground (grid, x, y).x / 100, 1);
  return plane;
}

static void
take_channel (float *cell, gconstpointer channel)
{
  cell[0] = cell[*(const int *) channel];
}

static void
test_views_share_one_packed_cache (void)
{
  RwBox bounds = { 0, 0, 64, 32 };

  for (gboolean in_bytes = FALSE; in_bytes <= TRUE; in_bytes++) {
    RwMosaicLayout layout = { .step = 1,
                              .channels = 3,
                              .tile_cells = 16,
                              .most_tiles = 8,
                              .bounds = bounds,
                              .packing = { .first = 1, .in_bytes = in_bytes } };
    int made = 0;
    g_autoptr (RwMosaic) cache = rw_mosaic_new (layout, make_shares, &made, NULL);

    for (int channel = 1; channel <= 2; channel++) {
      g_autoptr (RwMosaic) view =
          rw_mosaic_new_view (cache, take_channel, &channel, sizeof channel);
      g_autoptr (RwPlane) plane = rw_mosaic_read_first (view, bounds, 1, NULL);
      g_auto (RwProbe) probe = rw_probe_new (view);

      for (int x = 0; x < 64; x++) {
        double wanted = fmod ((channel + 1) * (x + 0.5) / 100, 1),
               slack = in_bytes ? 0.004 * sqrt (wanted) + 1e-5 : 1e-6;
        float cell[3];
        rw_probe_read (&probe, rw_point (x + 0.5, 7.3), cell);
        g_assert_cmpfloat_with_epsilon (cell[0], wanted, slack);
        g_assert_cmpfloat_with_epsilon (rw_probe_cell (&probe, x, 20)[0], wanted, slack);
        g_assert_cmpfloat_with_epsilon (*rw_plane_at (plane, x, 31), wanted, slack);
      }
    }
    g_assert_cmpint (made, ==, 8);
  }
}

static void
test_a_quantile_is_that_of_the_sorted_values (void)
{
  RwRandom random = rw_random_new (1, 0);

  for (int round = 0; round < 500; round++) {
    double values[200], sorted[200];
    double share = round % 5 ? rw_random_range (&random, 0, 1) : round % 2;
    int n = 1 + rw_random_below (&random, 200), levels = 1 + rw_random_below (&random, 300);

    for (int i = 0; i < n; i++)
      sorted[i] = values[i] = round % 7 ? rw_random_below (&random, levels) : MIN (i, n - i);
    rw_sort_values (sorted, n);
    double position = share * (n - 1), low = sorted[(int) position];
    g_assert_cmpfloat_with_epsilon (
        rw_quantile (values, n, share),
        low + (position - floor (position)) * (sorted[(int) ceil (position)] - low), 1e-9);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/base/stations-agree", test_stations_agree);
  g_test_add_func ("/base/simplify-stays-within-tolerance", test_simplify_stays_within_tolerance);
  g_test_add_func ("/base/distance-plane", test_distance_plane);
  g_test_add_func ("/base/blur-of-a-point-is-a-gaussian", test_blur_of_a_point_is_a_gaussian);
  g_test_add_func ("/base/a-quantile-is-that-of-the-sorted-values",
                   test_a_quantile_is_that_of_the_sorted_values);
  g_test_add_func ("/base/band-fits-a-line", test_band_fits_a_line);
  g_test_add_func ("/base/band-propagates-variance", test_band_propagates_variance);
  g_test_add_func ("/base/mosaic-is-seamless-and-bounded", test_mosaic_is_seamless_and_bounded);
  g_test_add_func ("/base/views-share-one-packed-cache", test_views_share_one_packed_cache);
  return g_test_run ();
}
