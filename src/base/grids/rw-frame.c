/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-frame.h"

RwFrame *
rw_frame_new (int width, int height)
{
  RwFrame *self = g_new (RwFrame, 1);
  *self = (RwFrame){ width, height, g_malloc0_n (width, height) };
  return self;
}

void
rw_frame_free (RwFrame *self)
{
  if (self)
    g_free (self->grey);
  g_free (self);
}

RwPlane *
rw_frame_reduce (const RwFrame *self, int factor)
{
  RwGrid grid = { .left = 0,
                  .top = 0,
                  .step = factor,
                  .width = self->width / factor,
                  .height = self->height / factor };
  RwPlane *plane = rw_plane_new (grid, 1);
  g_autofree int *sums = g_new0 (int, self->width);
  float scale = 1.0F / (float) (factor * factor);
  int width = self->width;

  for (int y = 0; y < grid.height; y++) {
    float *out = rw_plane_at (plane, 0, y);
    for (int k = 0; k < factor; k++) {
      const guint8 *in = self->grey + (gsize) (y * factor + k) * width;
      for (int x = 0; x < width; x++)
        sums[x] = (k ? sums[x] : 0) + in[x];
    }
    for (int k = 0; k < factor; k++)
      for (int x = 0; x < grid.width; x++)
        out[x] += scale * (float) sums[x * factor + k];
  }
  return plane;
}
