/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Windows onto the ground: north-up grids of square cells, and planes of floats over them.
 * RwGrid is the one type that converts between ground metres and cells. */
#pragma once

#include "geometry/rw-line.h"

typedef struct {
  double left, top; /* the outer corner of the first cell, in metres */
  double step;      /* metres a cell */
  int width, height;
} RwGrid;

/* Channels are interleaved, and rows run from north to south. */
typedef struct {
  RwGrid grid;
  int channels;
  float *data;
} RwPlane;

/* The smallest grid that covers @box and has its cell edges on multiples of @step. */
RwGrid rw_grid_covering (RwBox box, double step);
RwBox rw_grid_bounds (const RwGrid *self);
/* With @cells more on every side. */
RwGrid rw_grid_grow (const RwGrid *self, int cells);

/* For a plane that lies nowhere on the ground, such as a straightened strip. */
static inline RwGrid
rw_grid_of_size (int width, int height)
{
  return (RwGrid){ .step = 1, .width = width, .height = height };
}

/* Cell coordinates are whole numbers at the centres of cells. */
static inline RwPoint
rw_grid_to_cell (const RwGrid *self, RwPoint ground)
{
  return rw_point ((ground.x - self->left) / self->step - 0.5,
                   (self->top - ground.y) / self->step - 0.5);
}

static inline RwPoint
rw_grid_to_ground (const RwGrid *self, double column, double row)
{
  return rw_point (self->left + (column + 0.5) * self->step, self->top - (row + 0.5) * self->step);
}

static inline gsize
rw_grid_cells (const RwGrid *self)
{
  return (gsize) self->width * self->height;
}

/* The cells whose centres lie in @box: columns x0 to x1 and rows y0 to y1, inclusive. */
typedef struct {
  int x0, y0, x1, y1;
} RwCellRange;
RwCellRange rw_grid_range (const RwGrid *self, RwBox box);

/* Filled with zeros. Planes are counted references, and are not changed once shared. */
RwPlane *rw_plane_new (RwGrid grid, int channels);
RwPlane *rw_plane_ref (RwPlane *self);
void rw_plane_unref (RwPlane *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwPlane, rw_plane_unref)

static inline float *
rw_plane_at (const RwPlane *self, int column, int row)
{
  return self->data + ((gsize) row * self->grid.width + column) * self->channels;
}

/* A new plane that holds one channel of @self. */
RwPlane *rw_plane_channel (const RwPlane *self, int channel);
/* Bilinear; beyond the edge, the value at the edge. */
float rw_plane_sample (const RwPlane *self, RwPoint ground, int channel);
/* Copies the cells that the two share. They have the same step, alignment and channels. */
void rw_plane_paste (RwPlane *self, const RwPlane *source);
/* A new plane over @grid, aligned as for pasting, with @fill where @self has no cell. */
RwPlane *rw_plane_cut (const RwPlane *self, RwGrid grid, float fill);
/* Takes *@self, and cuts it anew if it does not cover @box. It then gets room to spare on the sides
 * where it grew, so that a plane which grows by many small steps is seldom copied. */
void rw_plane_extend (RwPlane **self, RwBox box, float fill);
/* The distance in metres from each cell to the nearest of @lines, up to @most. */
RwPlane *rw_plane_new_distance (RwGrid grid, const GPtrArray *lines, double most);
