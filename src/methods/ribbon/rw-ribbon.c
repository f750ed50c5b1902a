/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-ribbon.h"

#include "appearance/rw-grey.h"
#include "grids/rw-filter.h"
#include "numerics/rw-band.h"

#define STEP_M 0.5
#define EDGE_SIGMA_M 0.7       /* on top of the blur of pixels of 1 m */
#define FINE_EDGE_SIGMA_M 1.0  /* finer ones have less of their own */
#define LEAST_EDGE 0.018       /* grey levels a metre */
#define WIDTH_SLACK_M 1.0      /* a width within this, */
#define WIDTH_SLACK_SHARE 0.12 /* and this share of itself, is constant */
#define NARROWEST_M 2.0
#define FURTHEST_M 7.0 /* that the centre may move */

/* Equation 4, for an edge whose gradient is 1. Time is in iterations. */
#define CENTRE_TENSION 0.5
#define CENTRE_RIGIDITY 30.0
#define WIDTH_TENSION 1.0
#define WIDTH_RIGIDITY 2.0
#define VISCOSITY 1.2
#define PRESSURE 0.16 /* the outward force of section 5.3 */

enum {
  HALF = (int) ((RW_WIDEST_ROAD_M / 2 + FURTHEST_M) / STEP_M) + 4,
  GROWING_ITERATIONS = (int) (RW_WIDEST_ROAD_M / 2 / (PRESSURE / VISCOSITY)),
  SETTLING_ITERATIONS = 12,
  ITERATIONS_A_ZIP = 3
};

/* The ribbon lies in the image straightened along its first line, so that a vertex has two
 * unknowns: its offset to the left, and w. */
typedef struct {
  RwLine *base;
  RwPlane *slopes; /* the gradient across, times the polarity; a row for each vertex */
  double unit;     /* the gradient of a typical edge of this road */
  double *offset, *w;
} Snake;

static void
snake_clear (Snake *self)
{
  rw_line_free (self->base);
  rw_plane_unref (self->slopes);
  g_free (self->offset);
  g_free (self->w);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Snake, snake_clear)

static double
slope_at (const Snake *self, int i, double offset)
{
  double position = CLAMP (offset / STEP_M + HALF, 0, 2 * HALF - 1);
  const float *cell = rw_plane_at (self->slopes, (int) position, i);
  return cell[0] + (position - (int) position) * (cell[1] - cell[0]);
}

/* Equation 8 for one side, which is 1 on the left: the grey level falls outwards. */
static double
edge_at (const Snake *self, int i, int side, double nudge)
{
  return -side * slope_at (self, i, self->offset[i] + side * self->w[i] + nudge);
}

static Snake
snake_new (RwProbe *grey, const RwLine *line, int polarity)
{
  Snake self = { rw_line_resample (line, RW_RIBBON_SPACING_M) };
  int n = self.base->n;
  g_autoptr (RwPlane) slopes = rw_plane_new (rw_grid_of_size (2 * HALF + 1, n), 1);
  g_autofree double *steepest = g_new0 (double, n);
  double profile[2 * HALF + 3];

  for (int i = 0; i < n; i++) {
    if (!rw_grey_profile (grey, RW_GREY, self.base->p[i],
                          rw_left (rw_line_tangent (self.base, i, 2)), STEP_M, 2 * HALF + 3,
                          profile))
      continue;
    for (int k = 0; k <= 2 * HALF; k++)
      *rw_plane_at (slopes, k, i) =
          (float) (polarity * (profile[k + 2] - profile[k]) / (2 * STEP_M));
  }
  self.slopes = rw_plane_blur (
      slopes,
      (rw_mosaic_get_layout (grey->mosaic)->step < 1 ? FINE_EDGE_SIGMA_M : EDGE_SIGMA_M) / STEP_M,
      3);
  self.offset = g_new0 (double, n);
  self.w = g_new0 (double, n);

  for (int i = 0; i < n; i++) {
    double sides[2] = { 0, 0 };
    for (int k = 0; k < 2 * (int) (RW_WIDEST_ROAD_M / 2 / STEP_M); k++)
      sides[k % 2] = fmax (
          sides[k % 2], edge_at (&self, i, k % 2 ? 1 : -1, (k % 2 ? 1 : -1) * (k >> 1) * STEP_M));
    steepest[i] = (sides[0] + sides[1]) / 2;
  }
  self.unit = fmax (rw_quantile (steepest, n, 0.5), 2 * LEAST_EDGE);
  return self;
}

/* One semi-implicit step of the Euler-Lagrange equation for one component. */
static void
relax (double *values, const double *forces, int n, double tension, double rigidity,
       gboolean pinned)
{
  g_autoptr (RwBand) band = rw_band_new (n + 2, 3);
  g_autofree double *solution = g_new0 (double, n + 2);

  for (int i = 0; i < n; i++) {
    gboolean held = pinned && (i == 0 || i == n - 1);
    rw_band_observe (band, i, (double[]){ 1, 0, 0 }, held ? 0 : values[i] + forces[i] / VISCOSITY,
                     held ? 1e6 : VISCOSITY);
    if (i + 1 < n)
      rw_band_observe (band, i, (double[]){ -1, 1, 0 }, 0, tension);
    if (i + 2 < n)
      rw_band_observe (band, i, (double[]){ 1, -2, 1 }, 0, rigidity);
  }
  for (int k = 1; k <= 2; k++) /* two unknowns that only fill the band */
    rw_band_observe (band, n - 1, (double[]){ 0, k == 1, k == 2 }, 0, 1);
  if (rw_band_solve (band, solution))
    memcpy (values, solution, n * sizeof *values);
}

