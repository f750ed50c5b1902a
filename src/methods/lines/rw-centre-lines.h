/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turns a region into a network of centre lines. */
#pragma once

#include "grids/rw-plane.h"

/* The axes of where @region is positive, for roads about @width metres wide. They are dense and
 * smooth, run from junction to junction, and share their ends exactly. */
GPtrArray *rw_centre_lines (const RwPlane *region, double width);
/* The median width of @region across @line, in metres. On grey levels the region is the road itself
 * (Peng et al.), so this stands in for rw_grey_measure_width there. */
double rw_region_width (const RwPlane *region, const RwLine *line);

/* How many ends of @lines lie at each point: a table for rw_ends_at. */
GHashTable *rw_count_ends (const GPtrArray *lines);
static inline int
rw_ends_at (GHashTable *ends, RwPoint point)
{
  return GPOINTER_TO_INT (g_hash_table_lookup (ends, &point));
}
