/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Measures the traffic in a video, so that the scale and the frame gap can be chosen to suit it.
 * The difference of two aligned frames shows only what moves, and it moves along with that. */
#pragma once

#include "grids/rw-plane.h"

typedef struct {
  double shift; /* how far a typical vehicle goes from one of the frames to the next */
  double width; /* of a vehicle, as the video shows it */
} RwMovers;

/* @frames are aligned and evenly spaced in time; lengths are in their grid's units. FALSE if too
 * little moves by a cell or more. */
gboolean rw_movers_measure (RwMovers *self, RwPlane *const frames[3]);
