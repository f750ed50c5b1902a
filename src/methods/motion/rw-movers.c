/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-movers.h"

#include "grids/rw-filter.h"
#include "rw-change.h"

#define LEAST_PROMINENCE 1.5F /* of a change, over the gate */
#define LEAST_CORRELATION 0.75
#define LEAST_SHIFT_CELLS 1.0
#define LEAST_MOVING_SHARE 0.25 /* of the changes that can be followed */

enum {
  BLOCK = 24,
  PATCH = 7,
  PATCH_CELLS = (2 * PATCH + 1) * (2 * PATCH + 1),
  REACH = 14,
  SIDE = 2 * REACH + 1,
  MARGIN = PATCH + REACH + 1,
  MOST_PEAKS = 60,
  FEWEST_MOVERS = 2
};

typedef struct {
  int x, y;
  float prominence;
} Peak;

static RwPlane *
subtract (const RwPlane *before, const RwPlane *after)
{
  RwPlane *change = rw_plane_new (before->grid, 1);

  for (gsize i = 0; i < rw_grid_cells (&before->grid); i++) {
    float value = after->data[i] - before->data[i];
    change->data[i] = isnan (value) ? 0 : value;
  }
  return change;
}

static int
compare_peaks (gconstpointer a, gconstpointer b)
{
  float x = ((const Peak *) a)->prominence, y = ((const Peak *) b)->prominence;
  return (x < y) - (x > y);
}

static GArray *
find_peaks (const RwPlane *change, const RwPlane *steepness, RwGate gate)
{
  GArray *peaks = g_array_new (FALSE, FALSE, sizeof (Peak));
  int right = change->grid.width - MARGIN, bottom = change->grid.height - MARGIN;

  for (int top = MARGIN; top < bottom; top += BLOCK)
    for (int left = MARGIN; left < right; left += BLOCK) {
      Peak best = { 0, 0, LEAST_PROMINENCE };
      for (int y = top; y < MIN (top + BLOCK, bottom); y++)
        for (int x = left; x < MIN (left + BLOCK, right); x++) {
          float size = fabsf (*rw_plane_at (change, x, y)),
                limit = gate.floor + gate.slope * *rw_plane_at (steepness, x, y);
          if (size > best.prominence * limit)
            best = (Peak){ x, y, size / limit };
        }
      if (best.x)
        g_array_append_val (peaks, best);
    }
  g_array_sort (peaks, compare_peaks);
  return g_array_set_size (peaks, MIN (peaks->len, MOST_PEAKS));
}

static void
read_patch (const RwPlane *plane, int x, int y, double *values)
{
  for (int j = -PATCH; j <= PATCH; j++)
    for (int i = -PATCH; i <= PATCH; i++)
      *values++ = *rw_plane_at (plane, x + i, y + j);
}

/* Where the change at @peak is found again in @next, in cells to the right and upwards. */
static gboolean
follow (const RwPlane *change, const RwPlane *next, Peak peak, RwPoint *shift)
{
  double patch[PATCH_CELLS], other[PATCH_CELLS], fit[SIDE * SIDE];
  int best = 0;

  read_patch (change, peak.x, peak.y, patch);
  for (int k = 0; k < SIDE * SIDE; k++) {
    read_patch (next, peak.x + k % SIDE - REACH, peak.y + k / SIDE - REACH, other);
    fit[k] = rw_correlation (patch, other, PATCH_CELLS);
    best = fit[k] > fit[best] ? k : best;
  }

  int column = best % SIDE, row = best / SIDE;
  if (fit[best] < LEAST_CORRELATION || MIN (column, row) == 0 || MAX (column, row) == SIDE - 1)
    return FALSE;
  *shift = rw_point (column - REACH + rw_peak_offset (fit[best - 1], fit[best], fit[best + 1]),
                     REACH - row - rw_peak_offset (fit[best - SIDE], fit[best], fit[best + SIDE]));
  return TRUE;
}

/* The full width of the change at half its height, across the motion. */
static double
measure_width (const RwPlane *change, Peak peak, RwPoint across)
{
  RwPoint centre = rw_grid_to_ground (&change->grid, peak.x, peak.y);
  double top = *rw_plane_at (change, peak.x, peak.y), step = change->grid.step / 4, width = 0;

  for (int side = -1; side <= 1; side += 2)
    for (int k = 0;
         k < 4 * MARGIN &&
         rw_plane_sample (change, rw_step (centre, across, side * (k + 0.5) * step), 0) / top > 0.5;
         k++)
      width += step;
  return width;
}

gboolean
rw_movers_measure (RwMovers *self, RwPlane *const frames[3])
{
  g_autoptr (RwPlane) steepness = rw_change_steepness (frames[2]);
  g_autoptr (RwPlane) change = subtract (frames[0], frames[1]);
  g_autoptr (RwPlane) next = subtract (frames[1], frames[2]);
  g_autoptr (GArray) peaks =
      find_peaks (change, steepness, rw_change_gate (frames[0], frames[1], steepness));
  double shifts[MOST_PEAKS], widths[MOST_PEAKS];
  int followed = 0, n = 0;

  for (guint i = 0; i < peaks->len; i++) {
    Peak peak = g_array_index (peaks, Peak, i);
    RwPoint shift;
    if (!follow (change, next, peak, &shift))
      continue;
    followed++;
    if (rw_norm (shift) < LEAST_SHIFT_CELLS)
      continue;
    shifts[n] = rw_norm (shift) * change->grid.step;
    widths[n++] = measure_width (change, peak, rw_left (rw_scale (shift, 1 / rw_norm (shift))));
  }
  g_debug ("movers: %u peaks, %d followed, %d moving", peaks->len, followed, n);
  *self = (RwMovers){ rw_quantile (shifts, n, 0.5), rw_quantile (widths, n, 0.5) };
  return n >= FEWEST_MOVERS && n >= LEAST_MOVING_SHARE * followed;
}
