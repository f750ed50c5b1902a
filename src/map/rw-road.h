/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One road of the map: a line on the ground, in metres, with its attributes.
 *
 * A road is a counted reference. It is set up by whoever makes it and never changes afterwards,
 * so that edits, the undo history and worker threads can all hold the same one. */
#pragma once

#include "geometry/rw-line.h"
#include "rw-verdict.h"
#include "rw-way.h"

/* A point this near to a road, in metres, is on it. */
#define RW_ON_ROAD_M 0.001

typedef enum {
  RW_ORIGIN_SOURCE,
  RW_ORIGIN_HAND,
  RW_ORIGIN_TRACK,
  RW_ORIGIN_SNAKE,
  RW_ORIGIN_WIRE,
  RW_ORIGIN_PHASE_FIELD,
  RW_ORIGIN_REVISE,
  RW_ORIGIN_RIBBON,
  RW_ORIGIN_SNAKE3D,
  RW_ORIGIN_MOTION,
  RW_N_ORIGINS,
} RwOrigin;

/* What became of a road, in rising order: a road that was moved and renamed counts as moved. */
typedef enum {
  RW_STATUS_UNCHANGED,
  RW_STATUS_EDITED, /* where it was, but split, combined, joined by another, or with new values */
  RW_STATUS_MOVED,
  RW_STATUS_ADDED,
  RW_STATUS_REMOVED, /* a road of the old map that is kept only to be shown and reported */
  RW_N_STATUSES,
} RwStatus;

typedef enum {
  RW_TRAVEL_UNKNOWN,
  RW_TRAVEL_FORWARD, /* one way, as the line runs */
  RW_TRAVEL_BOTH,
} RwTravel;

/* What a video has shown. */
typedef struct {
  RwTravel travel;
  double volume, speed; /* shares of that video's busiest and fastest road */
} RwTraffic;

typedef struct {
  gint64 id;
  gint64 source; /* the original feature that it came from, counted from 1; or 0 */
  RwLine *line;  /* at least two vertices */
  RwBox bounds;
  RwLine *native;    /* the same vertices in the layer's own CRS, as stored; NULL after an edit */
  double *z, *m;     /* NULL, or one for each vertex */
  GPtrArray *values; /* text, one for each of the layer's fields; NULL if it has no values */
  RwOrigin origin;
  RwStatus status;
  double width;      /* metres; 0 if unknown */
  double confidence; /* 0 to 1; 0 if unknown */
  RwTraffic traffic;
  RwWayKind way; /* as Revise saw a new road */
  RwVerdict verdict;
  RwCause cause;
  char *other_tags; /* values that the layer has no field for, as "name"=>"value",…; or NULL */
} RwRoad;

/* A new road, without an id. Takes @line. */
RwRoad *rw_road_new (RwLine *line, RwOrigin origin);
/* A copy to change, whose status is at least @status. */
RwRoad *rw_road_copy (const RwRoad *self, RwStatus status);
/* A copy that differs only in its verdict. */
RwRoad *rw_road_judge (const RwRoad *self, RwVerdict verdict, RwCause cause);
/* Whether @judged is such a copy of @self. */
gboolean rw_road_is_only_judged (const RwRoad *self, const RwRoad *judged);
/* A copy along @line, which it takes. Z and M follow the vertices, or are interpolated. */
RwRoad *rw_road_reshape (const RwRoad *self, RwLine *line, RwStatus status);
/* The same where the whole road comes to lie along @line. Its ends keep their Z and M, and so does
 * each vertex that stays; between those, they are spread by length. */
RwRoad *rw_road_move (const RwRoad *self, RwLine *line, RwStatus status);
RwRoad *rw_road_ref (RwRoad *self);
void rw_road_unref (RwRoad *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwRoad, rw_road_unref)

/* An array that owns a reference to each road. */
GPtrArray *rw_roads_new (void);
/* The roads' lines, borrowed from them. */
GPtrArray *rw_roads_get_lines (const GPtrArray *roads);

RwBox rw_roads_get_bounds (const GPtrArray *roads);

const char *rw_road_get_value (const RwRoad *self, int field);

/* The words for these in files, in order; NULL after the last. */
extern const char *const rw_origin_names[];
extern const char *const rw_status_names[];
extern const char *const rw_travel_names[];
/* The index of @name in @names, or @otherwise. */
int rw_names_find (const char *const *names, const char *name, int otherwise);
/* In the user's language. */
const char *rw_status_get_label (RwStatus status);
