/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the tracing tools do differently on each image model (rw-appearance.h). */
#pragma once

#include "appearance/rw-ridge.h"
#include "rw-trace.h"
#include "tracker/rw-profiles.h"

struct RwTracer {
  GMutex lock;
  RwProfileMemory *memory;
  RwLine *remembered; /* the last line that was tracked with that memory, or NULL */
};

/* One request, while it is answered. */
typedef struct {
  RwTracer *tracer;
  const RwTraceRequest *request;
  RwLine *seeds;  /* without repeats */
  RwScene *scene; /* a reference */
  RwProbe grey, finest_grey, evidence;
  RwTrace *trace;
} RwTraceJob;

typedef struct {
  /* Chooses what to follow, once the seeds are checked. May be NULL. */
  void (*prepare) (RwTraceJob *job);
  /* The wire: a smooth, dense line from exactly @from to exactly @to. */
  RwLine *(*find_leg) (RwTraceJob *job, RwPoint from, RwPoint to);
  /* The tracker: such a line through the seeds and on. Writes the length between the seeds. */
  RwLine *(*track) (RwTraceJob *job, double *seeded);
  /* The snake: its dense first approximation, and the fit from there. */
  RwLine *(*start_snake) (RwTraceJob *job);
  RwSnake (*fit_snake) (RwTraceJob *job, RwSnakeProblem *problem);
  /* The line that the operator gets for a dense one. */
  RwLine *(*draw) (RwTraceJob *job, const RwLine *line, RwPins pins);
  /* Fills in what the trace says of its finished line. */
  void (*describe) (RwTraceJob *job);
} RwTraceVariant;

extern const RwTraceVariant rw_trace_on_evidence, rw_trace_on_grey;

/* Limits for a track that grows from @head, and tells the caller of the request. */
typedef struct {
  const RwTraceRequest *request;
  const RwLine *head;
  double seeded; /* metres at the start that may run along a mapped road */
} RwTraceGrowth;

RwTrackLimits rw_trace_growth_get_limits (RwTraceGrowth *growth);
