/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Draws a line by hand, as a new road or as the new course of one. */
#include "rw-sketch.h"
#include "rw-tools.h"

#include <glib/gi18n.h>

static void
click (RwSketch *self, const RwClick *where)
{
  if (rw_same (where->pointer.at, rw_line_last (rw_sketch_get_stage (self)->line)))
    return;

  RwStage *stage = rw_sketch_next_stage (self, where);
  rw_line_add (stage->line, where->pointer.at);
  rw_sketch_push (self, stage);
}

static const char *
hint (RwSketch *self)
{
  return rw_sketch_get_stage (self) ? _ ("Click the next vertex. Enter finishes, Backspace takes "
                                         "one back, Ctrl stops snapping.")
                                    : _ ("Draw: click where the line starts.");
}

RwTool *
rw_line_tool_new (const RwEditor *editor)
{
  static const RwSketchClass class = {
    .origin = RW_ORIGIN_HAND, .label = N_ ("Draw"), .click = click, .hint = hint
  };
  return rw_sketch_new (&class, sizeof (RwSketch), editor);
}

static const char *
reshape_hint (RwSketch *self)
{
  return rw_sketch_get_stage (self)
             ? _ ("Draw on, or press T, W or S to trace. End on the road to replace that stretch. "
                  "Enter finishes.")
             : _ ("Reshape: click a road where its new course leaves it, or its end to extend it.");
}

RwTool *
rw_reshape_tool_new (const RwEditor *editor)
{
  static const RwSketchClass class = { .origin = RW_ORIGIN_HAND,
                                       .label = N_ ("Draw"),
                                       .reshapes = TRUE,
                                       .click = click,
                                       .hint = reshape_hint };
  return rw_sketch_new (&class, sizeof (RwSketch), editor);
}

gboolean
rw_line_tool_recover (RwTool *tool)
{
  g_autoptr (RwLine) line = rw_draft_load (rw_document_get_project (tool->editor.document));
  if (!line)
    return FALSE;

  RwStage *stage = rw_stage_new (NULL);
  rw_line_append (stage->line, line);
  rw_sketch_push ((RwSketch *) tool, stage);
  return TRUE;
}
