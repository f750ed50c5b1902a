/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The handles of the selected roads and of the suggestion under review: one at each vertex, and
 * one in the middle of each segment that is long enough. */
#pragma once

#include "rw-tool.h"

typedef struct {
  gint64 road, suggestion; /* one of them; neither for no handle */
  int index;               /* of the vertex, or of the vertex after a middle */
  gboolean is_middle;
  RwPoint at;
} RwHandle;

static inline gboolean
rw_handle_exists (RwHandle self)
{
  return self.road || self.suggestion;
}

/* The handle within reach of @point; a vertex before a middle. */
RwHandle rw_handles_find (const RwTool *tool, RwPoint point);

/* FALSE once its line has changed there. */
gboolean rw_handle_is_current (const RwTool *tool, RwHandle self);

void rw_handles_draw (const RwTool *tool, cairo_t *cr, const RwViewport *view);

/* What moving it to @to would do. */
void rw_handle_draw_move (const RwTool *tool, RwHandle self, RwPoint to, cairo_t *cr,
                          const RwViewport *view);

/* One edit. A junction moves as one. */
void rw_handle_move (const RwTool *tool, RwHandle self, RwPoint to);
