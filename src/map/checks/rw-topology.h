/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The questions about roads that several checks ask. Lengths are in metres. */
#pragma once

#include "rw-map.h"

#define RW_SHOOT_M 5.0 /* a gap or a stub shorter than this is hardly meant */
#define RW_DUPLICATE_M 1.0
#define RW_SPIKE_TURN (150 * RW_DEGREE)

/* Whether nothing, not even the road itself, meets its @end (0 or 1). */
gboolean rw_end_is_loose (const RwMap *map, const RwRoad *road, int end);
/* Whether @point of @road is within RW_SHOOT_M of a loose end, along it. */
gboolean rw_is_near_loose_end (const RwMap *map, const RwRoad *road, RwPoint point);
/* Whether two roads that both pass at or near @point may have a junction there. */
gboolean rw_roads_may_meet (const RwMap *map, const RwRoad *a, const RwRoad *b, RwPoint point);
/* Where two lines meet, other than in a vertex of both. With @a == @b, where one meets itself. */
RwLine *rw_lines_find_crossings (const RwLine *a, const RwLine *b);
/* Whether all of @road is within RW_DUPLICATE_M of @other. */
gboolean rw_road_lies_along (const RwRoad *road, const RwRoad *other);
/* The one of @others that @road meets just before its @end, and in *@meeting where; or NULL. */
const RwRoad *rw_end_find_overshot (const RwMap *map, const RwRoad *road, int end,
                                    const GPtrArray *others, RwPoint *meeting);
/* The roads joined to @road, itself first, or NULL if they are @longest or more in all. */
GPtrArray *rw_road_find_island (const RwMap *map, const RwRoad *road, double longest);
/* The box to which the old map was clipped. A side at which it was not, because few roads end
 * there, is infinitely far. */
RwBox rw_map_find_clip (const RwMap *map);
RwPoint rw_road_get_middle (const RwRoad *road);
