/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Convolutions, which are nearly all of the network's work.
 *
 * They are matrix products whose left factor has overlapping rows: three neighbouring pixels of a
 * tensor are one row. BLAS cannot take such a matrix without a ninefold copy, so these kernels
 * read it in place. The instruction set is chosen at run time. */
#pragma once

#include <glib.h>

enum {
  RW_CONV_BLOCK = 32, /* output channels come in multiples of this */
  RW_CONV_SLACK = 12, /* pixels that a kernel may touch past the end of a tensor */
};

/* Channels are interleaved, inside a border of zeros one pixel wide. */
typedef struct {
  int width, height, channels;
  float *data;
  gpointer memory;
} RwTensor;

void rw_tensor_init (RwTensor *self, int width, int height, int channels);
void rw_tensor_clear (RwTensor *self);
void rw_tensor_zero_border (RwTensor *self);

static inline float *
rw_tensor_at (const RwTensor *self, int x, int y)
{
  return self->data + ((gssize) (y + 1) * (self->width + 2) + x + 1) * self->channels;
}

/* The floats in @self, with its border. */
static inline gsize
rw_tensor_size (const RwTensor *self)
{
  return (gsize) (self->width + 2) * (self->height + 2) * self->channels;
}

/* Weights are [row][column][input][output], and @side is 1 or 3. Input channels come in
 * multiples of 16. */
typedef struct {
  const char *name;
  /* out = max (floor, bias + weights * in); @bias may be NULL */
  void (*apply) (const RwTensor *in, const float *weights, const float *bias, int side, float floor,
                 RwTensor *out);
  /* Adds the loss's gradient in the weights, given its gradient in the output. */
  void (*gradient) (const RwTensor *in, const RwTensor *out_gradient, int side,
                    float *weight_gradient);
} RwConvKernels;

/* The kernels that this processor can run, fastest first; NULL after the last. */
const RwConvKernels *rw_conv_kernels (int rank);

extern const RwConvKernels rw_conv_plain, rw_conv_avx2, rw_conv_avx512;
