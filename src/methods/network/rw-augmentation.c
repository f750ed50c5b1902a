/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-augmentation.h"

#include "grids/rw-colour.h"
#include "grids/rw-filter.h"
#include "rw-lanes.h"

/* The share of crops that gets each change. */
#define SHARE_DARK_ASPHALT 0.06
#define SHARE_LANES 0.15
#define SHARE_FIELD_LINES 0.12
#define SHARE_DIRT 0.03
#define SHARE_CLOUD 0.04
#define SHARE_SHADOW 0.06
#define SHARE_NEGATIVE 0.02
#define SHARE_GREY 0.2
#define SHARE_BLURRED 0.12
#define SHARE_SHARPENED 0.4 /* a crop is resampled once more than imagery in use is */
#define SHARE_NOISY 0.2
#define SHARE_WITHOUT_DETAIL 0.25

#define HIDING_OPACITY 0.6F

static void
dim_detail (RwCrop *crop, gsize pixel, float factor)
{
  for (int k = 0; k < 4 && crop->detail; k++)
    crop->detail->data[4 * pixel + k] *= factor;
}

/* Paves the ground along the roads with @tint. The share @texture of what was there shows
 * through, as cars, trees and shadows would. */
static void
resurface (RwCrop *crop, const double *tint, double half_width, double texture)
{
  RwPlane *colour = crop->colour;
  g_autoptr (RwPlane) distance = rw_plane_new_distance (colour->grid, crop->roads, half_width + 1);

  for (gsize i = 0; i < rw_grid_cells (&colour->grid); i++) {
    float *pixel = colour->data + i * RW_COLOUR_CHANNELS, luma = rw_luma (pixel);
    double cover = MIN (1, (half_width + 1 - distance->data[i]) / 1.5);

    for (int c = RW_RED; c <= RW_BLUE && cover > 0; c++)
      pixel[c] +=
          (float) (cover *
                   (tint[c] * (0.5 + texture * (0.6 * luma + 0.4 * pixel[c] - 0.5)) - pixel[c]));
    dim_detail (crop, i, (float) (1 + cover * (tint[RW_GREEN] * texture - 1)));
  }
}

/* Returns how much the tones are then to be lifted. */
static double
change_surface (RwCrop *crop, RwRandom *random)
{
  double choice = rw_random_range (random, 0, 1);

  if (choice < SHARE_DARK_ASPHALT) {
    double shade = rw_random_range (random, 0.2, 0.75);
    double half_width = rw_random_range (random, 3, 7);
    double verge = rw_random_range (random, 1, 1.5);
    double verge_width = rw_random_range (random, 1, 4);

    if (rw_random_chance (random, 0.5))
      resurface (crop, (double[]){ verge, verge, 0.9 * verge }, half_width + verge_width, 0.6);
    resurface (crop, (double[]){ shade, shade, shade * 1.05 }, half_width,
               rw_random_range (random, 0.4, 0.9));
    return 0.4;
  }
  if (choice < SHARE_DARK_ASPHALT + SHARE_DIRT) {
    double green = rw_random_range (random, 1, 1.15);
    resurface (crop, (double[]){ 1.25, green, 0.85 }, rw_random_range (random, 2, 4), 0.8);
  }
  return 0;
}

/* Noise of about unit variance, with features from @size metres down to an eighth of that. */
static RwPlane *
new_fractal (RwGrid grid, double size, RwRandom *random)
{
  RwPlane *sum = rw_plane_new (grid, 1);

  for (int octave = 0; octave < 4; octave++) {
    g_autoptr (RwPlane) knots = rw_plane_new (
        rw_grid_covering (rw_box_grow (rw_grid_bounds (&grid), size), size / (1 << octave)), 1);

    for (gsize i = 0; i < rw_grid_cells (&knots->grid); i++)
      knots->data[i] = (float) (1.3 * rw_random_normal (random) / (1 << octave));
    for (int y = 0; y < grid.height; y++)
      for (int x = 0; x < grid.width; x++)
        *rw_plane_at (sum, x, y) += rw_plane_sample (knots, rw_grid_to_ground (&grid, x, y), 0);
  }
  return sum;
}

/* Paints a cloud, or the deep shadow of a cloud or a slope, over a part of the crop. */
static void
hide (RwCrop *crop, RwCover cover, RwRandom *random)
{
  gboolean cloud = cover == RW_COVER_CLOUD;
  g_autoptr (RwPlane) shape =
      new_fractal (crop->labels->grid, rw_random_range (random, 40, 200), random);
  g_autoptr (RwPlane) billows = new_fractal (crop->labels->grid, 40, random);
  double level = rw_random_range (random, -1.6, 1);
  double softness = cloud ? rw_random_range (random, 0.1, 1) : rw_random_range (random, 0.02, 0.3);
  double tone = cloud ? rw_random_range (random, 0.8, 1.25) : rw_random_range (random, 0, 0.08);
  double shows = cloud ? rw_random_range (random, -0.1, 0.12) : rw_random_range (random, 0.03, 0.2);
  double blue = rw_random_range (random, 0, 0.05);
  double relief = cloud ? rw_random_range (random, 0, 0.05) : 0;
  RwGrid *grid = &crop->colour->grid;

  shows = fmax (shows, 0);
  for (int y = 0; y < grid->height; y++)
    for (int x = 0; x < grid->width; x++) {
      RwPoint at = rw_grid_to_ground (grid, x, y);
      double depth = (rw_plane_sample (shape, at, 0) - level) / softness + 0.5;
      float opacity = (float) CLAMP (depth, 0, 1), *pixel = rw_plane_at (crop->colour, x, y);
      float *label = rw_plane_at (crop->labels, x / 2, y / 2) + RW_LABEL_COVER;

      if (opacity == 0)
        continue;
      double paint = tone + relief * rw_plane_sample (billows, at, 0);
      for (int c = RW_RED; c <= RW_BLUE; c++) {
        double painted = paint + blue * (c - 1) / 2 + shows * (pixel[c] - (cloud ? 0.5 : 0));
        pixel[c] += opacity * ((float) CLAMP (painted, 0, 1) - pixel[c]);
      }
      dim_detail (crop, (gsize) y * grid->width + x, 1 + opacity * ((float) shows - 1));
      for (int k = 0; k < RW_N_COVERS && opacity > HIDING_OPACITY; k++)
        label[k] = k == RW_COVER_CANOPY ? RW_LABEL_UNKNOWN : 0;
      label[cover] = opacity > HIDING_OPACITY ? 1 : RW_LABEL_UNKNOWN;
    }
}

