/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a snake expects to see across a road: the template PM of Gruen and Li. It is the snake's
 * image model: one channel of a mosaic, and the road's look in it. */
#pragma once

#include "grids/rw-mosaic.h"

#define RW_TEMPLATE_STEP_M 0.5

enum {
  RW_TEMPLATE_SAMPLES = 36
};

typedef struct {
  int channel, valid_channel;
  double width;    /* metres */
  double softness; /* σ of its edges, metres */
  double contrast; /* the range of its levels; the snake adapts it along the way */
  /* From the axis outwards, in units of that contrast. Without it, the road is a plain ribbon. */
  gboolean has_profile;
  double profile[RW_TEMPLATE_SAMPLES];
  double offset;   /* metres to the left of the curve at which the road was found */
  double noise;    /* what a misfit of one sample is expected to be, as a share of the contrast */
  double coarsest; /* σ of the first blur, metres, which sets the pull-in range */
  /* The change of grey along the road, over two metres, that halves a station's weight (section
   * 4). It is 0 for evidence, which is even along a road and nothing elsewhere. */
  double uneven;
} RwTemplate;

/* The level at @offset metres from the axis, blurred by @blur, in units of the contrast. */
double rw_template_shape (const RwTemplate *self, double offset, double blur);

/* The road's own median profile along @curve, made symmetric. The axis may lie up to 4 m to one
 * side. The contrast is 0 if no road shows, and the image then has no say. */
RwTemplate rw_template_from_grey (RwProbe *grey, const RwLine *curve);
RwTemplate rw_template_for_evidence (void);
