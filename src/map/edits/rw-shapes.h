/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Edits that give roads a better shape, or another place. Junctions stay joined: where one has to
 * move, it moves in every road that has it. Call these inside an edit (rw-map.h). Lengths are
 * metres. */
#pragma once

#include "rw-map.h"

/* Each of @roads, an array of RwRoad, and their junctions with the rest. */
void rw_shape_move (RwMap *map, const GPtrArray *roads, RwPoint by);
/* Takes road @id out of the junction at its vertex @index, by moving that vertex a metre away in
 * this road alone. Returns where it is now. */
RwPoint rw_shape_disconnect (RwMap *map, gint64 id, int index);

/* These two leave ends and junctions where they are. */
void rw_shape_smooth (RwMap *map, gint64 id);
void rw_shape_simplify (RwMap *map, gint64 id, double tolerance);

/* The ends stay, and junctions between them come onto the new line. Neither changes a closed road,
 * nor one whose junctions would change their order; they return FALSE then. */
gboolean rw_shape_straighten (RwMap *map, gint64 id);
/* The arc passes through the middle of the road. */
gboolean rw_shape_make_arc (RwMap *map, gint64 id);

/* Whether @roads are one closed road, or several that form one ring end to end. */
gboolean rw_shape_is_ring (const GPtrArray *roads);
/* Lays such a ring on the circle that fits it best. FALSE if it does not go once round that. */
gboolean rw_shape_make_circle (RwMap *map, const GPtrArray *roads);

/* If both ends of @line lie within @reach of road @id, it replaces the stretch between them. If one
 * lies at an end of the road and the other off it, it extends the road. FALSE otherwise. */
gboolean rw_shape_splice (RwMap *map, gint64 id, const RwLine *line, double reach);
