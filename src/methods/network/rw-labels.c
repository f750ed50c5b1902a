/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-labels.h"

#include <string.h>

#define AXIS_SIGMA_M 2.0 /* the labels are about this good */
#define NEAR_M 5.0
#define LABEL_REACH_M 8.0
#define HEADING_SIGMA (16 * RW_DEGREE)
#define LESSER_HEADING 0.5F /* how much a path's heading counts beside a street's */

#define NEAR_WEIGHT 0.5F
#define HEADING_WEIGHT 0.15F
#define LARGEST_LOGIT 25.0F /* keeps overflow and denormals out */

static const float COVER_WEIGHTS[RW_N_COVERS] = {
  [RW_COVER_RAILWAY] = 0.3F, [RW_COVER_WATER] = 0.05F,  [RW_COVER_BUILDING] = 0.1F,
  [RW_COVER_CLOUD] = 0.04F,  [RW_COVER_SHADOW] = 0.04F, [RW_COVER_CANOPY] = 0.03F,
};

const RwCompleteness rw_completeness_of_street_map = { { 1, 0.3F, 0.3F, 0.1F } };

static int
channel_of (int kind)
{
  return kind == RW_WAY_UNKNOWN ? RW_LABEL_AXIS : RW_LABEL_KINDS + 2 * kind;
}

static void
label_segment (RwPlane *labels, int kind, RwPoint a, RwPoint b)
{
  RwCellRange range =
      rw_grid_range (&labels->grid, rw_box_grow (rw_box_spanning (a, b), LABEL_REACH_M));
  double heading = rw_heading (rw_sub (b, a));
  float agreement[RW_HEADINGS], say = kind == RW_WAY_PATH ? LESSER_HEADING : 1;

  if (range.x0 > range.x1 || range.y0 > range.y1)
    return;
  for (int k = 0; k < RW_HEADINGS; k++)
    agreement[k] = (float) exp (
        -0.5 * rw_square (remainder (heading - k * G_PI / RW_HEADINGS, G_PI) / HEADING_SIGMA));
  for (int y = range.y0; y <= range.y1; y++)
    for (int x = range.x0; x <= range.x1; x++) {
      double distance = rw_segment_distance (a, b, rw_grid_to_ground (&labels->grid, x, y));
      if (distance > LABEL_REACH_M)
        continue;
      float *cell = rw_plane_at (labels, x, y), *way = cell + channel_of (kind);
      float near = 1 / (1 + expf ((float) (2 * (distance - NEAR_M)))),
            axis = expf ((float) (-0.5 * rw_square (distance / AXIS_SIGMA_M)));

      way[RW_LABEL_AXIS] = MAX (way[RW_LABEL_AXIS], axis);
      way[RW_LABEL_NEAR] = MAX (way[RW_LABEL_NEAR], near);
      near *= say;
      cell[RW_LABEL_HEADING_WEIGHT] = MAX (cell[RW_LABEL_HEADING_WEIGHT], near);
      for (int k = 0; k < RW_HEADINGS; k++)
        cell[RW_LABEL_HEADING + k] = MAX (cell[RW_LABEL_HEADING + k], near * agreement[k]);
    }
}

/* Where ways of several kinds are in reach, the greater has the cell. */
static void
finish_cell (float *cell)
{
  static const int order[] = { RW_WAY_STREET, RW_WAY_UNKNOWN, RW_WAY_SERVICE, RW_WAY_TRACK,
                               RW_WAY_PATH };

  cell[RW_LABEL_WEIGHT] = 1;
  for (int k = 0; k < RW_N_COVERS; k++)
    cell[RW_LABEL_COVER + k] = RW_LABEL_UNKNOWN;
  if (cell[RW_LABEL_HEADING_WEIGHT] == 0)
    return;
  for (int k = 0; k < RW_HEADINGS; k++)
    cell[RW_LABEL_HEADING + k] /= cell[RW_LABEL_HEADING_WEIGHT];
  for (int reach = RW_LABEL_AXIS; reach <= RW_LABEL_NEAR; reach++) {
    float left = 1;
    for (gsize k = 0; k < G_N_ELEMENTS (order); k++) {
      float *label = cell + channel_of (order[k]) + reach;
      *label *= left;
      left -= *label;
    }
  }
}

RwPlane *
rw_labels_new_for_kinds (RwGrid grid, GPtrArray *const ways[RW_N_WAY_LABELS])
{
  RwPlane *labels = rw_plane_new (grid, RW_LABEL_CHANNELS);

  for (int kind = 0; kind < RW_N_WAY_LABELS; kind++)
    for (guint i = 0; ways[kind] && i < ways[kind]->len; i++) {
      const RwLine *line = ways[kind]->pdata[i];
      for (int j = 1; j < line->n; j++)
        if (!rw_same (line->p[j - 1], line->p[j]))
          label_segment (labels, kind, line->p[j - 1], line->p[j]);
    }
  for (gsize i = 0; i < rw_grid_cells (&grid); i++)
    finish_cell (labels->data + i * RW_LABEL_CHANNELS);
  return labels;
}

RwPlane *
rw_labels_new (RwGrid grid, const GPtrArray *roads)
{
  GPtrArray *ways[RW_N_WAY_LABELS] = { [RW_WAY_UNKNOWN] = (GPtrArray *) roads };
  return rw_labels_new_for_kinds (grid, ways);
}

