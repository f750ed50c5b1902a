/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-evidence.h"

#include "grids/rw-colour.h"
#include "network/rw-labels.h"
#include "network/rw-network.h"

#define COARSEST_DETAIL_M 0.75
#define LARGEST_LOGIT 20.0F

/* Pixels of context around a tile. The network can see further, but what lies beyond this
 * changes its answer too little to show as a seam. */
enum {
  MARGIN = 64
};

static int
window_side (int cells)
{
  int pixels = 2 * cells + 2 * MARGIN;
  return (pixels + RW_MODEL_STRIDE - 1) / RW_MODEL_STRIDE * RW_MODEL_STRIDE;
}

RwGrid
rw_evidence_input_grid (const RwGrid *cells)
{
  double margin = MARGIN * RW_MODEL_PIXEL_M;
  return (RwGrid){ .left = cells->left - margin,
                   .top = cells->top + margin,
                   .step = RW_MODEL_PIXEL_M,
                   .width = window_side (cells->width),
                   .height = window_side (cells->height) };
}

gboolean
rw_evidence_has_detail (double resolution)
{
  return resolution < COARSEST_DETAIL_M;
}

RwGrid
rw_evidence_input_grid_for (const RwGrid *cells, const RwModel *model, double resolution)
{
  RwGrid grid = rw_evidence_input_grid (cells);

  if (rw_model_has_kinds (model) && rw_evidence_has_detail (resolution)) {
    grid.step /= 2;
    grid.width *= 2;
    grid.height *= 2;
  }
  return grid;
}

static gboolean
has_data (const RwPlane *colour)
{
  for (gsize i = 0; i < rw_grid_cells (&colour->grid); i++)
    if (colour->data[i * RW_COLOUR_CHANNELS + RW_VALID] > 0)
      return TRUE;
  return FALSE;
}

/* The pixels of twice the size, and in *@detail what they lose (rw_network_forward). */
static RwPlane *
split_detail (const RwPlane *fine, RwPlane **detail)
{
  RwGrid grid = { .left = fine->grid.left,
                  .top = fine->grid.top,
                  .step = 2 * fine->grid.step,
                  .width = fine->grid.width / 2,
                  .height = fine->grid.height / 2 };
  RwPlane *colour = rw_plane_new (grid, RW_COLOUR_CHANNELS);

  *detail = rw_plane_new (grid, 4);
  for (int y = 0; y < grid.height; y++)
    for (int x = 0; x < grid.width; x++) {
      float *pixel = rw_plane_at (colour, x, y), *quarters = rw_plane_at (*detail, x, y);

      for (int k = 0; k < 4; k++) {
        const float *quarter = rw_plane_at (fine, 2 * x + k % 2, 2 * y + k / 2);
        for (int c = 0; c < RW_COLOUR_CHANNELS; c++)
          pixel[c] += quarter[c] / 4;
        quarters[k] = rw_luma (quarter);
      }
      for (int k = 0; k < 4; k++)
        quarters[k] -= rw_luma (pixel);
    }
  return colour;
}

static float
probability (float logit)
{
  return 1 / (1 + expf (-MAX (logit, -LARGEST_LOGIT)));
}

static void
read_logits (const RwModel *model, const float *logit, float *cell)
{
  for (int k = 0; k < RW_HEADINGS; k++)
    cell[RW_EVIDENCE_HEADING + k] = probability (logit[RW_OUTPUT_HEADING + k]);
  if (!rw_model_has_kinds (model)) {
    cell[RW_EVIDENCE_AXIS] = cell[RW_EVIDENCE_AXIS_OF] = probability (logit[RW_OUTPUT_AXIS]);
    cell[RW_EVIDENCE_NEAR] = cell[RW_EVIDENCE_NEAR_OF] = probability (logit[RW_OUTPUT_NEAR]);
    return;
  }

  for (int reach = RW_OUTPUT_AXIS; reach <= RW_OUTPUT_NEAR; reach++) {
    float *kinds = cell + (reach == RW_OUTPUT_AXIS ? RW_EVIDENCE_AXIS_OF : RW_EVIDENCE_NEAR_OF);
    float all = 1;

    for (int k = 0; k < RW_N_WAY_KINDS; k++) {
      kinds[k] = expf (CLAMP (logit[rw_output_of_way (k, reach)], -LARGEST_LOGIT, LARGEST_LOGIT));
      all += kinds[k];
    }
    for (int k = 0; k < RW_N_WAY_KINDS; k++)
      kinds[k] /= all;
  }
  for (int k = 0; k < RW_N_COVERS; k++)
    cell[RW_EVIDENCE_COVER + k] = probability (logit[RW_OUTPUT_COVER + k]);
  rw_evidence_select (cell, rw_completeness_of_street_map.share);
}

RwPlane *
rw_evidence_compute (const RwModel *model, const RwPlane *colour, const RwGrid *cells)
{
  g_return_val_if_fail (model && colour && cells, NULL);

  RwPlane *evidence = rw_plane_new (*cells, RW_EVIDENCE_CHANNELS);
  if (!has_data (colour))
    return evidence;

  g_autoptr (RwPlane) detail = NULL;
  g_autoptr (RwPlane) halved =
      colour->grid.step < RW_MODEL_PIXEL_M ? split_detail (colour, &detail) : NULL;
  colour = halved ? halved : colour;

  g_autoptr (RwFilters) filters = rw_filters_new (model, FALSE);
  g_autoptr (RwNetwork) network = rw_network_new (filters, colour->grid.width, colour->grid.height);
  const RwTensor *logits = rw_network_forward (network, colour, detail);
  for (int y = 0; y < cells->height; y++)
    for (int x = 0; x < cells->width; x++) {
      float *cell = rw_plane_at (evidence, x, y), valid = 0;

      for (int k = 0; k < 4; k++)
        valid += rw_plane_at (colour, 2 * x + MARGIN + k % 2, 2 * y + MARGIN + k / 2)[RW_VALID] / 4;
      if (valid > 0)
        read_logits (model, rw_tensor_at (logits, x + MARGIN / 2, y + MARGIN / 2), cell);
      cell[RW_EVIDENCE_VALID] = valid;
    }
  return evidence;
}
