/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the canvas's files share: its view, its painting, its insets and its input. */
#pragma once

#include "rw-canvas.h"
#include "rw-line-painter.h"
#include "rw-tiles.h"
#include "trace/rw-prefetch.h"

typedef enum {
  RW_DRAG_NONE,
  RW_DRAG_TOOL,
  RW_DRAG_UNDECIDED, /* the right button: a click finishes the line, a drag pans */
  RW_DRAG_PAN,
} RwDrag;

struct _RwCanvas {
  GtkDrawingArea parent;
  RwDocument *document;
  RwSelection *selection;
  RwDisplay *display;
  RwTool *tool;

  RwViewport *view; /* the display's */
  gboolean fitted;  /* and so fitted again when the window changes size */
  int top;          /* of the canvas, in the window */
  RwBox awaited;    /* to be looked at, once the canvas has a size */
  RwViewport flight_from, flight_to;
  gint64 flight_start;
  guint flight, settling;

  RwImagery *shown, *other_shown; /* by the tiles */
  RwTiles *imagery, *other, *evidence, *overview;
  RwPrefetch *prefetch;
  RwSheet ground; /* kept until it changes */
  gboolean ground_is_valid;
  RwLinePainter *lines; /* NULL without a project */
  int missing_tiles;
  gboolean lines_hidden;

  RwPoint pointer, pressed_at; /* pixels */
  gboolean has_pointer, space_held;
  GdkModifierType modifiers;
  RwDrag drag;
  guint drag_button;
};

/* The tool or an overlay has changed. */
void rw_canvas_refresh (RwCanvas *self);
/* Call it after the operator has changed `view`. */
void rw_canvas_moved (RwCanvas *self);

gboolean rw_canvas_draw (GtkWidget *widget, cairo_t *cr);
/* Whether the other date's imagery is in an inset, and not behind the swipe. */
gboolean rw_canvas_has_other_inset (RwCanvas *self);
void rw_canvas_draw_insets (RwCanvas *self, cairo_t *cr);
/* TRUE if @pixel is in an inset, which has then dealt with a press there. */
gboolean rw_canvas_press_inset (RwCanvas *self, RwPoint pixel);
void rw_canvas_class_init_input (GtkWidgetClass *class);
void rw_canvas_update_cursor (RwCanvas *self);

/* Tells the tool where the pointer is now. */
void rw_canvas_hover (RwCanvas *self);
