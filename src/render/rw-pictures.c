/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-pictures.h"

#include "grids/rw-colour.h"

static RwPlane *
paint_imagery (const RwGrid *grid, gpointer data, GCancellable *cancellable, GError **error)
{
  RwPlane *colour = rw_imagery_read (data, grid, cancellable, error);

  /* Along the edge of the data, the colours have been mixed with black. */
  for (gsize i = 0; colour && i < rw_grid_cells (grid); i++) {
    float *p = colour->data + i * RW_COLOUR_CHANNELS;
    for (int c = RW_RED; c <= RW_BLUE && p[RW_VALID] > 0 && p[RW_VALID] < 1; c++)
      p[c] = MIN (1, p[c] / p[RW_VALID]);
  }
  return colour;
}

RwTileSource
rw_tile_source_for_imagery (RwImagery *imagery)
{
  return (RwTileSource){ .bounds = rw_imagery_get_bounds (imagery),
                         .step = rw_imagery_get_resolution (imagery),
                         .top_level = G_MAXINT,
                         .paint = paint_imagery,
                         .data = rw_imagery_ref (imagery),
                         .destroy = (GDestroyNotify) rw_imagery_unref };
}

static RwPlane *
paint_photo (const RwGrid *grid, gpointer photo, GCancellable *cancellable, GError **error)
{
  return rw_photo_read (photo, grid, error);
}

RwTileSource
rw_tile_source_for_photo (RwPhoto *photo)
{
  return (RwTileSource){ .bounds = rw_grid_bounds (rw_photo_get_grid (photo)),
                         .step = 1,
                         .top_level = G_MAXINT,
                         .paint = paint_photo,
                         .data = rw_photo_ref (photo),
                         .destroy = (GDestroyNotify) rw_photo_unref };
}

static RwPlane *
paint_plane (const RwGrid *grid, gpointer data, GCancellable *cancellable, GError **error)
{
  const RwPlane *colour = data;
  RwPlane *picture = rw_plane_new (*grid, RW_COLOUR_CHANNELS);
  RwCellRange cells = rw_grid_range (grid, rw_grid_bounds (&colour->grid));

  for (int y = cells.y0; y <= cells.y1; y++)
    for (int x = cells.x0; x <= cells.x1; x++)
      for (int c = 0; c < RW_COLOUR_CHANNELS; c++)
        rw_plane_at (picture, x, y)[c] =
            rw_plane_sample (colour, rw_grid_to_ground (grid, x, y), c);
  return picture;
}

RwTileSource
rw_tile_source_for_plane (RwPlane *colour)
{
  return (RwTileSource){ .bounds = rw_grid_bounds (&colour->grid),
                         .step = colour->grid.step,
                         .top_level = G_MAXINT,
                         .paint = paint_plane,
                         .data = rw_plane_ref (colour),
                         .destroy = (GDestroyNotify) rw_plane_unref };
}

typedef struct {
  RwMosaic *mosaic;
  int channel;
  gpointer owner;
  GDestroyNotify release;
} Probability;

static void
probability_free (gpointer data)
{
  g_autofree Probability *self = data;
  self->release (self->owner);
}

/* From a faint magenta to a full yellow, neither of which the ground has. */
static RwPlane *
paint_probability (const RwGrid *grid, gpointer data, GCancellable *cancellable, GError **error)
{
  const Probability *self = data;
  g_autoptr (RwPlane) values = rw_mosaic_read_first (
      self->mosaic, rw_box_grow (rw_grid_bounds (grid), -grid->step / 4), self->channel + 1, error);
  RwPlane *picture = values ? rw_plane_new (*grid, 4) : NULL;

  for (int y = 0; picture && y < grid->height; y++)
    for (int x = 0; x < grid->width; x++) {
      float p = rw_plane_sample (values, rw_grid_to_ground (grid, x, y), self->channel),
            *pixel = rw_plane_at (picture, x, y);
      pixel[0] = 1;
      pixel[1] = p * p;
      pixel[2] = 1 - p;
      pixel[3] = MIN (1, 2.5F * p);
    }
  return picture;
}

RwTileSource
rw_tile_source_for_probability (RwMosaic *mosaic, int channel, gpointer owner,
                                GDestroyNotify release)
{
  const RwGrid *grid = rw_mosaic_get_grid (mosaic);
  Probability probability = { mosaic, channel, owner, release };

  /* A wider view would have the whole sheet computed, only to be looked at. */
  return (RwTileSource){ .bounds = rw_grid_bounds (grid),
                         .step = grid->step,
                         .top_level = 1,
                         .paint = paint_probability,
                         .data = g_memdup2 (&probability, sizeof probability),
                         .destroy = probability_free };
}

struct RwRegionPicture {
  RwGrid grid;
  cairo_surface_t *mask;
};

RwRegionPicture *
rw_region_picture_new (const RwPlane *region)
{
  RwRegionPicture *self = g_new (RwRegionPicture, 1);

  *self = (RwRegionPicture){ region->grid,
                             cairo_image_surface_create (CAIRO_FORMAT_A8, region->grid.width,
                                                         region->grid.height) };
  guint8 *pixels = cairo_image_surface_get_data (self->mask);
  gsize stride = cairo_image_surface_get_stride (self->mask);
  for (int y = 0; pixels && y < region->grid.height; y++)
    for (int x = 0; x < region->grid.width; x++)
      pixels[y * stride + x] = *rw_plane_at (region, x, y) > 0 ? 255 : 0;
  cairo_surface_mark_dirty (self->mask);
  return self;
}

void
rw_region_picture_free (RwRegionPicture *self)
{
  cairo_surface_destroy (self->mask);
  g_free (self);
}

const RwGrid *
rw_region_picture_get_grid (const RwRegionPicture *self)
{
  return &self->grid;
}

void
rw_region_picture_draw (const RwRegionPicture *self, cairo_t *cr, const RwViewport *view)
{
  RwPoint corner = rw_viewport_to_screen (view, rw_point (self->grid.left, self->grid.top));

  if (!rw_box_overlaps (rw_grid_bounds (&self->grid), rw_viewport_get_bounds (view)))
    return;
  cairo_save (cr);
  cairo_translate (cr, corner.x, corner.y);
  cairo_scale (cr, self->grid.step / view->scale, self->grid.step / view->scale);
  cairo_set_source_rgba (cr, 1, 0.3, 0.9, 0.55);
  cairo_mask_surface (cr, self->mask, 0, 0);
  cairo_restore (cr);
}
