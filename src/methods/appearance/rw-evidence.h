/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Road evidence: for each cell of RW_MODEL_CELL_M, the probability that a road axis passes there,
 * and with which heading. Every method reads this, or else grey levels (rw-grey.h). */
#pragma once

#include "grids/rw-plane.h"
#include "network/rw-model.h"

/* The channels of an evidence plane or mosaic, all from 0 to 1. */
enum {
  RW_EVIDENCE_AXIS, /* of the kinds of way that are sought; see rw_evidence_select */
  RW_EVIDENCE_NEAR,
  RW_EVIDENCE_HEADING,
  RW_EVIDENCE_VALID = RW_EVIDENCE_HEADING + RW_HEADINGS, /* there is imagery */
  /* One for each RwWayKind. Where the kinds are not told apart, every road is a street. */
  RW_EVIDENCE_AXIS_OF,
  RW_EVIDENCE_NEAR_OF = RW_EVIDENCE_AXIS_OF + RW_N_WAY_KINDS,
  RW_EVIDENCE_COVER = RW_EVIDENCE_NEAR_OF + RW_N_WAY_KINDS, /* one for each RwCover, or zeros */
  RW_EVIDENCE_CHANNELS = RW_EVIDENCE_COVER + RW_N_COVERS,
};

/* The pixels that rw_evidence_compute needs for @cells: those cells and their surroundings. */
RwGrid rw_evidence_input_grid (const RwGrid *cells);
/* The same ground, with pixels of half the size if @model reads detail and imagery with pixels of
 * @resolution metres has some. */
RwGrid rw_evidence_input_grid_for (const RwGrid *cells, const RwModel *model, double resolution);
/* Whether imagery with pixels of @resolution metres is worth reading at half a model's pixel. */
gboolean rw_evidence_has_detail (double resolution);
/* @colour (rw-colour.h) lies on either input grid of @cells. Any thread. */
RwPlane *rw_evidence_compute (const RwModel *model, const RwPlane *colour, const RwGrid *cells);

/* Sets the axis and near channels of @cell to those of the kinds, each with its weight. */
static inline void
rw_evidence_select (float *cell, const float weights[RW_N_WAY_KINDS])
{
  cell[RW_EVIDENCE_AXIS] = cell[RW_EVIDENCE_NEAR] = 0;
  for (int k = 0; k < RW_N_WAY_KINDS; k++) {
    cell[RW_EVIDENCE_AXIS] += weights[k] * cell[RW_EVIDENCE_AXIS_OF + k];
    cell[RW_EVIDENCE_NEAR] += weights[k] * cell[RW_EVIDENCE_NEAR_OF + k];
  }
  /* The kinds may have been rounded up, each on its own. */
  cell[RW_EVIDENCE_AXIS] = MIN (cell[RW_EVIDENCE_AXIS], 1);
  cell[RW_EVIDENCE_NEAR] = MIN (cell[RW_EVIDENCE_NEAR], 1);
}

/* Given an axis at @cell, the probability that it has about this heading. */
static inline double
rw_evidence_agreement (const float *cell, double heading)
{
  double position = heading * (RW_HEADINGS / G_PI), below = floor (position);
  int bin = ((int) below % RW_HEADINGS + RW_HEADINGS) % RW_HEADINGS;
  double a = cell[RW_EVIDENCE_HEADING + bin],
         b = cell[RW_EVIDENCE_HEADING + (bin + 1) % RW_HEADINGS];
  return a + (position - below) * (b - a);
}

/* The probability that an axis passes @cell with this heading. */
static inline double
rw_evidence_along (const float *cell, double heading)
{
  return cell[RW_EVIDENCE_AXIS] * rw_evidence_agreement (cell, heading);
}
