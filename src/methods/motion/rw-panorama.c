/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-panorama.h"

#define SWAY 0.05 /* of the first frame's longer side */

struct RwPanorama {
  RwPlane *grey;
  RwGrid first;
  RwBox seen;
};

RwPanorama *
rw_panorama_new (const RwPlane *first)
{
  RwPanorama *self = g_new (RwPanorama, 1);

  *self = (RwPanorama){ .grey = rw_plane_cut (first, first->grid, NAN),
                        .first = first->grid,
                        .seen = rw_grid_bounds (&first->grid) };
  return self;
}

void
rw_panorama_free (RwPanorama *self)
{
  rw_plane_unref (self->grey);
  g_free (self);
}

RwGrid
rw_panorama_get_grid (const RwPanorama *self)
{
  return rw_grid_covering (self->seen, self->first.step);
}

static double
get_sway (const RwPanorama *self)
{
  return SWAY * MAX (self->first.width, self->first.height) * self->first.step;
}

RwGrid
rw_panorama_choose_grid (const RwPanorama *self, RwBox footprint)
{
  RwGrid seen = rw_panorama_get_grid (self);
  RwBox near = rw_box_grow (self->seen, get_sway (self));

  if (rw_grid_cells (&seen) == rw_grid_cells (&self->first) &&
      rw_box_contains (near, rw_point (footprint.x0, footprint.y0)) &&
      rw_box_contains (near, rw_point (footprint.x1, footprint.y1)))
    return self->first;
  return rw_grid_covering (footprint, self->first.step);
}

RwPlane *
rw_panorama_cut (const RwPanorama *self, RwGrid grid)
{
  return rw_plane_cut (self->grey, grid, NAN);
}

int
rw_panorama_add (RwPanorama *self, const RwPlane *aligned)
{
  RwBox box = rw_grid_bounds (&aligned->grid);
  int added = 0;

  rw_plane_extend (&self->grey, box, NAN);

  RwCellRange range = rw_grid_range (&self->grey->grid, box);
  for (int y = 0; y < aligned->grid.height; y++) {
    const float *in = rw_plane_at (aligned, 0, y);
    float *out = rw_plane_at (self->grey, range.x0, range.y0 + y);

    for (int x = 0; x < aligned->grid.width; x++) {
      added += isnan (out[x]) && !isnan (in[x]);
      out[x] = isnan (out[x]) ? in[x] : out[x];
    }
  }
  self->seen = rw_box_union (self->seen, box);
  return added;
}

RwStabiliser *
rw_panorama_new_stabiliser (const RwPanorama *self, RwBox footprint)
{
  RwBox near = rw_box_intersection (rw_box_grow (footprint, get_sway (self)), self->seen);
  g_autoptr (RwPlane) reference = rw_panorama_cut (
      self, rw_grid_covering (rw_box_is_empty (near) ? self->seen : near, self->first.step));

  return rw_stabiliser_new (reference);
}
