/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Augmentation: makes a crop look as if another sensor had taken it, of another landscape, so
 * that a model trained on one survey carries over to others. */
#pragma once

#include "grids/rw-plane.h"
#include "numerics/rw-random.h"

typedef enum {
  RW_AUGMENT_NONE,
  RW_AUGMENT_ANY,
  RW_AUGMENT_GREY, /* always by a sensor without colour */
} RwAugmentation;

/* Changes @colour (rw-colour.h). @roads are the axes within it. */
void rw_augment (RwPlane *colour, const GPtrArray *roads, RwAugmentation kind, RwRandom *random);
