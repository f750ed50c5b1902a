/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-approximation.h"

#include "appearance/rw-grey.h"
#include "grids/rw-filter.h"

#define ROW_M 2.0  /* between profiles */
#define CELL_M 1.0 /* across */

/* What a step of six metres gains on a road. A plain one gains up to 2.6, and the costs are in the
 * same unit. */
#define FULL_CONTRAST 0.12 /* grey levels */
#define LEVEL_SIGMA 0.1    /* of the road's grey level, about that at the seeds */
#define LEVEL_GAIN 0.6     /* for that level alone */
#define CONTRAST_GAIN 2.0  /* for full contrast at that level */
#define UNEVEN 0.04        /* the change from row to row that halves the gain */
#define CHANCE_GAIN 0.5    /* what any ground gains here and there */

#define BEND_COST 0.3       /* for the square of a change of slope */
#define SLOPE_COST 0.01     /* for the square of the slope */
#define OFFSET_COST 0.25    /* for the square of the offset over the usual one, */
#define USUAL_OFFSET_M 3.0  /* which is this at a seed, */
#define OFFSET_A_METRE 0.15 /* and grows by this with the distance from the seeds */
#define ANCHOR_COST 100.0

enum {
  REACH = 24, /* cells on either side */
  OFFSETS = 2 * REACH + 1,
  MARGIN = 10, /* cells for the road's own width and its sides */
  COLUMNS = OFFSETS + 2 * MARGIN,
  ROWS_A_STEP = 3,
  STEEPEST = 5, /* cells a step */
  SLOPES = 2 * STEEPEST + 1,
  STATES = OFFSETS * SLOPES
};

/* The image straightened along the curve. */
typedef struct {
  RwLine *base;
  RwPlane *grey;
  int steps;
} Corridor;

/* A road that is looked for. The seeds alone are too few to tell which it is. */
typedef struct {
  int half;     /* cells from its axis to just inside its edge */
  int polarity; /* 1 if it is brighter than its sides, and -1 if darker */
} Shape;

static void
corridor_clear (Corridor *self)
{
  rw_line_free (self->base);
  rw_plane_unref (self->grey);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Corridor, corridor_clear)

static RwPoint
get_normal (const Corridor *self, int row)
{
  return rw_left (rw_line_tangent (self->base, row, 2 * ROWS_A_STEP));
}

static double
mean_of (const float *values, int from, int to)
{
  double sum = 0;
  for (int k = from; k <= to; k++)
    sum += values[k];
  return sum / (to - from + 1);
}

static Corridor
corridor_new (RwProbe *grey, const RwLine *initial)
{
  double length = rw_line_length (initial), profile[COLUMNS];
  int steps = 1 + (int) (length / (ROWS_A_STEP * ROW_M)), rows = ROWS_A_STEP * steps + 1;
  Corridor self = { .base = rw_line_resample (initial, length / (rows - 1.5)),
                    .grey = rw_plane_new (rw_grid_of_size (COLUMNS, rows), 1),
                    .steps = steps };

  for (int row = 0; row < rows; row++) {
    rw_grey_profile (grey, RW_GREY, self.base->p[row], get_normal (&self, row), CELL_M, COLUMNS,
                     profile);
    for (int k = 0; k < COLUMNS; k++)
      *rw_plane_at (self.grey, k, row) = (float) profile[k];
  }
  return self;
}

/* At each offset: the mean level of a road there, and by how much it stands out from its sides. The
 * weaker side counts, as one edge alone may be a field's. */
static RwPlane *
measure_ribbons (const Corridor *self, Shape shape)
{
  RwPlane *ribbons = rw_plane_new (rw_grid_of_size (OFFSETS, self->base->n), 2);
  int near = shape.half + 2, far = near + 1 + shape.half / 2;

  for (int row = 0; row < self->base->n; row++)
    for (int k = 0; k < OFFSETS; k++) {
      const float *middle = rw_plane_at (self->grey, MARGIN + k, row);
      double level = mean_of (middle, -shape.half, shape.half),
             left = shape.polarity * (level - mean_of (middle, near, far)),
             right = shape.polarity * (level - mean_of (middle, -far, -near));

      rw_plane_at (ribbons, k, row)[0] = (float) level;
      rw_plane_at (ribbons, k, row)[1] = (float) fmin (left, right);
    }
  return ribbons;
}

