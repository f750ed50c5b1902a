/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-mosaic.h"

#include "numerics/rw-vectorised.h"
#include "rw-parallel.h"

#include <string.h>

#define FULL_BYTE 255.0F

typedef struct {
  int column, row;
  GBytes *cells; /* NULL while a thread makes it */
} Tile;

/* What a mosaic and its views share. */
typedef struct {
  RwMosaicFunc func;
  gpointer data;
  GDestroyNotify destroy;
  GMutex lock;
  GCond made;
  GQueue tiles; /* the latest used first */
} Cache;

struct RwMosaic {
  RwMosaicLayout layout;
  RwGrid grid;     /* over the bounds */
  gsize cell_size; /* bytes in the cache */
  Cache *cache;
  RwDeriveFunc derive; /* or NULL */
  gpointer derive_data;
};

RwMosaic *
rw_mosaic_new (RwMosaicLayout layout, RwMosaicFunc func, gpointer data, GDestroyNotify destroy)
{
  g_return_val_if_fail (func && layout.channels <= RW_MOSAIC_MOST_CHANNELS, NULL);
  g_return_val_if_fail (layout.packing.first + layout.packing.count <= layout.channels, NULL);

  RwMosaic *self = g_atomic_rc_box_new (RwMosaic);
  Cache *cache = g_atomic_rc_box_new (Cache);

  if (layout.packing.count == 0)
    layout.packing.count = layout.channels - layout.packing.first;
  *cache = (Cache){ .func = func, .data = data, .destroy = destroy };
  g_mutex_init (&cache->lock);
  g_cond_init (&cache->made);
  *self = (RwMosaic){ .layout = layout,
                      .grid = rw_grid_covering (layout.bounds, layout.step),
                      .cell_size =
                          layout.packing.count * (layout.packing.in_bytes ? 1 : sizeof (float)),
                      .cache = cache };
  return self;
}

RwMosaic *
rw_mosaic_new_view (RwMosaic *other, RwDeriveFunc derive, gconstpointer data, gsize size)
{
  g_return_val_if_fail (other && derive, NULL);

  RwMosaic *self = g_atomic_rc_box_dup (sizeof *other, other);
  self->cache = g_atomic_rc_box_acquire (other->cache);
  self->derive = derive;
  self->derive_data = g_memdup2 (data, size);
  return self;
}

static RwPlane *
cut_from_plane (const RwGrid *grid, gpointer data, GError **error)
{
  const RwPlane *whole = data;
  RwPlane *tile = rw_plane_new (*grid, whole->channels);
  rw_plane_paste (tile, whole);
  return tile;
}

RwMosaic *
rw_mosaic_new_for_plane (RwPlane *plane)
{
  RwMosaicLayout layout = { .step = plane->grid.step,
                            .channels = plane->channels,
                            .tile_cells = 256,
                            .most_tiles = 16,
                            .bounds = rw_grid_bounds (&plane->grid) };
  return rw_mosaic_new (layout, cut_from_plane, rw_plane_ref (plane),
                        (GDestroyNotify) rw_plane_unref);
}

RwMosaic *
rw_mosaic_ref (RwMosaic *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
tile_free (gpointer data)
{
  g_bytes_unref (((Tile *) data)->cells);
  g_free (data);
}

static void
cache_clear (gpointer data)
{
  Cache *cache = data;

  g_queue_clear_full (&cache->tiles, tile_free);
  if (cache->destroy)
    cache->destroy (cache->data);
  g_mutex_clear (&cache->lock);
  g_cond_clear (&cache->made);
}

static void
mosaic_clear (gpointer data)
{
  RwMosaic *self = data;

  g_atomic_rc_box_release_full (self->cache, cache_clear);
  g_free (self->derive_data);
}

void
rw_mosaic_unref (RwMosaic *self)
{
  if (self)
    g_atomic_rc_box_release_full (self, mosaic_clear);
}

const RwMosaicLayout *
rw_mosaic_get_layout (const RwMosaic *self)
{
  return &self->layout;
}

const RwGrid *
rw_mosaic_get_grid (const RwMosaic *self)
{
  return &self->grid;
}

int
rw_mosaic_count_cached (RwMosaic *self)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->cache->lock);
  return (int) self->cache->tiles.length;
}

