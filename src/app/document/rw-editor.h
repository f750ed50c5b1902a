/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The three objects that editing takes. The window owns them, and they outlive every tool. */
#pragma once

#include "rw-display.h"
#include "rw-selection.h"

#define RW_DRAG_PX 4.0 /* a press that moves further is a drag */
#define RW_REACH_PX 8.0

typedef struct {
  RwDocument *document;
  RwSelection *selection;
  RwDisplay *display;
} RwEditor;

/* The metres that @pixels cover. */
static inline double
rw_editor_metres (const RwEditor *self, double pixels)
{
  return pixels * rw_display_get_view (self->display)->scale;
}
