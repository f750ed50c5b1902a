/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-viewport.h"

#define FINEST_SCALE 0.01
#define COARSEST_SCALE 5000.0

RwBox
rw_viewport_get_bounds (const RwViewport *self)
{
  return rw_box_spanning (rw_viewport_to_ground (self, rw_point (0, 0)),
                          rw_viewport_to_ground (self, rw_point (self->width, self->height)));
}

gboolean
rw_viewport_equal (const RwViewport *a, const RwViewport *b)
{
  return rw_same (a->centre, b->centre) && a->scale == b->scale && a->width == b->width &&
         a->height == b->height;
}

void
rw_viewport_zoom (RwViewport *self, RwPoint screen, double factor)
{
  RwPoint fixed = rw_viewport_to_ground (self, screen);

  self->scale = CLAMP (self->scale / factor, FINEST_SCALE, COARSEST_SCALE);
  self->centre = rw_add (self->centre, rw_sub (fixed, rw_viewport_to_ground (self, screen)));
}

void
rw_viewport_pan (RwViewport *self, RwPoint pixels)
{
  self->centre = rw_step (self->centre, rw_point (-pixels.x, pixels.y), self->scale);
}

void
rw_viewport_fit (RwViewport *self, RwBox box, double finest)
{
  if (rw_box_is_empty (box))
    return;
  double scale = fmax (finest, fmax ((box.x1 - box.x0) / MAX (self->width, 1),
                                     (box.y1 - box.y0) / MAX (self->height, 1)));
  self->centre = rw_box_centre (box);
  self->scale = CLAMP (scale, FINEST_SCALE, COARSEST_SCALE);
}
