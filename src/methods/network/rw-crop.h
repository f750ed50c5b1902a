/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A square of an example with its labels, as one pass of the network takes it. */
#pragma once

#include "numerics/rw-random.h"
#include "rw-example.h"

typedef struct {
  RwPlane *colour, *detail; /* as rw_network_forward takes them; the detail may be NULL */
  RwPlane *labels;
  GPtrArray *roads; /* the axes of the ways that cars use, on the planes' own ground */
} RwCrop;

void rw_crop_clear (RwCrop *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwCrop, rw_crop_clear)

/* @side pixels near one of @example's spots of the sort @spot, or anywhere if that is -1. It is
 * turned and mirrored at random, and with @rescales enlarged or reduced too. Labels on ground that
 * is held back have no weight. */
RwCrop rw_crop_draw (const RwExample *example, int spot, int side, gboolean rescales,
                     RwRandom *random);
/* @side pixels around @centre, as they lie. Only labels on held-back ground have weight. */
RwCrop rw_crop_held_back (const RwExample *example, RwPoint centre, int side);
