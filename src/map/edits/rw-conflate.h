/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Fits new lines into the network. Call these inside an edit (rw-map.h). */
#pragma once

#include "rw-relocate.h"

/* Takes @road and adds it. A loose end within @reach metres of a road is brought onto it, and
 * so is any added road's loose end that comes that near to the new one. Returns its id. */
gint64 rw_conflate_add (RwMap *map, RwRoad *road, double reach);
/* Gives a shared vertex to road @id and each road on its level that it crosses at a
 * clear angle. */
void rw_conflate_crossings (RwMap *map, gint64 id);
/* Brings one end of @line to @target, less any vertices that would then double back. */
void rw_conflate_bring_end (RwLine *line, int end, RwPoint target);

/* The stretches of @line that no road of @roads already covers, within @reach metres. Each runs
 * on to the road that it leaves or meets. Stretches under @shortest metres are left out. */
GPtrArray *rw_conflate_uncovered (const RwLine *line, const GPtrArray *roads, double reach,
                                  double shortest);
/* Whether @line, after its first @skip metres, comes to run along one of @roads. */
gboolean rw_conflate_runs_along (const RwLine *line, const GPtrArray *roads, double skip);
/* Where @line, after its first @skip metres, first runs along one of @roads or ends on one:
 * cuts it there, on that road, and returns TRUE. Crossing a road does not end it. */
gboolean rw_conflate_end_on_road (RwLine **line, const GPtrArray *roads, double skip);

/* Adds copies of the stretches of @roads that the map lacks, joined to it. Returns their metres. */
double rw_conflate_add_unmapped (RwMap *map, const GPtrArray *roads);

/* As rw_relocate. In a layer that was never noded, roads that nearly meet one of them are joined to
 * it first, wherever the move would otherwise tear them apart. */
void rw_conflate_move (RwMap *map, const RwRelocation *moves, guint n);
/* Joins all roads that nearly meet. This is for a method's own copy of a map. */
void rw_conflate_close_near_misses (RwMap *map);
