/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Cameras: where a point of the world falls in a picture. World axes are east, north and up, in
 * metres. A pixel is (column, row), with whole numbers at the centres of pixels. */
#pragma once

#include "rw-point.h"

typedef struct {
  RwPoint at;
  double z;
} RwSpot;

/* One thread uses a camera at a time. */
typedef struct RwCamera RwCamera;
struct RwCamera {
  /* Not finite where the camera cannot see. */
  RwPoint (*project) (const RwCamera *self, RwSpot spot);
  /* The point at height @z that @pixel shows; not finite if there is none. */
  RwPoint (*locate) (const RwCamera *self, RwPoint pixel, double z);
  void (*free) (RwCamera *self);
};

static inline void
rw_camera_free (RwCamera *self)
{
  if (self)
    self->free (self);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwCamera, rw_camera_free)

/* A lens with Brown's distortion, in pixels. */
typedef struct {
  RwPoint focal, centre;
  double k1, k2, k3, p1, p2;
} RwLens;

/* From the world's axes to the camera's: x to the right, y down and z forwards. */
typedef struct {
  double m[3][3];
} RwRotation;

/* Photogrammetric angles, in radians: Rx (omega) Ry (phi) Rz (kappa) takes a camera with y up and z
 * backwards to the world. */
RwRotation rw_rotation_from_angles (double omega, double phi, double kappa);
/* About @axis, by its length (Rodrigues). */
RwRotation rw_rotation_from_axis (const double axis[3]);

RwCamera *rw_camera_new_frame (const RwLens *lens, RwSpot position, RwRotation rotation);

/* Between a pixel and frame coordinates (rw-frame.h). */
static inline RwPoint
rw_pixel_to_frame (RwPoint pixel)
{
  return rw_point (pixel.x + 0.5, -pixel.y - 0.5);
}
static inline RwPoint
rw_frame_to_pixel (RwPoint p)
{
  return rw_point (p.x - 0.5, -p.y - 0.5);
}
