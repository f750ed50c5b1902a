/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-offset.h"

#include "appearance/rw-evidence.h"
#include "grids/rw-filter.h"

#define STEP_M 2.0
#define SMALLEST_OFFSET_M 3.0 /* the evidence itself is not surer than this of an axis */
#define SHORTEST_MAP_M 1500.0 /* fewer roads could each be displaced on their own */
#define LEAST_GAIN 1.25       /* of the fit, over the map as it lies */
#define CHANCE_GAIN 1.08 /* in a part of the samples, which all of them would not bring to that */
#define LEAST_PROMINENCE 2.0 /* of the fit, over that of a typical wrong offset */
#define PER_METRE 0.002      /* a slight preference for less, where the roads all run one way */

enum {
  REACH = 20,
  SIDE = 2 * REACH + 1,
  UNMOVED = REACH * SIDE + REACH,
  MOST_SAMPLES = 1200,
  PARTS = 5
};

typedef struct {
  RwPoint point;
  double heading;
} Sample;

static void
add_sample (RwProbe *evidence, Sample sample, double *fit)
{
  const RwGrid *grid = rw_mosaic_get_grid (evidence->mosaic);
  RwPoint cell = rw_grid_to_cell (grid, sample.point);

  for (int j = 0; j < SIDE; j++)
    for (int i = 0; i < SIDE; i++) {
      const float *values = rw_probe_cell (evidence, (int) lround (cell.x) + i - REACH,
                                           (int) lround (cell.y) - (j - REACH));
      fit[j * SIDE + i] += values ? rw_evidence_along (values, sample.heading) : 0;
    }
}

/* Adds up the fit of every @stride-th sample, from the @first. */
static void
add_samples (RwProbe *evidence, const GArray *samples, guint first, guint stride, double *fit)
{
  for (guint i = first; i < samples->len; i += stride)
    add_sample (evidence, g_array_index (samples, Sample, i), fit);
}

static GArray *
choose_samples (const GPtrArray *lines, double spacing)
{
  GArray *samples = g_array_new (FALSE, FALSE, sizeof (Sample));

  for (guint i = 0; i < lines->len; i++) {
    const RwLine *line = lines->pdata[i];
    g_autoptr (RwLine) points = rw_line_resample (line, spacing);
    for (int k = 1; k < points->n; k++) {
      RwPlace place = rw_line_nearest (line, rw_mix (points->p[k - 1], points->p[k], 0.5));
      Sample sample = { place.point,
                        rw_heading (rw_sub (line->p[place.segment + 1], line->p[place.segment])) };
      g_array_append_val (samples, sample);
    }
  }
  return samples;
}

static gboolean
fits_best_unmoved (const double *fit)
{
  for (int i = 0; i < SIDE * SIDE; i++)
    if (fit[i] > CHANCE_GAIN * fit[UNMOVED])
      return FALSE;
  return fit[UNMOVED] > 0;
}

gboolean
rw_find_offset (RwProbe *evidence, const GPtrArray *lines, RwPoint *offset, double *confidence)
{
  double fit[SIDE * SIDE] = { 0 }, length = 0;
  int best = UNMOVED;

  G_STATIC_ASSERT ((int) STEP_M == (int) RW_MODEL_CELL_M);
  for (guint i = 0; i < lines->len; i++)
    length += rw_line_length (lines->pdata[i]);
  if (length < SHORTEST_MAP_M)
    return FALSE;

  /* Most maps lie where they should, which a part of the samples shows. */
  g_autoptr (GArray) samples = choose_samples (lines, fmax (5, length / MOST_SAMPLES));
  for (guint part = 0; part < PARTS; part++) {
    add_samples (evidence, samples, part, PARTS, fit);
    if (fits_best_unmoved (fit))
      return FALSE;
  }

  double unmoved = fit[best];
  for (int j = 0; j < SIDE; j++)
    for (int i = 0; i < SIDE; i++) {
      fit[j * SIDE + i] *= 1 - PER_METRE * STEP_M * hypot (i - REACH, j - REACH);
      best = fit[j * SIDE + i] > fit[best] ? j * SIDE + i : best;
    }
  int column = best % SIDE, row = best / SIDE;
  if (column == 0 || row == 0 || column == SIDE - 1 || row == SIDE - 1)
    return FALSE;

  const double *at = fit + best;
  double peak = *at;
  *offset = rw_scale (rw_point (column - REACH + rw_peak_offset (at[-1], peak, at[1]),
                                row - REACH + rw_peak_offset (at[-SIDE], peak, at[SIDE])),
                      STEP_M);
  double prominence = peak / (rw_quantile (fit, SIDE * SIDE, 0.5) + 1e-9);
  *confidence = fmin (0.99, 1 - 1 / rw_square (prominence));
  return rw_norm (*offset) >= SMALLEST_OFFSET_M && peak > LEAST_GAIN * unmoved &&
         prominence > LEAST_PROMINENCE;
}
