/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A picture that is not on the ground: a video frame or a photograph.
 *
 * "Frame coordinates" count its pixels from its outer top left corner, x to the right and y
 * upwards, so that a plane or a line over a picture is like one over the ground. */
#pragma once

#include "rw-plane.h"

/* Grey levels from 0 to 255, row by row. */
typedef struct {
  int width, height;
  guint8 *grey;
} RwFrame;

RwFrame *rw_frame_new (int width, int height);
void rw_frame_free (RwFrame *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwFrame, rw_frame_free)

/* The means of squares of @factor pixels, in frame coordinates. */
RwPlane *rw_frame_reduce (const RwFrame *self, int factor);

/* Between frame coordinates and (column, row) from the same corner, either way. */
static inline RwPoint
rw_frame_flip (RwPoint p)
{
  return rw_point (p.x, -p.y);
}
