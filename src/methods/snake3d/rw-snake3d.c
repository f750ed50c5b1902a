/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-snake3d.h"

#include "numerics/rw-band.h"
#include "rw-strips.h"
#include "snake/rw-spline.h"

#include <glib/gi18n.h>

/* Lengths count "units": a ground pixel, or a sixth of the road's width if that is more. */
#define SPAN_UNITS 4.0
#define SEED_SIGMA_UNITS 1.5
#define SLIDE_SIGMA_UNITS 0.1 /* of an end, along the road */
#define CORRELATED_UNITS 3.0  /* profiles this near share their errors */
#define PLAN_SLOPE_SIGMA 0.3
#define PLAN_BEND_SIGMA 0.1    /* radians in a road's width, from the initial curve's */
#define GRADE_SIGMA 0.15       /* from level; a terrain model is too rough to give the grade */
#define GRADE_BEND_SIGMA 0.004 /* a unit */
#define TERRAIN_SIGMA_UNITS 10.0
#define TERRAIN_RUN_UNITS 60.0 /* along which the terrain's error is the same */
#define FIXED_PIXELS 2.0       /* σ of a height that counts as fixed, */
#define FIXED_M 1.0            /* or this in finer frames */
#define SEARCH_UNITS 14.0      /* above and below the terrain */
#define CONVERGED_UNITS 0.01

enum {
  AXES = 3,
  SPAN = AXES * RW_SPLINE_ORDER,
  FLAT_ITERATIONS = 3,
  MOST_ITERATIONS = 10,
  SEARCH_STEPS = 20,
  MOST_STATIONS = 20000
};

typedef struct {
  const RwSnake3dProblem *problem;
  double unit, span_length;
  RwStripScale scale;
  int spans, stations;
  RwLine *initial;
  RwSpaceCurve control;
  double *seed_parameters;
  RwBand *normals; /* X, Y and Z of each control point in turn */
  double squares, redundancy;
  int views_used;
} Adjustment;

