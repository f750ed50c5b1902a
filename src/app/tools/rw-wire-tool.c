/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Live wire: the cheapest path from the last click follows the pointer. */
#include "rw-sketch.h"
#include "rw-tools.h"

#include <glib/gi18n.h>

typedef struct {
  RwSketch sketch;
  RwPoint previewed;
} Wire;

static void
click (RwSketch *self, const RwClick *where)
{
  RwStage *stage = rw_sketch_next_stage (self, where);
  RwPoint storage[2];
  RwLine leg = rw_sketch_leg (self, where->pointer.at, storage);

  if (where->pointer.shift) {
    rw_line_add_distinct (stage->line, where->pointer.at);
    rw_sketch_push (self, stage);
  } else {
    rw_sketch_trace (self, stage, (RwTraceRequest){ .tool = RW_ORIGIN_WIRE, .seeds = &leg });
  }
}

static void
traced (RwSketch *self, RwStage *stage, RwTrace *trace)
{
  rw_stage_append (stage, trace);
}

static void
hover (RwSketch *sketch)
{
  Wire *self = (Wire *) sketch;
  RwPoint storage[2];
  RwLine leg = rw_sketch_leg (sketch, sketch->pointer.at, storage);

  if (sketch->pointer.shift || (sketch->growing && rw_same (self->previewed, sketch->pointer.at)))
    return;
  self->previewed = sketch->pointer.at;
  rw_sketch_trace (sketch, NULL, (RwTraceRequest){ .tool = RW_ORIGIN_WIRE, .seeds = &leg });
}

static const char *
hint (RwSketch *self)
{
  return rw_sketch_get_stage (self)
             ? _ ("Move along the road, and click to keep the path. Shift draws straight; Enter "
                  "finishes.")
             : _ ("Live wire: click on the road, where the line is to start.");
}

RwTool *
rw_wire_tool_new (const RwEditor *editor)
{
  static const RwSketchClass class = { .origin = RW_ORIGIN_WIRE,
                                       .label = N_ ("Live Wire"),
                                       .click = click,
                                       .traced = traced,
                                       .hint = hint,
                                       .hover = hover };
  return rw_sketch_new (&class, sizeof (Wire), editor);
}
