/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Operations on lines that GEOS does. Any thread may call these: each has a context of its own. */
#pragma once

#include "rw-line.h"

/* Douglas-Peucker: keeps the ends, and stays within @tolerance. */
RwLine *rw_line_simplify (const RwLine *self, double tolerance);
/* The pieces of @self inside @box, as an array of lines. */
GPtrArray *rw_line_clip (const RwLine *self, RwBox box);
/* Joins lines end to end wherever exactly two meet. */
GPtrArray *rw_lines_merge (const GPtrArray *lines);
gboolean rw_line_crosses_itself (const RwLine *self);

/* The line @distance to the left of @self, or to the right if that is negative, running the same
 * way. NULL if it falls apart, as inside a tight bend. */
RwLine *rw_line_offset (const RwLine *self, double distance);
/* For each of @lines, whether it touches the polygon whose corners are @outline. */
gboolean *rw_lines_touch_polygon (const GPtrArray *lines, const RwLine *outline);
