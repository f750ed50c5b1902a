/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The operations that change roads and keep the network joined. Two roads are joined where they
 * have a vertex with exactly the same coordinates. Call these inside an edit (rw-map.h). */
#pragma once

#include "rw-map.h"

#define RW_NEAR_MISS_M 1.0 /* an end this near to a road was meant to meet it */

/* Gives a vertex at @point to every road that passes through it. */
void rw_edit_make_junction (RwMap *map, RwPoint point);
/* Takes @road, and joins it wherever one of its vertices lies on another road. Returns its id. */
gint64 rw_edit_add_road (RwMap *map, RwRoad *road);
/* Moves the vertex at @from in every road that has it, and joins them to any road at @to. */
void rw_edit_move_vertex (RwMap *map, RwPoint from, RwPoint to);
/* The same for an end that all but meets a road. Its roads count as edited, not as moved. */
void rw_edit_close_near_miss (RwMap *map, RwPoint from, RwPoint to);
void rw_edit_insert_vertex (RwMap *map, gint64 id, int segment, RwPoint point);
/* From this road alone. A road that is left without length is deleted. */
void rw_edit_delete_vertex (RwMap *map, gint64 id, int index);
/* A road of the old map stays, as removed. No other road changes. */
void rw_edit_delete_road (RwMap *map, gint64 id);
/* At the place nearest to @point. Returns the second part's id, or 0 if that place is an end.
 * Values follow their fields' policies (rw-policy.h). */
gint64 rw_edit_split (RwMap *map, gint64 id, RwPoint point);
/* Makes the line run the other way, and its values say the same as before (rw-values.h). */
gboolean rw_edit_reverse (RwMap *map, gint64 id, GError **error);
void rw_edit_set_value (RwMap *map, gint64 id, int field, const char *value);
void rw_edit_set_width (RwMap *map, gint64 id, double width);
/* Lays a road along @line, which runs the same way. Its junctions stay joined: with
 * @move_junctions they come onto @line, with the other roads; otherwise @line bends to them. */
void rw_edit_reshape (RwMap *map, gint64 id, const RwLine *line, gboolean move_junctions);
/* Moves every road of the old map. Added roads stay on the imagery, and joined. */
void rw_edit_shift_all (RwMap *map, RwPoint by);

gboolean rw_is_junction (const RwMap *map, RwPoint point);
