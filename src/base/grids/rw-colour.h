/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the channels of imagery hold, once `io` has read it. All run from 0 to 1, and all are 0
 * where there is no data. Grey imagery has three equal colours. */
#pragma once

enum {
  RW_RED,
  RW_GREEN,
  RW_BLUE,
  RW_VALID,
  RW_COLOUR_CHANNELS
};

/* The channels of a grey plane or mosaic: luma, luma smoothed for profiles, and validity. */
enum {
  RW_GREY,
  RW_GREY_SMOOTH,
  RW_GREY_VALID,
  RW_GREY_CHANNELS
};

static inline float
rw_luma (const float *colour)
{
  return 0.299F * colour[RW_RED] + 0.587F * colour[RW_GREEN] + 0.114F * colour[RW_BLUE];
}

/* A pixel as one vector. A plane's floats may be used as these. */
typedef float RwPixel
    __attribute__ ((vector_size (RW_COLOUR_CHANNELS * sizeof (float)), aligned (4), may_alias));

/* To between 0 and 1. */
static inline RwPixel
rw_pixel_clamp (RwPixel value)
{
  __auto_type is_over = value > 1;
  typedef __typeof__ (is_over) Bits;

  return (RwPixel) (((Bits) value & (value > 0) & ~is_over) |
                    ((Bits) (RwPixel){ 1, 1, 1, 1 } & is_over));
}
