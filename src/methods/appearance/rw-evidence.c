/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-evidence.h"

#include "grids/rw-colour.h"
#include "network/rw-network.h"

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
  return (RwGrid){ cells->left - margin, cells->top + margin, RW_MODEL_PIXEL_M,
                   window_side (cells->width), window_side (cells->height) };
}

static gboolean
has_data (const RwPlane *colour)
{
  for (gsize i = 0; i < rw_grid_cells (&colour->grid); i++)
    if (colour->data[i * RW_COLOUR_CHANNELS + RW_VALID] > 0)
      return TRUE;
  return FALSE;
}

RwPlane *
rw_evidence_compute (const RwModel *model, const RwPlane *colour, const RwGrid *cells)
{
  RwPlane *evidence = rw_plane_new (*cells, RW_EVIDENCE_CHANNELS);
  if (!has_data (colour))
    return evidence;

  g_autoptr (RwNetwork) network =
      rw_network_new (model, colour->grid.width, colour->grid.height, FALSE);
  const RwTensor *logits = rw_network_forward (network, model, colour);
  for (int y = 0; y < cells->height; y++)
    for (int x = 0; x < cells->width; x++) {
      const float *logit = rw_tensor_at (logits, x + MARGIN / 2, y + MARGIN / 2);
      float *cell = rw_plane_at (evidence, x, y), valid = 0;

      for (int k = 0; k < 4; k++)
        valid += rw_plane_at (colour, 2 * x + MARGIN + k % 2, 2 * y + MARGIN + k / 2)[RW_VALID] / 4;
      for (int c = 0; c < RW_OUTPUTS_USED && valid > 0; c++)
        cell[c] = 1 / (1 + expf (-MAX (logit[c], -20)));
      cell[RW_EVIDENCE_VALID] = valid;
    }
  return evidence;
}
