/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-tiles.h"

enum {
  WORKERS = 2,
  STAND_IN_LEVELS = 12
};

typedef struct {
  gint64 key;
  int level, column, row;
  double distance;           /* from the centre of the view, when it was asked for */
  gboolean is_north;         /* of that centre */
  guint used;                /* the last frame that wanted it */
  GCancellable *cancellable; /* while it is being made */
  gboolean done;
  cairo_surface_t *surface; /* NULL if it failed */
} Tile;

struct RwTiles {
  RwTileSource source;
  RwTilesFunc arrived;
  gpointer data;

  GMutex lock; /* guards all that follows, and the tiles */
  GHashTable *tiles;
  RwViewport expected; /* its width is 0 if there is none */
  guint frame, idle;
  int workers;
  guint started; /* workers, ever */
  gboolean freed, has_failed;
  GError *error;
};

static GThreadPool *pool;

static void
tile_free (gpointer data)
{
  Tile *tile = data;
  g_clear_pointer (&tile->surface, cairo_surface_destroy);
  g_free (tile);
}

static void
tiles_clear (gpointer data)
{
  RwTiles *self = data;
  g_hash_table_unref (self->tiles);
  g_clear_error (&self->error);
  g_mutex_clear (&self->lock);
  if (self->source.destroy)
    self->source.destroy (self->source.data);
}

static gint64
key_of (int level, int column, int row)
{
  return (gint64) level << 56 | (gint64) row << 28 | column;
}

static RwGrid
grid_of (const RwTiles *self, int level, int column, int row)
{
  double step = ldexp (self->source.step, level), side = step * RW_TILE_SIDE;
  RwGrid grid = { self->source.bounds.x0 + column * side, self->source.bounds.y1 - row * side, step,
                  0, 0 };

  grid.width =
      (int) fmax (1, fmin (RW_TILE_SIDE, ceil ((self->source.bounds.x1 - grid.left) / step)));
  grid.height =
      (int) fmax (1, fmin (RW_TILE_SIDE, ceil ((grid.top - self->source.bounds.y0) / step)));
  return grid;
}

/* A tile's picture has a pixel of each neighbour round it, or a seam would show where it is
 * magnified. */
static RwGrid
picture_grid_of (const RwTiles *self, const Tile *tile)
{
  RwGrid grid = grid_of (self, tile->level, tile->column, tile->row);
  RwBox own = rw_grid_bounds (&grid);
  int west = tile->column > 0, north = tile->row > 0;

  grid.left -= west * grid.step;
  grid.top += north * grid.step;
  grid.width += west + (own.x1 + grid.step / 2 < self->source.bounds.x1);
  grid.height += north + (own.y0 - grid.step / 2 > self->source.bounds.y0);
  return grid;
}

/* Through an int, which vector instructions convert to. */
static inline guint32
to_byte (float value)
{
  float raised = value + 0.5F; /* it is never negative */
  return (int) raised;
}

static cairo_surface_t *
surface_from (const RwPlane *plane)
{
  const float *restrict p = plane->data;
  gsize cells = rw_grid_cells (&plane->grid);
  int is_opaque = TRUE; /* and so quicker to paint */

  for (gsize i = 0; i < cells; i++)
    is_opaque &= p[4 * i + 3] > 0.999F;

  cairo_surface_t *surface = cairo_image_surface_create (
      is_opaque ? CAIRO_FORMAT_RGB24 : CAIRO_FORMAT_ARGB32, plane->grid.width, plane->grid.height);
  guint32 *restrict pixels = (guint32 *) cairo_image_surface_get_data (surface);

  if (!pixels)
    return surface;
  for (gsize i = 0; i < cells; i++, p += 4) {
    float alpha = 255 * p[3];
    pixels[i] = to_byte (alpha) << 24 | to_byte (alpha * p[0]) << 16 | to_byte (alpha * p[1]) << 8 |
                to_byte (alpha * p[2]);
  }
  cairo_surface_mark_dirty (surface);
  return surface;
}

static gboolean
announce (gpointer data)
{
  RwTiles *self = data;

  g_mutex_lock (&self->lock);
  g_autoptr (GError) error = g_steal_pointer (&self->error);
  self->idle = 0;
  g_mutex_unlock (&self->lock);
  self->arrived (error, self->data);
  return G_SOURCE_REMOVE;
}

/* Each reader decodes a file's blocks for itself, so a worker keeps to its half of the view. */
static gboolean
comes_before (const Tile *a, const Tile *b, gboolean north)
{
  return a->is_north != b->is_north ? a->is_north == north : a->distance < b->distance;
}