static int
find_row (const Corridor *self, RwPoint point)
{
  RwPlace place = rw_line_nearest (self->base, point);
  return place.segment + (place.t > 0.5);
}

/* The quartiles of the road's grey level at @places. */
static void
measure_levels (const Corridor *self, const RwPlane *ribbons, const RwLine *places, double *low,
                double *high)
{
  g_autofree double *levels = g_new0 (double, places->n);

  for (int i = 0; i < places->n; i++) {
    int row = find_row (self, places->p[i]), first = MAX (0, row - ROWS_A_STEP),
        last = MIN (self->base->n - 1, row + ROWS_A_STEP);
    double best = -INFINITY;

    for (int k = REACH - 1; k <= REACH + 1; k++) {
      double sums[2] = { 0, 0 };

      for (int r = first; r <= last; r++)
        for (int c = 0; c < 2; c++)
          sums[c] += (double) rw_plane_at (ribbons, k, r)[c] / (last - first + 1);
      levels[i] = sums[1] > best ? sums[0] : levels[i];
      best = fmax (best, sums[1]);
    }
  }
  *low = rw_quantile (levels, places->n, 0.25);
  *high = rw_quantile (levels, places->n, 0.75);
}

/* How much each ribbon looks like the road, leaving its evenness aside. Contrast counts only at the
 * road's own level, or the path would take to sidewalks and the shadows of trees. */
static RwPlane *
rate_ribbons (const Corridor *self, Shape shape, const RwLine *places)
{
  g_autoptr (RwPlane) ribbons = measure_ribbons (self, shape);
  RwPlane *looks = rw_plane_new (ribbons->grid, 1);
  double low, high;

  measure_levels (self, ribbons, places, &low, &high);
  for (gsize i = 0; i < rw_grid_cells (&looks->grid); i++) {
    const float *ribbon = ribbons->data + 2 * i;
    double apart = (ribbon[0] - CLAMP (ribbon[0], low, high)) / LEVEL_SIGMA;

    looks->data[i] =
        (float) (exp (-0.5 * apart * apart) *
                 (LEVEL_GAIN + CONTRAST_GAIN * CLAMP (ribbon[1] / FULL_CONTRAST, 0, 1)));
  }
  return looks;
}

/* The nearest cell, @r rows into a step. */
static inline int
find_offset (int from, int slope, int r)
{
  return (2 * (from * ROWS_A_STEP + slope * r) + ROWS_A_STEP) / (2 * ROWS_A_STEP);
}

/* What the step from offset @from at @row gains, with @slope. Ground that is no road gains nothing,
 * and so draws the path nowhere. */
static double
rate_step (const Corridor *self, Shape shape, const RwPlane *looks, int row, int from, int slope)
{
  double look = 0, change = 0;

  for (int r = 0; r < ROWS_A_STEP; r++)
    look += *rw_plane_at (looks, find_offset (from, slope, r), row + r) / ROWS_A_STEP;
  if (look <= CHANCE_GAIN)
    return 0;
  for (int r = 0; r < ROWS_A_STEP; r++) {
    int k = find_offset (from, slope, r), next = find_offset (from, slope, r + 1);
    const float *here = rw_plane_at (self->grey, MARGIN + k, row + r),
                *ahead = rw_plane_at (self->grey, MARGIN + next, row + r + 1);

    for (int j = -shape.half; j <= shape.half; j++)
      change += fabsf (ahead[j] - here[j]);
  }
  change /= ROWS_A_STEP * (2 * shape.half + 1);
  return fmax (0, look / (1 + rw_square (change / UNEVEN)) - CHANCE_GAIN);
}

/* The cost of a squared cell of offset, at the end of each step. A road strays from the curve in
 * proportion to how far apart the operator has set the seeds, and least near them. */
