/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-probabilities.h"

#include "grids/rw-colour.h"
#include "lines/rw-centre-lines.h"
#include "network/rw-labels.h"

#define PIXEL_M 1.0
#define MARGIN_M 64.0
#define LIKELY 0.2F /* from here up, the ground has a centre line */
#define USUAL_WIDTH_M 6.0
#define SUREST 0.98F      /* a mask of 0 and 1 is no surer than this */
#define ANY_HEADING 0.5F  /* away from the centre lines */
#define FAINT_SHARE 0.25F /* of a probability away from them that counts for an axis */

enum {
  THICKENING = 1, /* pixels, so that a thin line holds together */
  AXIS_REACH = 5  /* pixels, over which an axis lends its probability */
};

RwGrid
rw_probabilities_input_grid (const RwGrid *cells)
{
  return rw_grid_covering (rw_box_grow (rw_grid_bounds (cells), MARGIN_M), PIXEL_M);
}

/* The highest value of a one-channel plane within @radius cells along each axis. */
static RwPlane *
dilate (const RwPlane *plane, int radius)
{
  g_autoptr (RwPlane) rows = rw_plane_new (plane->grid, 1);
  RwPlane *result = rw_plane_new (plane->grid, 1);
  int width = plane->grid.width, height = plane->grid.height;

  for (int y = 0; y < height; y++)
    for (int k = -radius; k <= radius; k++)
      for (int x = MAX (0, -k); x < MIN (width, width - k); x++)
        *rw_plane_at (rows, x, y) = MAX (*rw_plane_at (rows, x, y), *rw_plane_at (plane, x + k, y));
  for (int y = 0; y < height; y++)
    for (int row = MAX (0, y - radius); row <= MIN (height - 1, y + radius); row++)
      for (int x = 0; x < width; x++)
        *rw_plane_at (result, x, y) =
            MAX (*rw_plane_at (result, x, y), *rw_plane_at (rows, x, row));
  return result;
}

static GPtrArray *
find_axes (const RwPlane *probability)
{
  g_autoptr (RwPlane) region = dilate (probability, THICKENING);

  for (gsize i = 0; i < rw_grid_cells (&region->grid); i++)
    region->data[i] -= LIKELY;
  return rw_centre_lines (region, USUAL_WIDTH_M);
}

RwPlane *
rw_probabilities_to_evidence (const RwPlane *pixels, const RwGrid *cells)
{
  g_return_val_if_fail (pixels && cells, NULL);

  g_autoptr (RwPlane) probability = rw_plane_channel (pixels, RW_RED);
  g_autoptr (RwPlane) highest = dilate (probability, AXIS_REACH);
  g_autoptr (GPtrArray) axes = find_axes (probability);
  g_autoptr (RwPlane) labels = rw_labels_new (*cells, axes);
  RwPlane *evidence = rw_plane_new (*cells, RW_EVIDENCE_CHANNELS);

  for (int y = 0; y < cells->height; y++)
    for (int x = 0; x < cells->width; x++) {
      RwPoint ground = rw_grid_to_ground (cells, x, y);
      const float *label = rw_plane_at (labels, x, y);
      float *cell = rw_plane_at (evidence, x, y);
      float here = SUREST * rw_plane_sample (probability, ground, 0),
            nearby = SUREST * rw_plane_sample (highest, ground, 0);

      cell[RW_EVIDENCE_AXIS] =
          MAX (nearby * label[RW_LABEL_AXIS], FAINT_SHARE * MIN (here, LIKELY));
      cell[RW_EVIDENCE_NEAR] = MAX (nearby * label[RW_LABEL_NEAR], here);
      for (int k = 0; k < RW_HEADINGS; k++)
        cell[RW_EVIDENCE_HEADING + k] =
            label[RW_LABEL_HEADING_WEIGHT] > 0 ? label[RW_LABEL_HEADING + k] : ANY_HEADING;
      cell[RW_EVIDENCE_VALID] = rw_plane_sample (pixels, ground, RW_VALID);
    }
  return evidence;
}
