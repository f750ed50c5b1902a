/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The map view. It pans and zooms by itself, and gives all other input to its tool.
 *
 * Signals:
 *   status-changed   the pointer, the scale or the tool's state
 *   draw-overlay     with a cairo_t and the RwViewport, above the map and below the tool */
#pragma once

#include "document/rw-document.h"
#include "rw-viewport.h"

#include <gtk/gtk.h>

#define RW_TYPE_CANVAS (rw_canvas_get_type ())
G_DECLARE_FINAL_TYPE (RwCanvas, rw_canvas, RW, CANVAS, GtkDrawingArea)

typedef struct RwTool RwTool;

void rw_canvas_set_document (RwCanvas *self, RwDocument *document);

/* Borrows @tool, which may be NULL. */
void rw_canvas_set_tool (RwCanvas *self, RwTool *tool);

const RwViewport *rw_canvas_get_view (RwCanvas *self);

/* FALSE while the pointer is elsewhere. */
gboolean rw_canvas_get_pointer (RwCanvas *self, RwPoint *ground);

/* The tool or an overlay has changed. */
void rw_canvas_refresh (RwCanvas *self);

void rw_canvas_zoom (RwCanvas *self, double factor);
void rw_canvas_fit (RwCanvas *self);

/* Pans to @ground if it is out of view or near the edge. */
void rw_canvas_follow (RwCanvas *self, RwPoint ground);

void rw_canvas_hide_lines (RwCanvas *self, gboolean hidden);
/* Whether the last frame showed all of the present view, with nothing standing in. */
gboolean rw_canvas_is_complete (RwCanvas *self);