static GList *
find (RwMosaic *self, int column, int row)
{
  for (GList *link = self->cache->tiles.head; link; link = link->next) {
    const Tile *tile = link->data;
    if (tile->column == column && tile->row == row)
      return link;
  }
  return NULL;
}

static void
evict (RwMosaic *self)
{
  for (GList *link = self->cache->tiles.tail, *newer;
       link && (int) self->cache->tiles.length > self->layout.most_tiles; link = newer) {
    newer = link->prev;
    if (((Tile *) link->data)->cells) {
      tile_free (link->data);
      g_queue_delete_link (&self->cache->tiles, link);
    }
  }
}

static RwGrid
tile_grid (const RwMosaic *self, int column, int row)
{
  int side = self->layout.tile_cells;
  double step = self->layout.step;
  return (RwGrid){ .left = self->grid.left + column * (side * step),
                   .top = self->grid.top - row * (side * step),
                   .step = step,
                   .width = side,
                   .height = side };
}

/* Takes @plane, which may be NULL. */
RW_VECTORISED static GBytes *
pack (const RwMosaic *self, RwPlane *plane)
{
  if (!plane)
    return NULL;

  const RwPacking *packing = &self->layout.packing;
  gsize cells = rw_grid_cells (&plane->grid), size = cells * self->cell_size;
  if (!packing->in_bytes && packing->count == plane->channels)
    return g_bytes_new_with_free_func (plane->data, size, (GDestroyNotify) rw_plane_unref, plane);

  guint8 *packed = g_malloc (size);
  for (gsize i = 0; i < cells; i++) {
    const float *values = plane->data + i * plane->channels + packing->first;
    guint8 *cell = packed + i * self->cell_size;

    if (!packing->in_bytes)
      memcpy (cell, values, self->cell_size);
    for (int c = 0; packing->in_bytes && c < packing->count; c++)
      cell[c] = (guint8) (FULL_BYTE * sqrtf (values[c] > 0 ? MIN (values[c], 1) : 0) + 0.5F);
  }
  rw_plane_unref (plane);
  return g_bytes_new_take (packed, size);
}

/* Adds @weight times the packed @cell to @values. */
static inline void
add_cell (const RwPacking *packing, const guint8 *restrict cell, float weight,
          float *restrict values)
{
  values += packing->first;
  if (packing->in_bytes) {
    weight /= FULL_BYTE * FULL_BYTE;
    for (int c = 0; c < packing->count; c++)
      values[c] += weight * (float) (cell[c] * cell[c]);
  } else {
    for (int c = 0; c < packing->count; c++)
      values[c] += weight * ((const float *) (gconstpointer) cell)[c];
  }
}

static inline void
unpack (const RwMosaic *self, const guint8 *cell, float values[RW_MOSAIC_MOST_CHANNELS])
{
  memset (values, 0, RW_MOSAIC_MOST_CHANNELS * sizeof *values);
  add_cell (&self->layout.packing, cell, 1, values);
  if (self->derive)
    self->derive (values, self->derive_data);
}

static GBytes *
get_tile (RwMosaic *self, int column, int row, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->cache->lock);
  GList *link;

  while ((link = find (self, column, row)) && !((Tile *) link->data)->cells)
    g_cond_wait (&self->cache->made, &self->cache->lock);
  if (link) {
    g_queue_unlink (&self->cache->tiles, link);
    g_queue_push_head_link (&self->cache->tiles, link);
    return g_bytes_ref (((Tile *) link->data)->cells);
  }

  Tile *tile = g_new (Tile, 1);
  RwGrid grid = tile_grid (self, column, row);
  *tile = (Tile){ .column = column, .row = row };
  g_queue_push_head (&self->cache->tiles, tile);
  g_mutex_unlock (&self->cache->lock);
  GBytes *cells = pack (self, self->cache->func (&grid, self->cache->data, error));
  g_mutex_lock (&self->cache->lock);

  if (cells) {
    tile->cells = g_bytes_ref (cells);
  } else {
    g_queue_remove (&self->cache->tiles, tile);
    g_free (tile);
  }
  evict (self);
  g_cond_broadcast (&self->cache->made);
  return cells;
}

