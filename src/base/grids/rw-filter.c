/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-filter.h"

#include <stdlib.h>

enum {
  MOST_PARTITIONS = 64
};

static RwPlane *
convolve (const RwPlane *self, const float *kernel, int radius)
{
  int width = self->grid.width, height = self->grid.height, channels = self->channels;
  int run = width * channels;
  RwPlane *result = rw_plane_new (self->grid, channels);
  g_autofree float *padded = g_new0 (float, (gsize) (width + 2 * radius) * channels);
  float *row = padded + radius * channels;

  for (int y = 0; y < height; y++) {
    float *out = rw_plane_at (result, 0, y);
    for (int i = 0; i < run; i++)
      row[i] = 0;
    for (int k = -radius; k <= radius; k++) {
      const float *in = rw_plane_at (self, 0, CLAMP (y + k, 0, height - 1));
      for (int i = 0; i < run; i++)
        row[i] += kernel[k + radius] * in[i];
    }
    for (int i = 0; i < radius * channels; i++) {
      padded[i] = row[i % channels];
      row[run + i] = row[run - channels + i % channels];
    }
    for (int k = 0; k <= 2 * radius; k++)
      for (int i = 0; i < run; i++)
        out[i] += kernel[k] * padded[i + k * channels];
  }
  return result;
}

RwPlane *
rw_plane_blur (const RwPlane *self, double sigma, int radius)
{
  g_autofree float *kernel = g_new0 (float, 2 * radius + 1);
  double total = 0;

  for (int k = -radius; k <= radius; k++)
    total += exp (-0.5 * rw_square (k / sigma));
  for (int k = -radius; k <= radius; k++)
    kernel[k + radius] = (float) (exp (-0.5 * rw_square (k / sigma)) / total);
  return convolve (self, kernel, radius);
}

RwPlane *
rw_plane_variance (const RwPlane *self, int radius)
{
  gsize cells = rw_grid_cells (&self->grid);
  g_autoptr (RwPlane) moments = rw_plane_new (self->grid, 2);
  RwPlane *result = rw_plane_new (self->grid, 1);

  for (gsize i = 0; i < cells; i++) {
    moments->data[2 * i] = self->data[i];
    moments->data[2 * i + 1] = self->data[i] * self->data[i];
  }
  g_autoptr (RwPlane) means = rw_plane_blur (moments, INFINITY, radius);
  for (gsize i = 0; i < cells; i++)
    result->data[i] = fmaxf (0, means->data[2 * i + 1] - means->data[2 * i] * means->data[2 * i]);
  return result;
}

static int
compare_doubles (const void *a, const void *b)
{
  double x = *(const double *) a, y = *(const double *) b;
  return (x > y) - (x < y);
}

void
rw_sort_values (double *values, int n)
{
  qsort (values, n, sizeof *values, compare_doubles);
}

/* Hoare's selection: puts the value of @rank in its place, with none greater before it and none
 * less after it. */
static void
select_rank (double *values, int n, int rank)
{
  for (int low = 0, high = n - 1, round = 0; low < high; round++) {
    if (round == MOST_PARTITIONS) { /* the pivots have been unlucky */
      rw_sort_values (values + low, high - low + 1);
      return;
    }

    double pivot = values[low + (high - low) / 2];
    int i = low, j = high;
    while (i <= j) {
      while (values[i] < pivot)
        i++;
      while (pivot < values[j])
        j--;
      if (i <= j) {
        double first = values[i];
        values[i++] = values[j];
        values[j--] = first;
      }
    }
    low = j < rank ? i : low;
    high = rank < i ? j : high;
  }
}

double
rw_quantile (double *values, int n, double share)
{
  if (n == 0)
    return NAN;

  double position = share * (n - 1);
  int low = (int) position;
  select_rank (values, n, low);

  double next = values[MIN (low + 1, n - 1)];
  for (int i = low + 2; i < n; i++)
    next = MIN (next, values[i]);
  return values[low] + (position - low) * (next - values[low]);
}

double
rw_correlation (const double *a, const double *b, int n)
{
  double sa = 0, sb = 0, saa = 0, sbb = 0, sab = 0;

  for (int i = 0; i < n; i++) {
    sa += a[i];
    sb += b[i];
    saa += a[i] * a[i];
    sbb += b[i] * b[i];
    sab += a[i] * b[i];
  }
  double va = saa - sa * sa / n, vb = sbb - sb * sb / n;
  return va > 1e-12 && vb > 1e-12 ? (sab - sa * sb / n) / sqrt (va * vb) : 0;
}

double
rw_peak_offset (double before, double at, double after)
{
  double bend = before - 2 * at + after;
  double offset = bend < 0 ? 0.5 * (before - after) / bend : 0;
  return CLAMP (offset, -0.5, 0.5);
}
