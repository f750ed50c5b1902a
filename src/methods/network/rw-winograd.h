/* SPDX-License-Identifier: GPL-3.0-or-later */
/* 3 × 3 convolutions by Winograd's F(4 × 4, 3 × 3) (Lavin and Gray 2016), forwards and backwards.
 * A tile of 4 × 4 results takes 36 products for each pair of channels, where rw-conv.h takes 144.
 * Channels come in multiples of RW_CONV_BLOCK. Any thread may call these. */
#pragma once

#include "rw-conv.h"

enum {
  RW_WINOGRAD_POINTS = 36, /* a prepared filter has this many numbers, in place of 9 */
  RW_WINOGRAD_MOST_CHANNELS = 128,
  RW_WINOGRAD_TILES = 24, /* transformed at a time, so that they stay in the second-level cache */
  /* The floats of scratch memory that a call needs, aligned to a cache line. */
  RW_WINOGRAD_SCRATCH =
      RW_WINOGRAD_POINTS * (2 * (RW_WINOGRAD_TILES * RW_WINOGRAD_MOST_CHANNELS + 16) +
                            RW_WINOGRAD_MOST_CHANNELS * RW_WINOGRAD_MOST_CHANNELS + 16),
};

typedef struct {
  /* Transforms @weights, laid out as in rw-conv.h, for this set's `apply`. */
  void (*prepare) (const float *weights, int inputs, int outputs, float *prepared);
  /* out = max (floor, bias + weights * in); @bias may be NULL. The border of @out is left alone. */
  void (*apply) (const RwTensor *in, const float *prepared, const float *bias, float floor,
                 RwTensor *out, float *scratch);
  /* Adds the loss's gradient in the plain weights, given its gradient in the output. */
  void (*gradient) (const RwTensor *in, const RwTensor *out_gradient, float *weight_gradient,
                    float *scratch);
} RwWinogradKernels;

/* The set for the same instructions as rw_conv_kernels (@rank); NULL after the last. */
const RwWinogradKernels *rw_winograd_kernels (int rank);

extern const RwWinogradKernels rw_winograd_plain, rw_winograd_avx2, rw_winograd_avx512;