static Tile *
next_to_make (const RwTiles *self, gboolean north)
{
  GHashTableIter iter;
  Tile *tile, *nearest = NULL;

  g_hash_table_iter_init (&iter, self->tiles);
  while (!self->freed && g_hash_table_iter_next (&iter, NULL, (gpointer *) &tile))
    if (!tile->done && !tile->cancellable && tile->used == self->frame &&
        (!nearest || comes_before (tile, nearest, north)))
      nearest = tile;
  return nearest;
}

static void
work (gpointer data, gpointer unused)
{
  RwTiles *self = data;

  g_mutex_lock (&self->lock);
  gboolean north = self->started++ % 2;
  for (Tile *tile; (tile = next_to_make (self, north));) {
    g_autoptr (GCancellable) cancellable = tile->cancellable = g_cancellable_new ();
    g_autoptr (GError) error = NULL;
    RwGrid grid = picture_grid_of (self, tile);

    g_mutex_unlock (&self->lock);
    g_autoptr (RwPlane) plane = self->source.paint (&grid, self->source.data, cancellable, &error);
    cairo_surface_t *surface = plane ? surface_from (plane) : NULL;
    g_mutex_lock (&self->lock);

    tile->surface = surface;
    tile->cancellable = NULL;
    tile->done = surface || !g_cancellable_is_cancelled (cancellable);
    if (tile->done && error && !self->has_failed) {
      self->has_failed = TRUE;
      self->error = g_steal_pointer (&error);
    }
    if (tile->done && !self->idle && !self->freed)
      self->idle = g_idle_add (announce, self);
  }
  self->workers--;
  g_mutex_unlock (&self->lock);
  g_atomic_rc_box_release_full (self, tiles_clear);
}

RwTiles *
rw_tiles_new (RwTileSource source, RwTilesFunc arrived, gpointer data)
{
  RwTiles *self = g_atomic_rc_box_new0 (RwTiles);

  *self =
      (RwTiles){ .source = source,
                 .arrived = arrived,
                 .data = data,
                 .tiles = g_hash_table_new_full (g_int64_hash, g_int64_equal, NULL, tile_free) };
  g_mutex_init (&self->lock);
  if (!pool)
    pool = g_thread_pool_new (work, NULL, -1, FALSE, NULL);
  return self;
}

/* Stops what this frame does not want, and drops the tiles unused for longest. */
static void
trim (RwTiles *self)
{
  GHashTableIter iter;
  Tile *tile, *oldest;

  do {
    oldest = NULL;
    g_hash_table_iter_init (&iter, self->tiles);
    while (g_hash_table_iter_next (&iter, NULL, (gpointer *) &tile)) {
      if (tile->used == self->frame)
        continue;
      if (tile->cancellable)
        g_cancellable_cancel (tile->cancellable);
      else if (!tile->done)
        g_hash_table_iter_remove (&iter);
      else if (!oldest || tile->used < oldest->used)
        oldest = tile;
    }
  } while (oldest && g_hash_table_size (self->tiles) > RW_MOST_TILES &&
           g_hash_table_remove (self->tiles, &oldest->key));
}

void
rw_tiles_free (RwTiles *self)
{
  g_mutex_lock (&self->lock);
  self->freed = TRUE;
  self->frame++;
  trim (self);
  g_clear_handle_id (&self->idle, g_source_remove);
  g_mutex_unlock (&self->lock);
  g_atomic_rc_box_release_full (self, tiles_clear);
}

void
rw_tiles_wait_for_workers (void)
{
  if (pool)
    g_thread_pool_free (g_steal_pointer (&pool), FALSE, TRUE);
}

static Tile *
find (const RwTiles *self, int level, int column, int row)
{
  gint64 key = key_of (level, column, row);
  return g_hash_table_lookup (self->tiles, &key);
}

/* Fills @area, on whole pixels so that no seam shows, from @tile if it has a picture. */
static gboolean
paint (const RwTiles *self, cairo_t *cr, const RwViewport *view, Tile *tile, const RwGrid *area)
{
  if (!tile || !tile->surface)
    return FALSE;

  RwGrid grid = grid_of (self, tile->level, tile->column, tile->row);
  RwBox box = rw_box_intersection (
      rw_box_intersection (rw_grid_bounds (area ? area : &grid), self->source.bounds),
      rw_viewport_get_bounds (view));
  RwGrid picture = picture_grid_of (self, tile);
  RwPoint corner = rw_viewport_to_screen (view, rw_point (picture.left, picture.top));
  RwPoint from = rw_viewport_to_screen (view, rw_point (box.x0, box.y1)),
          to = rw_viewport_to_screen (view, rw_point (box.x1, box.y0));

  tile->used = self->frame;
  if (rw_box_is_empty (box))
    return TRUE;
  cairo_save (cr);
  cairo_rectangle (cr, round (from.x), round (from.y), round (to.x) - round (from.x),
                   round (to.y) - round (from.y));
  cairo_translate (cr, corner.x, corner.y);
  cairo_scale (cr, grid.step / view->scale, grid.step / view->scale);
  cairo_set_source_surface (cr, tile->surface, 0, 0);
  cairo_pattern_set_extend (cairo_get_source (cr), CAIRO_EXTEND_PAD);
  cairo_pattern_set_filter (cairo_get_source (cr), CAIRO_FILTER_BILINEAR);
  cairo_fill (cr);
  cairo_restore (cr);
  return TRUE;
}

