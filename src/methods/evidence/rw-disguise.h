/* Augmentation: makes a crop look as if another sensor had taken it, of another landscape, so
 * that a model trained on one survey carries over to others. */
#pragma once

#include "rw-plane.h"
#include "rw-random.h"

/* Changes @colour (rw-colour.h). @roads are the axes within it. */
void rw_disguise (RwPlane *colour, const GPtrArray *roads, RwRandom *random);
