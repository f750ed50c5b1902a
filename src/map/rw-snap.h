/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the road under a point. */
#pragma once

#include "rw-map.h"

typedef struct {
  gint64 road;   /* 0 if none is in reach */
  RwPoint point; /* on that road, or else the point asked about */
  int vertex;    /* -1 between vertices */
  int segment;
} RwSnap;

/* The nearest vertex within @vertex_reach, or else the nearest place on a segment within @reach.
 * Roads with a vertex at *@ignored, if given, do not count. Lengths are metres. */
RwSnap rw_snap (const RwMap *map, RwPoint point, double reach, double vertex_reach,
                const RwPoint *ignored);
/* The same, on one road. */
RwSnap rw_snap_to_road (const RwRoad *road, RwPoint point, double reach, double vertex_reach);
