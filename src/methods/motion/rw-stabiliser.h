/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Aligns frames to a reference by a homography and an exposure, from their grey levels at sparse
 * points (Pless and Jurgens, section 2). Planes are in frame coordinates (rw-frame.h), and already
 * smooth. Several threads may use one stabiliser. */
#pragma once

#include "geometry/rw-homography.h"
#include "grids/rw-plane.h"

typedef struct RwStabiliser RwStabiliser;

/* reference (p) = gain · frame (to_frame (p)) + bias */
typedef struct {
  RwHomography to_frame;
  double gain, bias;
} RwPose;

#define RW_POSE_SAME ((RwPose){ RW_HOMOGRAPHY_IDENTITY, 1, 0 })

RwStabiliser *rw_stabiliser_new (RwPlane *reference);
void rw_stabiliser_free (RwStabiliser *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwStabiliser, rw_stabiliser_free)

/* Refines @pose, and returns @frame as the reference would see it, with NaN where it has nothing.
 * NULL if it does not align, which leaves @pose as it was. */
RwPlane *rw_stabiliser_align (const RwStabiliser *self, RwPlane *frame, RwPose *pose);