typedef struct {
  RwMosaic *mosaic;
  RwPlane *result;
  RwCellRange tiles;
  GError *error;
} Read;

/* Threads that need the same tiles then make different ones, and neither waits. */
static void
make_unless_begun (int index, gpointer data)
{
  Read *read = data;
  int across = read->tiles.x1 - read->tiles.x0 + 1, column = read->tiles.x0 + index % across,
      row = read->tiles.y0 + index / across;
  GError *error = NULL;

  g_mutex_lock (&read->mosaic->cache->lock);
  GList *link = find (read->mosaic, column, row);
  gboolean is_begun = link && !((Tile *) link->data)->cells;
  g_mutex_unlock (&read->mosaic->cache->lock);
  if (is_begun || g_atomic_pointer_get (&read->error))
    return;
  g_bytes_unref (get_tile (read->mosaic, column, row, &error));
  if (error && !g_atomic_pointer_compare_and_exchange (&read->error, NULL, error))
    g_error_free (error);
}

RW_VECTORISED static void
paste_tile (const RwMosaic *self, const guint8 *cells, RwGrid grid, RwPlane *result)
{
  int dx = (int) lround ((grid.left - result->grid.left) / grid.step),
      dy = (int) lround ((result->grid.top - grid.top) / grid.step);
  int x0 = MAX (dx, 0), x1 = MIN (dx + grid.width, result->grid.width);
  gsize size = result->channels * sizeof (float);
  gboolean as_it_is = !self->derive && !self->layout.packing.in_bytes &&
                      self->layout.packing.first == 0 && self->cell_size == size;
  float values[RW_MOSAIC_MOST_CHANNELS];

  for (int y = MAX (dy, 0); x0 < x1 && y < MIN (dy + grid.height, result->grid.height); y++) {
    const guint8 *row = cells + ((gsize) (y - dy) * grid.width + x0 - dx) * self->cell_size;

    if (as_it_is)
      memcpy (rw_plane_at (result, x0, y), row, (x1 - x0) * size);
    for (int x = x0; x < x1 && !as_it_is; x++) {
      unpack (self, row + (x - x0) * self->cell_size, values);
      memcpy (rw_plane_at (result, x, y), values, size);
    }
  }
}

static void
read_tile (int index, gpointer data)
{
  Read *read = data;
  int across = read->tiles.x1 - read->tiles.x0 + 1, column = read->tiles.x0 + index % across,
      row = read->tiles.y0 + index / across;
  GError *error = NULL;

  if (g_atomic_pointer_get (&read->error))
    return;
  g_autoptr (GBytes) cells = get_tile (read->mosaic, column, row, &error);
  if (cells)
    paste_tile (read->mosaic, g_bytes_get_data (cells, NULL), tile_grid (read->mosaic, column, row),
                read->result);
  else if (!g_atomic_pointer_compare_and_exchange (&read->error, NULL, error))
    g_error_free (error);
}

static gboolean
for_each_tile (RwMosaic *self, RwBox box, RwParallelFunc func, RwPlane *result, GError **error)
{
  RwCellRange cells = rw_grid_range (&self->grid, box);
  int side = self->layout.tile_cells;
  Read read = { .mosaic = self,
                .result = result,
                .tiles = { cells.x0 / side, cells.y0 / side, cells.x1 / side, cells.y1 / side },
                .error = NULL };

  if (cells.x0 <= cells.x1 && cells.y0 <= cells.y1)
    rw_parallel_for ((read.tiles.x1 - read.tiles.x0 + 1) * (read.tiles.y1 - read.tiles.y0 + 1),
                     func, &read);
  if (read.error)
    g_propagate_error (error, read.error);
  return !read.error;
}

