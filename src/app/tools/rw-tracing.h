/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Runs one trace for a tool, off the main thread. */
#pragma once

#include "document/rw-document.h"
#include "rw-draft.h"

/* Both are called on the main thread. */
typedef struct {
  void (*grown) (const RwLine *line, gpointer data); /* may be NULL */
  /* Takes @trace, which is NULL on an @error, and @stage. */
  void (*traced) (RwTrace *trace, RwStage *stage, const GError *error, gpointer data);
  gpointer data;
} RwTracingCallbacks;

/* Copies @request, and fills in the document's roads and image model. Takes @stage, which may be
 * NULL, only to hand it back. @handle is as for rw_activities_start. */
void rw_tracing_start (RwDocument *document, RwTracer *tracer, const RwTraceRequest *request,
                       RwStage *stage, const RwTracingCallbacks *callbacks, RwActivity **handle);
