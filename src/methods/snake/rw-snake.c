/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-snake.h"

#include "numerics/rw-band.h"
#include "rw-photometry.h"
#include "rw-spline.h"

#define SPAN_M 9.0
#define SEED_SIGMA_M 0.5
#define ANCHOR_SIGMA_M 0.005
#define SLOPE_SIGMA 0.5 /* of the first derivative, for each metre of curve */
#define BEND_SIGMA 0.02 /* of the second, in 1/m */
#define CONVERGED_M 0.02

enum {
  FLAT_ITERATIONS = 3,
  MOST_ITERATIONS = 8
};

typedef struct {
  const RwSnakeProblem *problem;
  RwLine *control, *initial; /* X and X⁰ */
  int spans, stations;
  double span_length;
  RwBand *normals[2]; /* x and y are adjusted apart (equation 2-9), with the same weights */
  double squares, redundancy;
} Adjustment;

static void
observe (Adjustment *self, const RwBasis *basis, int derivative, RwPoint misfit, double weight)
{
  rw_band_observe (self->normals[0], basis->first, basis->n[derivative], misfit.x, weight);
  rw_band_observe (self->normals[1], basis->first, basis->n[derivative], misfit.y, weight);
}

static RwBasis
station_basis (const Adjustment *self, int station)
{
  return rw_spline_basis (self->spans, (double) self->spans * station / (self->stations - 1));
}

static RwLine *
sample_curve (const Adjustment *self)
{
  RwLine *curve = rw_line_new ();
  for (int i = 0; i < self->stations; i++) {
    RwBasis basis = station_basis (self, i);
    rw_line_add (curve, rw_spline_evaluate (self->control, &basis, 0));
  }
  return curve;
}

/* Equations 2-10 to 2-12. A point belongs to the nearest place on the curve, or to an end. */
static void
observe_points (Adjustment *self, const RwLine *curve, const RwLine *points, double sigma)
{
  const RwLine *seeds = self->problem->seeds;

  for (int i = 0; points && i < points->n; i++) {
    RwPlace place = rw_line_nearest (curve, points->p[i]);
    double share = rw_same (points->p[i], seeds->p[0]) && i == 0 ? 0
                   : rw_same (points->p[i], rw_line_last (seeds))
                       ? 1
                       : (place.segment + place.t) / (curve->n - 1);
    RwBasis basis = rw_spline_basis (self->spans, self->spans * share);
    RwPoint misfit = rw_sub (points->p[i], rw_spline_evaluate (self->control, &basis, 0));

    observe (self, &basis, 0, misfit, 1 / rw_square (sigma));
  }
}

/* Equations 2-13 to 2-18: the derivatives stay near those of the initial curve. */
static void
observe_smoothness (Adjustment *self)
{
  const double sigmas[] = { 0, SLOPE_SIGMA * self->span_length,
                            BEND_SIGMA * rw_square (self->span_length) };

  for (int i = 0; i <= 2 * self->spans; i++) {
    RwBasis basis = rw_spline_basis (self->spans, i / 2.0);
    for (int derivative = 1; derivative <= 2; derivative++) {
      RwPoint wanted = rw_spline_evaluate (self->initial, &basis, derivative);
      if (derivative == 2 && self->problem->rough_initial)
        wanted = rw_point (0, 0);
      RwPoint misfit = rw_sub (wanted, rw_spline_evaluate (self->control, &basis, derivative));
      observe (self, &basis, derivative, misfit,
               self->span_length / 2 / rw_square (sigmas[derivative]));
    }
  }
}

/* One linearisation and solution (equation 2-20). Returns the largest correction. */
static double
iterate (Adjustment *self, RwProbe *image, double blur, gboolean steep)
{
  g_autoptr (RwLine) curve = sample_curve (self);
  g_autofree RwShift *shifts =
      rw_photometry_observe (image, &self->problem->template, curve, blur, steep);
  g_autofree double *solution = g_new (double, 2 * (gsize) self->control->n);
  int n = self->control->n;
  double largest = 0;

  for (int axis = 0; axis < 2; axis++) {
    g_clear_pointer (&self->normals[axis], rw_band_free);
    self->normals[axis] = rw_band_new (n, RW_SPLINE_ORDER);
  }
  self->squares = 0;
  self->redundancy = -n;
  for (int i = 0; i < curve->n; i++) {
    RwBasis basis = station_basis (self, i);
    observe (self, &basis, 0, rw_scale (rw_left (rw_line_tangent (curve, i, 1)), shifts[i].shift),
             shifts[i].weight);
    self->squares += shifts[i].squares;
    self->redundancy += shifts[i].samples;
  }
  observe_points (self, curve, self->problem->seeds, SEED_SIGMA_M);
  observe_points (self, curve, self->problem->anchors, ANCHOR_SIGMA_M);
  observe_smoothness (self);

  if (!rw_band_solve (self->normals[0], solution) ||
      !rw_band_solve (self->normals[1], solution + n))
    return 0;
  for (int i = 0; i < n; i++) {
    RwPoint correction = rw_point (solution[i], solution[n + i]);
    self->control->p[i] = rw_add (self->control->p[i], correction);
    largest = fmax (largest, rw_norm (correction));
  }
  return largest;
}

void
rw_snake_clear (RwSnake *self)
{
  g_clear_pointer (&self->line, rw_line_free);
  g_clear_pointer (&self->precision, g_free);
}

RwSnake
rw_snake_fit (RwProbe *image, const RwSnakeProblem *problem)
{
  g_return_val_if_fail (image && problem && problem->initial, (RwSnake){ 0 });

  double length = rw_line_length (problem->initial),
         pixel = rw_mosaic_get_layout (image->mosaic)->step;
  int spans = MAX (1, (int) lround (length / SPAN_M));
  g_autoptr (RwLine) initial = rw_spline_fit (problem->initial, spans);
  g_autoptr (RwLine) control = rw_line_copy (initial);
  Adjustment self = { .problem = problem,
                      .control = control,
                      .initial = initial,
                      .spans = spans,
                      .stations = 2 + (int) (length / pixel),
                      .span_length = length / spans };

  /* The pull-in range is about half a road's width, so the image starts blurred. */
  double blur = problem->template.coarsest;
  for (gboolean finest = FALSE; !finest; blur /= 2) {
    finest = blur < pixel;
    for (int i = 0; i < MOST_ITERATIONS; i++)
      if (iterate (&self, image, finest ? 0.6 * pixel : blur,
                   i >= FLAT_ITERATIONS && !problem->plain_weights) < CONVERGED_M &&
          i > FLAT_ITERATIONS)
        break;
  }

  RwSnake snake = { sample_curve (&self), g_new (double, self.stations),
                    self.redundancy > 1 ? sqrt (self.squares / self.redundancy) : 1 };
  for (int i = 0; i < self.stations; i++) {
    RwBasis basis = station_basis (&self, i);
    snake.precision[i] =
        snake.sigma0 * sqrt (fmax (0, rw_band_cofactor (self.normals[0], basis.first, basis.n[0])));
  }
  rw_band_free (self.normals[0]);
  rw_band_free (self.normals[1]);
  return snake;
}
