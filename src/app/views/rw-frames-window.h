/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The window for 3-D snakes: oriented frames side by side with one curve in all of them, above its
 * height profile. Closing it only hides it. */
#pragma once

#include "document/rw-display.h"

#include <gtk/gtk.h>

#define RW_TYPE_FRAMES_WINDOW (rw_frames_window_get_type ())
G_DECLARE_FINAL_TYPE (RwFramesWindow, rw_frames_window, RW, FRAMES_WINDOW, GtkWindow)

GtkWindow *rw_frames_window_new (RwDocument *document, RwDisplay *display);
