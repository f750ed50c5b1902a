/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the tools that draw a line share: its stages, taking back, cancelling, finishing, and
 * tracing off the main thread. Input that comes while a click is being traced waits its turn. */
#pragma once

#include "rw-draft.h"
#include "rw-tool.h"

typedef struct RwSketch RwSketch;

typedef struct {
  RwPointer pointer; /* where it went down, snapped */
  gboolean on_road;
  RwPointer released; /* where it came up, snapped */
  gboolean released_on_road;
} RwClick;

typedef struct {
  RwOrigin origin;
  const char *label; /* for Undo; not yet translated */
  gboolean reshapes; /* its first click chooses the road that the line is to change */
  /* Any click but the first. It pushes a stage, or starts a trace, or does nothing. */
  void (*click) (RwSketch *self, const RwClick *click);
  /* Puts @trace, which it takes, into @stage, which is then pushed. */
  void (*traced) (RwSketch *self, RwStage *stage, RwTrace *trace);
  const char *(*hint) (RwSketch *self);
  /* These are optional. */
  void (*hover) (RwSketch *self);
  void (*command) (RwSketch *self, RwToolCommand command);
  void (*draw) (RwSketch *self, cairo_t *cr, const RwViewport *view);
} RwSketchClass;

struct RwSketch {
  RwTool tool;
  const RwSketchClass *class;
  RwTracer *tracer;
  GPtrArray *stages;
  GPtrArray *cancelled;   /* the stages that Undo would bring back */
  GArray *waiting;        /* input */
  RwActivity *activity;   /* a trace */
  gboolean is_previewing; /* that trace is only a preview */
  RwLine *growing;        /* what that trace has so far, or the last preview */
  RwClick press;
  gboolean is_pressed;
  RwPointer pointer; /* snapped */
  gboolean on_road;
  gulong watch;
};

/* @size is that of a struct which starts with an RwSketch. */
RwTool *rw_sketch_new (const RwSketchClass *class, gsize size, const RwEditor *editor);

/* NULL before the first click. */
const RwStage *rw_sketch_get_stage (const RwSketch *self);

/* A copy of the last stage, with @click as one more seed. */
RwStage *rw_sketch_next_stage (const RwSketch *self, const RwClick *click);

/* Takes @stage. */
void rw_sketch_push (RwSketch *self, RwStage *stage);

/* Takes @stage, and hands it to `traced` with the result. With NULL for @stage, the result is
 * only shown, and any click overtakes it. */
void rw_sketch_trace (RwSketch *self, RwStage *stage, RwTraceRequest request);

/* The seeds of a piece from the end of the line to @to, in @storage. */
RwLine rw_sketch_leg (const RwSketch *self, RwPoint to, RwPoint storage[2]);
