/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-texture.h"

#include "grids/rw-colour.h"
#include "grids/rw-filter.h"

/* Roughness is the geometric mean of how far a pixel is from its neighbours, over the brightness
 * there. Unlike a variance, it is not raised by the few sharp edges between smooth fields. */
#define NOISE 0.008F
#define HAZE 0.15F
#define ROUGH 0.085F
#define SMOOTH 0.062F
#define STILL_CONTRAST 0.014F
#define STILL_BRIGHTEST 0.22F

RwPlane *
rw_texture_measure (const RwPlane *colour)
{
  RwGrid cells = { .left = colour->grid.left,
                   .top = colour->grid.top,
                   .step = 2 * colour->grid.step,
                   .width = (colour->grid.width + 1) / 2,
                   .height = (colour->grid.height + 1) / 2 };
  g_autoptr (RwPlane) luma = rw_plane_new (colour->grid, 1);
  g_autoptr (RwPlane) sums = rw_plane_new (cells, 2);
  g_autoptr (RwPlane) marks = rw_plane_new (cells, RW_TEXTURE_CHANNELS);

  for (gsize i = 0; i < rw_grid_cells (&colour->grid); i++)
    luma->data[i] = rw_luma (colour->data + i * RW_COLOUR_CHANNELS);
  g_autoptr (RwPlane) soft = rw_plane_blur (luma, 1.5, 4);
  for (int y = 0; y < 2 * cells.height; y++)
    for (int x = 0; x < 2 * cells.width; x++) {
      int column = MIN (x, luma->grid.width - 1), row = MIN (y, luma->grid.height - 1);
      float value = *rw_plane_at (luma, column, row), *sum = rw_plane_at (sums, x / 2, y / 2);

      sum[0] += value / 4;
      sum[1] += logf (fabsf (value - *rw_plane_at (soft, column, row)) + NOISE) / 4;
    }

  g_autoptr (RwPlane) means = rw_plane_blur (sums, 1.5, 4);
  for (gsize i = 0; i < rw_grid_cells (&cells); i++) {
    float brightness = means->data[2 * i], contrast = expf (means->data[2 * i + 1]),
          roughness = contrast / (brightness + HAZE), *mark = marks->data + i * RW_TEXTURE_CHANNELS;

    mark[RW_TEXTURE_BRIGHTNESS] = brightness;
    mark[RW_TEXTURE_ROUGH] = roughness > ROUGH;
    mark[RW_TEXTURE_SMOOTH] = roughness < SMOOTH;
    mark[RW_TEXTURE_STILL] = contrast < STILL_CONTRAST && brightness < STILL_BRIGHTEST;
  }
  return rw_plane_blur (marks, 2, 5);
}