typedef struct {
  gboolean moves_centre, moves_width, pinned;
  double pressure;
  int active; /* vertices from each end that feel the image */
} Stage;

static void
iterate (Snake *self, Stage stage)
{
  int n = self->base->n;
  g_autofree double *on_centre = g_new0 (double, 2 * (gsize) n);
  double *on_width = on_centre + n;

  for (int i = 0; i < n; i++)
    for (int side = -1; side <= 1 && MIN (i, n - 1 - i) < stage.active; side += 2) {
      double pull = (edge_at (self, i, side, STEP_M / 2) - edge_at (self, i, side, -STEP_M / 2)) /
                    STEP_M / self->unit;
      pull = CLAMP (pull, -1, 1);
      on_centre[i] += pull / 2;
      on_width[i] += (side * pull + stage.pressure) / 2;
    }
  if (stage.moves_centre)
    relax (self->offset, on_centre, n, CENTRE_TENSION, CENTRE_RIGIDITY, stage.pinned);
  if (stage.moves_width)
    relax (self->w, on_width, n, WIDTH_TENSION, WIDTH_RIGIDITY, FALSE);
  for (int i = 0; i < n; i++) {
    self->offset[i] = CLAMP (self->offset[i], -FURTHEST_M, FURTHEST_M);
    self->w[i] = CLAMP (self->w[i], 0, RW_WIDEST_ROAD_M / 2);
  }
}

static void
inflate (Snake *self, gboolean moves_centre)
{
  for (int i = 0; i < GROWING_ITERATIONS + SETTLING_ITERATIONS; i++)
    iterate (self, (Stage){ .moves_centre = moves_centre,
                            .moves_width = TRUE,
                            .pinned = FALSE,
                            .pressure = i < GROWING_ITERATIONS ? PRESSURE : 0,
                            .active = G_MAXINT });
}

static RwRibbon
read_ribbon (const Snake *self, int polarity)
{
  int n = self->base->n;
  RwRibbon ribbon = { .centre = rw_line_new (),
                      .width = g_new0 (double, n),
                      .edge = g_new0 (double, n),
                      .polarity = polarity };

  for (int i = 0; i < n; i++) {
    rw_line_add (
        ribbon.centre,
        rw_step (self->base->p[i], rw_left (rw_line_tangent (self->base, i, 2)), self->offset[i]));
    ribbon.width[i] = 2 * self->w[i];
    ribbon.edge[i] = fmin (edge_at (self, i, 1, 0), edge_at (self, i, -1, 0));
  }
  return ribbon;
}

static double
sum_edges (const RwRibbon *self)
{
  double width = rw_ribbon_get_width (self, 0, self->centre->n - 1), sum = 0;

  for (int i = 0; i < self->centre->n; i++)
    sum += rw_ribbon_holds (self, i, width) ? self->edge[i] : 0;
  return sum;
}

static RwRibbon
grow (RwProbe *grey, const RwLine *line, int polarity)
{
  g_auto (Snake) self = snake_new (grey, line, polarity);

  inflate (&self, TRUE);
  return read_ribbon (&self, polarity);
}

RwRibbon
rw_ribbon_grow (RwProbe *grey, const RwLine *line, int polarity)
{
  if (polarity)
    return grow (grey, line, polarity);

  RwRibbon ribbons[] = { grow (grey, line, 1), grow (grey, line, -1) };
  int best = sum_edges (&ribbons[1]) > sum_edges (&ribbons[0]);
  rw_ribbon_clear (&ribbons[!best]);
  return ribbons[best];
}

RwRibbon
rw_ribbon_zip (RwProbe *grey, const RwLine *line, double width, int polarity)
{
  g_auto (Snake) self = snake_new (grey, line, polarity);
  int n = self.base->n;

  for (int i = 0; i < n; i++)
    self.w[i] = width / 2;
  for (int i = 0; i < ITERATIONS_A_ZIP * (n / 2 + 1) + SETTLING_ITERATIONS; i++)
    iterate (&self, (Stage){ .moves_centre = TRUE,
                             .moves_width = FALSE,
                             .pinned = TRUE,
                             .pressure = 0,
                             .active = 1 + i / ITERATIONS_A_ZIP });
  for (int i = 0; i < n; i++)
    self.w[i] = width / 4;
  inflate (&self, FALSE);

  RwRibbon ribbon = read_ribbon (&self, polarity);
  ribbon.centre->p[0] = line->p[0];
  ribbon.centre->p[n - 1] = rw_line_last (line);
  return ribbon;
}

void
rw_ribbon_clear (RwRibbon *self)
{
  g_clear_pointer (&self->centre, rw_line_free);
  g_clear_pointer (&self->width, g_free);
  g_clear_pointer (&self->edge, g_free);
}

gboolean
rw_ribbon_holds (const RwRibbon *self, int i, double width)
{
  return self->edge[i] > LEAST_EDGE && width >= NARROWEST_M &&
         fabs (self->width[i] - width) < WIDTH_SLACK_M + WIDTH_SLACK_SHARE * width;
}

double
rw_ribbon_get_width (const RwRibbon *self, int first, int last)
{
  g_autofree double *widths = g_new0 (double, last - first + 1);
  int n = 0;

  for (int i = first; i <= last; i++)
    if (self->edge[i] > LEAST_EDGE)
      widths[n++] = self->width[i];
  return n ? rw_quantile (widths, n, 0.5) : 0;
}