gboolean
rw_mosaic_prepare (RwMosaic *self, RwBox box, GError **error)
{
  g_return_val_if_fail (self, FALSE);

  return for_each_tile (self, box, make_unless_begun, NULL, error);
}

RwPlane *
rw_mosaic_read (RwMosaic *self, RwBox box, GError **error)
{
  g_return_val_if_fail (self, NULL);

  return rw_mosaic_read_first (self, box, self->layout.channels, error);
}

RwPlane *
rw_mosaic_read_first (RwMosaic *self, RwBox box, int channels, GError **error)
{
  g_return_val_if_fail (self && channels > 0 && channels <= self->layout.channels, NULL);

  g_autoptr (RwPlane) result = rw_plane_new (rw_grid_covering (box, self->layout.step), channels);

  return for_each_tile (self, rw_grid_bounds (&result->grid), read_tile, result, error)
             ? g_steal_pointer (&result)
             : NULL;
}

void
rw_probe_clear (RwProbe *self)
{
  for (guint i = 0; i < G_N_ELEMENTS (self->recent); i++)
    g_clear_pointer (&self->recent[i].bytes, g_bytes_unref);
  g_clear_error (&self->error);
}

static inline const guint8 *
find_cell (RwProbe *self, int x, int y)
{
  RwMosaic *mosaic = self->mosaic;
  int side = mosaic->layout.tile_cells, column = x / side, row = y / side;

  if (x < 0 || y < 0 || x >= mosaic->grid.width || y >= mosaic->grid.height || self->error)
    return NULL;

  /* The four tiles around any corner have different slots. */
  RwProbeTile *slot = &self->recent[column % 2 + 2 * (row % 2)];
  if (!slot->bytes || slot->column != column || slot->row != row) {
    g_bytes_unref (slot->bytes);
    slot->bytes = get_tile (mosaic, column, row, &self->error);
    if (!slot->bytes)
      return NULL;
    slot->cells = g_bytes_get_data (slot->bytes, NULL);
    slot->column = column;
    slot->row = row;
  }
  return slot->cells + ((gsize) (y - row * side) * side + x - column * side) * mosaic->cell_size;
}

const float *
rw_probe_cell (RwProbe *self, int x, int y)
{
  const guint8 *cell = find_cell (self, x, y);

  if (!cell)
    return NULL;
  unpack (self->mosaic, cell, self->cell);
  return self->cell;
}

RW_VECTORISED void
rw_probe_read (RwProbe *self, RwPoint ground, float *values)
{
  const RwGrid *grid = &self->mosaic->grid;
  RwPoint cell = rw_grid_to_cell (grid, ground);
  int channels = self->mosaic->layout.channels;

  for (int c = 0; c < channels; c++)
    values[c] = 0;
  if (!(cell.x > -1 && cell.y > -1 && cell.x < grid->width && cell.y < grid->height))
    return;

  int x = (int) (cell.x + 1) - 1, y = (int) (cell.y + 1) - 1;
  float u = (float) (cell.x - x), v = (float) (cell.y - y);
  for (int corner = 0; corner < 4; corner++) {
    const guint8 *source = find_cell (self, x + corner % 2, y + corner / 2);
    float weight = (corner % 2 ? u : 1 - u) * (corner / 2 ? v : 1 - v);
    if (source)
      add_cell (&self->mosaic->layout.packing, source, weight, values);
  }
  if (self->mosaic->derive)
    self->mosaic->derive (values, self->mosaic->derive_data);
}

gboolean
rw_probe_check (const RwProbe *self, GError **error)
{
  if (self->error)
    g_propagate_error (error, g_error_copy (self->error));
  return !self->error;
}
