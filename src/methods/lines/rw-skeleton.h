/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Thins a region to lines one cell wide. */
#pragma once

#include "grids/rw-plane.h"

/* The skeleton of where @region is positive, as lines of cell centres between its junctions and
 * ends. Holes under @smallest_hole square metres are filled first. */
GPtrArray *rw_skeleton_trace (const RwPlane *region, double smallest_hole);