static void
paint_stand_in (const RwTiles *self, cairo_t *cr, const RwViewport *view, int level, int column,
                int row)
{
  RwGrid area = grid_of (self, level, column, row);

  for (int up = 1; up <= STAND_IN_LEVELS; up++)
    if (paint (self, cr, view, find (self, level + up, column >> up, row >> up), &area))
      return;
  for (int k = 0; k < 4 && level > 0; k++)
    paint (self, cr, view, find (self, level - 1, 2 * column + k % 2, 2 * row + k / 2), NULL);
}

static void
ask_for (RwTiles *self, int level, int column, int row, RwPoint centre)
{
  Tile *tile = find (self, level, column, row);
  RwGrid grid = grid_of (self, level, column, row);

  if (!tile) {
    tile = g_new (Tile, 1);
    *tile =
        (Tile){ .key = key_of (level, column, row), .level = level, .column = column, .row = row };
    g_hash_table_insert (self->tiles, &tile->key, tile);
  }
  tile->used = self->frame;
  tile->distance = rw_distance (rw_box_centre (rw_grid_bounds (&grid)), centre);
  tile->is_north = rw_box_centre (rw_grid_bounds (&grid)).y > centre.y;
}

static void
paint_cached (const RwTiles *self, cairo_t *cr, const RwViewport *view, int level)
{
  GHashTableIter iter;
  Tile *tile;

  g_hash_table_iter_init (&iter, self->tiles);
  while (g_hash_table_iter_next (&iter, NULL, (gpointer *) &tile))
    if (tile->level == level)
      paint (self, cr, view, tile, NULL);
}

static int
level_for (const RwTiles *self, const RwViewport *view, int device_scale)
{
  return MAX (0, (int) floor (log2 (view->scale / device_scale / self->source.step) + 0.3));
}

/* Asks for the tiles of @view, those nearest to @centre first, and with @cr draws what is there.
 * Returns how many are missing. */
static int
visit (RwTiles *self, cairo_t *cr, const RwViewport *view, int level, RwPoint centre)
{
  RwBox bounds = self->source.bounds,
        box = rw_box_intersection (bounds, rw_viewport_get_bounds (view));
  double side = ldexp (self->source.step, level) * RW_TILE_SIDE;
  int missing = 0;

  if (rw_box_is_empty (box) || level > self->source.top_level)
    return 0;
  for (int row = (int) ((bounds.y1 - box.y1) / side); row * side < bounds.y1 - box.y0; row++)
    for (int column = (int) ((box.x0 - bounds.x0) / side); column * side < box.x1 - bounds.x0;
         column++) {
      ask_for (self, level, column, row, centre);
      Tile *tile = find (self, level, column, row);
      missing += !tile->done;
      if (cr && !paint (self, cr, view, tile, NULL))
        paint_stand_in (self, cr, view, level, column, row);
    }
  return missing;
}

static void
start_workers (RwTiles *self, int wanted)
{
  for (; self->workers < MIN (wanted, WORKERS); self->workers++)
    g_thread_pool_push (pool, g_atomic_rc_box_acquire (self), NULL);
}

int
rw_tiles_draw (RwTiles *self, cairo_t *cr, const RwViewport *view, int device_scale)
{
  g_return_val_if_fail (self && cr && view, 0);

  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  int level = level_for (self, view, device_scale);

  self->frame++;
  if (level > self->source.top_level)
    paint_cached (self, cr, view, self->source.top_level);

  int missing = visit (self, cr, view, level, view->centre), wanted = missing;
  if (!missing && self->expected.width)
    wanted = visit (self, NULL, &self->expected, level_for (self, &self->expected, device_scale),
                    self->expected.centre);
  trim (self);
  start_workers (self, wanted);
  return missing;
}

int
rw_tiles_ask (RwTiles *self, const RwViewport *view, int device_scale)
{
  g_return_val_if_fail (self && view, 0);

  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  self->frame++;
  int missing = visit (self, NULL, view, level_for (self, view, device_scale), view->centre);
  start_workers (self, missing);
  return missing;
}

void
rw_tiles_expect (RwTiles *self, const RwViewport *view)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  self->expected = *view;
}

int
rw_tiles_count_cached (RwTiles *self)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  return (int) g_hash_table_size (self->tiles);
}
