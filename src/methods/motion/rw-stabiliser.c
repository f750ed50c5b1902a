/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-stabiliser.h"

#include "grids/rw-filter.h"
#include "numerics/rw-band.h"

#define CONVERGED_CELLS 0.01
#define OUTLIER_MISFITS 3.0 /* mean misfits at which a point counts half: traffic, or parallax */
#define LEAST_OVERLAP 0.2
#define LEAST_CORRELATION 0.8
#define MOST_ZOOM 10.0

enum {
  MOST_LEVELS = 8,
  SMALLEST_SIDE = 24,
  FINEST_POINTS = 4000,
  COARSE_POINTS = 500,
  MOST_ITERATIONS = 12,
  BORDER = 3, /* cells that smoothing has made up */
  RUN = 16,   /* cells over which a homography is as good as linear */
  UNKNOWNS = 10
};

typedef struct {
  RwPoint at;
  double grey;
  double row[UNKNOWNS]; /* how the grey level changes with the homography, gain and bias */
} Point;

struct RwStabiliser {
  RwHomography to_unit;
  double unit;
  int levels;
  GArray *points[MOST_LEVELS];
};

RwPlane *
rw_stabiliser_halve (const RwPlane *plane)
{
  RwGrid grid = { .left = plane->grid.left,
                  .top = plane->grid.top,
                  .step = 2 * plane->grid.step,
                  .width = plane->grid.width / 2,
                  .height = plane->grid.height / 2 };
  g_autoptr (RwPlane) half = rw_plane_new (grid, 1);

  for (int y = 0; y < grid.height; y++) {
    const float *a = rw_plane_at (plane, 0, 2 * y), *b = rw_plane_at (plane, 0, 2 * y + 1);
    float *out = rw_plane_at (half, 0, y);
    for (int x = 0; x < grid.width; x++)
      out[x] = 0.25F * (a[2 * x] + a[2 * x + 1] + b[2 * x] + b[2 * x + 1]);
  }
  return rw_plane_blur (half, 0.85, 2);
}

static GPtrArray *
make_pyramid (RwPlane *plane)
{
  GPtrArray *levels = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_plane_unref);

  g_ptr_array_add (levels, rw_plane_ref (plane));
  while (levels->len < MOST_LEVELS &&
         MIN (plane->grid.width, plane->grid.height) >= 2 * SMALLEST_SIDE) {
    plane = rw_stabiliser_halve (plane);
    g_ptr_array_add (levels, plane);
  }
  return levels;
}

static RwPoint
gradient_at (const RwPlane *plane, int x, int y)
{
  const float *cell = rw_plane_at (plane, x, y);
  return rw_point ((cell[1] - cell[-1]) / 2,
                   (cell[-plane->grid.width] - cell[plane->grid.width]) / 2);
}

static Point
make_point (const RwStabiliser *self, const RwPlane *plane, int x, int y)
{
  RwPoint at = rw_grid_to_ground (&plane->grid, x, y), p = rw_homography_apply (&self->to_unit, at),
          g = rw_scale (gradient_at (plane, x, y), self->unit / plane->grid.step);
  double grey = *rw_plane_at (plane, x, y), radial = -rw_dot (g, p);

  return (Point){ at,
                  grey,
                  { g.x * p.x, g.x * p.y, g.x, g.y * p.x, g.y * p.y, g.y, radial * p.x,
                    radial * p.y, grey, 1 } };
}

/* The steepest cell of each block. */
static GArray *
choose_points (const RwStabiliser *self, const RwPlane *plane, int wanted)
{
  GArray *points = g_array_new (FALSE, FALSE, sizeof (Point));
  int side = MAX (1, (int) sqrt ((double) rw_grid_cells (&plane->grid) / wanted));

  for (int top = BORDER; top + side <= plane->grid.height - BORDER; top += side)
    for (int left = BORDER; left + side <= plane->grid.width - BORDER; left += side) {
      double steepest = -1;
      int best = 0;
      for (int k = 0; k < side * side; k++) {
        RwPoint g = gradient_at (plane, left + k % side, top + k / side);
        if (rw_dot (g, g) > steepest) {
          steepest = rw_dot (g, g);
          best = k;
        }
      }
      Point point = make_point (self, plane, left + best % side, top + best / side);
      if (steepest >= 0 && isfinite (point.grey))
        g_array_append_val (points, point);
    }
  return points;
}

