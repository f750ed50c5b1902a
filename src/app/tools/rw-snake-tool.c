/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Snake: a few rough clicks, fitted after each. A seed can be dragged. Chosen while a road is
 * selected, it refits that road. */
#include "edits/rw-edits.h"
#include "grids/rw-filter.h"
#include "rw-sketch.h"
#include "rw-tools.h"
#include "rw-tracing.h"

#include <glib/gi18n.h>

#define EVIDENCE_CELL_M 1.0
#define BAND_PX 4.0 /* a thinner band would not show beside the line */
#define WIDEST_BAND_PX 40.0

typedef struct {
  RwSketch sketch;
  RwActivity *refitting;
  RwRoad *road;      /* as it was when that began */
  RwTrace *refitted; /* shown until the next input */
} Snake;

static void
fit (RwSketch *self, RwStage *stage)
{
  if (stage->seeds->n >= 2) {
    rw_sketch_trace (self, stage,
                     (RwTraceRequest){ .tool = RW_ORIGIN_SNAKE,
                                       .seeds = stage->seeds,
                                       .anchors = stage->anchors });
  } else {
    stage->line->p[0] = stage->seeds->p[0];
    rw_sketch_push (self, stage);
  }
}

static int
seed_at (const RwSketch *self, RwPoint point)
{
  const RwLine *seeds = rw_sketch_get_stage (self)->seeds;

  for (int i = 0; i < seeds->n; i++)
    if (rw_distance (seeds->p[i], point) < rw_tool_metres (&self->tool, RW_REACH_PX))
      return i;
  return -1;
}

static void
drag_seed (RwSketch *self, int seed, const RwClick *where)
{
  RwStage *stage = rw_stage_new (rw_sketch_get_stage (self));
  int anchor = rw_line_find (stage->anchors, stage->seeds->p[seed]);

  if (anchor >= 0)
    rw_line_remove (stage->anchors, anchor);
  if (where->released_on_road)
    rw_line_add (stage->anchors, where->released.at);
  stage->seeds->p[seed] = where->released.at;
  fit (self, stage);
}

/* A click beside the line corrects it there; any other one extends it. */
static int
place_among (const RwLine *seeds, RwPoint point)
{
  double least = rw_distance (rw_line_last (seeds), point);
  int place = seeds->n;

  for (int i = 1; i < seeds->n; i++) {
    double t = rw_segment_parameter (seeds->p[i - 1], seeds->p[i], point),
           chord = rw_distance (seeds->p[i - 1], seeds->p[i]);
    double detour = rw_distance (seeds->p[i - 1], point) + rw_distance (point, seeds->p[i]) - chord;
    if (t > 0 && t < 1 && detour < fmin (least, chord / 3)) {
      least = detour;
      place = i;
    }
  }
  return place;
}

/* What is fitted so far stays, and the last leg is fitted between its two ends. */
static void
close_loop (RwSketch *self, const RwClick *where)
{
  RwStage *stage = rw_stage_new (rw_sketch_get_stage (self));

  rw_stage_settle (stage);
  rw_line_add (stage->seeds, where->pointer.at);
  rw_line_add (stage->anchors, where->pointer.at);
  fit (self, stage);
}

static void
click (RwSketch *self, const RwClick *where)
{
  const RwStage *last = rw_sketch_get_stage (self);
  int seed = seed_at (self, where->pointer.at),
      place = place_among (last->seeds, where->pointer.at);

  gboolean is_drag = rw_distance (where->pointer.at, where->released.at) >
                     rw_tool_metres (&self->tool, RW_DRAG_PX);

  if (!is_drag && rw_same (where->pointer.at, last->line->p[0]) && last->line->n > 2 &&
      self->stages->len >= 3) {
    close_loop (self, where);
    return;
  }
  if (seed >= 0) {
    if (is_drag && !(seed == 0 && last->settled->n))
      drag_seed (self, seed, where);
    return;
  }
  RwStage *stage = rw_sketch_next_stage (self, where);
  stage->seeds->n--;
  rw_line_insert (stage->seeds, place, where->pointer.at);
  fit (self, stage);
}

static void
traced (RwSketch *self, RwStage *stage, RwTrace *trace)
{
  rw_stage_replace (stage, trace);
}

