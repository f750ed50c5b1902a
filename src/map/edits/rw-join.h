/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Joins the loose end of a road to another road, where it is heading. Lengths are in metres. */
#pragma once

#include "rw-map.h"

/* Whether @road's end, which is near @point of @other, is on a level on which they may meet. */
gboolean rw_join_is_possible (const RwMap *map, const RwRoad *road, const RwRoad *other,
                              RwPoint point);
/* Where @end of @line should meet @other: in a junction or an end of it that is near, or else where
 * the line is heading, or else at the nearest place. */
RwPoint rw_join_choose_place (const RwMap *map, const RwLine *line, int end, const RwRoad *other);
/* The dead end that the new @road continues, though near its @end it still runs along the other. */
gboolean rw_join_find_continued (const RwMap *map, const RwRoad *road, int end, RwPoint *place);
/* Takes a last, short turn off @end of @line, if the line meets @other without it. */
void rw_join_unhook (RwLine *line, int end, const RwLine *other);
/* Inside an edit, leads @end of road @id to @place, and joins it to the roads there. Fails, and
 * changes nothing, if that would leave too little of the road or pass one of its junctions. The
 * road gets @status, but is only edited if the end all but lay there. */
gboolean rw_join_end (RwMap *map, gint64 id, int end, RwPoint place, RwStatus status);
/* Inside an edit, bends road @id through @place, which is another road's end. */
void rw_join_through (RwMap *map, gint64 id, RwPoint place);
