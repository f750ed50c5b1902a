/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-raster-output.h"

#include "grids/rw-colour.h"
#include "rw-gdal.h"

/* @data has the plane's layout, in @type. */
static gboolean
write_bands (const RwPlane *plane, void *data, GDALDataType type, int bands, const char *crs,
             const char *path, GError **error)
{
  const RwGrid *grid = &plane->grid;
  double up = crs ? 1 : -1;
  double transform[] = { grid->left, grid->step, 0, up * grid->top, 0, -up * grid->step };
  const char *options[] = { "TILED=YES", "COMPRESS=DEFLATE",
                            type == GDT_Byte ? "PHOTOMETRIC=RGB" : NULL,
                            bands == RW_COLOUR_CHANNELS ? "ALPHA=YES" : NULL, NULL };
  int size = GDALGetDataTypeSizeBytes (type), pixel = size * plane->channels;

  rw_gdal_begin ();
  GDALDatasetH dataset = GDALCreate (GDALGetDriverByName ("GTiff"), path, grid->width, grid->height,
                                     bands, type, (char **) options);
  gboolean done = dataset && GDALSetGeoTransform (dataset, transform) == CE_None &&
                  (!crs || GDALSetProjection (dataset, crs) == CE_None) &&
                  GDALDatasetRasterIO (dataset, GF_Write, 0, 0, grid->width, grid->height, data,
                                       grid->width, grid->height, type, bands, NULL, pixel,
                                       pixel * grid->width, size) == CE_None;
  if (dataset)
    GDALClose (dataset);
  return (done && !rw_gdal_failed ()) ||
         rw_gdal_fail (error, RW_ERROR_OUTPUT, path, _ ("the image cannot be written"));
}

gboolean
rw_raster_write (const RwPlane *plane, int first, int n, const char *crs, const char *path,
                 GError **error)
{
  g_return_val_if_fail (plane != NULL && first >= 0 && first + n <= plane->channels, FALSE);

  return write_bands (plane, plane->data + first, GDT_Float32, n, crs, path, error);
}

gboolean
rw_raster_write_colour (const RwPlane *colour, gboolean masked, const char *crs, const char *path,
                        GError **error)
{
  g_return_val_if_fail (colour != NULL && colour->channels == RW_COLOUR_CHANNELS, FALSE);

  gsize size = rw_grid_cells (&colour->grid) * RW_COLOUR_CHANNELS;
  g_autofree guint8 *bytes = g_new (guint8, size);

  for (gsize i = 0; i < size; i++)
    bytes[i] = (guint8) lroundf (255 * CLAMP (colour->data[i], 0, 1));
  return write_bands (colour, bytes, GDT_Byte, masked ? RW_COLOUR_CHANNELS : 3, crs, path, error);
}
