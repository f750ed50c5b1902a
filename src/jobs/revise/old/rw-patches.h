/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the stretches of the old map that lie off their roads, and gathers them into patches, each
 * of which is one change. */
#pragma once

#include "rw-verify.h"

typedef struct {
  guint way;
  int first, last;  /* points of the way's alignment */
  gboolean open[2]; /* that point is an end of the way, and moves; otherwise it stays */
} RwStretch;

typedef struct {
  GArray *stretches; /* RwStretch, in the order of their ways and along them */
  double confidence;
  double offset, length; /* metres: how far off it lies at most, and how much of it does */
} RwPatch;

/* An array of RwPatch, of which no two share a way. Ways whose verdict is "gone" are left out. */
GArray *rw_patches_find (const RwVerifier *verifier);

static inline gboolean
rw_stretch_moves (const RwStretch *self, int point)
{
  return point == self->first  ? self->open[0]
         : point == self->last ? self->open[1]
                               : point > self->first && point < self->last;
}
