/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-grey-statistics.h"

#include "grids/rw-colour.h"
#include "grids/rw-filter.h"

#define THETA 0.02 /* the variance's weight: table 1 */
#define LEAST_SIGMA 0.01
#define LEAST_VARIANCE 1e-6
#define MOST_RATIO 6.0 /* the tails of the models mean little */

enum {
  WINDOW_RADIUS = 1,
  BINS = 64,
  EM_ROUNDS = 40,
  FEWEST_SAMPLES = 40,
  MOST_FITTED = 20000,
  TABLE = 1024
};

static double
component (const RwMixture *self, int k, double value)
{
  return self->weight[k] * exp (-0.5 * rw_square ((value - self->mean[k]) / self->sigma[k])) /
             (self->sigma[k] * sqrt (2 * G_PI)) +
         1e-30;
}

RwMixture
rw_mixture_fit (const double *values, int n)
{
  g_autofree double *sorted = g_memdup2 (values, n * sizeof *values);
  double low = rw_quantile (sorted, n, 0.2), high = rw_quantile (sorted, n, 0.8),
         spread = (high - low) / 2 + LEAST_SIGMA;
  RwMixture self = { { 0.5, 0.5 }, { low, high }, { spread, spread } };

  for (int round = 0; round < EM_ROUNDS; round++) {
    double count[2] = { 1e-9, 1e-9 }, sum[2] = { 0 }, squares[2] = { 0 };
    for (int i = 0; i < n; i += 1 + n / MOST_FITTED) {
      double density[2] = { component (&self, 0, values[i]), component (&self, 1, values[i]) };
      for (int k = 0; k < 2; k++) {
        double share = density[k] / (density[0] + density[1]);
        count[k] += share;
        sum[k] += share * values[i];
        squares[k] += share * values[i] * values[i];
      }
    }
    for (int k = 0; k < 2; k++) {
      self.weight[k] = count[k] / (count[0] + count[1]);
      self.mean[k] = sum[k] / count[k];
      self.sigma[k] =
          sqrt (fmax (squares[k] / count[k] - rw_square (self.mean[k]), rw_square (LEAST_SIGMA)));
    }
  }
  return self;
}

static double
gamma_log_norm (RwGamma g)
{
  int sign;
  return -lgamma_r (g.shape, &sign) - g.shape * log (g.scale);
}

static double
histogram_error (RwGamma g, const double *density, double bin)
{
  double error = 0, norm = gamma_log_norm (g);
  for (int i = 0; i < BINS; i++) {
    double v = (i + 0.5) * bin;
    error += rw_square (exp (norm + (g.shape - 1) * log (v) - v / g.scale) - density[i]);
  }
  return error;
}

RwGamma
rw_gamma_fit (const double *values, int n)
{
  g_autofree double *sorted = g_memdup2 (values, n * sizeof *values);
  double bin = (rw_quantile (sorted, n, 0.95) + LEAST_VARIANCE) / BINS, density[BINS] = { 0 };
  RwGamma best = { 1, rw_quantile (sorted, n, 0.6) + LEAST_VARIANCE };

  for (int i = 0; i < n; i++)
    if (values[i] < BINS * bin)
      density[MIN ((int) (values[i] / bin), BINS - 1)] += 1 / (n * bin);

  /* A pattern search in the shape and the mean, which are nearly independent. */
  double least = histogram_error (best, density, bin), factor = 2;
  for (int round = 0; round < 200 && factor > 1.001; round++) {
    RwGamma from = best;
    const RwGamma tries[] = { { from.shape * factor, from.scale / factor },
                              { from.shape / factor, from.scale * factor },
                              { from.shape, from.scale * factor },
                              { from.shape, from.scale / factor } };
    double before = least;
    for (guint i = 0; i < G_N_ELEMENTS (tries); i++) {
      double error = histogram_error (tries[i], density, bin);
      if (error < least) {
        least = error;
        best = tries[i];
      }
    }
    if (least == before)
      factor = sqrt (factor);
  }
  return best;
}

