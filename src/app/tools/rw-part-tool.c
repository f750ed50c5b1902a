/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Accepts a piece of the suggestion under review: one part of a compound, or the stretch of a
 * simple one between two clicks. */
#include "review/rw-decisions.h"
#include "rw-tools.h"

#include <glib/gi18n.h>

typedef struct {
  RwTool tool;
  gint64 started; /* the id of the suggestion that has had its first click, or 0 */
  RwPoint from, to;
} Part;

static const RwSuggestion *
subject_of (const RwTool *tool)
{
  const RwSuggestion *suggestion = rw_selection_get_suggestion (tool->editor.selection);
  return suggestion && suggestion->kind != RW_SUGGEST_SHIFT ? suggestion : NULL;
}

static void
move (RwTool *tool, RwPointer pointer)
{
  ((Part *) tool)->to = pointer.at;
}

static void
press (RwTool *tool, RwPointer pointer)
{
  Part *self = (Part *) tool;
  const RwSuggestion *subject = subject_of (tool);
  g_autoptr (GError) error = NULL;

  self->to = pointer.at;
  if (!subject ||
      rw_suggestion_get_distance (subject, pointer.at) > rw_tool_metres (tool, 3 * RW_REACH_PX))
    return;
  if (self->started != subject->id)
    self->from = pointer.at;
  if (self->started != subject->id && !subject->parts) {
    self->started = subject->id;
    return;
  }
  self->started = 0;
  if (rw_decision_accept_piece (&tool->editor, self->from, self->to, &error))
    rw_tool_finish (tool);
  else if (error)
    rw_document_say (tool->editor.document, RW_NOTICE_STATUS, "%s", error->message);
}

static gboolean
command (RwTool *tool, RwToolCommand what)
{
  ((Part *) tool)->started = 0;
  if (what == RW_COMMAND_CANCEL)
    rw_tool_finish (tool);
  return what == RW_COMMAND_CANCEL;
}

static void
draw (RwTool *tool, cairo_t *cr, const RwViewport *view)
{
  const Part *self = (Part *) tool;
  const RwSuggestion *subject = subject_of (tool);

  if (!subject || subject->id != self->started)
    return;

  RwPlace from = rw_line_nearest (subject->line, self->from),
          to = rw_line_nearest (subject->line, self->to);
  g_autoptr (RwLine) stretch =
      rw_line_cut (subject->line, fmin (from.station, to.station), fmax (from.station, to.station));
  rw_draw_line (cr, view, stretch, RW_PEN_DRAFT);
  rw_draw_mark (cr, view, from.point, RW_MARK_SEED);
}

static const char *
hint (RwTool *tool, gboolean *idle)
{
  const RwSuggestion *subject = subject_of (tool);

  *idle = FALSE;
  if (!subject)
    return _ ("No suggestion is shown. Press N for the next one.");
  return subject->parts
             ? _ ("Click the part to accept. The rest stays open. Esc cancels.")
             : _ ("Click both ends of the stretch to accept. The rest stays open. Esc cancels.");
}

RwTool *
rw_part_tool_new (const RwEditor *editor)
{
  static const RwToolClass class = { .cursor = "crosshair",
                                     .needs_lines = TRUE,
                                     .press = press,
                                     .move = move,
                                     .release = move,
                                     .command = command,
                                     .draw = draw,
                                     .hint = hint,
                                     .free = rw_tool_free_plain };
  Part *self = g_new0 (Part, 1);

  self->tool = (RwTool){ .class = &class, .editor = *editor };
  return &self->tool;
}
