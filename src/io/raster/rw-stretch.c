/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-stretch.h"

#include "grids/rw-colour.h"
#include "grids/rw-filter.h"

#define CLIPPED_SHARE 0.005 /* at each end of the stretch */
#define LEAST_BYTE_RANGE 64 /* flat 8-bit imagery is not stretched into noise */

/* Cloud is smooth, and brighter throughout than the brightest of the ground that has detail. */
#define DETAILED_SHARE 0.25 /* of the blocks */
#define BRIGHTEST_GROUND 0.95
#define CLOUD_RATIO 1.6
#define LEAST_BYTE_CLOUD 235.0      /* 8-bit imagery has no room for that ratio */
#define LEAST_BYTE_CLOUD_SHARE 0.02 /* less may be roofs */
#define LEAST_GROUND_CONTRAST 0.3   /* water alone is no ground to compare with */

/* Red, green and blue rise and fall together. Near infrared does not follow them over plants. */
#define LEAST_CORRELATION 0.45

enum {
  BLOCK = 16,      /* pixels */
  CLOUD_REACH = 2, /* blocks, for its thin edge */
  STRIDE = 7
};

typedef struct {
  guint sample;
  int column, row;
  double darkest, brightest; /* of the mean of the bands */
  double detail;             /* the mean second difference, as a share of the brightness */
  gboolean is_cloud;
} Block;

static double
brightness (const float *pixel)
{
  return ((double) pixel[RW_RED] + pixel[RW_GREEN] + pixel[RW_BLUE]) / 3;
}

/* FALSE if it is mostly no data. */
static gboolean
measure (Block *block, const RwPlane *plane)
{
  double sum = 0, bends = 0;
  int n = 0;

  block->darkest = INFINITY;
  block->brightest = -INFINITY;
  for (int y = block->row * BLOCK; y < (block->row + 1) * BLOCK; y++)
    for (int x = block->column * BLOCK + 1; x < (block->column + 1) * BLOCK - 1; x++) {
      const float *left = rw_plane_at (plane, x - 1, y), *right = rw_plane_at (plane, x + 1, y),
                  *pixel = rw_plane_at (plane, x, y);
      if (left[RW_VALID] == 0 || pixel[RW_VALID] == 0 || right[RW_VALID] == 0)
        continue;
      double value = brightness (pixel);
      block->darkest = fmin (block->darkest, value);
      block->brightest = fmax (block->brightest, value);
      sum += fabs (value);
      bends += fabs (brightness (left) - 2 * value + brightness (right));
      n++;
    }
  block->detail = sum > 0 ? bends / sum : 0;
  return n > BLOCK * BLOCK / 2;
}

static GArray *
measure_blocks (const GPtrArray *samples)
{
  GArray *blocks = g_array_new (FALSE, FALSE, sizeof (Block));

  for (guint s = 0; s < samples->len; s++) {
    const RwPlane *plane = samples->pdata[s];
    for (int row = 0; row < plane->grid.height / BLOCK; row++)
      for (int column = 0; column < plane->grid.width / BLOCK; column++) {
        Block block = { .sample = s, .column = column, .row = row };
        if (measure (&block, plane))
          g_array_append_val (blocks, block);
      }
  }
  return blocks;
}

static int
by_falling_detail (gconstpointer a, gconstpointer b)
{
  double x = ((const Block *) a)->detail, y = ((const Block *) b)->detail;
  return (x < y) - (x > y);
}

/* Returns the brightness of the brightest ground, or NAN if there is no cloud. */
static double
find_cloud (GArray *blocks, gboolean is_bytes)
{
  int n = (int) (DETAILED_SHARE * blocks->len), clouds = 0;
  g_autofree double *values = g_new (double, n + 1);

  if (n == 0)
    return NAN;
  g_array_sort (blocks, by_falling_detail);
  for (int i = 0; i < n; i++)
    values[i] = g_array_index (blocks, Block, i).darkest;
  double darkest = rw_quantile (values, n, 1 - BRIGHTEST_GROUND);
  for (int i = 0; i < n; i++)
    values[i] = g_array_index (blocks, Block, i).brightest;
  double brightest = rw_quantile (values, n, BRIGHTEST_GROUND);
  if (!(brightest > 0 && brightest - darkest > LEAST_GROUND_CONTRAST * brightest))
    return NAN;

  double least = is_bytes ? LEAST_BYTE_CLOUD : CLOUD_RATIO * brightest;
  for (guint i = n; i < blocks->len; i++) {
    Block *block = &g_array_index (blocks, Block, i);
    block->is_cloud = block->darkest > least;
    clouds += block->is_cloud;
  }
  return clouds > (is_bytes ? LEAST_BYTE_CLOUD_SHARE * blocks->len : 0) ? brightest : NAN;
}

