/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-plane.h"

#include <string.h>

RwGrid
rw_grid_covering (RwBox box, double step)
{
  const double slack = 1e-6; /* cells: rounding must not add a row to an aligned box */
  double x0 = floor (box.x0 / step + slack), x1 = ceil (box.x1 / step - slack);
  double y0 = floor (box.y0 / step + slack), y1 = ceil (box.y1 / step - slack);
  return (RwGrid){ .left = x0 * step,
                   .top = y1 * step,
                   .step = step,
                   .width = MAX (1, (int) (x1 - x0)),
                   .height = MAX (1, (int) (y1 - y0)) };
}

RwBox
rw_grid_bounds (const RwGrid *self)
{
  return (RwBox){ self->left, self->top - self->height * self->step,
                  self->left + self->width * self->step, self->top };
}

RwGrid
rw_grid_grow (const RwGrid *self, int cells)
{
  return (RwGrid){ .left = self->left - cells * self->step,
                   .top = self->top + cells * self->step,
                   .step = self->step,
                   .width = self->width + 2 * cells,
                   .height = self->height + 2 * cells };
}

RwCellRange
rw_grid_range (const RwGrid *self, RwBox box)
{
  RwPoint low = rw_grid_to_cell (self, rw_point (box.x0, box.y1));
  RwPoint high = rw_grid_to_cell (self, rw_point (box.x1, box.y0));
  return (RwCellRange){ .x0 = (int) ceil (CLAMP (low.x, 0, self->width)),
                        .y0 = (int) ceil (CLAMP (low.y, 0, self->height)),
                        .x1 = (int) floor (CLAMP (high.x, -1, self->width - 1)),
                        .y1 = (int) floor (CLAMP (high.y, -1, self->height - 1)) };
}

RwPlane *
rw_plane_new (RwGrid grid, int channels)
{
  RwPlane *self = g_atomic_rc_box_new (RwPlane);
  *self = (RwPlane){ grid, channels, g_new0 (float, rw_grid_cells (&grid) * channels) };
  return self;
}

RwPlane *
rw_plane_ref (RwPlane *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
plane_clear (gpointer self)
{
  g_free (((RwPlane *) self)->data);
}

void
rw_plane_unref (RwPlane *self)
{
  if (self)
    g_atomic_rc_box_release_full (self, plane_clear);
}

RwPlane *
rw_plane_channel (const RwPlane *self, int channel)
{
  RwPlane *result = rw_plane_new (self->grid, 1);
  for (gsize i = 0; i < rw_grid_cells (&self->grid); i++)
    result->data[i] = self->data[i * self->channels + channel];
  return result;
}

float
rw_plane_sample (const RwPlane *self, RwPoint ground, int channel)
{
  RwPoint cell = rw_grid_to_cell (&self->grid, ground);
  int right = self->grid.width - 1, bottom = self->grid.height - 1;
  double x = cell.x > 0 ? MIN (cell.x, right) : 0, y = cell.y > 0 ? MIN (cell.y, bottom) : 0;
  int x0 = (int) x, y0 = (int) y, x1 = MIN (x0 + 1, right), y1 = MIN (y0 + 1, bottom);
  double u = x - x0, v = y - y0;

  return (float) ((1 - v) * ((1 - u) * rw_plane_at (self, x0, y0)[channel] +
                             u * rw_plane_at (self, x1, y0)[channel]) +
                  v * ((1 - u) * rw_plane_at (self, x0, y1)[channel] +
                       u * rw_plane_at (self, x1, y1)[channel]));
}

void
rw_plane_paste (RwPlane *self, const RwPlane *source)
{
  int dx = (int) lround ((source->grid.left - self->grid.left) / self->grid.step);
  int dy = (int) lround ((self->grid.top - source->grid.top) / self->grid.step);
  int x0 = MAX (dx, 0), x1 = MIN (dx + source->grid.width, self->grid.width);

  for (int y = MAX (dy, 0); x0 < x1 && y < MIN (dy + source->grid.height, self->grid.height); y++)
    memcpy (rw_plane_at (self, x0, y), rw_plane_at (source, x0 - dx, y - dy),
            sizeof (float) * (x1 - x0) * self->channels);
}

RwPlane *
rw_plane_cut (const RwPlane *self, RwGrid grid, float fill)
{
  RwPlane *result = rw_plane_new (grid, self->channels);

  for (gsize i = 0; fill != 0 && i < rw_grid_cells (&grid) * self->channels; i++)
    result->data[i] = fill;
  rw_plane_paste (result, self);
  return result;
}

void
rw_plane_extend (RwPlane **self, RwBox box, float fill)
{
  RwBox had = rw_grid_bounds (&(*self)->grid);
  double wider = (had.x1 - had.x0) / 4, higher = (had.y1 - had.y0) / 4;

  if (box.x0 >= had.x0 && box.y0 >= had.y0 && box.x1 <= had.x1 && box.y1 <= had.y1)
    return;

  g_autoptr (RwPlane) before = *self;
  RwBox room = { .x0 = box.x0 < had.x0 ? box.x0 - wider : had.x0,
                 .y0 = box.y0 < had.y0 ? box.y0 - higher : had.y0,
                 .x1 = box.x1 > had.x1 ? box.x1 + wider : had.x1,
                 .y1 = box.y1 > had.y1 ? box.y1 + higher : had.y1 };
  *self = rw_plane_cut (before, rw_grid_covering (room, before->grid.step), fill);
}

static void
lower_to_segment (RwPlane *self, RwPoint a, RwPoint b, double most)
{
  RwCellRange range = rw_grid_range (&self->grid, rw_box_grow (rw_box_spanning (a, b), most));
  for (int y = range.y0; y <= range.y1; y++)
    for (int x = range.x0; x <= range.x1; x++) {
      float *cell = rw_plane_at (self, x, y);
      float distance = (float) rw_segment_distance (a, b, rw_grid_to_ground (&self->grid, x, y));
      *cell = MIN (*cell, distance);
    }
}

RwPlane *
rw_plane_new_distance (RwGrid grid, const GPtrArray *lines, double most)
{
  RwPlane *self = rw_plane_new (grid, 1);
  RwBox reach = rw_box_grow (rw_grid_bounds (&grid), most);

  for (gsize i = 0; i < rw_grid_cells (&grid); i++)
    self->data[i] = (float) most;
  for (guint i = 0; i < lines->len; i++) {
    const RwLine *line = lines->pdata[i];
    for (int j = 1; j < line->n; j++) {
      RwPoint a = line->p[j - 1], b = line->p[j];
      if (!rw_box_overlaps (reach, rw_box_spanning (a, b)))
        continue;
      /* In short pieces, or a long diagonal would visit its whole bounding box. */
      int pieces = 1 + (int) (rw_distance (a, b) / (4 * most));
      for (int k = 0; k < pieces; k++)
        lower_to_segment (self, rw_mix (a, b, (double) k / pieces),
                          rw_mix (a, b, (k + 1.0) / pieces), most);
    }
  }
  return self;
}
