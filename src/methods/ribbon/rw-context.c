/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-context.h"

#include "appearance/rw-grey.h"
#include "grids/rw-filter.h"

#define REGION_CELL_M 8.0
#define REGION_SIGMA_CELLS 4.0

/* Grey levels of the stretched imagery. */
#define ROOF_STEP 0.16 /* between neighbours: the edge of something built */
#define ROOF_BRIGHTNESS 0.55
#define BUILT_UP_SHARE 0.05
#define CROWN_ROUGHNESS 0.02
#define CROWN_BRIGHTEST 0.42
#define FOREST_SHARE 0.55
#define SHADOW_SHARE 0.65 /* of the road's own level */
#define SAME_PAVEMENT 0.06
#define PLAIN_VERGE 0.15
#define MARKING_CONTRAST 0.035
#define CAR_CONTRAST 0.15

#define DRIVEWAY_M 2.5 /* beyond the road's edge */
#define MARKING_REACH_M 0.6
#define STRETCH_M 4.0 /* a dash, or a car */
#define CAR_WIDTH_M 1.8
#define CAR_SUPPORTS_M 24.0

enum {
  PATCH = 7,
  MOST_SAMPLES = 256,
  ROWS = 5
};

RwPlane *
rw_context_classify (const RwPlane *grey)
{
  RwGrid grid = rw_grid_covering (rw_grid_bounds (&grey->grid), REGION_CELL_M);
  g_autoptr (RwPlane) counts = rw_plane_new (grid, 3);
  RwPlane *regions = rw_plane_new (grid, 1);

  for (int y = 1; y < grey->grid.height; y++)
    for (int x = 1; x < grey->grid.width; x++) {
      const float *cell = rw_plane_at (grey, x, y);
      RwPoint place = rw_grid_to_cell (&grid, rw_grid_to_ground (&grey->grid, x, y));
      float *count = rw_plane_at (counts, (int) lround (place.x), (int) lround (place.y));
      double step = hypotf (cell[RW_GREY] - rw_plane_at (grey, x - 1, y)[RW_GREY],
                            cell[RW_GREY] - rw_plane_at (grey, x, y - 1)[RW_GREY]);

      count[0]++;
      count[1] += (float) (step > ROOF_STEP && cell[RW_GREY] > ROOF_BRIGHTNESS);
      count[2] += (float) (step > CROWN_ROUGHNESS && cell[RW_GREY_SMOOTH] < CROWN_BRIGHTEST);
    }

  g_autoptr (RwPlane) shares =
      rw_plane_blur (counts, REGION_SIGMA_CELLS, (int) (2 * REGION_SIGMA_CELLS));
  for (gsize i = 0; i < rw_grid_cells (&grid); i++) {
    const float *share = shares->data + 3 * i;
    regions->data[i] = share[1] > BUILT_UP_SHARE * share[0] ? RW_CONTEXT_BUILT_UP
                       : share[2] > FOREST_SHARE * share[0] ? RW_CONTEXT_FOREST
                                                            : RW_CONTEXT_OPEN;
  }
  return regions;
}

RwContext
rw_context_at (const RwPlane *regions, RwPoint at)
{
  RwPoint cell = rw_grid_to_cell (&regions->grid, at);
  return (RwContext) *rw_plane_at (regions,
                                   CLAMP ((int) lround (cell.x), 0, regions->grid.width - 1),
                                   CLAMP ((int) lround (cell.y), 0, regions->grid.height - 1));
}

gboolean
rw_context_hides (RwProbe *grey, RwPoint at, RwPoint along, double level)
{
  double values[PATCH], mean = 0, roughness = 0;

  if (!rw_grey_profile (grey, RW_GREY, at, along, 1, PATCH, values))
    return FALSE;
  for (int k = 0; k < PATCH; k++) {
    mean += values[k] / PATCH;
    roughness += k ? fabs (values[k] - values[k - 1]) / (PATCH - 1) : 0;
  }
  return mean < CROWN_BRIGHTEST && (roughness > CROWN_ROUGHNESS || mean < SHADOW_SHARE * level / 2);
}

gboolean
rw_context_has_driveway (RwProbe *grey, RwPoint at, RwPoint along, double width)
{
  double levels[3], apart[2];

  if (!rw_grey_profile (grey, RW_GREY_SMOOTH, at, rw_left (along), width / 2 + DRIVEWAY_M, 3,
                        levels))
    return FALSE;
  for (int side = 0; side < 2; side++)
    apart[side] = fabs (levels[2 * side] - levels[1]);
  return fmin (apart[0], apart[1]) < SAME_PAVEMENT && fmax (apart[0], apart[1]) > PLAIN_VERGE;
}

/* The mean cross profile of a short stretch. */
static void
read_stretch (RwProbe *detail, RwPoint at, RwPoint along, double step, int n, double *mean)
{
  double row[MOST_SAMPLES];

  memset (mean, 0, n * sizeof *mean);
  for (int r = 0; r < ROWS; r++) {
    rw_grey_profile (detail, RW_GREY, rw_step (at, along, STRETCH_M * ((r + 0.5) / ROWS - 0.5)),
                     rw_left (along), step, n, row);
    for (int k = 0; k < n; k++)
      mean[k] += row[k] / ROWS;
  }
}

/* How much the middle stands out from the ground @reach samples to both sides; negative if darker.
 */
static double
stand_out (const double *middle, int reach)
{
  double left = *middle - middle[-reach], right = *middle - middle[reach];
  return left * right > 0 ? copysign (fmin (fabs (left), fabs (right)), left) : 0;
}

/* A marking is a thin bright line along the road. A car is a patch of its size that is gone again a
 * car's length before and behind. */
double
rw_context_measure_details (RwProbe *detail, const RwLine *centre, double width)
{
  g_autoptr (RwLine) points = rw_line_resample (centre, STRETCH_M / 2);
  double step = rw_mosaic_get_layout (detail->mosaic)->step, metres = 0,
         spacing = rw_line_length (centre) / (points->n - 1);
  int n = MIN ((int) (width / step), MOST_SAMPLES), thin = (int) ceil (MARKING_REACH_M / step),
      wide = (int) ceil (CAR_WIDTH_M / step);

  for (int i = 0; i < points->n && n > 0; i++) {
    RwPoint along = rw_line_tangent (points, i, 2);
    double here[MOST_SAMPLES], ends[2][MOST_SAMPLES];
    gboolean marking = FALSE, car = FALSE;

    read_stretch (detail, points->p[i], along, step, n, here);
    for (int end = 0; end < 2; end++)
      read_stretch (detail, rw_step (points->p[i], along, (end ? 1.5 : -1.5) * STRETCH_M), along,
                    step, n, ends[end]);
    for (int k = thin + 1; k < n - thin - 1; k++) {
      marking |= stand_out (here + k, thin) > MARKING_CONTRAST;
      car |= k >= wide && k < n - wide && fabs (stand_out (here + k, wide)) > CAR_CONTRAST &&
             fabs (stand_out ((double[]){ ends[0][k], here[k], ends[1][k] } + 1, 1)) > CAR_CONTRAST;
    }
    metres += car ? CAR_SUPPORTS_M / 2 : marking ? spacing : 0; /* a car shows at two points */
  }
  return fmin (1, metres / rw_line_length (centre));
}
