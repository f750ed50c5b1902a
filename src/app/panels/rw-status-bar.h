/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the tool expects next, the progress of a job, and the pointer's coordinates and scale. */
#pragma once

#include "tools/rw-tool.h"

#include <gtk/gtk.h>

#define RW_TYPE_STATUS_BAR (rw_status_bar_get_type ())
G_DECLARE_FINAL_TYPE (RwStatusBar, rw_status_bar, RW, STATUS_BAR, GtkBox)

void rw_status_bar_set_document (RwStatusBar *self, RwDocument *document, RwDisplay *display);

/* The pointer, the scale or the tool's state has changed. */
void rw_status_bar_update (RwStatusBar *self);
/* Borrows @tool, which may be NULL. */
void rw_status_bar_set_tool (RwStatusBar *self, RwTool *tool);