static void
on_refitted (RwTrace *trace, RwStage *unused, const GError *error, gpointer data)
{
  Snake *self = data;
  RwDocument *document = self->sketch.tool.editor.document;

  self->refitted = trace;
  if (error) {
    rw_document_say (document, RW_NOTICE_STATUS, "%s", error->message);
  } else if (rw_map_get_road (rw_document_get_map (document), self->road->id) != self->road) {
    rw_document_say (document, RW_NOTICE_STATUS, "%s",
                     _ ("The road was edited meanwhile, and has not been refitted."));
  } else {
    rw_edit_reshape (rw_document_begin (document), self->road->id, trace->line, FALSE);
    if (rw_document_commit_by_hand (document, _ ("Refit")))
      rw_document_say (document, RW_NOTICE_STATUS, "%s",
                       _ ("The road is refitted, and its junctions have stayed."));
  }
}

static void
refit_selection (Snake *self)
{
  RwDocument *document = self->sketch.tool.editor.document;
  g_autoptr (GPtrArray) roads = rw_selection_get_roads (self->sketch.tool.editor.selection);
  g_autoptr (RwLine) junctions = rw_line_new ();

  if (roads->len != 1 || rw_sketch_get_stage (&self->sketch))
    return;
  self->road = rw_road_ref (roads->pdata[0]);
  for (int i = 0; i < self->road->line->n; i++)
    if (rw_is_junction (rw_document_get_map (document), self->road->line->p[i]))
      rw_line_add (junctions, self->road->line->p[i]);
  rw_tracing_start (
      document, self->sketch.tracer,
      &(RwTraceRequest){
          .tool = RW_ORIGIN_SNAKE, .seeds = self->road->line, .anchors = junctions, .refit = TRUE },
      NULL, &(RwTracingCallbacks){ .traced = on_refitted, .data = self }, &self->refitting);
  rw_selection_set_roads (self->sketch.tool.editor.selection, NULL, FALSE);
}

static void
command (RwSketch *sketch, RwToolCommand what)
{
  Snake *self = (Snake *) sketch;

  g_clear_pointer (&self->refitted, rw_trace_free);
  if (what == RW_COMMAND_LEAVE)
    return; /* a refit may still land */
  rw_activity_abandon (self->refitting);
  g_clear_pointer (&self->road, rw_road_unref);
  if (what == RW_COMMAND_ENTER)
    refit_selection (self);
}

/* The adjustment's own precision says how well the curve fits the picture, which is to a small part
 * of a pixel. Where the road lies in that picture is known no better than to a whole one. */
static void
draw_precision (cairo_t *cr, const RwViewport *view, const RwSnake *snake, double resolution)
{
  int n = snake->line->n;
  g_autofree double *errors = g_new (double, n);
  g_autofree double *reach = g_new (double, n);

  for (int i = 0; i < n; i++) {
    errors[i] = hypot (snake->precision[i], fmax (resolution, EVIDENCE_CELL_M));
    reach[i] = CLAMP (errors[i], BAND_PX * view->scale, WIDEST_BAND_PX * view->scale);
  }

  g_autofree char *text =
      g_strdup_printf (_ ("Good to about ±%.1f m, at worst ±%.1f m"), rw_quantile (errors, n, 0.5),
                       rw_quantile (errors, n, 1));
  rw_draw_band (cr, view, snake->line, reach);
  rw_draw_label (cr, view, rw_point (view->width, view->height - 8), text);
}

static void
draw (RwSketch *sketch, cairo_t *cr, const RwViewport *view)
{
  const RwStage *stage = rw_sketch_get_stage (sketch);
  const RwTrace *trace = stage ? stage->trace : ((Snake *) sketch)->refitted;

  if (trace && trace->snake.line)
    draw_precision (cr, view, &trace->snake,
                    rw_imagery_get_resolution (rw_scene_get_imagery (
                        rw_document_get_scene (sketch->tool.editor.document))));
  if (stage && sketch->is_pressed && seed_at (sketch, sketch->press.pointer.at) >= 0)
    rw_draw_arrow (cr, view, sketch->press.pointer.at, sketch->pointer.at);
}

static const char *
hint (RwSketch *self)
{
  const RwStage *stage = rw_sketch_get_stage (self);

  if (!stage)
    return _ ("Snake: click one end of the road. To refit a mapped road, select it and press S.");
  return stage->seeds->n < 2
             ? _ ("Click the road’s other end, or its next big bend.")
             : _ ("Click to extend or correct the line, or drag a seed. Enter finishes.");
}

RwTool *
rw_snake_tool_new (const RwEditor *editor)
{
  static const RwSketchClass class = { .origin = RW_ORIGIN_SNAKE,
                                       .label = N_ ("Snake"),
                                       .click = click,
                                       .traced = traced,
                                       .hint = hint,
                                       .command = command,
                                       .draw = draw };
  return rw_sketch_new (&class, sizeof (Snake), editor);
}
