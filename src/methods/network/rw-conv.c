/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-conv.h"

#include "rw-winograd.h"

#include <string.h>

enum {
  CACHE_LINE = 64
};

void
rw_tensor_init (RwTensor *self, int width, int height, int channels)
{
  *self = (RwTensor){ .width = width, .height = height, .channels = channels };
  self->memory = g_malloc0 (
      (rw_tensor_size (self) + (gsize) RW_CONV_SLACK * channels) * sizeof (float) + CACHE_LINE);
  self->data =
      (float *) self->memory + (CACHE_LINE - (guintptr) self->memory % CACHE_LINE) / sizeof (float);
}

void
rw_tensor_clear (RwTensor *self)
{
  g_clear_pointer (&self->memory, g_free);
  self->data = NULL;
}

void
rw_tensor_zero_border (RwTensor *self)
{
  gsize pixel = self->channels * sizeof (float);

  memset (self->data, 0, (self->width + 3) * pixel);
  for (int y = 0; y < self->height; y++)
    memset (rw_tensor_at (self, self->width, y), 0, 2 * pixel);
  memset (rw_tensor_at (self, -1, self->height), 0, (self->width + 2 + RW_CONV_SLACK) * pixel);
}

const RwConvKernels *
rw_conv_kernels (int rank)
{
#ifdef __x86_64__
  if (__builtin_cpu_supports ("avx512f") && rank-- == 0)
    return &rw_conv_avx512;
  if (__builtin_cpu_supports ("avx2") && __builtin_cpu_supports ("fma") && rank-- == 0)
    return &rw_conv_avx2;
#endif
  return rank == 0 ? &rw_conv_plain : NULL;
}

const RwWinogradKernels *
rw_winograd_kernels (int rank)
{
  const RwConvKernels *direct = rw_conv_kernels (rank);

#ifdef __x86_64__
  if (direct == &rw_conv_avx512)
    return &rw_winograd_avx512;
  if (direct == &rw_conv_avx2)
    return &rw_winograd_avx2;
#endif
  return direct ? &rw_winograd_plain : NULL;
}
