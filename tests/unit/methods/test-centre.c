/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Centring and widths in fine imagery, on a band whose edges are known exactly. */
#include "appearance/rw-grey.h"
#include "lines/rw-centre.h"
#include "support.h"

/* A dark road from y = 17.3 to y = 22.7, on ground that is lighter by @contrast. */
static RwMosaic *
draw_band (double pixel, double contrast)
{
  g_autoptr (RwPlane) colour =
      rw_plane_new (rw_grid_covering ((RwBox){ 0, 0, 120, 40 }, pixel), RW_COLOUR_CHANNELS);
  RwRandom random = rw_random_new (1, 0);

  for (int y = 0; y < colour->grid.height; y++)
    for (int x = 0; x < colour->grid.width; x++) {
      double beyond = (fabs (rw_grid_to_ground (&colour->grid, x, y).y - 20) - 2.7) / pixel + 0.5;
      float *cell = rw_plane_at (colour, x, y);
      cell[RW_RED] = cell[RW_GREEN] = cell[RW_BLUE] =
          (float) (0.3 + contrast * CLAMP (beyond, 0, 1) + 0.03 * rw_random_normal (&random));
      cell[RW_VALID] = 1;
    }
  g_autoptr (RwPlane) grey = rw_grey_from_colour (colour);
  return rw_mosaic_new_for_plane (grey);
}

/* Where the middle of a line ends up that starts 0.9 m off the axis. */
static double
centre_on (double pixel, double contrast)
{
  g_autoptr (RwMosaic) mosaic = draw_band (pixel, contrast);
  g_auto (RwProbe) grey = rw_probe_new (mosaic);
  g_autoptr (RwLine) line = LINE (10, 20.9, 110, 20.9);
  g_autoptr (RwLine) centred = rw_centre_between_edges (&grey, line, RW_PIN_START);

  g_assert_true (rw_same (centred->p[0], line->p[0]));
  return rw_line_at (centred, 50).y;
}

static void
test_plain_edges_centre_a_line (void)
{
  g_assert_cmpfloat_with_epsilon (centre_on (0.25, 0.3), 20, 0.2);
  g_assert_cmpfloat_with_epsilon (centre_on (0.5, 0.3), 20, 0.2);
}

static void
test_noise_and_coarse_pixels_move_nothing (void)
{
  g_assert_cmpfloat_with_epsilon (centre_on (0.5, 0), 20.9, 0.1);
  g_assert_cmpfloat_with_epsilon (centre_on (1, 0.3), 20.9, 1e-9);
}

static void
test_fine_pixels_give_the_width (void)
{
  g_autoptr (RwMosaic) mosaic = draw_band (0.25, 0.3);
  g_auto (RwProbe) grey = rw_probe_new (mosaic);
  g_autoptr (RwLine) line = LINE (10, 20.4, 110, 20.4);

  g_assert_cmpfloat_with_epsilon (rw_grey_measure_width (&grey, line), 5.4, 0.25);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/centre/plain-edges-centre-a-line", test_plain_edges_centre_a_line);
  g_test_add_func ("/centre/noise-and-coarse-pixels-move-nothing",
                   test_noise_and_coarse_pixels_move_nothing);
  g_test_add_func ("/centre/fine-pixels-give-the-width", test_fine_pixels_give_the_width);
  return g_test_run ();
}
