/* Augmentation: makes a crop look as if another sensor had taken it, of another landscape, so
 * that a model trained on one survey carries over to others. */
#pragma once

#include "rw-plane.h"
#include "rw-random.h"

typedef enum {
  RW_DISGUISE_NONE,
  RW_DISGUISE_ANY,
  RW_DISGUISE_GREY, /* always by a sensor without colour */
} RwDisguise;

/* Changes @colour (rw-colour.h). @roads are the axes within it. */
void rw_disguise (RwPlane *colour, const GPtrArray *roads, RwDisguise kind, RwRandom *random);
