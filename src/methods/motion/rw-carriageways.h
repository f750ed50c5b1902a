/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turns a flow plane into the centre lines of carriageways. A line follows the traffic that goes
 * its own way, so lanes merge into one, opposite carriageways stay apart, and a road that passes
 * under another does not meet it. */
#pragma once

#include "grids/rw-plane.h"

typedef struct {
  RwLine *line; /* in the direction of travel, if that is one way */
  gboolean both_ways;
  double traffic, speed; /* shares of the busiest and of the fastest */
} RwCarriageway;

/* An array that owns its RwCarriageways. */
GPtrArray *rw_carriageways_new (void);

/* Dense lines through the cells that score above @threshold. @metre is about one metre, in the
 * grid's units. Traffic and speed are in units of their own. */
GPtrArray *rw_carriageways_follow (const RwPlane *flow, double threshold, double metre);

/* Makes a network of those: joins the two sides of a narrow road, closes gaps, gives merges a
 * shared vertex, and scales traffic and speed. */
void rw_carriageways_connect (GPtrArray *carriageways, double metre);
