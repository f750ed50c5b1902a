/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Paints the canvas's lines on a thread of its own, from its own copy of the map, so that no
 * number of roads can hold up a frame. Call these on the main thread. */
#pragma once

#include "document/rw-editor.h"

#include <cairo.h>

typedef struct RwLinePainter RwLinePainter;

/* A picture, and the view that it was painted for. */
typedef struct {
  cairo_surface_t *surface; /* or NULL */
  RwViewport view;
} RwSheet;

/* For the project that @editor has open. @arrived is called with @data for each new sheet. */
RwLinePainter *rw_line_painter_new (const RwEditor *editor, GSourceOnceFunc arrived, gpointer data);
/* Returns at once. */
void rw_line_painter_free (RwLinePainter *self);
/* Waits for the threads of all painters, which must have been freed. Call it before exiting. */
void rw_line_painter_wait_for_threads (void);

/* The map has had @changes; with NULL, only the selection or the looks have changed. */
void rw_line_painter_update (RwLinePainter *self, const GPtrArray *changes);
/* Starts on @view, unless that is painted or in hand. */
void rw_line_painter_ask (RwLinePainter *self, const RwViewport *view, int device_scale);
/* The latest sheet, borrowed until the next call. If the one asked for is likely to be ready by
 * the monotonic time @until, waits for it. */
RwSheet rw_line_painter_get (RwLinePainter *self, gint64 until);
gboolean rw_line_painter_is_done (RwLinePainter *self);
