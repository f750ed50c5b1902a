/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Augmentation: makes a crop look as if another sensor had taken it, in other weather, so that a
 * model carries over to imagery that it was not trained on. */
#pragma once

#include "rw-crop.h"

typedef enum {
  RW_AUGMENT_NONE,
  RW_AUGMENT_ANY,
  RW_AUGMENT_GREY, /* always by a sensor without colour */
} RwAugmentation;

/* Changes @crop's pixels, and labels any lane, cloud or shadow that it paints. */
void rw_augment (RwCrop *crop, RwAugmentation kind, RwRandom *random);
