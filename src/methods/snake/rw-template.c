/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-template.h"

#include "appearance/rw-evidence.h"
#include "appearance/rw-grey.h"
#include "grids/rw-filter.h"

#define EVIDENCE_NOISE 0.15 /* standard deviation of one sample of the evidence */
#define CLUTTER_OVER_SCATTER                                                                       \
  7.0 /* clutter is alike over many samples, and so counts far more than noise */
#define UNEVEN 0.03
#define ROW_M 2.0
#define SEED_ERROR_M 4.0   /* at which a symmetry counts for 0.6 */
#define USUAL_REACH_M 10.0 /* an edge this far from the axis counts for 0.6 */
#define LEAST_SYMMETRY 0.62
#define FAINTEST 0.04

enum {
  MOST_SHIFT = 8, /* samples by which the curve may miss the axis */
  HALF = RW_TEMPLATE_SAMPLES + MOST_SHIFT + 1,
  COLUMNS = 2 * HALF + 1,
  MOST_ROWS = 400
};

double
rw_template_shape (const RwTemplate *self, double offset, double blur)
{
  double scale = 1 / (G_SQRT2 * hypot (self->softness, blur)), sum = 0, total = 1e-12;

  if (!self->has_profile)
    return 0.5 *
           (erf ((offset + self->width / 2) * scale) - erf ((offset - self->width / 2) * scale));
  for (int k = 1 - RW_TEMPLATE_SAMPLES; k < RW_TEMPLATE_SAMPLES; k++) {
    double weight = exp (
        -0.5 * rw_square ((k * RW_TEMPLATE_STEP_M - offset) / fmax (blur, RW_TEMPLATE_STEP_M)));
    sum += weight * self->profile[abs (k)];
    total += weight;
  }
  return sum / total;
}

/* Cars, trees and driveways are each at a minority of the stations, so the median has none. Also
 * writes the distance between the quartiles. */
static void
read_median_profile (RwProbe *grey, const RwLine *curve, double profile[COLUMNS],
                     double scatter[COLUMNS])
{
  g_autoptr (RwLine) rows =
      rw_line_resample (curve, fmax (ROW_M, rw_line_length (curve) / MOST_ROWS));
  g_autofree double *columns = g_new0 (double, (gsize) COLUMNS * rows->n);
  int n = 0;

  for (int i = 0; i < rows->n; i++) {
    if (!rw_grey_profile (grey, RW_GREY, rows->p[i], rw_left (rw_line_tangent (rows, i, 2)),
                          RW_TEMPLATE_STEP_M, COLUMNS, profile))
      continue;
    for (int k = 0; k < COLUMNS; k++)
      columns[k * rows->n + n] = profile[k];
    n++;
  }
  for (int k = 0; k < COLUMNS; k++) {
    double *column = columns + k * rows->n;

    profile[k] = n ? rw_quantile (column, n, 0.5) : 0;
    scatter[k] = n ? rw_quantile (column, n, 0.75) - rw_quantile (column, n, 0.25) : 0;
  }
}

/* How strongly the edges on both sides of @middle mirror each other. Writes the share that this is
 * of all edges, and how far out the strongest pair lies, in samples. */
static double
measure_symmetry (const double *middle, double *share, int *edge)
{
  double sum = 0, all = 1e-12, strongest = -INFINITY;

  for (int k = (int) (RW_NARROWEST_ROAD_M / 2 / RW_TEMPLATE_STEP_M); k < RW_TEMPLATE_SAMPLES - 8;
       k++) {
    double left = middle[k + 1] - middle[k - 1], right = middle[-k - 1] - middle[1 - k],
           weight = exp (-0.5 * rw_square (k * RW_TEMPLATE_STEP_M / USUAL_REACH_M));

    sum += weight * left * right;
    all += weight * (left * left + right * right) / 2;
    *edge = weight * left * right > strongest ? k : *edge;
    strongest = fmax (strongest, weight * left * right);
  }
  *share = sum / all;
  return sum;
}

RwTemplate
rw_template_from_grey (RwProbe *grey, const RwLine *curve)
{
  double pixel = rw_mosaic_get_layout (grey->mosaic)->step, profile[COLUMNS], scatter[COLUMNS],
         best = 0;
  RwTemplate self = { .channel = RW_GREY,
                      .valid_channel = RW_GREY_VALID,
                      .softness = 2 * pixel, /* so that it reaches past the road's edges */
                      .has_profile = TRUE,
                      .noise = 1,
                      .uneven = UNEVEN };

  read_median_profile (grey, curve, profile, scatter);
  for (int shift = -MOST_SHIFT; shift <= MOST_SHIFT; shift++) {
    const double *middle = profile + HALF + shift;
    double share, low = INFINITY, high = -INFINITY;
    int edge = 0;
    double score = measure_symmetry (middle, &share, &edge) *
                   exp (-0.5 * rw_square (shift * RW_TEMPLATE_STEP_M / SEED_ERROR_M));

    for (int k = 0; k <= edge + 4; k++) {
      low = fmin (low, (middle[k] + middle[-k]) / 2);
      high = fmax (high, (middle[k] + middle[-k]) / 2);
    }
    if (score <= best || share < LEAST_SYMMETRY || high - low < FAINTEST)
      continue;
    best = score;
    self.offset = shift * RW_TEMPLATE_STEP_M;
    self.width = 2 * edge * RW_TEMPLATE_STEP_M;
    self.contrast = high - low;
    self.noise = 0.1;
    for (int k = -edge / 2; k <= edge / 2; k++)
      self.noise +=
          CLUTTER_OVER_SCATTER * rw_square (scatter[HALF + shift + k] / self.contrast) / (edge | 1);
    for (int k = 0; k < RW_TEMPLATE_SAMPLES; k++)
      self.profile[k] = ((middle[k] + middle[-k]) / 2 - low) / self.contrast;
  }
  return self;
}

RwTemplate
rw_template_for_evidence (void)
{
  return (RwTemplate){ .channel = RW_EVIDENCE_AXIS,
                       .valid_channel = RW_EVIDENCE_VALID,
                       .width = 3.5,
                       .softness = 2.1,
                       .contrast = 1,
                       .noise = EVIDENCE_NOISE,
                       .coarsest = 0 };
}
