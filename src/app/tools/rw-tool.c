/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-tool.h"

#include <glib/gi18n.h>

#define BESIDE_PX 12.0

gboolean
rw_tool_command (RwTool *self, RwToolCommand command)
{
  gboolean taken = self->class->command (self, command);

  rw_display_refresh (self->editor.display);
  return taken;
}

double
rw_tool_metres (const RwTool *self, double pixels)
{
  return rw_editor_metres (&self->editor, pixels);
}

RwSnap
rw_tool_snap (const RwTool *self, RwPointer pointer, const RwPoint *ignored)
{
  double reach = rw_tool_metres (self, RW_REACH_PX);

  if (pointer.ctrl || !rw_display_get_look (self->editor.display, RW_LAYER_MAP).visible)
    return (RwSnap){ .point = pointer.at, .vertex = -1, .segment = -1 };
  return rw_snap (rw_document_get_map (self->editor.document), pointer.at, reach, reach, ignored);
}

void
rw_tool_draw_length (cairo_t *cr, const RwViewport *view, RwPoint ground, double metres)
{
  g_autofree char *text = g_strdup_printf (_ ("%.1f m"), metres);

  rw_draw_label (cr, view,
                 rw_add (rw_viewport_to_screen (view, ground), rw_point (BESIDE_PX, -BESIDE_PX)),
                 text);
}

void
rw_tool_free_plain (RwTool *self)
{
  g_free (self);
}

void
rw_tool_finish (RwTool *self)
{
  if (self->finished)
    self->finished (self->owner);
}
