/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Moves roads onto new lines, and keeps them joined to each other and to the roads that stay.
 * A road that stays keeps its course: its junction slides along it to where it meets the new line.
 * Call this inside an edit (rw-map.h). */
#pragma once

#include "rw-map.h"

typedef struct {
  gint64 road;
  const RwLine *line; /* it runs the same way as the road */
} RwRelocation;

/* Makes the @n moves, each of another road, at once. A closed road stays closed. A junction
 * within @slack metres of the new line stays where it is. */
void rw_relocate (RwMap *map, const RwRelocation *moves, guint n, double slack);

/* The vertices of @road that another road has too, or that it has twice. */
RwLine *rw_road_get_junctions (const RwMap *map, const RwRoad *road);
