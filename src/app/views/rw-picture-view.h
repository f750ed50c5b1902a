/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Shows one picture beside the map: a video frame, a photograph or the imagery. It pans and zooms
 * as the canvas does. Points are in the picture's own coordinates.
 *
 * Signals:
 *   pressed, dragged   with the RwPoint of the left button
 *   released
 *   failed             with the message about a part of the picture that cannot be read
 *   draw-overlay       with a cairo_t and the RwViewport */
#pragma once

#include "rw-tiles.h"

#include <gtk/gtk.h>

#define RW_TYPE_PICTURE_VIEW (rw_picture_view_get_type ())
G_DECLARE_FINAL_TYPE (RwPictureView, rw_picture_view, RW, PICTURE_VIEW, GtkDrawingArea)

/* Takes @source, which may be NULL, and shows all of it. @caption stands in a corner. */
void rw_picture_view_set_source (RwPictureView *self, const RwTileSource *source,
                                 const char *caption);
const RwViewport *rw_picture_view_get_view (RwPictureView *self);
/* Shows @box, with some ground around it. */
void rw_picture_view_look_at (RwPictureView *self, RwBox box);

/* The factor by which a turn of the wheel magnifies any view. */
double rw_scroll_get_zoom (const GdkEventScroll *event);
