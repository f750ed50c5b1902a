/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-terrain.h"

#include "rw-crs.h"
#include "rw-gdal.h"

#include <gdal_alg.h>
#include <gdalwarper.h>

#define RANGE_SLACK 0.1 /* the range is from a sample of the cells */
#define FOOT_M 0.3048

enum {
  TILE_CELLS = 128,
  MOST_TILES = 256
};

typedef struct {
  char *path, *crs;
  GMutex lock;
  GDALDatasetH dataset;
  double scale, offset; /* from its values to metres */
} Source;

static void
source_free (gpointer data)
{
  g_autofree Source *self = data;

  GDALClose (self->dataset);
  g_mutex_clear (&self->lock);
  g_free (self->path);
  g_free (self->crs);
}

static RwPlane *
make_tile (const RwGrid *grid, gpointer data, GError **error)
{
  Source *self = data;
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  g_autoptr (RwPlane) tile = rw_plane_new (*grid, 2);

  rw_gdal_begin ();
  g_auto (GDALDatasetH) target =
      GDALCreate (GDALGetDriverByName ("MEM"), "", grid->width, grid->height, 1, GDT_Float32, NULL);
  GDALRasterBandH band = GDALGetRasterBand (target, 1);
  GDALSetGeoTransform (target, (double[]){ grid->left, grid->step, 0, grid->top, 0, -grid->step });
  GDALFillRaster (band, NAN, 0);
  if (GDALReprojectImage (self->dataset, NULL, target, self->crs, GRA_Bilinear, 0, 0, NULL, NULL,
                          NULL) != CE_None ||
      GDALRasterIO (band, GF_Read, 0, 0, grid->width, grid->height, tile->data, grid->width,
                    grid->height, GDT_Float32, 2 * sizeof (float), 0) != CE_None) {
    rw_gdal_fail (error, RW_ERROR_INPUT, self->path, _ ("the terrain model cannot be read"));
    return NULL;
  }
  for (gsize i = 0; i < 2 * rw_grid_cells (grid); i += 2) {
    tile->data[i + 1] = isfinite (tile->data[i]) ? 1 : 0;
    tile->data[i] =
        isfinite (tile->data[i]) ? (float) (tile->data[i] * self->scale + self->offset) : 0;
  }
  return g_steal_pointer (&tile);
}

/* Heights are taken as they are: cameras and terrain must share their vertical datum. */
static char *
get_plan_crs (GDALDatasetH dataset)
{
  OGRSpatialReferenceH own = GDALGetSpatialRef (dataset);
  g_auto (OGRSpatialReferenceH) srs = own ? OSRClone (own) : NULL;

  if (srs && OSRIsCompound (srs))
    OSRDemoteTo2D (srs, NULL);
  return rw_gdal_wkt (srs);
}

static gboolean
lay_out (GDALDatasetH dataset, const char *crs, RwMosaicLayout *layout)
{
  g_autofree char *target = crs ? g_strconcat ("DST_SRS=", crs, NULL) : NULL;
  void *transformer = GDALCreateGenImgProjTransformer2 (dataset, NULL, (char *[]){ target, NULL });
  double t[6];
  int columns, rows;
  gboolean done =
      transformer && GDALSuggestedWarpOutput (dataset, GDALGenImgProjTransform, transformer, t,
                                              &columns, &rows) == CE_None;

  if (transformer)
    GDALDestroyGenImgProjTransformer (transformer);
  if (done)
    *layout = (RwMosaicLayout){
      t[1], 2, TILE_CELLS, MOST_TILES, { t[0], t[3] + rows * t[5], t[0] + columns * t[1], t[3] }
    };
  return done;
}

gboolean
rw_terrain_open (RwTerrain *self, const char *path, const char *crs, GError **error)
{
  g_return_val_if_fail (self != NULL && path != NULL, FALSE);

  g_auto (GDALDatasetH) dataset = rw_gdal_open (path, GDAL_OF_RASTER, error);
  RwMosaicLayout layout;
  double range[2];

  if (!dataset)
    return FALSE;
  if (GDALGetRasterCount (dataset) != 1)
    return rw_fail (error, RW_ERROR_INPUT, _ ("%s: a terrain model has one band, and this has %d"),
                    path, GDALGetRasterCount (dataset));

  GDALRasterBandH band = GDALGetRasterBand (dataset, 1);
  g_autofree char *own = get_plan_crs (dataset);
  gboolean placed = lay_out (dataset, NULL, &layout);
  self->crs = crs || rw_crs_is_metric (own) || !placed
                  ? g_strdup (crs ? crs : own)
                  : rw_crs_ground_for (own, rw_box_centre (layout.bounds));
  const char *target = own && !rw_crs_same (own, self->crs) ? self->crs : NULL;
  if (!placed || !lay_out (dataset, target, &layout))
    return rw_gdal_fail (error, RW_ERROR_INPUT, path,
                         _ ("the terrain model has no position on the ground"));
  if (GDALComputeRasterMinMax (band, TRUE, range) != CE_None || !isfinite (range[0] + range[1]))
    return rw_gdal_fail (error, RW_ERROR_INPUT, path, _ ("the terrain model has no heights"));

  double unit =
      g_regex_match_simple ("ft|foot|feet", GDALGetRasterUnitType (band), G_REGEX_CASELESS, 0)
          ? FOOT_M
          : 1;
  Source *source = g_new (Source, 1);
  *source =
      (Source){ g_strdup (path), g_strdup (target), .scale = unit * GDALGetRasterScale (band, NULL),
                .offset = unit * GDALGetRasterOffset (band, NULL) };
  source->dataset = g_steal_pointer (&dataset);
  g_mutex_init (&source->lock);
  double slack = RANGE_SLACK * (range[1] - range[0]) * source->scale + 1;
  self->lowest = range[0] * source->scale + source->offset - slack;
  self->highest = range[1] * source->scale + source->offset + slack;
  self->mosaic = rw_mosaic_new (layout, make_tile, source, source_free);
  return TRUE;
}

void
rw_terrain_clear (RwTerrain *self)
{
  g_clear_pointer (&self->mosaic, rw_mosaic_unref);
  g_clear_pointer (&self->crs, g_free);
}
