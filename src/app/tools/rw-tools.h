/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The tools. Each is freed through its class. */
#pragma once

#include "document/rw-automatic.h"
#include "rw-tool.h"
#include "trace/rw-trace.h"

RwTool *rw_select_tool_new (RwDocument *document, RwCanvas *canvas);

/* Splits the road at the chosen vertex, or else at the pointer. */
void rw_select_tool_split (RwTool *tool);
void rw_select_tool_combine (RwTool *tool);

RwTool *rw_line_tool_new (RwDocument *document, RwCanvas *canvas);

/* Takes up a line that was still being drawn when its project was last open. FALSE if none was. */
gboolean rw_line_tool_recover (RwTool *tool);

RwTool *rw_track_tool_new (RwDocument *document, RwCanvas *canvas);
RwTool *rw_snake_tool_new (RwDocument *document, RwCanvas *canvas);
RwTool *rw_wire_tool_new (RwDocument *document, RwCanvas *canvas);

/* Runs @job on a dragged box or, with Enter, on the view. */
RwTool *rw_area_tool_new (RwDocument *document, RwCanvas *canvas, RwAutomatic *automatic,
                          void (*job) (RwAutomatic *, RwBox));
void rw_area_tool_run (RwTool *tool, RwBox area);
