/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-tool.h"

gboolean
rw_tool_command (RwTool *self, RwToolCommand command)
{
  gboolean taken = self->class->command (self, command);

  rw_canvas_refresh (self->canvas);
  return taken;
}

double
rw_tool_metres (const RwTool *self, double pixels)
{
  return pixels * rw_canvas_get_view (self->canvas)->scale;
}

RwSnap
rw_tool_snap (const RwTool *self, RwPointer pointer, const RwPoint *ignored)
{
  double reach = rw_tool_metres (self, RW_REACH_PX);

  if (pointer.ctrl || !rw_document_get_look (self->document, RW_LAYER_MAP).visible)
    return (RwSnap){ 0, pointer.at, -1, -1 };
  return rw_snap (rw_document_get_map (self->document), pointer.at, reach, reach, ignored);
}
