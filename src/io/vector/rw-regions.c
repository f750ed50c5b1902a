/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-regions.h"

#include "rw-gdal.h"

#include <gdal_alg.h>

struct RwRegions {
  GPtrArray *polygons; /* OGRGeometryH, on the ground */
  GArray *kinds;       /* double */
};

static int
find_kind (OGRFeatureH feature)
{
  static const char *const words[] = {
    [RW_REGION_OPEN] = "^(open|rural|open.rural|field|farmland|meadow|grass)$",
    [RW_REGION_FOREST] = "^(forest|woods?|woodland)$",
    [RW_REGION_BUILT_UP] =
        "^(built.?up|urban|suburb(an|.urban)?|residential|commercial|industrial|retail)$",
  };

  for (int i = 0; i < OGR_F_GetFieldCount (feature); i++)
    for (int kind = 0; kind < (int) G_N_ELEMENTS (words); kind++)
      if (g_regex_match_simple (words[kind], OGR_F_GetFieldAsString (feature, i),
                                G_REGEX_CASELESS | G_REGEX_RAW, 0))
        return kind;
  return -1;
}

static void
add_layer (RwRegions *self, OGRLayerH layer, OGRSpatialReferenceH ground, RwBox bounds,
           int (*get_kind) (OGRFeatureH))
{
  for (OGRFeatureH feature; (feature = OGR_L_GetNextFeature (layer)); OGR_F_Destroy (feature)) {
    g_auto (OGRGeometryH) polygon = OGR_F_StealGeometry (feature);
    OGREnvelope box;
    if (!polygon || OGR_G_GetDimension (polygon) != 2 ||
        (ground && OGR_L_GetSpatialRef (layer) &&
         OGR_G_TransformTo (polygon, ground) != OGRERR_NONE))
      continue;

    OGR_G_GetEnvelope (polygon, &box);
    double kind = rw_box_overlaps (bounds, (RwBox){ box.MinX, box.MinY, box.MaxX, box.MaxY })
                      ? get_kind (feature)
                      : -1;
    if (kind >= 0) {
      g_ptr_array_add (self->polygons, OGR_G_GetLinearGeometry (polygon, 0, NULL));
      g_array_append_val (self->kinds, kind);
    }
  }
}

static RwRegions *
load (const char *path, const char *ground_crs, RwBox bounds, int (*get_kind) (OGRFeatureH),
      GError **error)
{
  g_auto (GDALDatasetH) dataset = rw_gdal_open (path, GDAL_OF_VECTOR, error);
  g_auto (OGRSpatialReferenceH) ground = rw_gdal_srs (ground_crs);
  if (!dataset)
    return NULL;

  RwRegions *self = g_new (RwRegions, 1);
  *self = (RwRegions){ .polygons =
                           g_ptr_array_new_with_free_func ((GDestroyNotify) OGR_G_DestroyGeometry),
                       .kinds = g_array_new (FALSE, FALSE, sizeof (double)) };
  for (int i = 0; i < GDALDatasetGetLayerCount (dataset); i++)
    add_layer (self, GDALDatasetGetLayer (dataset, i), ground, bounds, get_kind);
  return self;
}

RwRegions *
rw_regions_load (const char *path, const char *ground_crs, RwBox bounds, GError **error)
{
  g_autoptr (RwRegions) self = load (path, ground_crs, bounds, find_kind, error);

  if (self && self->polygons->len == 0) {
    g_set_error (
        error, RW_ERROR, RW_ERROR_INPUT,
        _ ("%s: no polygon on the imagery has a field that says “open”, “forest” or “built-up”"),
        path);
    return NULL;
  }
  return g_steal_pointer (&self);
}

static int
count_as_one (OGRFeatureH feature)
{
  return 1;
}

RwRegions *
rw_regions_load_all (const char *path, const char *ground_crs, RwBox bounds, GError **error)
{
  return load (path, ground_crs, bounds, count_as_one, error);
}

void
rw_regions_free (RwRegions *self)
{
  g_ptr_array_unref (self->polygons);
  g_array_unref (self->kinds);
  g_free (self);
}

void
rw_regions_paint (const RwRegions *self, RwPlane *plane)
{
  const RwGrid *grid = &plane->grid;

  rw_gdal_begin ();
  g_auto (GDALDatasetH) canvas =
      GDALCreate (GDALGetDriverByName ("MEM"), "", grid->width, grid->height, 1, GDT_Float32, NULL);
  GDALSetGeoTransform (canvas, (double[]){ grid->left, grid->step, 0, grid->top, 0, -grid->step });
  GDALRasterBandH band = GDALGetRasterBand (canvas, 1);
  if (GDALRasterIO (band, GF_Write, 0, 0, grid->width, grid->height, plane->data, grid->width,
                    grid->height, GDT_Float32, 0, 0) != CE_None ||
      GDALRasterizeGeometries (canvas, 1, (int[]){ 1 }, (int) self->polygons->len,
                               (OGRGeometryH *) self->polygons->pdata, NULL, NULL,
                               (const double *) (gconstpointer) self->kinds->data, NULL, NULL,
                               NULL) != CE_None ||
      GDALRasterIO (band, GF_Read, 0, 0, grid->width, grid->height, plane->data, grid->width,
                    grid->height, GDT_Float32, 0, 0) != CE_None)
    g_warning ("polygons could not be drawn in memory");
}
