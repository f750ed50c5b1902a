/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds where traffic moves in a video of a place. Any one thread may do it. */
#pragma once

#include "motion/rw-carriageways.h"
#include "motion/rw-flow.h"
#include "rw-progress.h"

/* Planes and lines are in the frame coordinates (rw-frame.h) of the first frame, and run on beyond
 * it where the camera has travelled. */
typedef struct {
  RwPlane *first;      /* in colour */
  RwPlane *mosaic;     /* all the ground that was seen, in colour */
  RwPlane *flow;       /* rw-flow.h */
  double threshold;    /* of the score, as chosen from the data */
  double metre;        /* in pixels, judged from the vehicles' width */
  int gap;             /* frames between the two of a pair */
  int frames, dropped; /* that were used or tried, and of those that would not align */
} RwMotion;

/* Each of @paths, which end with NULL, is a video or a folder of frames. Each after the first must
 * overlap the ground that the others show. A motion is a counted reference, and does not change. */
RwMotion *rw_motion_analyse (const char *const *paths, const RwProgress *progress, GError **error);
RwMotion *rw_motion_ref (RwMotion *self);
void rw_motion_unref (RwMotion *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwMotion, rw_motion_unref)

/* The RwCarriageways above @strictness times the chosen threshold. */
GPtrArray *rw_motion_find_carriageways (const RwMotion *self, double strictness);
/* Positive where the score is above that. */
RwPlane *rw_motion_get_region (const RwMotion *self, double strictness);
