/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Compiled once for each instruction set. With the paper's matrices, a tile of results is
 * Aᵀ [Σ (G w Gᵀ) ⊙ (Bᵀ d B)] A, and the sum over input channels is a matrix product at each of the
 * 36 points. The gradient in w follows by transposing each step. */
#include "rw-simd.h"
#include "rw-winograd.h"

#include <string.h>

#define INLINE G_ALWAYS_INLINE static inline

enum {
  POINTS = RW_WINOGRAD_POINTS,
  TILES = RW_WINOGRAD_TILES,
  PAD = 16, /* between the points' matrices, which would otherwise share their cache sets */
  BLOCK = 2 * LANES,
};

static const float ZEROS[RW_WINOGRAD_MOST_CHANNELS];

/* Bᵀ, from six values to six. Each of these reads every @s-th vector, and writes every @t-th. */
INLINE void
transform_input (const Vector *d, int s, Vector *r, gssize t)
{
  Vector a = d[4 * s] - 4.0F * d[2 * s], b = d[3 * s] - 4.0F * d[s], c = d[4 * s] - d[2 * s],
         e = d[3 * s] - d[s];

  r[0] = 4.0F * d[0] - d[2 * s] + a;
  r[t] = a + b;
  r[2 * t] = a - b;
  r[3 * t] = c + 2.0F * e;
  r[4 * t] = c - 2.0F * e;
  r[5 * t] = d[5 * s] - d[3 * s] - 4.0F * e;
}

/* Aᵀ, from six to four. */
INLINE void
transform_output (const Vector *m, gssize s, Vector *r, int t)
{
  Vector a = m[s] + m[2 * s], b = m[s] - m[2 * s], c = m[3 * s] + m[4 * s], e = m[3 * s] - m[4 * s];

  r[0] = m[0] + a + c;
  r[t] = b + 2.0F * e;
  r[2 * t] = a + 4.0F * c;
  r[3 * t] = b + 8.0F * e + m[5 * s];
}

/* A, from four to six. */
INLINE void
transform_output_back (const Vector *y, int s, Vector *r, gssize t)
{
  Vector a = y[0] + y[2 * s], b = y[s] + y[3 * s], c = y[0] + 4.0F * y[2 * s],
         e = y[s] + 4.0F * y[3 * s];

  r[0] = y[0];
  r[t] = a + b;
  r[2 * t] = a - b;
  r[3 * t] = c + 2.0F * e;
  r[4 * t] = c - 2.0F * e;
  r[5 * t] = y[3 * s];
}

/* G, from three to six. */
INLINE void
transform_filter (const Vector *w, gssize s, Vector *r, gssize t)
{
  Vector a = (w[0] + w[2 * s]) * (-1.0F / 6), b = w[s] * (-1.0F / 6),
         c = w[0] * (1.0F / 24) + w[2 * s] * (1.0F / 6), e = w[s] * (1.0F / 12);

  r[0] = w[0] * 0.25F;
  r[t] = a + b;
  r[2 * t] = a - b;
  r[3 * t] = c + e;
  r[4 * t] = c - e;
  r[5 * t] = w[2 * s];
}

/* Gᵀ, from six to three. */
INLINE void
transform_filter_back (const Vector *u, gssize s, Vector *r, int t)
{
  Vector a = u[s] + u[2 * s], c = u[3 * s] + u[4 * s];

  r[0] = u[0] * 0.25F - a * (1.0F / 6) + c * (1.0F / 24);
  r[t] = (u[2 * s] - u[s]) * (1.0F / 6) + (u[3 * s] - u[4 * s]) * (1.0F / 12);
  r[2 * t] = (c - a) * (1.0F / 6) + u[5 * s];
}

/* The result is [point][block of outputs][input][output in the block]. */
static void
prepare (const float *weights, int inputs, int outputs, float *prepared)
{
  gssize pair = (gssize) inputs * outputs / LANES;

  for (int block = 0; block < outputs; block += BLOCK)
    for (int i = 0; i < inputs; i++)
      for (int o = 0; o < BLOCK; o += LANES) {
        const Vector *w = (const Vector *) (weights + i * outputs + block + o);
        Vector half[18], *u = (Vector *) (prepared + block * inputs + i * BLOCK + o);

        UNROLL for (int k = 0; k < 3; k++) transform_filter (w + k * pair, 3 * pair, half + k, 3);
        UNROLL for (int k = 0; k < 6; k++)
            transform_filter (half + 3 * k, 1, u + 6 * k * pair, pair);
      }
}

static int
tiles_across (const RwTensor *tensor)
{
  return (tensor->width + 3) / 4;
}

