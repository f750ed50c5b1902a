/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Projective maps of the plane. */
#pragma once

#include "rw-point.h"

typedef struct {
  double m[3][3];
} RwHomography;

#define RW_HOMOGRAPHY_IDENTITY ((RwHomography){ { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } } })

/* Not finite beyond the horizon. */
static inline RwPoint
rw_homography_apply (const RwHomography *self, RwPoint p)
{
  double w = self->m[2][0] * p.x + self->m[2][1] * p.y + self->m[2][2];
  return rw_scale (rw_point (self->m[0][0] * p.x + self->m[0][1] * p.y + self->m[0][2],
                             self->m[1][0] * p.x + self->m[1][1] * p.y + self->m[1][2]),
                   w > 0 ? 1 / w : NAN);
}

/* @first, then @second. */
RwHomography rw_homography_chain (RwHomography first, RwHomography second);
RwHomography rw_homography_invert (RwHomography self);
/* Takes @centre to the origin, and a length of @unit to 1. */
RwHomography rw_homography_normalising (RwPoint centre, double unit);

/* Least squares over @n pairs. FALSE if they do not fix it, or fold the plane between them. */
gboolean rw_homography_fit (RwHomography *self, const RwPoint *from, const RwPoint *to, int n);
