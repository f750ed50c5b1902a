/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a snake expects to see across a road: the template PM of Gruen and Li, a ribbon with soft
 * edges. It is the snake's image model: one channel of a mosaic, and the road's look in it. */
#pragma once

#include "grids/rw-mosaic.h"

typedef struct {
  int channel, valid_channel;
  double width;    /* metres */
  double softness; /* σ of its edges, metres */
  double contrast; /* road minus surroundings; the snake adapts it along the way */
  double noise;    /* what a misfit of one sample is expected to be, as a share of the contrast */
  double coarsest; /* σ of the first blur, metres, which sets the pull-in range */
} RwTemplate;

/* From 0 beside the road to about 1 on it, at @offset metres from the axis, blurred by @blur. */
double rw_template_shape (const RwTemplate *self, double offset, double blur);

/* Takes the width and contrast from the grey image at the seeds, which lie near @initial. */
RwTemplate rw_template_from_grey (RwProbe *grey, const RwLine *seeds, const RwLine *initial);
RwTemplate rw_template_for_evidence (void);
