/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-flow.h"

#include "numerics/rw-blas.h"
#include "rw-change.h"
#include "rw-parallel.h"

/* Section 4.2 gives 30 and 3 pixels, where the blur is 3 pixels. Here the blur is about a cell. */
#define ALONG_CELLS 15.0
#define ACROSS_CELLS 1.5
#define FASTEST_CELLS 8.0 /* a flow beyond this is a change of brightness, not a motion */
#define BINS_A_DECADE 10.0
#define FEWEST_SEEN 16.0F /* pairs; a shorter glimpse is not scaled up any further */

enum {
  XX,
  XY,
  XT,
  YY,
  YT,
  TT,
  COUNT, /* of the pairs in which the cell changed */
  SEEN,  /* and in which it was in view */
  SUMS
};

enum {
  BAND_ROWS = 16,
  SMOOTHING_REACH = 5,
  BINS = 100
};

struct RwTensorField {
  const RwPanorama *panorama;
  RwPlane *sums;
};

RwTensorField *
rw_tensor_field_new (const RwPanorama *panorama)
{
  RwTensorField *self = g_new (RwTensorField, 1);
  *self = (RwTensorField){ panorama, rw_plane_new (rw_panorama_get_grid (panorama), SUMS) };
  return self;
}

void
rw_tensor_field_free (RwTensorField *self)
{
  rw_plane_unref (self->sums);
  g_free (self);
}

/* All planes have one grid. */
typedef struct {
  RwPlane *sums;
  RwCellRange range; /* of that grid, in the sums */
  RwPlane *steepness;
  RwPlane **before, **after;
  RwGate *gates;
  int n;
} Pairs;

static float
sobel (const float *cell, int along, int across)
{
  return (2 * (cell[along] - cell[-along]) + cell[along + across] - cell[across - along] +
          cell[along - across] - cell[-along - across]) /
         8;
}

static void
cut_to (RwPlane **plane, const RwGrid *grid)
{
  const RwGrid *own = &(*plane)->grid;

  *plane = own->left == grid->left && own->top == grid->top && own->width == grid->width &&
                   own->height == grid->height
               ? rw_plane_ref (*plane)
               : rw_plane_cut (*plane, *grid, NAN);
}

static void
prepare_pair (int index, gpointer data)
{
  const Pairs *pairs = data;

  cut_to (&pairs->before[index], &pairs->steepness->grid);
  cut_to (&pairs->after[index], &pairs->steepness->grid);
  pairs->gates[index] =
      rw_change_gate (pairs->before[index], pairs->after[index], pairs->steepness);
}

/* Section 4.1. The gradient is the mean of both frames', which centres it in time on I_t. */
static void
add_band (int band, gpointer data)
{
  const Pairs *pairs = data;
  const RwGrid *grid = &pairs->steepness->grid;
  int width = grid->width, end = MIN ((band + 1) * BAND_ROWS, grid->height - 1);

  for (int k = 0; k < pairs->n; k++)
    for (int y = MAX (1, band * BAND_ROWS); y < end; y++) {
      const float *a = rw_plane_at (pairs->before[k], 0, y),
                  *b = rw_plane_at (pairs->after[k], 0, y),
                  *steepness = rw_plane_at (pairs->steepness, 0, y);
      float *sums = rw_plane_at (pairs->sums, pairs->range.x0, pairs->range.y0 + y);
      RwGate gate = pairs->gates[k];

      for (int x = 1; x < width - 1; x++) {
        float t = b[x] - a[x];
        sums[x * SUMS + SEEN] += (float) !isnan (t + steepness[x]);
        if (!(fabsf (t) > gate.floor + gate.slope * steepness[x]))
          continue;
        float dx = (sobel (a + x, 1, width) + sobel (b + x, 1, width)) / 2,
              dy = (sobel (a + x, -width, 1) + sobel (b + x, -width, 1)) / 2;
        const float terms[SEEN] = { dx * dx, dx * dy, dx * t, dy * dy, dy * t, t * t, 1 };
        for (int c = 0; c < SEEN && !isnan (dx + dy); c++)
          sums[x * SUMS + c] += terms[c];
      }
    }
}

void
rw_tensor_field_add (RwTensorField *self, RwPlane *const *before, RwPlane *const *after, int n)
{
  RwBox box = RW_BOX_EMPTY;

  for (int k = 0; k < n; k++)
    box = rw_box_union (box, rw_grid_bounds (&after[k]->grid));
  if (n < 1)
    return;
  rw_plane_extend (&self->sums, box, 0);

  g_autoptr (RwPlane) still =
      rw_panorama_cut (self->panorama, rw_grid_covering (box, self->sums->grid.step));
  g_autoptr (RwPlane) steepness = rw_change_steepness (still);
  g_autofree RwPlane **firsts = g_memdup2 (before, n * sizeof (RwPlane *));
  g_autofree RwPlane **seconds = g_memdup2 (after, n * sizeof (RwPlane *));
  g_autofree RwGate *gates = g_new (RwGate, n);
  Pairs pairs = { .sums = self->sums,
                  .range = rw_grid_range (&self->sums->grid, box),
                  .steepness = steepness,
                  .before = firsts,
                  .after = seconds,
                  .gates = gates,
                  .n = n };

  rw_parallel_for (n, prepare_pair, &pairs);
  rw_parallel_for ((still->grid.height + BAND_ROWS - 1) / BAND_ROWS, add_band, &pairs);
  for (int k = 0; k < n; k++) {
    rw_plane_unref (firsts[k]);
    rw_plane_unref (seconds[k]);
  }
}

