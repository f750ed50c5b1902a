/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the fair drawing of a network needs from that of a line. */
#pragma once

#include "rw-arc.h"
#include "rw-fair.h"

#define RW_FAIR_SPACING_M 2.0

/* Fits the evenly spaced @points, each with its share of trust from 0 to 1. Adds to @sources, for
 * each vertex of the result, the index of the point that it stands for, as a double. */
RwLine *rw_fair_points (const RwLine *points, const double *trust, RwPins pins, GArray *sources);

/* Whether the closed line @points is a roundabout, whose circle it then writes. */
gboolean rw_fair_find_circle (const RwLine *points, RwArc *circle);
/* The stretch of @circle that @points follow, from exactly @from to exactly @to. */
RwLine *rw_fair_follow_circle (const RwLine *points, const RwArc *circle, RwPoint from, RwPoint to);
