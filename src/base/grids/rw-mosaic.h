/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An endless plane, made tile by tile on demand and kept in a bounded cache.
 * It is how a method reads imagery or evidence without knowing a file or an extent.
 * A mosaic may be shared between threads; a probe belongs to one. */
#pragma once

#include "rw-plane.h"

typedef struct RwMosaic RwMosaic;

/* Makes the plane over @grid, or fails. Called on any thread, and on several at once. */
typedef RwPlane *(*RwMosaicFunc) (const RwGrid *grid, gpointer data, GError **error);

enum {
  RW_MOSAIC_MOST_CHANNELS = 32
};

/* Which channels the cache keeps, and how. Zeroed, it keeps them all as they are. The others read
 * as 0, unless a view derives them. */
typedef struct {
  int first, count; /* a count of 0 is all from the first on */
  /* For values from 0 to 1: each is kept as its square root in one byte, so that it is within
   * 0.004, and much nearer if it is small. */
  gboolean in_bytes;
} RwPacking;

typedef struct {
  double step; /* metres a cell */
  int channels;
  int tile_cells; /* along a side */
  int most_tiles;
  RwBox bounds; /* tiles start at its north-west corner; those outside it are all zero */
  RwPacking packing;
} RwMosaicLayout;

RwMosaic *rw_mosaic_new (RwMosaicLayout layout, RwMosaicFunc func, gpointer data,
                         GDestroyNotify destroy);
/* A mosaic that holds a plane whose cell edges lie on multiples of its step. */
RwMosaic *rw_mosaic_new_for_plane (RwPlane *plane);
/* Sets some channels of @cell from the others. It is applied after interpolating, so it is linear.
 */
typedef void (*RwDeriveFunc) (float *cell, gconstpointer data);
/* A mosaic that shares the cache of @other, and applies @derive to whatever is read from it, in
 * place of any that @other has. It keeps a copy of the @size bytes at @data. */
RwMosaic *rw_mosaic_new_view (RwMosaic *other, RwDeriveFunc derive, gconstpointer data, gsize size);
RwMosaic *rw_mosaic_ref (RwMosaic *self);
void rw_mosaic_unref (RwMosaic *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwMosaic, rw_mosaic_unref)

const RwMosaicLayout *rw_mosaic_get_layout (const RwMosaic *self);
/* The cells over its bounds. */
const RwGrid *rw_mosaic_get_grid (const RwMosaic *self);
int rw_mosaic_count_cached (RwMosaic *self);
/* The cells that cover @box. Missing tiles are made in parallel. */
RwPlane *rw_mosaic_read (RwMosaic *self, RwBox box, GError **error);
/* The same for only the first @channels channels, which takes less memory. */
RwPlane *rw_mosaic_read_first (RwMosaic *self, RwBox box, int channels, GError **error);

/* Makes the tiles over @box that no other thread is making. */
gboolean rw_mosaic_prepare (RwMosaic *self, RwBox box, GError **error);

typedef struct {
  GBytes *bytes;
  const guint8 *cells;
  int column, row;
} RwProbeTile;

/* Reads single points, for methods that wander. After a failure it reads zeros. */
typedef struct {
  RwMosaic *mosaic;
  RwProbeTile recent[4];
  float cell[RW_MOSAIC_MOST_CHANNELS];
  GError *error;
} RwProbe;

static inline RwProbe
rw_probe_new (RwMosaic *mosaic)
{
  return (RwProbe){ .mosaic = mosaic };
}
void rw_probe_clear (RwProbe *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwProbe, rw_probe_clear)

/* Writes every channel at @ground, interpolated bilinearly. */
void rw_probe_read (RwProbe *self, RwPoint ground, float *values);
/* The channels of one cell of the mosaic's grid, until the next read; NULL outside it. */
const float *rw_probe_cell (RwProbe *self, int x, int y);
/* FALSE, with the cause, if a read has failed. */
gboolean rw_probe_check (const RwProbe *self, GError **error);
