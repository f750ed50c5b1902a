/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What samples of an image say about its values: which become black and white, and whether its
 * bands are natural colour. Only the ground counts, and neither fill nor cloud. Private to this
 * layer. */
#pragma once

#include "grids/rw-plane.h"

typedef struct {
  double low[3], high[3]; /* the values that become 0 and 1 */
  gboolean is_grey;       /* in all the samples */
  gboolean is_false_colour;
} RwStretch;

/* @samples are planes of the bands' own values, with RW_VALID, which this clears under cloud. */
RwStretch rw_stretch_find (const GPtrArray *samples, gboolean is_bytes);
