/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-overview.h"

#include "grids/rw-colour.h"
#include "rw-parallel.h"

enum {
  MOST_CELLS = 24 << 20
};

typedef struct {
  RwPlane *picture;
  const RwPlane *frame;
  const RwPose *pose;
  RwCellRange range;
} Painting;

static void
paint_row (int index, gpointer data)
{
  const Painting *self = data;
  RwBox frame = rw_grid_bounds (&self->frame->grid);
  int y = self->range.y0 + index;

  for (int x = self->range.x0; x <= self->range.x1; x++) {
    float *cell = rw_plane_at (self->picture, x, y);
    if (cell[RW_VALID] == 1)
      continue;

    RwPoint at =
        rw_homography_apply (&self->pose->to_frame, rw_grid_to_ground (&self->picture->grid, x, y));
    if (!rw_box_contains (frame, at))
      continue;
    for (int c = RW_RED; c <= RW_BLUE; c++) {
      double level =
          self->pose->gain * rw_plane_sample (self->frame, at, c) + self->pose->bias / 255;
      cell[c] = (float) CLAMP (level, 0, 1);
    }
    cell[RW_VALID] = 1;
  }
}

static RwPlane *
coarsen (const RwPlane *picture)
{
  RwPlane *coarse =
      rw_plane_new (rw_grid_covering (rw_grid_bounds (&picture->grid), 2 * picture->grid.step),
                    picture->channels);

  for (int y = 0; y < coarse->grid.height; y++)
    for (int x = 0; x < coarse->grid.width; x++)
      for (int c = 0; c < coarse->channels; c++)
        rw_plane_at (coarse, x, y)[c] =
            rw_plane_sample (picture, rw_grid_to_ground (&coarse->grid, x, y), c);
  return coarse;
}

void
rw_overview_paint (RwPlane **picture, const RwPlane *frame, const RwPose *pose)
{
  RwBox footprint = rw_pose_get_footprint (pose, &frame->grid);

  for (;;) {
    RwGrid needed = rw_grid_covering (rw_box_union (rw_grid_bounds (&(*picture)->grid), footprint),
                                      (*picture)->grid.step);
    if (rw_grid_cells (&needed) <= MOST_CELLS)
      break;

    g_autoptr (RwPlane) fine = *picture;
    *picture = coarsen (fine);
  }
  rw_plane_extend (picture, footprint, 0);

  Painting painting = { .picture = *picture,
                        .frame = frame,
                        .pose = pose,
                        .range = rw_grid_range (&(*picture)->grid, footprint) };
  rw_parallel_for (painting.range.y1 - painting.range.y0 + 1, paint_row, &painting);
}
