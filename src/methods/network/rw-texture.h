/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tells woodland, open ground and still water by their texture alone. No source labels canopy, so
 * the network learns it from the places where this rule is sure. */
#pragma once

#include "grids/rw-plane.h"

/* The channels of a plane of texture. The last three are shares of the ground nearby. */
enum {
  RW_TEXTURE_BRIGHTNESS,
  RW_TEXTURE_ROUGH,  /* as tree crowns are, and their shadows */
  RW_TEXTURE_SMOOTH, /* as a field, a lawn or a roof is */
  RW_TEXTURE_STILL,  /* dark and without any texture, as water is */
  RW_TEXTURE_CHANNELS,
};

/* @colour (rw-colour.h) has pixels of 1 m. The result has cells of 2 m. */
RwPlane *rw_texture_measure (const RwPlane *colour);
