/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Traces one road from an operator's seeds, with the tracker, the snake or the wire. */
#pragma once

#include "rw-road.h"
#include "scene/rw-scene.h"
#include "snake/rw-snake.h"
#include "tracker/rw-profiles.h"

#define RW_TRACE_LONGEST_RUN_M 3000.0 /* more than an operator can check at a glance */

enum {
  RW_TRACE_MOST_SEEDS = 10000
};

/* Keeps what the tools learn from one request to the next. It is a counted reference that any
 * thread may use. */
typedef struct RwTracer RwTracer;

RwTracer *rw_tracer_new (void);
RwTracer *rw_tracer_ref (RwTracer *self);
void rw_tracer_unref (RwTracer *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwTracer, rw_tracer_unref)

typedef struct {
  RwOrigin tool; /* RW_ORIGIN_TRACK, RW_ORIGIN_SNAKE or RW_ORIGIN_WIRE */
  const RwLine *seeds;

  /* The tracker ends on one of these roads if it comes to run along it. May be NULL. */
  const GPtrArray *roads;
  RwGrowFunc grow; /* may be NULL */
  gpointer grow_data;
  RwRoadClass road_class; /* for the tracker on grey levels */

  /* The snake passes exactly through these. May be NULL. */
  const RwLine *anchors;
  gboolean refit; /* the seeds are the vertices of an old road, which may be some metres off */
} RwTraceRequest;

typedef struct {
  RwLine *line;
  double width;      /* metres; 0 if the road shows none */
  double confidence; /* 0 if unknown */
  RwWayKind way;     /* or RW_WAY_UNKNOWN */
  RwStop stop;       /* why the tracker ended */
  RwSnake snake;     /* the snake's own curve and precision */
} RwTrace;

void rw_trace_free (RwTrace *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwTrace, rw_trace_free)

RwTrace *rw_tracer_trace (RwTracer *self, RwScene *scene, const RwTraceRequest *request,
                          GError **error);
/* The word for @stop in files. */
const char *rw_stop_name (RwStop stop);