static void
adjustment_clear (Adjustment *self)
{
  rw_line_free (self->initial);
  rw_space_curve_clear (&self->control);
  g_free (self->seed_parameters);
  g_clear_pointer (&self->normals, rw_band_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Adjustment, adjustment_clear)

static RwSpot
evaluate (const Adjustment *self, const RwBasis *basis, int derivative)
{
  RwSpot spot = { rw_spline_evaluate (self->control.plan, basis, derivative), 0 };

  for (int k = 0; k < RW_SPLINE_ORDER; k++)
    spot.z += self->control.z[basis->first + k] * basis->n[derivative][k];
  return spot;
}

static RwBasis
station_basis (const Adjustment *self, int station)
{
  return rw_spline_basis (self->spans, (double) self->spans * station / (self->stations - 1));
}

static RwSpaceCurve
sample_curve (const Adjustment *self)
{
  RwSpaceCurve curve = { rw_line_new (), g_new0 (double, self->stations) };

  for (int i = 0; i < self->stations; i++) {
    RwBasis basis = station_basis (self, i);
    RwSpot spot = evaluate (self, &basis, 0);
    rw_line_add (curve.plan, spot.at);
    curve.z[i] = spot.z;
  }
  return curve;
}

static void
make_row (const RwBasis *basis, int derivative, RwSpot direction, double row[SPAN])
{
  for (int k = 0; k < RW_SPLINE_ORDER; k++) {
    row[AXES * k] = direction.at.x * basis->n[derivative][k];
    row[AXES * k + 1] = direction.at.y * basis->n[derivative][k];
    row[AXES * k + 2] = direction.z * basis->n[derivative][k];
  }
}

/* "The curve, or its @derivative, changes by @misfit in @direction." */
static void
observe (Adjustment *self, const RwBasis *basis, int derivative, RwSpot direction, double misfit,
         double weight)
{
  double row[SPAN];

  make_row (basis, derivative, direction, row);
  if (isfinite (misfit + direction.at.x + direction.at.y + direction.z))
    rw_band_observe (self->normals, AXES * basis->first, row, misfit, weight);
}

static const RwSpot UP = { { 0, 0 }, 1 };

/* Equations 4-1 and 4-2. The paper adjusts X, Y and Z apart; here they stay together, since a frame
 * only fixes a sum of them, and the precision of the height depends on that. */
static void
observe_frames (Adjustment *self, const RwSpaceCurve *curve, gboolean steep)
{
  const RwSnake3dProblem *problem = self->problem;
  g_autofree RwShift *shifts =
      rw_strips_observe (problem->views, problem->n_views, curve, self->scale, steep);

  double independence =
      self->span_length * self->spans / self->stations / (CORRELATED_UNITS * self->unit);

  self->squares = 0;
  self->redundancy = -AXES * self->control.plan->n;
  self->views_used = 0;
  for (int v = 0; v < problem->n_views; v++) {
    gboolean used = FALSE;
    for (int i = 0; i < self->stations; i++) {
      const RwShift *shift = &shifts[v * self->stations + i];
      RwBasis basis = station_basis (self, i);
      RwSpot ahead = evaluate (self, &basis, 1);
      RwPoint partials[3], normal = rw_left (rw_line_tangent (curve->plan, i, 1));
      if (shift->samples == 0 || !rw_camera_differentiate (problem->views[v].camera,
                                                           rw_space_curve_at (curve, i), partials))
        continue;

      RwPoint across =
          rw_left (rw_step (rw_step (rw_scale (partials[0], ahead.at.x), partials[1], ahead.at.y),
                            partials[2], ahead.z));
      RwSpot direction = { { rw_dot (across, partials[0]), rw_dot (across, partials[1]) },
                           rw_dot (across, partials[2]) };
      double scale = 1 / rw_dot (direction.at, normal);
      observe (self, &basis, 0, (RwSpot){ rw_scale (direction.at, scale), direction.z * scale },
               shift->shift, shift->weight * independence);
      self->squares += shift->squares;
      self->redundancy += shift->samples;
      used = TRUE;
    }
    self->views_used += used;
  }
}

/* A seed is a ray of the first frame, not a point on the terrain. */
static void
observe_seeds (Adjustment *self)
{
  const RwCamera *camera = self->problem->views[0].camera;

  for (int i = 0; i < self->problem->seeds->n; i++) {
    RwBasis basis = rw_spline_basis (self->spans, self->seed_parameters[i]);
    RwSpot spot = evaluate (self, &basis, 0);
    RwPoint p[3], misfit = rw_sub (self->problem->seeds->p[i], camera->project (camera, spot));
    if (!rw_camera_differentiate (camera, spot, p))
      continue;
    double weight =
        rw_square (rw_camera_ground_pixel (camera, spot) / (SEED_SIGMA_UNITS * self->unit));
    observe (self, &basis, 0, (RwSpot){ { p[0].x, p[1].x }, p[2].x }, misfit.x, weight);
    observe (self, &basis, 0, (RwSpot){ { p[0].y, p[1].y }, p[2].y }, misfit.y, weight);
    if (i > 0 && i < self->problem->seeds->n - 1)
      continue;

    RwPoint ahead =
        rw_towards (self->problem->seeds->p[MAX (i - 1, 0)], self->problem->seeds->p[MAX (i, 1)]);
    observe (self, &basis, 0,
             (RwSpot){ { rw_dot (ahead, p[0]), rw_dot (ahead, p[1]) }, rw_dot (ahead, p[2]) },
             rw_dot (ahead, misfit), weight * rw_square (SEED_SIGMA_UNITS / SLIDE_SIGMA_UNITS));
  }
}

/* Equations 2-15 and 2-16 in three dimensions, and the terrain as a weak observation of height.
 * With one frame the terrain is all there is, and the curve must follow it. */
static void
observe_shape (Adjustment *self)
{
  double length = self->span_length, share = length / self->unit / 2;
  const double plan_sigmas[] = { 0, PLAN_SLOPE_SIGMA * length,
                                 PLAN_BEND_SIGMA * length * length / self->scale.width },
               height_sigmas[] = { 0, GRADE_SIGMA * length,
                                   GRADE_BEND_SIGMA * length * length / self->unit };
  double terrain_weight = self->views_used > 1 ? share / TERRAIN_RUN_UNITS /
                                                     rw_square (TERRAIN_SIGMA_UNITS * self->unit)
                                               : rw_square (100 / self->unit);

  for (int i = 0; i <= 2 * self->spans; i++) {
    RwBasis basis = rw_spline_basis (self->spans, i / 2.0);
    RwSpot spot = evaluate (self, &basis, 0);

    observe (self, &basis, 0, UP, rw_terrain_height (self->problem->terrain, spot.at) - spot.z,
             terrain_weight);
    for (int derivative = 1; derivative <= 2; derivative++) {
      RwSpot now = evaluate (self, &basis, derivative);
      RwPoint misfit = rw_sub (rw_spline_evaluate (self->initial, &basis, derivative), now.at);
      double weight = share / rw_square (plan_sigmas[derivative]);
      observe (self, &basis, derivative, (RwSpot){ { 1, 0 }, 0 }, misfit.x, weight);
      observe (self, &basis, derivative, (RwSpot){ { 0, 1 }, 0 }, misfit.y, weight);
      observe (self, &basis, derivative, UP, -now.z,
               share / rw_square (height_sigmas[derivative]) /
                   (derivative == 1 ? TERRAIN_RUN_UNITS : SPAN_UNITS));
    }
  }
}

/* Returns the largest correction, or NaN if there is no solution. */
static double
iterate (Adjustment *self, gboolean steep)
{
  g_auto (RwSpaceCurve) curve = sample_curve (self);
  int n = self->control.plan->n;
  g_autofree double *solution = g_new0 (double, AXES *(gsize) n);
  double largest = 0;

  g_clear_pointer (&self->normals, rw_band_free);
  self->normals = rw_band_new (AXES * n, SPAN);
  observe_frames (self, &curve, steep);
  observe_seeds (self);
  observe_shape (self);
  if (!rw_band_solve (self->normals, solution))
    return NAN;
  for (int i = 0; i < n; i++) {
    const double *d = solution + AXES * i;
    self->control.plan->p[i] = rw_add (self->control.plan->p[i], rw_point (d[0], d[1]));
    self->control.z[i] += d[2];
    largest = fmax (largest, hypot (hypot (d[0], d[1]), d[2]));
  }
  return largest;
}

/* A dense curve through the seeds, raised along the first frame's rays by @lift. Between seeds its
 * height is theirs, since a surface model has trees and cars on it. */
static RwSpaceCurve
join_seeds (const RwSnake3dProblem *problem, const RwSpaceCurve *dropped, double lift, double step)
{
  const RwCamera *camera = problem->views[0].camera;
  g_autoptr (RwLine) seeds = rw_line_new ();

  for (int i = 0; i < dropped->plan->n; i++) {
    RwPoint at = camera->locate (camera, problem->seeds->p[i], dropped->z[i] + lift);
    rw_line_add (seeds, isfinite (at.x) ? at : dropped->plan->p[i]);
  }

  RwSpaceCurve curve = { rw_spline_interpolate (seeds, step), NULL };
  curve.z = g_new0 (double, curve.plan->n);
  for (int i = 0; i < curve.plan->n; i++) {
    RwPlace place = rw_line_nearest (seeds, curve.plan->p[i]);
    const double *z = dropped->z + place.segment;
    curve.z[i] = z[0] + place.t * (z[1] - z[0]) + lift;
  }
  return curve;
}

/* The terrain may be wrong by more than the snake's pull-in range, so the whole curve is first
 * raised to where the frames agree best. */
static double
find_lift (const Adjustment *self, const RwSpaceCurve *dropped)
{
  const RwSnake3dProblem *problem = self->problem;
  RwStripScale scale = { self->scale.step, self->scale.width + 4 * self->unit, self->unit / 2 };
  double best = -INFINITY, best_lift = 0;

  for (int k = -SEARCH_STEPS; k <= SEARCH_STEPS && problem->n_views > 1; k++) {
    double lift = SEARCH_UNITS * self->unit * k / SEARCH_STEPS;
    g_auto (RwSpaceCurve) curve = join_seeds (
        problem, dropped, lift, fmax (self->unit, rw_line_length (dropped->plan) / 100));
    double agreement = rw_strips_agreement (problem->views, problem->n_views, &curve, scale) -
                       0.2 * fabs ((double) k / SEARCH_STEPS);
    if (agreement > best) {
      best = agreement;
      best_lift = lift;
    }
  }
  return best_lift;
}

static gboolean
drop_seeds (const RwSnake3dProblem *problem, RwSpaceCurve *dropped, GError **error)
{
  const RwView *view = &problem->views[0];

  *dropped = (RwSpaceCurve){ rw_line_new (), g_new0 (double, problem->seeds->n + 1) };
  for (int i = 0; i < problem->seeds->n; i++) {
    if (!rw_box_contains (rw_mosaic_get_layout (view->grey->mosaic)->bounds,
                          rw_pixel_to_frame (problem->seeds->p[i])))
      return rw_fail (error, RW_ERROR_INPUT, _ ("Seed %d is outside the first frame."), i + 1);
    RwSpot spot = rw_terrain_intersect (problem->terrain, problem->lowest, problem->highest,
                                        view->camera, problem->seeds->p[i]);
    if (!rw_probe_check (problem->terrain, error))
      return FALSE;
    if (!isfinite (spot.at.x))
      return rw_fail (error, RW_ERROR_INPUT, _ ("Seed %d is off the terrain model."), i + 1);
    rw_line_add (dropped->plan, spot.at);
    dropped->z[i] = spot.z;
  }
  return rw_line_length (problem->seeds) >= 2 ||
         rw_fail (error, RW_ERROR_INPUT, "%s", _ ("Two seeds at different places are needed."));
}

static void
set_control (Adjustment *self, const RwSpaceCurve *start)
{
  const RwCamera *camera = self->problem->views[0].camera;
  double length = rw_line_length (start->plan);
  g_autoptr (RwLine) seen = rw_line_new ();

  self->spans = MAX (1, (int) lround (length / (SPAN_UNITS * self->unit)));
  self->span_length = length / self->spans;
  self->stations = 2 + (int) (length / fmax (self->scale.step, self->unit / 3));
  self->initial = rw_spline_fit (start->plan, self->spans);
  self->control = (RwSpaceCurve){ rw_line_copy (self->initial), g_new0 (double, self->initial->n) };
  for (int i = 0; i < self->initial->n; i++)
    self->control.z[i] =
        start->z[CLAMP ((i - 1) * (start->plan->n - 1) / self->spans, 0, start->plan->n - 1)];

  for (int i = 0; i < self->stations; i++) {
    RwBasis basis = station_basis (self, i);
    rw_line_add (seen, camera->project (camera, evaluate (self, &basis, 0)));
  }
  self->seed_parameters = g_new0 (double, self->problem->seeds->n);
  for (int i = 1; i < self->problem->seeds->n; i++) {
    RwPlace place = rw_line_nearest (seen, self->problem->seeds->p[i]);
    self->seed_parameters[i] =
        self->spans *
        (i == self->problem->seeds->n - 1 ? 1 : (place.segment + place.t) / (self->stations - 1));
  }
}

static RwSnake3d *
conclude (Adjustment *self, double pixel)
{
  RwSnake3d *snake = g_new (RwSnake3d, 1);
  int n = self->stations;

  *snake =
      (RwSnake3d){ .curve = sample_curve (self),
                   .across = g_new0 (double, n),
                   .height = g_new0 (double, n),
                   .ground = g_new0 (double, n),
                   .fixed = g_new0 (gboolean, n),
                   .sigma0 = self->redundancy > 1 ? sqrt (self->squares / self->redundancy) : 1,
                   .width = self->scale.width,
                   .pixel = pixel,
                   .views_used = self->views_used };
  for (int i = 0; i < n; i++) {
    RwBasis basis = station_basis (self, i);
    double row[SPAN];

    make_row (&basis, 0, (RwSpot){ rw_left (rw_line_tangent (snake->curve.plan, i, 1)), 0 }, row);
    snake->across[i] =
        snake->sigma0 * sqrt (rw_band_cofactor (self->normals, AXES * basis.first, row));
    make_row (&basis, 0, UP, row);
    snake->height[i] = self->views_used > 1
                           ? sqrt (rw_band_cofactor (self->normals, AXES * basis.first, row)) *
                                 fmax (1, snake->sigma0)
                           : 0;
    snake->ground[i] = rw_terrain_height (self->problem->terrain, snake->curve.plan->p[i]);
    snake->fixed[i] =
        self->views_used > 1 && snake->height[i] < fmax (FIXED_M, FIXED_PIXELS * pixel);
  }
  return snake;
}

RwSnake3d *
rw_snake3d_fit (const RwSnake3dProblem *problem, GError **error)
{
  g_auto (RwSpaceCurve) dropped = { 0 };
  g_auto (Adjustment) self = { problem };

  if (!drop_seeds (problem, &dropped, error))
    return NULL;
  double pixel = rw_camera_ground_pixel (problem->views[0].camera,
                                         rw_space_curve_at (&dropped, dropped.plan->n / 2));
  if (!(rw_line_length (dropped.plan) / pixel < MOST_STATIONS)) {
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT, _ ("The line is more than %d pixels long."),
                 MOST_STATIONS);
    return NULL;
  }

  g_auto (RwSpaceCurve) rough = join_seeds (problem, &dropped, 0, fmax (pixel, 1));
  double width = rw_strips_measure_width (&problem->views[0], &rough, pixel);
  self.unit = fmax (pixel, width / 6);
  self.scale = (RwStripScale){ fmax (pixel / 2, self.unit / 16), width, 0 };

  g_auto (RwSpaceCurve) start =
      join_seeds (problem, &dropped, find_lift (&self, &dropped), self.unit);
  set_control (&self, &start);

  /* The pull-in range is about the blur, so the frames start blurred. */
  for (int level = 0; level == 0 || self.scale.blur > 1.5 * self.scale.step; level++) {
    self.scale.blur = ldexp (self.unit, -level);
    for (int i = 0; i < MOST_ITERATIONS; i++) {
      double moved =
          iterate (&self, (i >= FLAT_ITERATIONS || level > 0) && !problem->plain_weights);
      if (isnan (moved)) {
        g_set_error_literal (error, RW_ERROR, RW_ERROR_INPUT,
                             _ ("The frames do not fix a curve here."));
        return NULL;
      }
      if (moved < CONVERGED_UNITS * self.unit && i > FLAT_ITERATIONS)
        break;
    }
  }
  for (int v = 0; v < problem->n_views; v++)
    if (!rw_probe_check (problem->views[v].grey, error))
      return NULL;
  return conclude (&self, pixel);
}

void
rw_snake3d_free (RwSnake3d *self)
{
  if (!self)
    return;
  rw_space_curve_clear (&self->curve);
  g_free (self->across);
  g_free (self->height);
  g_free (self->ground);
  g_free (self->fixed);
  g_free (self);
}

double
rw_snake3d_get_fixed_share (const RwSnake3d *self)
{
  int fixed = 0;

  for (int i = 0; i < self->curve.plan->n; i++)
    fixed += self->fixed[i];
  return (double) fixed / self->curve.plan->n;
}
