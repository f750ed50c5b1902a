/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The window for roads from motion: a video's first frame with the roads found in it, beside the
 * imagery against which it is placed. Closing it only hides it. */
#pragma once

#include "document/rw-display.h"

#include <gtk/gtk.h>

#define RW_TYPE_VIDEO_WINDOW (rw_video_window_get_type ())
G_DECLARE_FINAL_TYPE (RwVideoWindow, rw_video_window, RW, VIDEO_WINDOW, GtkWindow)

GtkWindow *rw_video_window_new (RwDocument *document, RwDisplay *display);
