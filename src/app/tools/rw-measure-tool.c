/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Measures along clicked points. It changes nothing. */
#include "rw-tools.h"

#include <glib/gi18n.h>

typedef struct {
  RwTool tool;
  RwLine *line; /* the clicks, and after them the pointer unless it is finished */
  gboolean is_finished;
  char *hint;
} Measure;

static void
move (RwTool *tool, RwPointer pointer)
{
  Measure *self = (Measure *) tool;

  if (self->line->n && !self->is_finished)
    self->line->p[self->line->n - 1] = rw_tool_snap (tool, pointer, NULL).point;
}

static void
press (RwTool *tool, RwPointer pointer)
{
  Measure *self = (Measure *) tool;
  RwPoint at = rw_tool_snap (tool, pointer, NULL).point;

  self->line->n = self->is_finished ? 0 : MAX (self->line->n - 1, 0);
  self->is_finished = FALSE;
  rw_line_add_distinct (self->line, at);
  rw_line_add (self->line, at);
}

static gboolean
command (RwTool *tool, RwToolCommand what)
{
  Measure *self = (Measure *) tool;
  gboolean in_hand = self->line->n && !self->is_finished;

  if (what == RW_COMMAND_FINISH || what == RW_COMMAND_DOUBLE_CLICK ||
      what == RW_COMMAND_RIGHT_CLICK) {
    self->line->n -= in_hand;
    self->is_finished = TRUE;
  } else if ((what == RW_COMMAND_BACK || what == RW_COMMAND_UNDO) && in_hand && self->line->n > 2) {
    rw_line_remove (self->line, self->line->n - 2);
  } else {
    self->line->n = 0;
  }
  return in_hand;
}

static void
draw (RwTool *tool, cairo_t *cr, const RwViewport *view)
{
  const RwLine *line = ((Measure *) tool)->line;

  if (line->n == 0)
    return;
  rw_draw_line (cr, view, line, RW_PEN_GUIDE);
  for (int i = 0; i < line->n; i++)
    rw_draw_mark (cr, view, line->p[i], RW_MARK_VERTEX);
  rw_tool_draw_length (cr, view, rw_line_last (line), rw_line_length (line));
}

static const char *
hint (RwTool *tool, gboolean *idle)
{
  Measure *self = (Measure *) tool;
  const RwLine *line = self->line;

  *idle = FALSE;
  int last = line->n - 1;
  while (last > 0 && rw_same (line->p[last], line->p[last - 1]))
    last--;
  if (last < 1)
    return _ ("Measure: click along the way. Enter ends it, and Esc clears it.");

  RwPoint leg = rw_sub (line->p[last], line->p[last - 1]);
  g_free (self->hint);
  self->hint = g_strdup_printf (
      _ ("%.1f m in all. The last leg is %.1f m, at %.0f° from grid north."), rw_line_length (line),
      rw_norm (leg), fmod (round (atan2 (leg.x, leg.y) / RW_DEGREE) + 360, 360));
  return self->hint;
}

static void
measure_free (RwTool *tool)
{
  g_autofree Measure *self = (Measure *) tool;

  rw_line_free (self->line);
  g_free (self->hint);
}

RwTool *
rw_measure_tool_new (const RwEditor *editor)
{
  static const RwToolClass class = { .cursor = "crosshair",
                                     .press = press,
                                     .move = move,
                                     .release = move,
                                     .command = command,
                                     .draw = draw,
                                     .hint = hint,
                                     .free = measure_free };
  Measure *self = g_new (Measure, 1);

  *self = (Measure){ .tool = { .class = &class, .editor = *editor }, .line = rw_line_new () };
  return &self->tool;
}
