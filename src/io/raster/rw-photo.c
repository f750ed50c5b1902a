/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-photo.h"

#include "grids/rw-colour.h"
#include "rw-bands.h"

struct RwPhoto {
  char *path;
  RwGrid grid;
  RwBands bands;
  GMutex lock;
  GDALDatasetH dataset;
};

gboolean
rw_size_limit_check (RwSizeLimit self, int width, int height, const char *name, GError **error)
{
  return (MAX (width, height) <= self.side && (double) width * height <= 1e6 * self.megapixels) ||
         rw_fail (
             error, RW_ERROR_INPUT,
             _ ("%s: a frame is %d × %d pixels; the limit is %d a side, and %d million in all"),
             name, width, height, self.side, self.megapixels);
}

RwPhoto *
rw_photo_open (const char *path, const RwPhoto *like, GError **error)
{
  return rw_photo_open_within (path, like, RW_PHOTO_LIMIT, error);
}

RwPhoto *
rw_photo_open_within (const char *path, const RwPhoto *like, RwSizeLimit limit, GError **error)
{
  g_return_val_if_fail (path != NULL, NULL);

  g_autoptr (RwPhoto) self = g_atomic_rc_box_new0 (RwPhoto);

  g_mutex_init (&self->lock);
  self->path = g_strdup (path);
  self->dataset = rw_gdal_open (path, GDAL_OF_RASTER, error);
  if (!self->dataset)
    return NULL;
  if (GDALGetRasterCount (self->dataset) == 0) {
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT, _ ("%s: the file holds no image, or several"),
                 path);
    return NULL;
  }
  self->grid =
      (RwGrid){ 0, 0, 1, GDALGetRasterXSize (self->dataset), GDALGetRasterYSize (self->dataset) };
  if (!rw_size_limit_check (limit, self->grid.width, self->grid.height, path, error))
    return NULL;
  if (like && GDALGetRasterCount (like->dataset) == GDALGetRasterCount (self->dataset))
    self->bands = like->bands;
  else if (!rw_bands_choose (&self->bands, self->dataset, path, 0, error))
    return NULL;
  return g_steal_pointer (&self);
}

RwPhoto *
rw_photo_ref (RwPhoto *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
photo_clear (gpointer data)
{
  RwPhoto *self = data;

  g_clear_pointer (&self->dataset, GDALClose);
  g_mutex_clear (&self->lock);
  g_free (self->path);
}

void
rw_photo_unref (RwPhoto *self)
{
  if (self)
    g_atomic_rc_box_release_full (self, photo_clear);
}

const char *
rw_photo_get_path (const RwPhoto *self)
{
  return self->path;
}

const RwGrid *
rw_photo_get_grid (const RwPhoto *self)
{
  return &self->grid;
}

RwPlane *
rw_photo_read (RwPhoto *self, const RwGrid *grid, GError **error)
{
  g_return_val_if_fail (self != NULL && grid != NULL, NULL);

  g_autoptr (RwPlane) result = rw_plane_new (*grid, RW_COLOUR_CHANNELS);
  RwCellRange cells =
      rw_grid_range (grid, rw_box_grow (rw_grid_bounds (&self->grid), -0.49 * grid->step));
  int step = (int) grid->step, width = cells.x1 - cells.x0 + 1, height = cells.y1 - cells.y0 + 1;

  if (width <= 0 || height <= 0)
    return g_steal_pointer (&result);
  RwPixelWindow window = { (int) grid->left + cells.x0 * step, cells.y0 * step - (int) grid->top };
  window.width = MIN (width * step, self->grid.width - window.x);
  window.height = MIN (height * step, self->grid.height - window.y);

  g_mutex_lock (&self->lock);
  g_autoptr (RwPlane) pixels =
      rw_bands_read (&self->bands, self->dataset, self->path, window, width, height, NULL, error);
  g_mutex_unlock (&self->lock);
  if (!pixels)
    return NULL;
  pixels->grid = (RwGrid){ window.x, -window.y, step, width, height };
  rw_plane_paste (result, pixels);
  return g_steal_pointer (&result);
}