static int
count_tiles (const RwTensor *tensor)
{
  return tiles_across (tensor) * ((tensor->height + 3) / 4);
}

/* The floats from one point's matrix of tiles to the next. */
static gssize
point_stride (const RwTensor *tensor)
{
  return (gssize) TILES * tensor->channels + PAD;
}

/* The @side × @side pixels of @tile, which start @before its corner; zeros beyond the tensor. */
INLINE void
find_pixels (const RwTensor *tensor, int tile, int before, int side, const float **pixels)
{
  int x0 = 4 * (tile % tiles_across (tensor)) - before,
      y0 = 4 * (tile / tiles_across (tensor)) - before;

  UNROLL for (int y = 0; y < side; y++) UNROLL for (int x = 0; x < side; x++)
  {
    gboolean inside = x0 + x < tensor->width && y0 + y < tensor->height;
    pixels[y * side + x] = inside ? rw_tensor_at (tensor, x0 + x, y0 + y) : ZEROS;
  }
}

static void
gather_inputs (const RwTensor *in, int first, int n, float *points)
{
  gssize stride = point_stride (in) / LANES;

  for (int tile = 0; tile < n; tile++) {
    const float *pixels[36];

    find_pixels (in, first + tile, 1, 6, pixels);
    for (int c = 0; c < in->channels; c += LANES) {
      Vector half[36], row[6], *v = (Vector *) (points + tile * in->channels + c);

      UNROLL for (int y = 0; y < 6; y++)
      {
        UNROLL for (int x = 0; x < 6; x++) row[x] = *(const Vector *) (pixels[6 * y + x] + c);
        transform_input (row, 1, half + 6 * y, 1);
      }
      UNROLL for (int x = 0; x < 6; x++) transform_input (half + x, 6, v + x * stride, 6 * stride);
    }
  }
}

static void
gather_gradients (const RwTensor *gradient, int first, int n, float *points)
{
  gssize stride = point_stride (gradient) / LANES;

  for (int tile = 0; tile < n; tile++) {
    const float *pixels[16];

    find_pixels (gradient, first + tile, 0, 4, pixels);
    for (int c = 0; c < gradient->channels; c += LANES) {
      Vector half[24], row[4], *v = (Vector *) (points + tile * gradient->channels + c);

      UNROLL for (int y = 0; y < 4; y++)
      {
        UNROLL for (int x = 0; x < 4; x++) row[x] = *(const Vector *) (pixels[4 * y + x] + c);
        transform_output_back (row, 1, half + 6 * y, 1);
      }
      UNROLL for (int x = 0; x < 6; x++)
          transform_output_back (half + x, 6, v + x * stride, 6 * stride);
    }
  }
}

static void
scatter_outputs (const float *points, int first, int n, const float *bias, float floor,
                 RwTensor *out)
{
  gssize stride = point_stride (out) / LANES;

  for (int tile = 0; tile < n; tile++) {
    const float *pixels[16];

    find_pixels (out, first + tile, 0, 4, pixels);
    for (int c = 0; c < out->channels; c += LANES) {
      const Vector *m = (const Vector *) (points + tile * out->channels + c);
      Vector half[24], row[4], offset = *(const Vector *) ((bias ? bias : ZEROS) + c);

      UNROLL for (int x = 0; x < 6; x++) transform_output (m + x * stride, 6 * stride, half + x, 6);
      UNROLL for (int y = 0; y < 4; y++)
      {
        transform_output (half + 6 * y, 1, row, 1);
        UNROLL for (int x = 0; x < 4; x++)
        {
          if (pixels[4 * y + x] != ZEROS)
            *(Vector *) (pixels[4 * y + x] + c) = at_least (row[x] + offset, floor);
        }
      }
    }
  }
}

/* One block of outputs for @rows tiles. */
INLINE void
multiply_rows (int rows, const float *x, int inputs, const float *w, float *result, int outputs)
{
  Vector sum[PIXELS][2] = { { { 0 } } };

  _Pragma ("GCC unroll 2") for (int k = 0; k < inputs; k++, w += BLOCK)
  {
    Vector w0 = *(const Vector *) w, w1 = *(const Vector *) (w + LANES);

    __builtin_prefetch (w + 32 * BLOCK);
    UNROLL for (int p = 0; p < rows; p++)
    {
      sum[p][0] += w0 * x[p * inputs + k];
      sum[p][1] += w1 * x[p * inputs + k];
    }
  }
  UNROLL for (int p = 0; p < rows; p++)
  {
    *(Vector *) (result + p * outputs) = sum[p][0];
    *(Vector *) (result + p * outputs + LANES) = sum[p][1];
  }
}