void
rw_labels_add (RwPlane *labels, RwWayKind kind, GPtrArray *lines)
{
  GPtrArray *ways[RW_N_WAY_LABELS] = { NULL };

  ways[kind] = lines;
  g_autoptr (RwPlane) added = rw_labels_new_for_kinds (labels->grid, ways);
  for (gsize i = 0; i < rw_grid_cells (&labels->grid); i++) {
    const float *top = added->data + i * RW_LABEL_CHANNELS, *way = top + channel_of (kind);
    float *cell = labels->data + i * RW_LABEL_CHANNELS, say = top[RW_LABEL_HEADING_WEIGHT];
    float before = cell[RW_LABEL_HEADING_WEIGHT], after = MAX (before, say);

    if (say == 0)
      continue;
    for (int reach = RW_LABEL_AXIS; reach <= RW_LABEL_NEAR; reach++) {
      for (int k = 0; k < RW_N_WAY_LABELS; k++)
        cell[channel_of (k) + reach] *= 1 - way[reach];
      cell[channel_of (kind) + reach] += way[reach];
    }
    for (int k = RW_LABEL_HEADING; k < RW_LABEL_HEADING + RW_HEADINGS; k++)
      cell[k] = MAX (before * cell[k], say * top[k]) / after;
    cell[RW_LABEL_HEADING_WEIGHT] = after;
    for (int k = 0; k < RW_N_COVERS; k++)
      cell[RW_LABEL_COVER + k] = RW_LABEL_UNKNOWN;
  }
}

static float
bounded_exp (float logit)
{
  return expf (CLAMP (logit, -LARGEST_LOGIT, LARGEST_LOGIT));
}

/* The loss of a yes or no. Adds to its @slope. */
static float
binary_loss (float logit, float label, float weight, float *slope)
{
  float odds = bounded_exp (logit);

  *slope += weight * (odds / (1 + odds) - label);
  return weight * (logf (1 + odds) - CLAMP (logit, -LARGEST_LOGIT, LARGEST_LOGIT) * label);
}

/* The loss of what a cell is labelled as, for one @reach. A label of a known kind is a way of that
 * kind. One of unknown kind is any way that the source would hold. No label is no way, or a way
 * that the source would leave out. */
static float
way_loss (const float *logit, const float *label, const float *share, int kinds, int reach,
          float weight, float *slope)
{
  float odds[RW_N_WAY_KINDS], all = 1, held = 0, unknown = label[reach], none = 1, loss = 0;

  for (int k = 0; k < kinds; k++) {
    odds[k] = bounded_exp (logit[rw_output_of_way (k, reach)]);
    all += odds[k];
    held += share[k] * odds[k];
  }
  float left_out = 1;
  for (int k = 0; k < kinds; k++)
    left_out += (1 - share[k]) * odds[k];
  for (int k = kinds; k < RW_WAY_PATH; k++) /* to a model without kinds, a road is a road */
    unknown += label[channel_of (k) + reach];
  none -= unknown;
  for (int k = 0; k < kinds; k++)
    none -= label[channel_of (k) + reach];

  for (int k = 0; k < kinds; k++) {
    float known = label[channel_of (k) + reach];

    if (known > 0)
      loss -= known * logf (odds[k]);
    slope[rw_output_of_way (k, reach)] +=
        weight * (odds[k] / all - known - unknown * share[k] * odds[k] / held -
                  none * (1 - share[k]) * odds[k] / left_out);
  }
  if (none < 1)
    loss += (1 - none) * logf (left_out) - unknown * logf (held);
  return weight * (loss + logf (all / left_out));
}

RwLoss
rw_labels_loss (const RwPlane *labels, const RwCompleteness *completeness, const RwModel *model,
                const RwTensor *logits, RwTensor *gradient)
{
  float scale = 1.0F / (float) rw_grid_cells (&labels->grid), unused[RW_MODEL_OUTPUTS];
  int kinds = rw_model_has_kinds (model) ? RW_N_WAY_KINDS : 1;
  double ways = 0, rest = 0;

  for (int y = 0; y < logits->height; y++)
    for (int x = 0; x < logits->width; x++) {
      const float *logit = rw_tensor_at (logits, x, y), *label = rw_plane_at (labels, x, y);
      float *slope = gradient ? rw_tensor_at (gradient, x, y) : unused;
      float weight = scale * label[RW_LABEL_WEIGHT],
            heading = weight * HEADING_WEIGHT * label[RW_LABEL_HEADING_WEIGHT];

      memset (slope, 0, sizeof unused);
      if (weight <= 0)
        continue;
      ways += way_loss (logit, label, completeness->share, kinds, RW_OUTPUT_AXIS, weight, slope) +
              way_loss (logit, label, completeness->share, kinds, RW_OUTPUT_NEAR,
                        NEAR_WEIGHT * weight, slope);
      for (int k = 0; k < RW_HEADINGS && heading > 0; k++)
        rest += binary_loss (logit[RW_OUTPUT_HEADING + k], label[RW_LABEL_HEADING + k], heading,
                             slope + RW_OUTPUT_HEADING + k);
      for (int k = 0; k < RW_N_COVERS && kinds > 1; k++)
        if (label[RW_LABEL_COVER + k] >= 0)
          rest += binary_loss (logit[RW_OUTPUT_COVER + k], label[RW_LABEL_COVER + k],
                               COVER_WEIGHTS[k] * weight, slope + RW_OUTPUT_COVER + k);
    }
  return (RwLoss){ ways, ways + rest };
}
