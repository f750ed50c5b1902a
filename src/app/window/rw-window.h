/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The main window. It puts the document, the canvas, the tools and the panels together. */
#pragma once

#include "document/rw-document.h"

#include <gtk/gtk.h>

#define RW_TYPE_WINDOW (rw_window_get_type ())
G_DECLARE_FINAL_TYPE (RwWindow, rw_window, RW, WINDOW, GtkApplicationWindow)

RwWindow *rw_window_new (GtkApplication *application);
RwDocument *rw_window_get_document (RwWindow *self);
