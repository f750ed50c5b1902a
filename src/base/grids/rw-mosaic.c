/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-mosaic.h"

#include "rw-parallel.h"

typedef struct {
  int column, row;
  RwPlane *plane; /* NULL while a thread makes it */
} Tile;

struct RwMosaic {
  RwMosaicLayout layout;
  RwGrid grid; /* over the bounds */
  RwMosaicFunc func;
  gpointer data;
  GDestroyNotify destroy;
  GMutex lock;
  GCond made;
  GQueue tiles; /* the latest used first */
};

RwMosaic *
rw_mosaic_new (RwMosaicLayout layout, RwMosaicFunc func, gpointer data, GDestroyNotify destroy)
{
  RwMosaic *self = g_atomic_rc_box_new0 (RwMosaic);

  self->layout = layout;
  self->grid = rw_grid_covering (layout.bounds, layout.step);
  self->func = func;
  self->data = data;
  self->destroy = destroy;
  g_mutex_init (&self->lock);
  g_cond_init (&self->made);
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
  RwMosaicLayout layout = { plane->grid.step, plane->channels, 256, 16,
                            rw_grid_bounds (&plane->grid) };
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
  rw_plane_unref (((Tile *) data)->plane);
  g_free (data);
}

static void
mosaic_clear (gpointer data)
{
  RwMosaic *self = data;

  g_queue_clear_full (&self->tiles, tile_free);
  if (self->destroy)
    self->destroy (self->data);
  g_mutex_clear (&self->lock);
  g_cond_clear (&self->made);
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
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  return (int) self->tiles.length;
}

static GList *
find (RwMosaic *self, int column, int row)
{
  for (GList *link = self->tiles.head; link; link = link->next) {
    const Tile *tile = link->data;
    if (tile->column == column && tile->row == row)
      return link;
  }
  return NULL;
}

static void
evict (RwMosaic *self)
{
  for (GList *link = self->tiles.tail, *newer;
       link && (int) self->tiles.length > self->layout.most_tiles; link = newer) {
    newer = link->prev;
    if (((Tile *) link->data)->plane) {
      tile_free (link->data);
      g_queue_delete_link (&self->tiles, link);
    }
  }
}

static RwGrid
tile_grid (const RwMosaic *self, int column, int row)
{
  int side = self->layout.tile_cells;
  double step = self->layout.step;
  return (RwGrid){ self->grid.left + column * (side * step), self->grid.top - row * (side * step),
                   step, side, side };
}

static RwPlane *
get_tile (RwMosaic *self, int column, int row, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  GList *link;

  while ((link = find (self, column, row)) && !((Tile *) link->data)->plane)
    g_cond_wait (&self->made, &self->lock);
  if (link) {
    g_queue_unlink (&self->tiles, link);
    g_queue_push_head_link (&self->tiles, link);
    return rw_plane_ref (((Tile *) link->data)->plane);
  }

  Tile *tile = g_new (Tile, 1);
  RwGrid grid = tile_grid (self, column, row);
  *tile = (Tile){ column, row, NULL };
  g_queue_push_head (&self->tiles, tile);
  g_mutex_unlock (&self->lock);
  RwPlane *plane = self->func (&grid, self->data, error);
  g_mutex_lock (&self->lock);

  if (plane) {
    tile->plane = rw_plane_ref (plane);
  } else {
    g_queue_remove (&self->tiles, tile);
    g_free (tile);
  }
  evict (self);
  g_cond_broadcast (&self->made);
  return plane;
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

  g_mutex_lock (&read->mosaic->lock);
  GList *link = find (read->mosaic, column, row);
  gboolean is_begun = link && !((Tile *) link->data)->plane;
  g_mutex_unlock (&read->mosaic->lock);
  if (is_begun || g_atomic_pointer_get (&read->error))
    return;
  rw_plane_unref (get_tile (read->mosaic, column, row, &error));
  if (error && !g_atomic_pointer_compare_and_exchange (&read->error, NULL, error))
    g_error_free (error);
}

static void
read_tile (int index, gpointer data)
{
  Read *read = data;
  int across = read->tiles.x1 - read->tiles.x0 + 1;
  GError *error = NULL;

  if (g_atomic_pointer_get (&read->error))
    return;
  g_autoptr (RwPlane) tile = get_tile (read->mosaic, read->tiles.x0 + index % across,
                                       read->tiles.y0 + index / across, &error);
  if (tile)
    rw_plane_paste (read->result, tile);
  else if (!g_atomic_pointer_compare_and_exchange (&read->error, NULL, error))
    g_error_free (error);
}

static gboolean
for_each_tile (RwMosaic *self, RwBox box, RwParallelFunc func, RwPlane *result, GError **error)
{
  RwCellRange cells = rw_grid_range (&self->grid, box);
  int side = self->layout.tile_cells;
  Read read = {
    self, result, { cells.x0 / side, cells.y0 / side, cells.x1 / side, cells.y1 / side }, NULL
  };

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
  return for_each_tile (self, box, make_unless_begun, NULL, error);
}

RwPlane *
rw_mosaic_read (RwMosaic *self, RwBox box, GError **error)
{
  g_autoptr (RwPlane) result =
      rw_plane_new (rw_grid_covering (box, self->layout.step), self->layout.channels);

  return for_each_tile (self, rw_grid_bounds (&result->grid), read_tile, result, error)
             ? g_steal_pointer (&result)
             : NULL;
}

void
rw_probe_clear (RwProbe *self)
{
  for (guint i = 0; i < G_N_ELEMENTS (self->recent); i++)
    g_clear_pointer (&self->recent[i], rw_plane_unref);
  g_clear_error (&self->error);
}

const float *
rw_probe_cell (RwProbe *self, int x, int y)
{
  RwMosaic *mosaic = self->mosaic;
  int side = mosaic->layout.tile_cells, column = x / side, row = y / side;

  if (x < 0 || y < 0 || x >= mosaic->grid.width || y >= mosaic->grid.height || self->error)
    return NULL;

  /* The four tiles around any corner have different slots. */
  RwPlane **slot = &self->recent[column % 2 + 2 * (row % 2)];
  RwGrid wanted = tile_grid (mosaic, column, row);
  if (!*slot || (*slot)->grid.left != wanted.left || (*slot)->grid.top != wanted.top) {
    rw_plane_unref (*slot);
    *slot = get_tile (mosaic, column, row, &self->error);
  }
  return *slot ? rw_plane_at (*slot, x - column * side, y - row * side) : NULL;
}

void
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
    const float *source = rw_probe_cell (self, x + corner % 2, y + corner / 2);
    float weight = (corner % 2 ? u : 1 - u) * (corner / 2 ? v : 1 - v);
    for (int c = 0; source && c < channels; c++)
      values[c] += weight * source[c];
  }
}

gboolean
rw_probe_check (const RwProbe *self, GError **error)
{
  if (self->error)
    g_propagate_error (error, g_error_copy (self->error));
  return !self->error;
}
