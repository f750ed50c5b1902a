/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-photometry.h"

#include "grids/rw-filter.h"

#define CONTRAST_REACH_M 12.0 /* the contrast is local: a mean over this far along the road */
#define LEAST_CONTRAST 0.4    /* of the template's own */
#define BLUNDER_RATIO 3.125   /* of a station's residual variance to the typical one */
#define GENTLE_RATIO 100.0
#define LEAST_VARIANCE 0.01
#define CORRELATED_CELLS 4.0 /* resampled, blurred neighbours are not independent observations */

/* The image along the curve, straightened: a row for each station. Channel 1 is validity. */
static RwPlane *
straighten (RwProbe *image, const RwTemplate *template, const RwLine *curve, int half, double step)
{
  RwPlane *ribbon = rw_plane_new (rw_grid_of_size (2 * half + 1, curve->n), 2);
  float cell[RW_MOSAIC_MOST_CHANNELS];

  for (int i = 0; i < curve->n; i++) {
    RwPoint normal = rw_left (rw_line_tangent (curve, i, 1));
    for (int k = -half; k <= half; k++) {
      rw_probe_read (image, rw_step (curve->p[i], normal, k * step), cell);
      rw_plane_at (ribbon, k + half, i)[0] = cell[template->channel];
      rw_plane_at (ribbon, k + half, i)[1] = cell[template->valid_channel];
    }
  }
  return ribbon;
}

typedef struct {
  RwPlane *ribbon;
  int first, n;  /* the columns that the template covers */
  double *shape; /* less its mean */
} Strip;

static double
grey_at (const Strip *strip, int station, int k)
{
  return rw_plane_at (strip->ribbon, strip->first + k, station)[0];
}

/* For each station: the mean grey level, and the contrast that fits the template best. */
static RwPlane *
measure_levels (const Strip *strip, int stations)
{
  RwPlane *levels = rw_plane_new (rw_grid_of_size (stations, 1), 2);
  double norm = 1e-12;

  for (int k = 0; k < strip->n; k++)
    norm += rw_square (strip->shape[k]);
  for (int i = 0; i < stations; i++)
    for (int k = 0; k < strip->n; k++) {
      levels->data[2 * i] += (float) (grey_at (strip, i, k) / strip->n);
      levels->data[2 * i + 1] += (float) (grey_at (strip, i, k) * strip->shape[k] / norm);
    }
  return levels;
}

/* Equation 2-4 for each sample, in units of the template's contrast. Only the gradient across
 * the curve is used, so that the template cannot slide along the road. */
static RwShift
sum_station (const Strip *strip, int station, double mean, double contrast,
             const RwTemplate *template, double step)
{
  double unit = template->contrast * template->noise, normal = 1e-12, right = 0;
  RwShift sum = { 0 };

  for (int k = 0; k < strip->n; k++) {
    if (rw_plane_at (strip->ribbon, strip->first + k, station)[1] < 0.95)
      continue;
    double gradient =
        (grey_at (strip, station, k + 1) - grey_at (strip, station, k - 1)) / (2 * step) / unit;
    double misfit = (mean + contrast * strip->shape[k] - grey_at (strip, station, k)) / unit;
    normal += gradient * gradient;
    right += gradient * misfit;
    sum.squares += misfit * misfit;
    sum.samples++;
  }
  sum.shift = right / normal;
  sum.weight = normal / CORRELATED_CELLS;
  return sum;
}

/* Section 4: a road's surface is even, so a station counts less as the grey levels change along the
 * curve. Where the ground is even because it is one field, there is no contrast either. */
static double
measure_trust (const Strip *strip, const RwTemplate *template, int station, double share,
               double step)
{
  int reach = (int) ceil (1 / step), last = strip->ribbon->grid.height - 1, n = 0;
  double change = 0;

  for (int i = MAX (station - 3 * reach, 0); i + 2 * reach <= MIN (station + 3 * reach, last); i++)
    for (int k = 0; k < strip->n; k++)
      if (fabs (k - (strip->n - 1) / 2.0) * step <= template->width / 2) {
        change += fabs (grey_at (strip, i + 2 * reach, k) - grey_at (strip, i, k));
        n++;
      }
  return CLAMP (share / LEAST_CONTRAST - 1, 0, 1) /
         (1 + pow (change / MAX (n, 1) / template->uneven, 4));
}

double
rw_shifts_reweigh (RwShift *shifts, int n, double least, RwWeights weights)
{
  g_autofree double *variances = g_new0 (double, (guint) n);
  int seen = 0;

  for (int i = 0; i < n; i++)
    if (shifts[i].samples > 0)
      variances[seen++] = shifts[i].squares / shifts[i].samples;
  double typical = (seen ? rw_quantile (variances, seen, 0.5) : 0) + least;
  for (int i = 0; i < n && weights != RW_WEIGHTS_FLAT; i++) {
    double ratio = shifts[i].squares / MAX (shifts[i].samples, 1) / typical;
    double weight = 1 / (1 + (weights == RW_WEIGHTS_STEEP ? pow (ratio / BLUNDER_RATIO, 3)
                                                          : ratio / GENTLE_RATIO));
    shifts[i].weight *= weight;
    shifts[i].squares *= weight;
    shifts[i].samples *= weight;
  }
  return typical;
}

RwShift *
rw_photometry_observe (RwProbe *image, const RwTemplate *template, const RwLine *curve, double blur,
                       gboolean steep)
{
  if (template->contrast == 0)
    return g_new0 (RwShift, curve->n);

  double step = rw_mosaic_get_layout (image->mosaic)->step, total = 0;
  int half = (int) ceil ((template->width / 2 + 1.5 * hypot (template->softness, blur)) / step) + 1,
      margin = (int) ceil (2 * blur / step);
  g_autoptr (RwPlane) sharp = straighten (image, template, curve, half + margin, step);
  g_autoptr (RwPlane) ribbon = rw_plane_blur (sharp, blur / step, margin);
  g_autofree double *shape = g_new0 (double, 2 * half + 1);
  Strip strip = { .ribbon = ribbon, .first = margin, .n = 2 * half + 1, .shape = shape };
  RwShift *shifts = g_new (RwShift, curve->n);

  for (int k = 0; k < strip.n; k++)
    total += shape[k] = rw_template_shape (template, (k - half) * step, blur);
  for (int k = 0; k < strip.n; k++)
    shape[k] -= total / strip.n;

  g_autoptr (RwPlane) levels = measure_levels (&strip, curve->n);
  g_autoptr (RwPlane) local =
      rw_plane_blur (levels, CONTRAST_REACH_M / step / 2, (int) (CONTRAST_REACH_M / step));
  for (int i = 0; i < curve->n; i++) {
    double share = fmax (local->data[2 * i + 1] / template->contrast, LEAST_CONTRAST);
    double largest = template->width / 2 + blur; /* as far as the linearisation can be trusted */
    shifts[i] =
        sum_station (&strip, i, levels->data[2 * i], share * template->contrast, template, step);
    shifts[i].shift = CLAMP (shifts[i].shift, -largest, largest);
    if (template->uneven > 0)
      shifts[i].weight *=
          measure_trust (&strip, template, i, local->data[2 * i + 1] / template->contrast, step);
  }
  rw_shifts_reweigh (shifts, curve->n, LEAST_VARIANCE,
                     steep ? RW_WEIGHTS_STEEP : RW_WEIGHTS_GENTLE);
  return shifts;
}