/* Rows past @n hold leftovers of earlier tiles, and their results are never read. */
INLINE void
multiply_for (int inputs, const float *x, int n, const float *w, float *result, int outputs)
{
  for (int o = 0; o < outputs; o += BLOCK, w += inputs * BLOCK)
    for (int tile = 0; tile < n; tile += PIXELS)
      if (n - tile > PIXELS / 2)
        multiply_rows (PIXELS, x + tile * inputs, inputs, w, result + tile * outputs + o, outputs);
      else
        multiply_rows (PIXELS / 2, x + tile * inputs, inputs, w, result + tile * outputs + o,
                       outputs);
}

/* A constant stride frees the registers that would hold each tile's address. */
static void
multiply (const float *x, int n, int inputs, const float *w, float *result, int outputs)
{
  if (inputs == 32)
    multiply_for (32, x, n, w, result, outputs);
  else if (inputs == 64)
    multiply_for (64, x, n, w, result, outputs);
  else if (inputs == 96)
    multiply_for (96, x, n, w, result, outputs);
  else
    multiply_for (RW_WINOGRAD_MOST_CHANNELS, x, n, w, result, outputs);
}

static void
apply (const RwTensor *in, const float *prepared, const float *bias, float floor, RwTensor *out,
       float *scratch)
{
  float *before = scratch, *after = before + POINTS * point_stride (in);
  int tiles = count_tiles (in);

  for (int first = 0; first < tiles; first += TILES) {
    int n = MIN (TILES, tiles - first);

    gather_inputs (in, first, n, before);
    for (gssize point = 0; point < POINTS; point++)
      multiply (before + point * point_stride (in), n, in->channels,
                prepared + point * in->channels * out->channels, after + point * point_stride (out),
                out->channels);
    scatter_outputs (after, first, n, bias, floor, out);
  }
}

/* result = xᵀ g over @n tiles, or with @adds, result += that. */
static void
accumulate (const float *x, int inputs, const float *g, int outputs, int n, gboolean adds,
            float *result)
{
  for (int i = 0; i < inputs; i += INPUTS)
    for (int o = 0; o < outputs; o += BLOCK) {
      Vector sum[INPUTS][2] = { { { 0 } } };
      float *corner = result + i * outputs + o;

      _Pragma ("GCC unroll 2") for (int tile = 0; tile < n; tile++)
      {
        const Vector *row = (const Vector *) (g + tile * outputs + o);
        Vector g0 = row[0], g1 = row[1];
        UNROLL for (int k = 0; k < INPUTS; k++)
        {
          sum[k][0] += g0 * x[tile * inputs + i + k];
          sum[k][1] += g1 * x[tile * inputs + i + k];
        }
      }
      UNROLL for (int k = 0; k < INPUTS; k++)
      {
        Vector *row = (Vector *) (corner + k * outputs);
        if (adds) {
          sum[k][0] += row[0];
          sum[k][1] += row[1];
        }
        row[0] = sum[k][0];
        row[1] = sum[k][1];
      }
    }
}

static void
gradient (const RwTensor *in, const RwTensor *out_gradient, float *weight_gradient, float *scratch)
{
  float *x = scratch, *g = x + POINTS * point_stride (in),
        *sums = g + POINTS * point_stride (out_gradient);
  gssize pairs = (gssize) in->channels * out_gradient->channels, stride = (pairs + PAD) / LANES;
  int tiles = count_tiles (in);

  for (int first = 0; first < tiles; first += TILES) {
    int n = MIN (TILES, tiles - first);

    gather_inputs (in, first, n, x);
    gather_gradients (out_gradient, first, n, g);
    for (gssize point = 0; point < POINTS; point++)
      accumulate (x + point * point_stride (in), in->channels,
                  g + point * point_stride (out_gradient), out_gradient->channels, n, first > 0,
                  sums + point * stride * LANES);
  }
  for (gssize pair = 0; pair < pairs; pair += LANES) {
    const Vector *u = (const Vector *) (sums + pair);
    Vector half[18], w[9];

    UNROLL for (int k = 0; k < 6; k++)
        transform_filter_back (u + k * stride, 6 * stride, half + k, 6);
    UNROLL for (int k = 0; k < 3; k++) transform_filter_back (half + 6 * k, 1, w + 3 * k, 1);
    UNROLL for (int k = 0; k < 9; k++) * (Vector *) (weight_gradient + k * pairs + pair) += w[k];
  }
}

const RwWinogradKernels SIMD_SYMBOL (rw_winograd) = { prepare, apply, gradient };