static double *
weigh_offsets (const Corridor *self, const RwSnakeProblem *problem, const RwLine *places)
{
  double *costs = g_new0 (double, self->steps + 1);
  g_autofree int *rows = g_new (int, places->n);

  for (int i = 0; i < places->n; i++)
    rows[i] = find_row (self, places->p[i]);
  for (int step = 0; step <= self->steps; step++) {
    double nearest[2] = { INFINITY, INFINITY };

    for (int i = 0; i < places->n; i++) {
      int ahead = rows[i] - step * ROWS_A_STEP;
      nearest[ahead > 0] = fmin (nearest[ahead > 0], ROW_M * (abs (ahead) + 0.5));
    }
    costs[step] = OFFSET_COST /
                  rw_square (USUAL_OFFSET_M + OFFSET_A_METRE / (1 / nearest[0] + 1 / nearest[1]));
  }
  for (int i = 0; problem->anchors && i < problem->anchors->n; i++)
    costs[(find_row (self, problem->anchors->p[i]) + ROWS_A_STEP / 2) / ROWS_A_STEP] = ANCHOR_COST;
  return costs;
}

/* From the least costs of reaching each offset with each slope, those after one more step. Writes
 * the slope that each came from. */
static void
advance (const Corridor *self, Shape shape, const RwPlane *looks, int step, double offset_cost,
         double costs[STATES], gint8 came[STATES])
{
  double next[STATES];

  for (int state = 0; state < STATES; state++) {
    int to = state / SLOPES, slope = state % SLOPES - STEEPEST, from = to - slope;

    next[state] = INFINITY;
    if (from < 0 || from >= OFFSETS)
      continue;
    for (int before = 0; before < SLOPES; before++) {
      double cost =
          costs[from * SLOPES + before] + BEND_COST * rw_square (before - STEEPEST - slope);
      if (cost < next[state]) {
        came[state] = (gint8) before;
        next[state] = cost;
      }
    }
    next[state] += offset_cost * rw_square (to - REACH) + SLOPE_COST * slope * slope -
                   rate_step (self, shape, looks, step * ROWS_A_STEP, from, slope);
  }
  memcpy (costs, next, sizeof next);
}

/* Writes the best path's offset in cells for each row, and returns its cost. */
static double
find_path (const Corridor *self, Shape shape, const RwLine *places, const double *offset_costs,
           float *offsets)
{
  g_autoptr (RwPlane) looks = rate_ribbons (self, shape, places);
  g_autofree gint8 *came = g_new0 (gint8, (gsize) (self->steps + 1) * STATES);
  double costs[STATES];
  int state = 0;

  for (int k = 0; k < STATES; k++) {
    int offset = k / SLOPES - REACH;
    costs[k] = offset_costs[0] * offset * offset;
  }
  for (int step = 0; step < self->steps; step++)
    advance (self, shape, looks, step, offset_costs[step + 1], costs, came + (gsize) step * STATES);
  for (int k = 1; k < STATES; k++)
    state = costs[k] < costs[state] ? k : state;

  double least = costs[state];
  for (int step = self->steps - 1; step >= 0; step--) {
    int to = state / SLOPES, slope = state % SLOPES - STEEPEST;

    for (int r = 0; r <= ROWS_A_STEP; r++)
      offsets[(step + 1) * ROWS_A_STEP - r] =
          (float) (to - REACH - (double) slope * r / ROWS_A_STEP);
    state = (to - slope) * SLOPES + came[(gsize) step * STATES + state];
  }
  return least;
}

RwLine *
rw_approximate (RwProbe *grey, const RwSnakeProblem *problem, const RwLine *places)
{
  g_return_val_if_fail (grey && problem && places, NULL);

  static const Shape shapes[] = { { 3, 1 }, { 5, 1 }, { 3, -1 }, { 5, -1 } };
  g_auto (Corridor) corridor = corridor_new (grey, problem->initial);
  g_autofree double *offset_costs = weigh_offsets (&corridor, problem, places);
  g_autoptr (RwPlane) smooth = NULL;
  double least = INFINITY;

  for (gsize k = 0; k < G_N_ELEMENTS (shapes); k++) {
    g_autoptr (RwPlane) offsets = rw_plane_new (rw_grid_of_size (corridor.base->n, 1), 1);
    double cost = find_path (&corridor, shapes[k], places, offset_costs, offsets->data);

    if (smooth && cost >= least)
      continue;
    least = cost;
    rw_plane_unref (smooth);
    smooth = rw_plane_blur (offsets, ROWS_A_STEP, 2 * ROWS_A_STEP);
  }

  RwLine *line = rw_line_new ();
  for (int row = 0; row < corridor.base->n; row++)
    rw_line_add (line, rw_step (corridor.base->p[row], get_normal (&corridor, row),
                                CELL_M * smooth->data[row]));
  return line;
}
