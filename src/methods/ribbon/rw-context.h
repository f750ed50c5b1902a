/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The context of a road (Mayer et al., section 3): the region that it lies in, what may hide it,
 * and what on it speaks for it. */
#pragma once

#include "grids/rw-mosaic.h"

/* In the order in which extraction trusts them. */
typedef enum {
  RW_CONTEXT_OPEN,
  RW_CONTEXT_FOREST,
  RW_CONTEXT_BUILT_UP,
  RW_N_CONTEXTS
} RwContext;

/* An RwContext for each cell, from the texture of a grey plane (rw-colour.h). */
RwPlane *rw_context_classify (const RwPlane *grey);
RwContext rw_context_at (const RwPlane *regions, RwPoint at);

/* The sketch occlusion_shadow: whether shadow or a crown lies at @at, on a road of grey @level. */
gboolean rw_context_hides (RwProbe *grey, RwPoint at, RwPoint along, double level);

/* The sketch rural_driveway: whether the pavement at @at, on a road of @width that heads @along,
 * runs out to exactly one side. The road has no edge there, and is a road all the same. */
gboolean rw_context_has_driveway (RwProbe *grey, RwPoint at, RwPoint along, double width);

#define RW_DETAIL_COARSEST_M 0.5 /* pixels that show cars; markings need about half that */

/* The share of @centre along which markings or cars show within @width, in a fine grey mosaic. */
double rw_context_measure_details (RwProbe *detail, const RwLine *centre, double width);
