/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The map view. It pans and zooms by itself, and gives all other input to its tool.
 *
 * Signals:
 *   status-changed   the pointer, the scale or the tool's state
 *   draw-overlay     with a cairo_t and the RwViewport, above the map and below the tool
 *   popup-menu       a right click that the tool had no use for */
#pragma once

#include "tools/rw-tool.h"

#include <gtk/gtk.h>

#define RW_TYPE_CANVAS (rw_canvas_get_type ())
G_DECLARE_FINAL_TYPE (RwCanvas, rw_canvas, RW, CANVAS, GtkDrawingArea)

void rw_canvas_set_editor (RwCanvas *self, const RwEditor *editor);

/* Borrows @tool, which may be NULL. */
void rw_canvas_set_tool (RwCanvas *self, RwTool *tool);

void rw_canvas_zoom (RwCanvas *self, double factor);
void rw_canvas_fit (RwCanvas *self);

void rw_canvas_hide_lines (RwCanvas *self, gboolean hidden);
/* Whether the last frame showed all of the present view, with nothing standing in. */
gboolean rw_canvas_is_complete (RwCanvas *self);