RwStabiliser *
rw_stabiliser_new (RwPlane *reference)
{
  RwStabiliser *self = g_new0 (RwStabiliser, 1);
  g_autoptr (GPtrArray) pyramid = make_pyramid (reference);
  RwBox bounds = rw_grid_bounds (&reference->grid);

  self->unit = fmax (bounds.x1 - bounds.x0, bounds.y1 - bounds.y0) / 2;
  self->to_unit = rw_homography_normalising (rw_box_centre (bounds), self->unit);
  self->levels = (int) pyramid->len;
  for (int i = 0; i < self->levels; i++)
    self->points[i] = choose_points (self, pyramid->pdata[i], i ? COARSE_POINTS : FINEST_POINTS);
  return self;
}

void
rw_stabiliser_free (RwStabiliser *self)
{
  for (int i = 0; i < self->levels; i++)
    g_array_unref (self->points[i]);
  g_free (self);
}

/* Catmull-Rom. Bilinear sampling would blur by turns more and less, and make still
 * edges flicker. */
static inline float
interpolate (const RwPlane *plane, float column, float row)
{
  typedef float Four __attribute__ ((vector_size (16), aligned (4)));
  static const Four cubic = { -0.5F, 1.5F, -1.5F, 0.5F }, square = { 1, -2.5F, 2, -0.5F },
                    linear = { -0.5F, 0, 0.5F, 0 }, constant = { 0, 1, 0, 0 };
  int x = (int) column, y = (int) row, width = plane->grid.width;
  float u = column - (float) x, v = row - (float) y;
  Four across = ((cubic * u + square) * u + linear) * u + constant,
       down = ((cubic * v + square) * v + linear) * v + constant, sum = { 0 };
  const float *corner = plane->data + (gsize) (y - 1) * width + x - 1;

  for (int k = 0; k < 4; k++)
    sum += down[k] * *(const Four *) (corner + k * width);
  sum *= across;
  return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

static inline gboolean
is_inside (const RwPlane *plane, RwPoint cell)
{
  return cell.x >= BORDER - 0.5 && cell.y >= BORDER - 0.5 &&
         cell.x < plane->grid.width - BORDER - 0.5 && cell.y < plane->grid.height - BORDER - 0.5;
}

static float
sample (const RwPlane *plane, RwPoint cell)
{
  return is_inside (plane, cell) ? interpolate (plane, (float) cell.x, (float) cell.y) : NAN;
}

/* From frame coordinates of the reference to cells of @plane. */
static RwHomography
to_cells (const RwPose *pose, const RwPlane *plane)
{
  double k = 1 / plane->grid.step;
  return rw_homography_chain (pose->to_frame,
                              (RwHomography){ { { k, 0, -0.5 }, { 0, -k, -0.5 }, { 0, 0, 1 } } });
}

/* One inverse-compositional Gauss-Newton step. Returns how far it moved the frame, in cells, or
 * NaN if too little of it is seen. */
static double
improve (const RwStabiliser *self, const GArray *points, const RwPlane *plane, RwPose *pose,
         double *correlation)
{
  g_autoptr (RwBand) normals = rw_band_new (UNKNOWNS, UNKNOWNS);
  g_autofree double *seen = g_new0 (double, 2 * (gsize) points->len + 1);
  g_autofree int *which = g_new0 (int, points->len + 1);
  RwHomography to_cell = to_cells (pose, plane);
  double *expected = seen + points->len, typical = 1e-3, d[UNKNOWNS];
  int n = 0;

  for (guint i = 0; i < points->len; i++) {
    const Point *point = &g_array_index (points, Point, i);
    seen[n] = pose->gain * sample (plane, rw_homography_apply (&to_cell, point->at)) + pose->bias;
    expected[n] = point->grey;
    which[n] = (int) i;
    n += isfinite (seen[n]) != 0;
  }
  if (n < MAX (2 * UNKNOWNS, LEAST_OVERLAP * points->len))
    return NAN;
  for (int i = 0; i < n; i++)
    typical += fabs (seen[i] - expected[i]) / n;
  for (int i = 0; i < n; i++)
    rw_band_observe (normals, 0, g_array_index (points, Point, which[i]).row, seen[i] - expected[i],
                     1 / (1 + rw_square ((seen[i] - expected[i]) / (OUTLIER_MISFITS * typical))));
  if (!rw_band_solve (normals, d))
    return NAN;

  RwHomography step = { { { 1 + d[0], d[1], d[2] }, { d[3], 1 + d[4], d[5] }, { d[6], d[7], 1 } } };
  pose->to_frame = rw_homography_chain (
      rw_homography_chain (self->to_unit, rw_homography_invert (step)),
      rw_homography_chain (rw_homography_invert (self->to_unit), pose->to_frame));
  pose->gain /= 1 + d[8];
  pose->bias = (pose->bias - d[9]) / (1 + d[8]);
  *correlation = rw_correlation (seen, expected, n);

  double moved = 0;
  for (int k = 0; k < 8; k++)
    moved = fmax (moved, fabs (d[k]));
  return moved * self->unit / plane->grid.step;
}

RwPlane *
rw_pose_warp (const RwPose *self, const RwPlane *frame, const RwGrid *grid)
{
  RwPlane *result = rw_plane_new (*grid, 1);
  RwHomography to_cell = to_cells (self, frame);
  float gain = (float) self->gain, bias = (float) self->bias;

  for (int y = 0; y < grid->height; y++)
    for (int x = 0; x < grid->width; x += RUN) {
      RwPoint from = rw_homography_apply (&to_cell, rw_grid_to_ground (grid, x, y)),
              to = rw_homography_apply (&to_cell, rw_grid_to_ground (grid, x + RUN, y));
      float *out = rw_plane_at (result, x, y), column = (float) from.x, row = (float) from.y,
            dx = (float) (to.x - from.x) / RUN, dy = (float) (to.y - from.y) / RUN;
      int n = MIN (RUN, grid->width - x);

      if (is_inside (frame, from) && is_inside (frame, to))
        for (int k = 0; k < n; k++)
          out[k] = gain * interpolate (frame, column + (float) k * dx, row + (float) k * dy) + bias;
      else
        for (int k = 0; k < n; k++)
          out[k] = gain * sample (frame, rw_mix (from, to, (double) k / RUN)) + bias;
    }
  return result;
}

RwBox
rw_pose_get_footprint (const RwPose *self, const RwGrid *grid)
{
  RwHomography from_frame = rw_homography_invert (self->to_frame);
  RwBox frame = rw_grid_bounds (grid), box = RW_BOX_EMPTY;
  const RwPoint corners[] = {
    { frame.x0, frame.y0 }, { frame.x1, frame.y0 }, { frame.x1, frame.y1 }, { frame.x0, frame.y1 }
  };

  for (int k = 0; k < 4; k++) {
    RwPoint at = rw_homography_apply (&from_frame, corners[k]),
            next = rw_homography_apply (&from_frame, corners[(k + 1) % 4]),
            before = rw_homography_apply (&from_frame, corners[(k + 3) % 4]);
    double zoom = rw_distance (at, next) / rw_distance (corners[k], corners[(k + 1) % 4]);

    if (!(fabs (log (zoom)) < log (MOST_ZOOM) &&
          rw_cross (rw_sub (next, at), rw_sub (before, at)) > 0))
      return RW_BOX_EMPTY;
    box = rw_box_include (box, at);
  }
  return box;
}

gboolean
rw_stabiliser_align (const RwStabiliser *self, RwPlane *frame, RwPose *pose)
{
  g_autoptr (GPtrArray) pyramid = make_pyramid (frame);
  RwPose trial = *pose;
  double correlation = 0;

  for (int level = MIN (self->levels, (int) pyramid->len) - 1; level >= 0; level--)
    for (int i = 0; i < MOST_ITERATIONS; i++) {
      double moved =
          improve (self, self->points[level], pyramid->pdata[level], &trial, &correlation);
      if (isnan (moved))
        return FALSE;
      if (moved < (level ? 10 : 1) * CONVERGED_CELLS)
        break;
    }
  if (correlation < LEAST_CORRELATION ||
      rw_box_is_empty (rw_pose_get_footprint (&trial, &frame->grid)))
    return FALSE;
  *pose = trial;
  return TRUE;
}
