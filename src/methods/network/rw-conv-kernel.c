/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Compiled once for each instruction set. A kernel keeps a tile of sums, two vectors wide, in
 * registers, and walks the tensor as one run of pixels, border included. */
#include "rw-conv.h"
#include "rw-simd.h"

enum {
  CHUNK = 128
}; /* pixels whose gradient stays in the first-level cache */

static gssize
run_length (const RwTensor *tensor)
{
  return (gssize) tensor->height * (tensor->width + 2) - 2;
}

G_ALWAYS_INLINE static inline void
apply_for (int channels, const RwTensor *in, const float *weights, const float *bias, int side,
           float floor, RwTensor *out)
{
  const float *first = rw_tensor_at (in, -side / 2, -side / 2);
  float *result = rw_tensor_at (out, 0, 0);
  gssize pitch = in->width + 2, outputs = out->channels, run = run_length (in);

  for (gssize pixel = 0; pixel < run; pixel += PIXELS)
    for (int o = 0; o < outputs; o += 2 * LANES) {
      Vector sum[PIXELS][2];
      const float *w = weights + o;

      UNROLL for (int p = 0; p < PIXELS; p++)
      {
        sum[p][0] = bias ? *(const Vector *) (bias + o) : (Vector){ 0 };
        sum[p][1] = bias ? *(const Vector *) (bias + o + LANES) : (Vector){ 0 };
      }
      for (int row = 0; row < side; row++) {
        const float *x = first + (pixel + row * pitch) * channels;
        for (int k = 0; k < side * channels; k++, x++, w += outputs) {
          Vector w0 = *(const Vector *) w, w1 = *(const Vector *) (w + LANES);
          UNROLL for (int p = 0; p < PIXELS; p++)
          {
            sum[p][0] += w0 * x[p * channels];
            sum[p][1] += w1 * x[p * channels];
          }
        }
      }
      UNROLL for (int p = 0; p < PIXELS; p++)
      {
        *(Vector *) (result + (pixel + p) * outputs + o) = at_least (sum[p][0], floor);
        *(Vector *) (result + (pixel + p) * outputs + o + LANES) = at_least (sum[p][1], floor);
      }
    }
}

static void
apply (const RwTensor *in, const float *weights, const float *bias, int side, float floor,
       RwTensor *out)
{
  /* A constant stride frees the registers that would hold each pixel's address. */
  switch (in->channels) {
  case 16:
    apply_for (16, in, weights, bias, side, floor, out);
    break;
  case 32:
    apply_for (32, in, weights, bias, side, floor, out);
    break;
  case 64:
    apply_for (64, in, weights, bias, side, floor, out);
    break;
  case 96:
    apply_for (96, in, weights, bias, side, floor, out);
    break;
  case 128:
    apply_for (128, in, weights, bias, side, floor, out);
    break;
  default:
    apply_for (in->channels, in, weights, bias, side, floor, out);
  }
  rw_tensor_zero_border (out);
}

static inline void
gradient_tile (const float *x, gssize channels, const float *g, gssize outputs, gssize pixels,
               float *result)
{
  Vector sum[INPUTS][2] = { { { 0 } } };

  for (gssize p = 0; p < pixels; p++, x += channels, g += outputs) {
    Vector g0 = *(const Vector *) g, g1 = *(const Vector *) (g + LANES);
    UNROLL for (int k = 0; k < INPUTS; k++)
    {
      sum[k][0] += g0 * x[k];
      sum[k][1] += g1 * x[k];
    }
  }
  UNROLL for (int k = 0; k < INPUTS; k++)
  {
    *(Vector *) (result + k * outputs) += sum[k][0];
    *(Vector *) (result + k * outputs + LANES) += sum[k][1];
  }
}

static void
gradient (const RwTensor *in, const RwTensor *out_gradient, int side, float *weight_gradient)
{
  const float *x = rw_tensor_at (in, -side / 2, -side / 2), *g = rw_tensor_at (out_gradient, 0, 0);
  gssize pitch = in->width + 2, channels = in->channels, outputs = out_gradient->channels,
         run = run_length (in);

  for (gssize pixel = 0; pixel < run; pixel += CHUNK)
    for (int o = 0; o < outputs; o += 2 * LANES)
      for (gssize row = 0; row < side; row++)
        for (int k = 0; k < side * channels; k += INPUTS)
          gradient_tile (x + (pixel + row * pitch) * channels + k, channels,
                         g + pixel * outputs + o, outputs, MIN (CHUNK, run - pixel),
                         weight_gradient + (row * side * channels + k) * outputs + o);
}

const RwConvKernels SIMD_SYMBOL (rw_conv) = { SIMD_NAME, apply, gradient };