static void
change_sharpness (RwCrop *crop, RwRandom *random)
{
  RwPlane *colour = crop->colour;
  double choice = rw_random_range (random, 0, 1);
  gboolean blurred = choice < SHARE_BLURRED;

  if (rw_random_chance (random, SHARE_WITHOUT_DETAIL) || blurred)
    g_clear_pointer (&crop->detail, rw_plane_unref);
  if (choice > SHARE_BLURRED + SHARE_SHARPENED)
    return;

  g_autoptr (RwPlane) soft =
      rw_plane_blur (colour, blurred ? rw_random_range (random, 0.5, 1.4) : 0.7, blurred ? 3 : 2);
  float amount = blurred ? -1 : (float) rw_random_range (random, 0.2, crop->detail ? 0.6 : 1.4);
  for (gsize i = 0; i < rw_grid_cells (&soft->grid); i++)
    for (int c = RW_RED; c <= RW_BLUE; c++) {
      float *value = colour->data + i * RW_COLOUR_CHANNELS + c;
      *value += amount * (*value - soft->data[i * RW_COLOUR_CHANNELS + c]);
    }
}

static float
between (RwRandom *random, double low, double high)
{
  return (float) rw_random_range (random, low, high);
}

static void
change_tones (RwCrop *crop, double lift, RwAugmentation kind, RwRandom *random)
{
  gboolean grey = rw_random_chance (random, SHARE_GREY) || kind == RW_AUGMENT_GREY;
  gboolean negative = rw_random_chance (random, SHARE_NEGATIVE);
  float saturation = grey ? 0 : expf (between (random, -0.6, 0.6));
  float hue = (float) (0.2 * rw_random_normal (random));
  float greenness = grey ? between (random, -0.5, 1.5) : 0; /* panchromatic sees plants brighter */
  float bend = (float) lift + between (random, -0.6, 0.6);
  float contrast = expf (between (random, -0.45, 0.3));
  float shift = (float) (0.06 * rw_random_normal (random));
  float noise = rw_random_chance (random, SHARE_NOISY) ? between (random, 0, 0.03) : 0;
  float crispness = (negative ? -contrast : contrast) * expf (between (random, -0.4, 0.6));
  float cast[3];

  for (int c = RW_RED; c <= RW_BLUE; c++)
    cast[c] = grey ? 1 : (float) (1 + 0.05 * rw_random_normal (random));
  for (gsize i = 0; i < rw_grid_cells (&crop->colour->grid); i++) {
    float *pixel = crop->colour->data + i * RW_COLOUR_CHANNELS;
    float luma = rw_luma (pixel), tone = luma + greenness * (pixel[RW_GREEN] - pixel[RW_BLUE]);
    float chroma[3] = { pixel[RW_RED] - luma, pixel[RW_GREEN] - luma, pixel[RW_BLUE] - luma };

    tone += bend * tone * (1 - tone);
    tone = 0.4F + shift + contrast * ((negative ? 1 - tone : tone) - 0.4F);
    if (noise > 0)
      tone += noise * (float) rw_random_normal (random);
    for (int c = RW_RED; c <= RW_BLUE; c++) {
      float value =
          cast[c] *
          (tone + saturation * (chroma[c] + hue * (chroma[(c + 1) % 3] - chroma[(c + 2) % 3])));
      pixel[c] = CLAMP (value, 0, 1) * pixel[RW_VALID];
    }
    dim_detail (crop, i, crispness);
  }

  /* In a negative, a cloud is dark and a shadow bright. */
  for (gsize i = 0; negative && i < rw_grid_cells (&crop->labels->grid); i++)
    for (int k = 0; k < RW_N_COVERS; k++)
      crop->labels->data[i * RW_LABEL_CHANNELS + RW_LABEL_COVER + k] = RW_LABEL_UNKNOWN;
}

void
rw_augment (RwCrop *crop, RwAugmentation kind, RwRandom *random)
{
  if (kind == RW_AUGMENT_NONE)
    return;

  if (rw_random_chance (random, SHARE_FIELD_LINES))
    rw_lanes_paint_field_lines (crop, random);
  if (rw_random_chance (random, SHARE_LANES))
    rw_lanes_paint (crop, random);

  double lift = change_surface (crop, random), weather = rw_random_range (random, 0, 1);
  if (weather < SHARE_CLOUD + SHARE_SHADOW)
    hide (crop, weather < SHARE_CLOUD ? RW_COVER_CLOUD : RW_COVER_SHADOW, random);
  change_sharpness (crop, random);
  change_tones (crop, lift, kind, random);
}
