/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-augmentation.h"

#include "grids/rw-colour.h"
#include "grids/rw-filter.h"

/* The share of crops that gets each change. */
#define SHARE_DARK_ASPHALT 0.12
#define SHARE_DIRT 0.04
#define SHARE_NEGATIVE 0.06
#define SHARE_GREY 0.22
#define SHARE_BLURRED 0.15
#define SHARE_SHARPENED 0.45 /* a crop is resampled once more than imagery in use is */
#define SHARE_NOISY 0.25

/* Paves the ground along the roads with @tint. The share @texture of what was there shows
 * through, as cars, trees and shadows would. */
static void
resurface (RwPlane *colour, const GPtrArray *roads, const double *tint, double half_width,
           double texture)
{
  g_autoptr (RwPlane) distance = rw_plane_new_distance (colour->grid, roads, half_width + 1);

  for (gsize i = 0; i < rw_grid_cells (&colour->grid); i++) {
    float *pixel = colour->data + i * RW_COLOUR_CHANNELS, luma = rw_luma (pixel);
    double cover = MIN (1, (half_width + 1 - distance->data[i]) / 1.5);
    for (int c = RW_RED; c <= RW_BLUE; c++)
      pixel[c] +=
          (float) (cover *
                   (tint[c] * (0.5 + texture * (0.6 * luma + 0.4 * pixel[c] - 0.5)) - pixel[c]));
  }
}

static void
change_sharpness (RwPlane *colour, RwRandom *random)
{
  double choice = rw_random_range (random, 0, 1);
  if (choice > SHARE_BLURRED + SHARE_SHARPENED)
    return;

  gboolean blurred = choice < SHARE_BLURRED;
  g_autoptr (RwPlane) soft =
      rw_plane_blur (colour, blurred ? rw_random_range (random, 0.5, 1.3) : 0.7, 3);
  float amount = blurred ? -1 : (float) rw_random_range (random, 0.2, 1.4);
  for (gsize i = 0; i < rw_grid_cells (&soft->grid) * RW_COLOUR_CHANNELS; i++)
    if (i % RW_COLOUR_CHANNELS != RW_VALID)
      colour->data[i] += amount * (colour->data[i] - soft->data[i]);
}

static void
change_tones (RwPlane *colour, double lift, RwAugmentation kind, RwRandom *random)
{
  gboolean grey = rw_random_chance (random, SHARE_GREY) || kind == RW_AUGMENT_GREY,
           negative = rw_random_chance (random, SHARE_NEGATIVE);
  double saturation = grey ? 0 : exp (rw_random_range (random, -0.6, 0.6));
  double hue = 0.2 * rw_random_normal (random);
  double greenness =
      grey ? rw_random_range (random, -0.5, 1.5) : 0; /* panchromatic sees plants brighter */
  double bend = lift + rw_random_range (random, -0.6, 0.6);
  double contrast = exp (rw_random_range (random, -0.45, 0.3)),
         shift = 0.06 * rw_random_normal (random);
  double noise = rw_random_chance (random, SHARE_NOISY) ? rw_random_range (random, 0, 0.03) : 0;
  double cast[3];

  for (int c = RW_RED; c <= RW_BLUE; c++)
    cast[c] = grey ? 1 : 1 + 0.05 * rw_random_normal (random);
  for (gsize i = 0; i < rw_grid_cells (&colour->grid); i++) {
    float *pixel = colour->data + i * RW_COLOUR_CHANNELS;
    double luma = rw_luma (pixel), tone = luma + greenness * (pixel[RW_GREEN] - pixel[RW_BLUE]);
    double chroma[3] = { pixel[RW_RED] - luma, pixel[RW_GREEN] - luma, pixel[RW_BLUE] - luma };

    tone += bend * tone * (1 - tone);
    tone = 0.4 + shift + contrast * ((negative ? 1 - tone : tone) - 0.4) +
           noise * rw_random_normal (random);
    for (int c = RW_RED; c <= RW_BLUE; c++) {
      double value =
          cast[c] *
          (tone + saturation * (chroma[c] + hue * (chroma[(c + 1) % 3] - chroma[(c + 2) % 3])));
      pixel[c] = (float) CLAMP (value, 0, 1) * pixel[RW_VALID];
    }
  }
}

void
rw_augment (RwPlane *colour, const GPtrArray *roads, RwAugmentation kind, RwRandom *random)
{
  double choice = rw_random_range (random, 0, 1), lift = 0;

  if (choice < SHARE_DARK_ASPHALT) {
    double shade = rw_random_range (random, 0.2, 0.75), half_width = rw_random_range (random, 3, 8),
           verge = rw_random_range (random, 1, 1.5);
    double verge_width = rw_random_range (random, 1, 4);
    if (rw_random_chance (random, 0.5))
      resurface (colour, roads, (double[]){ verge, verge, 0.9 * verge }, half_width + verge_width,
                 0.6);
    resurface (colour, roads, (double[]){ shade, shade, shade * 1.05 }, half_width,
               rw_random_range (random, 0.3, 0.9));
    lift = 0.4;
  } else if (choice < SHARE_DARK_ASPHALT + SHARE_DIRT) {
    double green = rw_random_range (random, 1, 1.15);
    resurface (colour, roads, (double[]){ 1.25, green, 0.85 }, rw_random_range (random, 2, 4), 0.8);
  }
  change_sharpness (colour, random);
  change_tones (colour, lift, kind, random);
}