struct RwGreySamples {
  GArray *levels[2], *variances[2];
};

RwGreySamples *
rw_grey_samples_new (void)
{
  RwGreySamples *self = g_new (RwGreySamples, 1);
  for (int k = 0; k < 2; k++) {
    self->levels[k] = g_array_new (FALSE, FALSE, sizeof (double));
    self->variances[k] = g_array_new (FALSE, FALSE, sizeof (double));
  }
  return self;
}

void
rw_grey_samples_free (RwGreySamples *self)
{
  for (int k = 0; k < 2; k++) {
    g_array_unref (self->levels[k]);
    g_array_unref (self->variances[k]);
  }
  g_free (self);
}

void
rw_grey_samples_add (RwGreySamples *self, const RwPlane *grey, const GPtrArray *roads, double width)
{
  g_autoptr (RwPlane) levels = rw_plane_channel (grey, RW_GREY);
  g_autoptr (RwPlane) variances = rw_plane_variance (levels, WINDOW_RADIUS);
  g_autoptr (RwPlane) distance = rw_plane_new_distance (grey->grid, roads, width);
  int window = 2 * WINDOW_RADIUS + 1;

  for (int y = 0; y < grey->grid.height; y++)
    for (int x = 0; x < grey->grid.width; x++) {
      double away = *rw_plane_at (distance, x, y), level = *rw_plane_at (levels, x, y),
             variance = *rw_plane_at (variances, x, y);
      gboolean road = away < width / 3, own_window = x % window == 1 && y % window == 1;

      /* The verges belong to neither class: the map is not that exact. */
      if (rw_plane_at (grey, x, y)[RW_GREY_VALID] < 1 || (!road && away < 0.9 * width))
        continue;
      if (road || own_window)
        g_array_append_val (self->levels[road], level);
      if (own_window)
        g_array_append_val (self->variances[road], variance);
    }
}

gboolean
rw_grey_statistics_learn (RwGreyStatistics *self, const RwGreySamples *samples)
{
  for (int k = 0; k < 2; k++) {
    if (samples->levels[k]->len < FEWEST_SAMPLES || samples->variances[k]->len == 0)
      return FALSE;
    self->level[k] =
        rw_mixture_fit ((const double *) samples->levels[k]->data, (int) samples->levels[k]->len);
    self->variance[k] = rw_gamma_fit ((const double *) samples->variances[k]->data,
                                      (int) samples->variances[k]->len);
  }
  return TRUE;
}

RwPlane *
rw_grey_statistics_apply (const RwGreyStatistics *self, const RwPlane *grey)
{
  g_autoptr (RwPlane) levels = rw_plane_channel (grey, RW_GREY);
  RwPlane *ratio = rw_plane_variance (levels, WINDOW_RADIUS);
  const RwGamma *g = self->variance;
  double norm = gamma_log_norm (g[1]) - gamma_log_norm (g[0]), table[TABLE + 1];

  for (int i = 0; i <= TABLE; i++) {
    double level = (double) i / TABLE;
    table[i] = log (component (&self->level[1], 0, level) + component (&self->level[1], 1, level)) -
               log (component (&self->level[0], 0, level) + component (&self->level[0], 1, level));
  }
  for (gsize i = 0; i < rw_grid_cells (&grey->grid); i++) {
    double v = ratio->data[i] + LEAST_VARIANCE;
    double texture =
        norm + (g[1].shape - g[0].shape) * log (v) - v * (1 / g[1].scale - 1 / g[0].scale);
    double sum = table[lroundf (CLAMP (levels->data[i], 0, 1) * TABLE)] + THETA * texture;
    ratio->data[i] = (float) (grey->data[i * RW_GREY_CHANNELS + RW_GREY_VALID] < 0.5
                                  ? -MOST_RATIO
                                  : CLAMP (sum, -MOST_RATIO, MOST_RATIO));
  }
  return ratio;
}
