/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-ridge.h"

#include "numerics/rw-band.h"

#define CORNER_TURN 0.25 /* radians: at this turn the line is half as stiff */
#define LEAST_PROBABILITY 1e-3
#define FAINTEST_KIND 0.02
#define WHOLLY_VALID 0.99
#define SPACING_M 2.0
#define PULL_SIGMA_M 3.0 /* how far from the line the evidence still pulls */
#define STIFFNESS 80.0   /* of second differences, against a sure observation */
#define KEEP_WEIGHT 0.02 /* of the line as it was */
#define PIN_WEIGHT 1e4
#define FULL_AGREEMENT 0.7 /* what a heading gets that is exactly right */

enum {
  REACH_M = 6,
  ROUNDS = 3
};

/* The centre of the evidence across the line, and how sure that is. */
static RwPoint
observe (RwProbe *evidence, RwPoint point, RwPoint tangent, double *weight)
{
  double heading = rw_heading (tangent), total = 1e-9, moment = 0, peak = 0;
  float cell[RW_EVIDENCE_CHANNELS];

  for (int offset = -REACH_M; offset <= REACH_M; offset++) {
    rw_probe_read (evidence, rw_step (point, rw_left (tangent), offset), cell);
    double p = rw_evidence_along (cell, heading),
           w = p * p * exp (-0.5 * rw_square (offset / PULL_SIGMA_M));
    total += w;
    moment += w * offset;
    peak = MAX (peak, w);
  }
  *weight = sqrt (peak);
  return rw_step (point, rw_left (tangent), *weight * moment / total / (*weight + KEEP_WEIGHT));
}

/* Penalised least squares on the vertices, one coordinate at a time. */
static void
fit_once (RwProbe *evidence, RwLine *line, RwPins pins)
{
  static const double bend[3] = { 1, -2, 1 };
  g_autoptr (RwBand) east = rw_band_new (line->n, 3);
  g_autoptr (RwBand) north = rw_band_new (line->n, 3);
  g_autofree double *x = g_new (double, line->n);
  g_autofree double *y = g_new (double, line->n);
  RwPoint origin = line->p[0];

  for (int i = 0; i < line->n; i++) {
    gboolean pinned = (i == 0 && pins & RW_PIN_START) || (i == line->n - 1 && pins & RW_PIN_END);
    double weight = PIN_WEIGHT, row[3] = { 0 };
    RwPoint target = rw_sub (
        pinned ? line->p[i] : observe (evidence, line->p[i], rw_line_tangent (line, i, 2), &weight),
        origin);
    int first = MIN (i, line->n - 3);

    row[i - first] = 1;
    rw_band_observe (east, first, row, target.x, weight + KEEP_WEIGHT);
    rw_band_observe (north, first, row, target.y, weight + KEEP_WEIGHT);
    if (i + 2 < line->n) {
      /* A real corner is not to be ironed out like a wiggle. */
      double turn = rw_distance (rw_line_tangent (line, MAX (i - 2, 0), 2),
                                 rw_line_tangent (line, MIN (i + 4, line->n - 1), 2));
      double stiffness = STIFFNESS / (1 + rw_square (turn / CORNER_TURN));
      rw_band_observe (east, i, bend, 0, stiffness);
      rw_band_observe (north, i, bend, 0, stiffness);
    }
  }
  if (!rw_band_solve (east, x) || !rw_band_solve (north, y))
    return;
  for (int i = pins & RW_PIN_START ? 1 : 0; i < line->n - (pins & RW_PIN_END ? 1 : 0); i++)
    line->p[i] = rw_add (origin, rw_point (x[i], y[i]));
}

RwLine *
rw_ridge_fit (RwProbe *evidence, const RwLine *line, RwPins pins)
{
  g_return_val_if_fail (evidence && line, NULL);

  RwLine *dense = rw_line_resample (line, SPACING_M);

  for (int round = 0; round < ROUNDS && dense->n >= 3; round++)
    fit_once (evidence, dense, pins);
  return dense;
}

double
rw_ridge_support_at (RwProbe *evidence, RwPoint point, RwPoint direction)
{
  float cell[RW_EVIDENCE_CHANNELS];

  rw_probe_read (evidence, point, cell);
  if (cell[RW_EVIDENCE_VALID] < 0.9)
    return -1;
  return cell[RW_EVIDENCE_NEAR] *
         fmin (1, rw_evidence_agreement (cell, rw_heading (direction)) / FULL_AGREEMENT);
}

double
rw_ridge_support (RwProbe *evidence, const RwLine *line)
{
  g_return_val_if_fail (evidence && line, 0);

  g_autoptr (RwLine) dense = rw_line_resample (line, SPACING_M);
  double sum = 0;
  int seen = 0;

  for (int i = 0; i < dense->n; i++) {
    double support = rw_ridge_support_at (evidence, dense->p[i], rw_line_tangent (dense, i, 2));
    sum += MAX (support, 0);
    seen += support >= 0;
  }
  return seen ? sum / seen : 0;
}

double
rw_ridge_log_odds (RwProbe *evidence, const RwLine *line)
{
  g_return_val_if_fail (evidence && line, 0);

  g_autoptr (RwLine) points = rw_line_resample (line, SPACING_M);
  double sum = 0, seen = 0;

  for (int i = 0; i < points->n; i++) {
    float cell[RW_EVIDENCE_CHANNELS];
    rw_probe_read (evidence, points->p[i], cell);
    if (cell[RW_EVIDENCE_VALID] < WHOLLY_VALID)
      continue;
    sum += log ((cell[RW_EVIDENCE_NEAR] + LEAST_PROBABILITY) /
                (1 - cell[RW_EVIDENCE_NEAR] + LEAST_PROBABILITY));
    seen++;
  }
  return seen > 0 ? sum / seen : log (LEAST_PROBABILITY);
}

double
rw_ridge_doubt (RwProbe *evidence, const RwLine *line)
{
  double sum = 0;

  for (int i = 1; i < line->n; i++) {
    float cell[RW_EVIDENCE_CHANNELS];
    rw_probe_read (evidence, line->p[i], cell);
    sum -= rw_distance (line->p[i - 1], line->p[i]) * log (cell[RW_EVIDENCE_NEAR] + 1e-3);
  }
  return sum;
}

RwWayKind
rw_ridge_find_kind (RwProbe *evidence, const RwLine *line)
{
  g_return_val_if_fail (evidence && line, RW_WAY_UNKNOWN);

  g_autoptr (RwLine) points = rw_line_resample (line, SPACING_M);
  double sums[RW_N_WAY_KINDS] = { 0 };
  RwWayKind most = RW_WAY_STREET;

  for (int i = 0; i < points->n; i++) {
    float cell[RW_EVIDENCE_CHANNELS];
    rw_probe_read (evidence, points->p[i], cell);
    double agreement = rw_evidence_agreement (cell, rw_heading (rw_line_tangent (points, i, 2)));
    for (int k = 0; k < RW_N_WAY_KINDS; k++)
      sums[k] += agreement * cell[RW_EVIDENCE_AXIS_OF + k];
  }
  for (RwWayKind k = 0; k < RW_N_WAY_KINDS; k++)
    most = sums[k] > sums[most] ? k : most;
  return sums[most] > FAINTEST_KIND * points->n ? most : RW_WAY_UNKNOWN;
}
