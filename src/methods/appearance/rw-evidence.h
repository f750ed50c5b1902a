/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Road evidence: for each cell of RW_MODEL_CELL_M, the probability that a road axis passes there,
 * and with which heading. This is the image model that every method uses unless it is classic. */
#pragma once

#include "grids/rw-plane.h"
#include "network/rw-model.h"

/* The channels of an evidence plane or mosaic, all from 0 to 1. */
enum {
  RW_EVIDENCE_AXIS = RW_OUTPUT_AXIS,
  RW_EVIDENCE_NEAR = RW_OUTPUT_NEAR,
  RW_EVIDENCE_HEADING = RW_OUTPUT_HEADING,
  RW_EVIDENCE_VALID = RW_OUTPUTS_USED, /* there is imagery */
  RW_EVIDENCE_CHANNELS,
};

/* The pixels that rw_evidence_compute needs for @cells: those cells and their surroundings. */
RwGrid rw_evidence_input_grid (const RwGrid *cells);
/* @colour (rw-colour.h) lies on rw_evidence_input_grid (@cells). Any thread. */
RwPlane *rw_evidence_compute (const RwModel *model, const RwPlane *colour, const RwGrid *cells);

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
