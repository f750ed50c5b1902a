/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The camera of a satellite image that carries rational polynomial coefficients. */
#pragma once

#include "geometry/rw-camera.h"
#include "rw-error.h"

typedef struct {
  double height; /* is added to the terrain's heights, to make them ellipsoidal */
  RwPoint shift; /* is added to the pixels that the coefficients give */
} RwRpcBias;

/* For a world in @crs. Fails, as for a frame with no camera, if the file has no RPCs. */
RwCamera *rw_rpc_open (const char *path, const char *crs, RwRpcBias bias, GError **error);
