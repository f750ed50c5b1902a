/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tells a real change between two aligned frames from noise, and from the flicker of edges that are
 * not quite aligned. */
#pragma once

#include "grids/rw-plane.h"

/* A change counts if it is above floor + slope · the steepness of the still scene there. */
typedef struct {
  float floor, slope;
} RwGate;

/* The size of the gradient around each cell, in grey levels a cell. */
RwPlane *rw_change_steepness (const RwPlane *grey);
/* Measured on the pair itself, most of which is still. */
RwGate rw_change_gate (const RwPlane *before, const RwPlane *after, const RwPlane *steepness);
