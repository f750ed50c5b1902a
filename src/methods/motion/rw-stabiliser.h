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

/* @reference is NaN where it has nothing. */
RwStabiliser *rw_stabiliser_new (RwPlane *reference);
void rw_stabiliser_free (RwStabiliser *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwStabiliser, rw_stabiliser_free)

/* Refines @pose. FALSE if @frame does not align, which leaves @pose as it was. */
gboolean rw_stabiliser_align (const RwStabiliser *self, RwPlane *frame, RwPose *pose);

/* @frame as the reference would see it over @grid, with NaN where it has nothing. */
RwPlane *rw_pose_warp (const RwPose *self, const RwPlane *frame, const RwGrid *grid);
/* The box in the reference that a frame over @grid covers. It is empty if no camera that looks at
 * the ground gives such a pose: one that folds the frame, or changes its scale more than tenfold.
 */
RwBox rw_pose_get_footprint (const RwPose *self, const RwGrid *grid);

/* @plane with cells of twice the size, as smooth for them as a frame is for its own. */
RwPlane *rw_stabiliser_halve (const RwPlane *plane);
