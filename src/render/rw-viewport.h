/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What part of the ground a view shows. This is the one type that converts between ground metres
 * and the view's pixels, whose y runs down. */
#pragma once

#include "geometry/rw-point.h"

typedef struct {
  RwPoint centre;
  double scale; /* metres a pixel */
  int width, height;
} RwViewport;

static inline RwPoint
rw_viewport_to_screen (const RwViewport *self, RwPoint ground)
{
  return rw_point (self->width / 2.0 + (ground.x - self->centre.x) / self->scale,
                   self->height / 2.0 - (ground.y - self->centre.y) / self->scale);
}

static inline RwPoint
rw_viewport_to_ground (const RwViewport *self, RwPoint screen)
{
  return rw_step (self->centre,
                  rw_point (screen.x - self->width / 2.0, self->height / 2.0 - screen.y),
                  self->scale);
}

RwBox rw_viewport_get_bounds (const RwViewport *self);
gboolean rw_viewport_equal (const RwViewport *a, const RwViewport *b);

/* Magnifies by @factor. The ground under @screen stays there. */
void rw_viewport_zoom (RwViewport *self, RwPoint screen, double factor);

/* Moves the ground by @pixels. */
void rw_viewport_pan (RwViewport *self, RwPoint pixels);

/* Shows all of @box, at no fewer than @finest metres a pixel. */
void rw_viewport_fit (RwViewport *self, RwBox box, double finest);
