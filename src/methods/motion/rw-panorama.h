/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The still ground of a video, which grows as the camera travels. The manual calls it the mosaic.
 * Each cell keeps the grey level with which it was first seen, so a frame that comes back to a
 * place is aligned to what was there before, and errors do not add up over time. Its coordinates
 * are the frame coordinates (rw-frame.h) of the first frame, and run on beyond that. */
#pragma once

#include "rw-stabiliser.h"

typedef struct RwPanorama RwPanorama;

/* @first is the first frame, already smooth. */
RwPanorama *rw_panorama_new (const RwPlane *first);
void rw_panorama_free (RwPanorama *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwPanorama, rw_panorama_free)

/* The cells around all that has been seen. */
RwGrid rw_panorama_get_grid (const RwPanorama *self);
/* The cells over which to look at a frame with this @footprint. For a camera that has only swayed
 * about its first view, they are those of the first frame. */
RwGrid rw_panorama_choose_grid (const RwPanorama *self, RwBox footprint);
/* NaN where nothing has been seen. */
RwPlane *rw_panorama_cut (const RwPanorama *self, RwGrid grid);
/* Takes the cells of an aligned frame that were not seen before. Returns how many there were. */
int rw_panorama_add (RwPanorama *self, const RwPlane *aligned);

/* A stabiliser for frames that lie in or near @footprint. */
RwStabiliser *rw_panorama_new_stabiliser (const RwPanorama *self, RwBox footprint);
