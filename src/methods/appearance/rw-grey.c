/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-grey.h"

#include "grids/rw-filter.h"

#define PROFILE_STEP_M 0.5
#define USUAL_HALF_WIDTH_M 5.0 /* of two edges alike, the one nearer to this is the road's */
#define LEAST_EDGE 0.004       /* grey levels a metre */

enum {
  HALF = 28,
  MOST_PROFILES = 150
};

RwPlane *
rw_grey_from_colour (const RwPlane *colour)
{
  g_return_val_if_fail (colour && colour->channels == RW_COLOUR_CHANNELS, NULL);

  g_autoptr (RwPlane) luma = rw_plane_new (colour->grid, 1);
  RwPlane *grey = rw_plane_new (colour->grid, RW_GREY_CHANNELS);
  gsize cells = rw_grid_cells (&colour->grid);

  for (gsize i = 0; i < cells; i++)
    luma->data[i] = rw_luma (colour->data + i * RW_COLOUR_CHANNELS);

  /* Zhou et al., equation 1: 5 × 5, σ² = 2 */
  g_autoptr (RwPlane) smooth = rw_plane_blur (luma, G_SQRT2, RW_GREY_MARGIN);
  for (gsize i = 0; i < cells; i++) {
    grey->data[i * RW_GREY_CHANNELS + RW_GREY] = luma->data[i];
    grey->data[i * RW_GREY_CHANNELS + RW_GREY_SMOOTH] = smooth->data[i];
    grey->data[i * RW_GREY_CHANNELS + RW_GREY_VALID] =
        colour->data[i * RW_COLOUR_CHANNELS + RW_VALID];
  }
  return grey;
}

gboolean
rw_grey_profile (RwProbe *grey, int channel, RwPoint centre, RwPoint direction, double step, int n,
                 double *values)
{
  float cell[RW_GREY_CHANNELS];

  for (int i = 0; i < n; i++) {
    rw_probe_read (grey, rw_step (centre, direction, (i - (n - 1) / 2.0) * step), cell);
    values[i] = cell[channel];
  }
  rw_probe_read (grey, centre, cell);
  return cell[RW_GREY_VALID] > 0.5;
}

/* How far out, towards @side (±1), the profile is steepest; 0 if it is flat. */
static double
find_edge (const double *middle, int side)
{
  double slope[HALF] = { 0 }, best = 0;
  int at = 0;

  for (int k = 1; k < HALF; k++)
    slope[k] = fabs (middle[side * (k + 1)] - middle[side * (k - 1)]) / (2 * PROFILE_STEP_M);
  for (int k = (int) (RW_NARROWEST_ROAD_M / 2 / PROFILE_STEP_M); k < HALF - 1; k++) {
    double score =
        slope[k] * exp (-0.5 * rw_square (log (k * PROFILE_STEP_M / USUAL_HALF_WIDTH_M)));
    if (slope[k] > LEAST_EDGE && slope[k] >= slope[k - 1] && slope[k] >= slope[k + 1] &&
        score > best) {
      best = score;
      at = k;
    }
  }
  return at ? (at + rw_peak_offset (slope[at - 1], slope[at], slope[at + 1])) * PROFILE_STEP_M : 0;
}

double
rw_grey_measure_width (RwProbe *grey, const RwLine *line)
{
  g_return_val_if_fail (grey && line, 0);

  g_autoptr (RwLine) dense =
      rw_line_resample (line, fmax (2, rw_line_length (line) / MOST_PROFILES));
  double mean[2 * HALF + 1] = { 0 }, profile[2 * HALF + 1];

  for (int i = 0; i < dense->n; i++)
    if (rw_grey_profile (grey, RW_GREY, dense->p[i], rw_left (rw_line_tangent (dense, i, 1)),
                         PROFILE_STEP_M, 2 * HALF + 1, profile))
      for (int k = 0; k <= 2 * HALF; k++)
        mean[k] += profile[k] / dense->n;

  double left = find_edge (mean + HALF, 1), right = find_edge (mean + HALF, -1);
  return left > 0 && right > 0 ? left + right : 2 * (left + right);
}

enum {
  COHERENCE_SAMPLES = 33, /* a metre apart, across the line */
  COHERENCE_PROFILES = 20 /* two metres apart, along it */
};
#define FAINTEST_CONTRAST 0.03

/* The share of the profiles' variance that their mean keeps. */
static double
coherence_of_stretch (RwProbe *grey, const RwLine *points, int first, int n)
{
  double sums[COHERENCE_SAMPLES] = { 0 }, total = 0, kept = 0;

  for (int i = first; i < first + n; i++) {
    double values[COHERENCE_SAMPLES], mean = 0;
    rw_grey_profile (grey, RW_GREY_SMOOTH, points->p[i], rw_left (rw_line_tangent (points, i, 2)),
                     1, COHERENCE_SAMPLES, values);
    for (int k = 0; k < COHERENCE_SAMPLES; k++)
      mean += values[k] / COHERENCE_SAMPLES;
    for (int k = 0; k < COHERENCE_SAMPLES; k++) {
      sums[k] += values[k] - mean;
      total += (rw_square (values[k] - mean) + rw_square (FAINTEST_CONTRAST)) / n;
    }
  }
  for (int k = 0; k < COHERENCE_SAMPLES; k++)
    kept += rw_square (sums[k] / n);
  return kept / total;
}

double
rw_grey_measure_coherence (RwProbe *grey, const RwLine *line)
{
  g_autoptr (RwLine) points = rw_line_resample (line, 2);
  int stretches = MAX (1, points->n / COHERENCE_PROFILES), each = points->n / stretches;
  double sum = 0;

  for (int k = 0; k < stretches; k++)
    sum += coherence_of_stretch (grey, points, k * each, each);
  return sum / stretches;
}
