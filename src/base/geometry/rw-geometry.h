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