static void
leave_out (RwPlane *plane, const Block *block, int reach)
{
  for (int y = MAX (0, (block->row - reach) * BLOCK);
       y < MIN (plane->grid.height, (block->row + reach + 1) * BLOCK); y++)
    for (int x = MAX (0, (block->column - reach) * BLOCK);
         x < MIN (plane->grid.width, (block->column + reach + 1) * BLOCK); x++)
      rw_plane_at (plane, x, y)[RW_VALID] = 0;
}

static void
keep_the_ground (const GPtrArray *samples, gboolean is_bytes)
{
  g_autoptr (GArray) blocks = measure_blocks (samples);
  double ground = find_cloud (blocks, is_bytes);
  gboolean has_detail = blocks->len && g_array_index (blocks, Block, blocks->len / 4).detail > 0;

  for (guint i = 0; i < blocks->len; i++) {
    const Block *block = &g_array_index (blocks, Block, i);
    /* A sample may hold only the edge of a cloud, or fill that was too small to be found. */
    gboolean is_edge = block->brightest > CLOUD_RATIO * ground;
    gboolean is_even = !is_bytes && has_detail && block->darkest == block->brightest;

    if (block->is_cloud && !isnan (ground))
      leave_out (samples->pdata[block->sample], block, CLOUD_REACH);
    else if (is_edge || is_even)
      leave_out (samples->pdata[block->sample], block, 1);
  }
}

static double
correlation (const GArray *a, const GArray *b)
{
  double x = 0, y = 0, xx = 0, yy = 0, xy = 0, n = a->len;

  for (guint i = 0; i < a->len; i++) {
    double p = g_array_index (a, double, i), q = g_array_index (b, double, i);
    x += p;
    y += q;
    xx += p * p;
    yy += q * q;
    xy += p * q;
  }
  return (n * xy - x * y) / sqrt ((n * xx - x * x) * (n * yy - y * y));
}

/* Returns how many of them are not grey. Pure black and white may be fill, and are passed over. */
static int
collect (GArray *const *values, const GPtrArray *samples, float white)
{
  int coloured = 0;

  for (guint s = 0; s < samples->len; s++) {
    const RwPlane *plane = samples->pdata[s];
    for (gsize i = 0; i < rw_grid_cells (&plane->grid); i += STRIDE) {
      const float *p = plane->data + i * RW_COLOUR_CHANNELS;
      gboolean is_grey = p[RW_RED] == p[RW_GREEN] && p[RW_GREEN] == p[RW_BLUE];
      if (p[RW_VALID] == 0 || (is_grey && (p[RW_RED] == 0 || p[RW_RED] == white)))
        continue;
      for (int c = RW_RED; c <= RW_BLUE; c++)
        g_array_append_vals (values[c], &(double){ p[c] }, 1);
      coloured += !is_grey;
    }
  }
  return coloured;
}

RwStretch
rw_stretch_find (const GPtrArray *samples, gboolean is_bytes)
{
  GArray *values[3];
  double low = INFINITY, high = -INFINITY;

  for (int c = RW_RED; c <= RW_BLUE; c++)
    values[c] = g_array_new (FALSE, FALSE, sizeof (double));
  keep_the_ground (samples, is_bytes);

  int coloured = collect (values, samples, is_bytes ? G_MAXUINT8 : G_MAXUINT16);
  int n = (int) values[RW_RED]->len;
  RwStretch self = {
    .is_grey = n > 0 && coloured == 0,
    .is_false_colour = correlation (values[RW_RED], values[RW_GREEN]) < LEAST_CORRELATION ||
                       correlation (values[RW_GREEN], values[RW_BLUE]) < LEAST_CORRELATION,
  };

  for (int c = RW_RED; c <= RW_BLUE; c++) {
    g_autofree double *band = (double *) (gpointer) g_array_free (values[c], FALSE);
    self.low[c] = n ? rw_quantile (band, n, CLIPPED_SHARE) : 0;
    self.high[c] = n ? rw_quantile (band, n, 1 - CLIPPED_SHARE) : 255;
    if (self.high[c] <= self.low[c])
      self.high[c] = self.low[c] + 1;
    low = fmin (low, self.low[c]);
    high = fmax (high, self.high[c]);
  }

  /* 8-bit imagery has been balanced by its maker, so its bands are stretched alike. */
  double lacking = fmax (0, LEAST_BYTE_RANGE - (high - low)) / 2;
  for (int c = RW_RED; is_bytes && c <= RW_BLUE; c++) {
    self.low[c] = low - lacking;
    self.high[c] = high + lacking;
  }
  return self;
}
