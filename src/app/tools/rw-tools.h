/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The tools. Each is freed through its class. */
#pragma once

#include "document/rw-automatic.h"
#include "rw-tool.h"
#include "trace/rw-trace.h"

RwTool *rw_select_tool_new (const RwEditor *editor);

RwTool *rw_move_tool_new (const RwEditor *editor);
RwTool *rw_parallel_tool_new (const RwEditor *editor);
RwTool *rw_measure_tool_new (const RwEditor *editor);

/* Its line starts on a road, and reshapes or extends that. */
RwTool *rw_reshape_tool_new (const RwEditor *editor);
RwTool *rw_line_tool_new (const RwEditor *editor);

/* Takes up a line that was still being drawn when its project was last open. FALSE if none was. */
gboolean rw_line_tool_recover (RwTool *tool);

/* If both tools draw lines, gives @to the line that @from has in hand. FALSE if it has not. */
gboolean rw_sketch_pass_on (RwTool *from, RwTool *to);

RwTool *rw_track_tool_new (const RwEditor *editor);
RwTool *rw_snake_tool_new (const RwEditor *editor);
RwTool *rw_wire_tool_new (const RwEditor *editor);

/* Runs @job on a dragged box or, with Enter, on the view. */
RwTool *rw_area_tool_new (const RwEditor *editor, RwAutomatic *automatic,
                          void (*job) (RwAutomatic *, RwBox));
void rw_area_tool_run (RwTool *tool, RwBox area);
/* Calls @job with @data on one dragged box, and has then finished. @text is its hint. */
RwTool *rw_box_tool_new (const RwEditor *editor, const char *text,
                         void (*job) (gpointer data, RwBox box), gpointer data);

RwTool *rw_part_tool_new (const RwEditor *editor);
