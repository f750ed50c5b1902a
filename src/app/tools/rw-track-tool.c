/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Track: two clicks start the particle filter. Where it stops, a click ahead carries on, and a
 * click on the line cuts it back. */
#include "rw-sketch.h"
#include "rw-tools.h"

#include <glib/gi18n.h>

static void
cut_back (RwSketch *self, double station)
{
  RwStage *stage = rw_stage_new (rw_sketch_get_stage (self));
  RwLine *line = rw_line_cut (stage->line, 0, station);

  while (stage->seeds->n > 1 &&
         rw_line_nearest (stage->line, rw_line_last (stage->seeds)).station > station)
    stage->seeds->n--;
  rw_line_free (stage->line);
  stage->line = line;
  rw_sketch_push (self, stage);
}

static void
click (RwSketch *self, const RwClick *where)
{
  const RwLine *line = rw_sketch_get_stage (self)->line;
  double reach = rw_tool_metres (&self->tool, RW_REACH_PX);
  RwPoint storage[2];
  RwLine leg = rw_sketch_leg (self, where->pointer.at, storage);

  if (line->n >= 2) {
    RwPlace place = rw_line_nearest (line, where->pointer.at);
    if (place.distance < reach && place.station > reach &&
        place.station < rw_line_length (line) - reach / 4) {
      cut_back (self, place.station);
      return;
    }
  }
  /* A click on a mapped road means: as far as here. */
  rw_sketch_trace (
      self, rw_sketch_next_stage (self, where),
      (RwTraceRequest){ .tool = where->on_road ? RW_ORIGIN_WIRE : RW_ORIGIN_TRACK, .seeds = &leg });
}

static void
traced (RwSketch *self, RwStage *stage, RwTrace *trace)
{
  rw_stage_append (stage, trace);
  if (trace->stop != RW_STOP_EDGE && !self->waiting->len)
    rw_display_follow (self->tool.editor.display, rw_line_last (stage->line));
}

static const char *
hint (RwSketch *self)
{
  const RwStage *stage = rw_sketch_get_stage (self);

  if (!stage)
    return _ ("Track: click on the road, where the line is to start.");
  if (stage->line->n < 2)
    return _ ("Click a little further along the road.");
  if (stage->trace && stage->trace->stop == RW_STOP_JOINED)
    return _ ("The line has joined a mapped road. Enter finishes it; a click on it cuts it back.");
  if (stage->trace && stage->trace->stop == RW_STOP_EDGE)
    return _ ("The imagery ends here. Enter finishes the line; a click on it cuts it back.");
  return _ ("Click ahead to carry on, or on the line to cut it back. Enter finishes.");
}

RwTool *
rw_track_tool_new (const RwEditor *editor)
{
  static const RwSketchClass class = {
    .origin = RW_ORIGIN_TRACK, .label = N_ ("Track"), .click = click, .traced = traced, .hint = hint
  };
  return rw_sketch_new (&class, sizeof (RwSketch), editor);
}
