/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An order in which to go through a sheet so that each place is near the one before. */
#pragma once

#include "geometry/rw-point.h"

/* How far along a Hilbert curve @point is, from 0 up to 1. The curve covers any ground in metres,
 * so the order of two points does not depend on the others. */
double rw_tour_get_position (RwPoint point);
