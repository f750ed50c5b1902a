/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What is shown of a document, and how: the view, the pointer, and the look of each layer. The
 * canvas draws it, and so tools and panels need not know the canvas.
 *
 * Signals:
 *   changed    a layer's look, or the picture
 *   refresh    a tool or an overlay has something else to draw
 *   look-at    with an RwBox to show, and whether to go there at once
 *   expect     with an RwBox that is likely to be looked at next
 *   follow     with an RwPoint that is to stay in view */
#pragma once

#include "rw-document.h"
#include "rw-symbology.h"
#include "rw-tone.h"
#include "rw-viewport.h"

#define RW_TYPE_DISPLAY (rw_display_get_type ())
G_DECLARE_FINAL_TYPE (RwDisplay, rw_display, RW, DISPLAY, GObject)

/* References follow, from RW_N_LAYERS on. */
typedef enum {
  RW_LAYER_SUGGESTIONS,
  RW_LAYER_MAP,
  RW_LAYER_NAMES,
  RW_LAYER_DIRECTIONS,
  RW_LAYER_WIDTHS,
  RW_LAYER_VISITS,
  RW_LAYER_EVIDENCE,
  RW_LAYER_IMAGERY,
  RW_LAYER_OVERVIEW,
  RW_N_LAYERS
} RwLayerKind;

typedef struct {
  gboolean visible;
  double opacity;
} RwLook;

/* How imagery is shown. The methods never see this. */
typedef struct {
  RwTone tone;
  double swipe; /* the share of the canvas, from the left, that shows the other imagery */
} RwPicture;

RwDisplay *rw_display_new (RwDocument *document);

RwLook rw_display_get_look (RwDisplay *self, guint layer);
void rw_display_set_look (RwDisplay *self, guint layer, RwLook look);
void rw_display_toggle (RwDisplay *self, guint layer);
const RwSymbology *rw_display_get_symbology (RwDisplay *self);
void rw_display_set_style (RwDisplay *self, RwStyle style);
/* The groups whose suggestions are drawn, with a bit for each; 0 if none is. */
guint rw_display_get_groups (RwDisplay *self);
void rw_display_set_groups (RwDisplay *self, guint groups);
RwPicture rw_display_get_picture (RwDisplay *self);
void rw_display_set_picture (RwDisplay *self, RwPicture picture);

/* Only the canvas changes these. @pixels is NULL while the pointer is elsewhere. */
RwViewport *rw_display_get_view (RwDisplay *self);
void rw_display_set_pointer (RwDisplay *self, const RwPoint *pixels);
/* What the canvas is flying to, or an empty box; and whether it hides all lines for a moment. */
void rw_display_set_destination (RwDisplay *self, RwBox box);
void rw_display_hide_lines (RwDisplay *self, gboolean hidden);
/* FALSE while the pointer is elsewhere. */
gboolean rw_display_get_pointer (RwDisplay *self, RwPoint *ground);

void rw_display_refresh (RwDisplay *self);
/* Flies to @box. */
void rw_display_look_at (RwDisplay *self, RwBox box);
/* Shows @box with the very next frame. */
void rw_display_jump_to (RwDisplay *self, RwBox box);
void rw_display_expect (RwDisplay *self, RwBox box);
/* Whether some of @box is in view with its lines, or the canvas is on its way there. */
gboolean rw_display_shows (RwDisplay *self, RwBox box);
/* Pans to @ground if it is out of view or near the edge. */
void rw_display_follow (RwDisplay *self, RwPoint ground);
