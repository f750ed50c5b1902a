/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-tracing.h"

typedef struct {
  RwScene *scene;
  RwTracer *tracer;
  RwTraceRequest request;
  RwLine *seeds, *anchors;
  GPtrArray *roads;
  RwStage *stage;
  RwTracingCallbacks callbacks;
  const RwProgress *progress;
  GAsyncQueue *growth; /* RwLine */
  RwTrace *trace;
} Tracing;

static void
tracing_free (gpointer data)
{
  g_autofree Tracing *self = data;

  rw_scene_unref (self->scene);
  rw_tracer_unref (self->tracer);
  rw_line_free (self->seeds);
  rw_line_free (self->anchors);
  g_clear_pointer (&self->roads, g_ptr_array_unref);
  g_clear_pointer (&self->stage, rw_stage_free);
  g_async_queue_unref (self->growth);
  rw_trace_free (self->trace);
}

static gboolean
send_growth (const RwLine *line, gpointer data)
{
  Tracing *self = data;

  g_async_queue_push (self->growth, rw_line_copy (line));
  return rw_progress_check (self->progress, NULL);
}

static gboolean
work (gpointer data, const RwProgress *progress, GError **error)
{
  Tracing *self = data;

  self->progress = progress;
  self->trace = rw_tracer_trace (self->tracer, self->scene, &self->request, error);
  return self->trace != NULL;
}

static void
show_growth (gpointer data)
{
  Tracing *self = data;

  for (RwLine *line; (line = g_async_queue_try_pop (self->growth)); rw_line_free (line))
    if (self->callbacks.grown)
      self->callbacks.grown (line, self->callbacks.data);
}

static gboolean
done (gpointer data, const GError *error)
{
  Tracing *self = data;

  self->callbacks.traced (g_steal_pointer (&self->trace), g_steal_pointer (&self->stage), error,
                          self->callbacks.data);
  return TRUE;
}

void
rw_tracing_start (RwDocument *document, RwTracer *tracer, const RwTraceRequest *request,
                  RwStage *stage, const RwTracingCallbacks *callbacks, RwActivity **handle)
{
  static const RwActivityClass class = {
    .work = work, .tick = show_growth, .done = done, .free = tracing_free
  };
  Tracing *self = g_new (Tracing, 1);

  *self = (Tracing){ .scene = rw_scene_ref (rw_document_get_tool_scene (document)),
                     .tracer = rw_tracer_ref (tracer),
                     .request = *request,
                     .seeds = rw_line_copy (request->seeds),
                     .anchors = request->anchors ? rw_line_copy (request->anchors) : NULL,
                     .stage = stage,
                     .callbacks = *callbacks,
                     .growth = g_async_queue_new_full ((GDestroyNotify) rw_line_free) };
  if (request->tool == RW_ORIGIN_TRACK && !(stage && stage->loose))
    self->roads =
        rw_map_get_roads (rw_document_get_map (document),
                          rw_box_around (rw_line_last (self->seeds), RW_TRACE_LONGEST_RUN_M));
  self->request.seeds = self->seeds;
  self->request.anchors = self->anchors;
  self->request.roads = self->roads;
  self->request.road_class = rw_document_get_options (document)->road_class;
  self->request.grow = send_growth;
  self->request.grow_data = self;
  rw_activities_start (rw_document_get_activities (document), &class, NULL, self, handle);
}