/* Section 3.1, and the score of section 4.2, which is s · c · ΣI_t². */
static void
interpret (const float *sums, float *flow)
{
  double vectors[9] = { sums[XX], sums[XY], sums[XT], sums[XY], sums[YY],
                        sums[YT], sums[XT], sums[YT], sums[TT] },
         e[3];

  flow[RW_FLOW_COUNT] = sums[COUNT];
  if (!rw_blas_eigen (3, vectors, e) || e[1] <= 1e-6 * e[2] ||
      hypot (vectors[0], vectors[1]) >= FASTEST_CELLS * fabs (vectors[2]))
    return;
  flow[RW_FLOW_X] = (float) (vectors[0] / vectors[2]);
  flow[RW_FLOW_Y] = (float) (vectors[1] / vectors[2]);
  flow[RW_FLOW_CONSISTENCY] = (float) (1 - fmax (e[0], 0) / e[1]);
  flow[RW_FLOW_SPECIFICITY] = (float) (e[1] / e[2]);
  flow[RW_FLOW_SCORE] = flow[RW_FLOW_SPECIFICITY] * flow[RW_FLOW_CONSISTENCY] * sums[TT];
}

typedef struct {
  const RwPlane *sums;
  const RwPlane *guide; /* the flow to smooth along, or NULL */
  RwPlane *flow;
} Reading;

/* Motion-oriented smoothing (section 4.2), as a mean. A cell without a flow takes a round one. */
static void
smooth_sums (const Reading *reading, int x, int y, float *sums)
{
  const float *guide = rw_plane_at (reading->guide, x, y);
  const RwGrid *grid = &reading->sums->grid;
  RwPoint way = rw_towards (rw_point (0, 0), rw_point (guide[RW_FLOW_X], -guide[RW_FLOW_Y]));
  double along = guide[RW_FLOW_SCORE] > 0 ? ALONG_CELLS : ACROSS_CELLS;
  float total = 0;

  for (int j = MAX (-SMOOTHING_REACH, -y); j <= MIN (SMOOTHING_REACH, grid->height - 1 - y); j++)
    for (int i = MAX (-SMOOTHING_REACH, -x); i <= MIN (SMOOTHING_REACH, grid->width - 1 - x); i++) {
      float exponent = (float) (rw_square (rw_dot (way, rw_point (i, j)) / along) +
                                rw_square (rw_cross (way, rw_point (i, j)) / ACROSS_CELLS));
      if (exponent > 4)
        continue;
      float weight = expf (-exponent);
      total += weight;
      for (int c = 0; c < COUNT; c++)
        sums[c] += weight * rw_plane_at (reading->sums, x + i, y + j)[c];
    }
  for (int c = 0; c < COUNT; c++)
    sums[c] /= total;
}

static void
read_row (int y, gpointer data)
{
  const Reading *reading = data;

  for (int x = 0; x < reading->flow->grid.width; x++) {
    const float *sums = rw_plane_at (reading->sums, x, y);
    float smooth[SUMS] = { [COUNT] = sums[COUNT] };
    if (sums[COUNT] == 0)
      continue;
    if (reading->guide)
      smooth_sums (reading, x, y, smooth);
    interpret (reading->guide ? smooth : sums, rw_plane_at (reading->flow, x, y));
  }
}

/* The paper's cells are all in view for about as long. Under a camera that travels they are not,
 * and a road would score by how long it was watched. */
static RwPlane *
weigh_by_time (const RwTensorField *self)
{
  RwPlane *sums = rw_plane_cut (self->sums, rw_panorama_get_grid (self->panorama), 0);
  gsize cells = rw_grid_cells (&sums->grid);
  float longest = 1;

  for (gsize i = 0; i < cells; i++)
    longest = fmaxf (longest, sums->data[i * SUMS + SEEN]);
  for (gsize i = 0; i < cells; i++) {
    float *cell = sums->data + i * SUMS;
    for (int c = 0; c < SEEN; c++)
      cell[c] *= longest / fmaxf (cell[SEEN], fminf (FEWEST_SEEN, longest));
  }
  return sums;
}

RwPlane *
rw_tensor_field_get_flow (const RwTensorField *self, gboolean smoothed)
{
  g_autoptr (RwPlane) sums = weigh_by_time (self);
  Reading reading = { sums, NULL, NULL };

  for (int pass = 0; pass <= (smoothed != 0); pass++) {
    g_autoptr (RwPlane) guide = reading.flow;
    reading.guide = guide;
    reading.flow = rw_plane_new (sums->grid, RW_FLOW_CHANNELS);
    rw_parallel_for (sums->grid.height, read_row, &reading);
  }
  return reading.flow;
}

/* Otsu's threshold on the logarithm. The paper sets it by hand. */
double
rw_flow_choose_threshold (const RwPlane *flow)
{
  double counts[BINS] = { 0 }, total = 0, moment = 0, below = 0, below_moment = 0, best = 0;
  double threshold = 0;

  for (gsize i = 0; i < rw_grid_cells (&flow->grid); i++) {
    float score = flow->data[i * RW_FLOW_CHANNELS + RW_FLOW_SCORE];
    if (score <= 0)
      continue;
    int bin = (int) CLAMP (BINS_A_DECADE * (log10f (score) + 1), 0, BINS - 1);
    counts[bin]++;
    total++;
    moment += bin;
  }
  for (int bin = 0; bin < BINS; bin++) {
    below += counts[bin];
    below_moment += bin * counts[bin];
    double between =
        below > 0 && below < total
            ? rw_square (moment * below - below_moment * total) / (below * (total - below))
            : 0;
    if (between > best) {
      best = between;
      threshold = pow (10, (bin + 1) / BINS_A_DECADE - 1);
    }
  }
  return threshold;
}
