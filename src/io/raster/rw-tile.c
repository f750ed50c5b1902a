/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-tile.h"

#include "rw-bands.h"
#include "rw-crs.h"
#include "vector/rw-feature.h"

#include <gdal_utils.h>

#define LOSSY_TOLERANCE 3.0 /* of 255 */

enum {
  CORNER_RUN = 8 /* pixels */
};

static void
read_crs (RwTile *self, GDALDatasetH dataset)
{
  OGRSpatialReferenceH given = GDALGetSpatialRef (dataset);
  g_auto (OGRSpatialReferenceH) srs = given ? OSRClone (given) : NULL;

  self->has_heights = srs && OSRGetAxesCount (srs) > 2;
  if (self->has_heights)
    OSRDemoteTo2D (srs, NULL);
  self->crs = rw_gdal_wkt (srs);
}

RwTile *
rw_tile_open (const char *path, GError **error)
{
  g_auto (GDALDatasetH) dataset = rw_gdal_open (path, GDAL_OF_RASTER, error);
  g_autofree RwTile *self = g_new0 (RwTile, 1);
  RwBands bands;

  if (!dataset)
    return NULL;
  if (GDALGetRasterCount (dataset) == 0 ||
      GDALGetGeoTransform (dataset, self->transform) != CE_None) {
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT,
                 _ ("%s: this tile has no position on the ground, or no image"), path);
    return NULL;
  }
  if (!rw_bands_identify (&bands, dataset, "", error))
    return NULL;

  GDALRasterBandH first = GDALGetRasterBand (dataset, 1);
  self->path = g_strdup (path);
  self->type = GDALGetRasterDataType (first);
  self->bands = GDALGetRasterCount (dataset);
  self->mask_flags = GDALGetMaskFlags (first);
  self->no_data = self->mask_flags & GMF_NODATA ? GDALGetRasterNoDataValue (first, NULL) : 0;
  self->has_palette = bands.has_palette;
  for (int c = 0; c < 3; c++)
    self->colours[c] = bands.index[MIN (c, bands.count - 1)];
  read_crs (self, dataset);
  self->bounds = RW_BOX_EMPTY;
  for (int k = 0; k < 4; k++) {
    RwPoint corner;
    GDALApplyGeoTransform (self->transform, k & 1 ? GDALGetRasterXSize (dataset) : 0,
                           k & 2 ? GDALGetRasterYSize (dataset) : 0, &corner.x, &corner.y);
    self->bounds = rw_box_include (self->bounds, corner);
  }
  return g_steal_pointer (&self);
}

void
rw_tile_free (RwTile *self)
{
  g_free (self->path);
  g_free (self->crs);
  g_free (self);
}

static gboolean
is_north_up (const RwTile *self)
{
  const double *t = self->transform;
  return t[1] > 0 && t[2] == 0 && t[4] == 0 && t[5] < 0;
}

gboolean
rw_tile_needs_warp (const RwTile *self, const RwTilePlan *plan)
{
  return !is_north_up (self) ||
         !(plan->ignores_crs || rw_crs_same (self->crs, plan->reference->crs));
}

static gboolean
read_corner (const RwTile *self, GDALDatasetH dataset, int corner, double colour[3])
{
  int run = MIN (CORNER_RUN, GDALGetRasterXSize (dataset));
  double values[3][CORNER_RUN];

  if (GDALDatasetRasterIO (dataset, GF_Read, corner & 1 ? GDALGetRasterXSize (dataset) - run : 0,
                           corner & 2 ? GDALGetRasterYSize (dataset) - 1 : 0, run, 1, values, run,
                           1, GDT_Float64, 3, (int *) self->colours, 0, 0,
                           sizeof *values) != CE_None)
    return FALSE;
  for (int c = 0; c < 3; c++) {
    colour[c] = values[c][0];
    for (int i = 1; i < run; i++)
      if (values[c][i] != colour[c])
        return FALSE;
  }

  GDALColorEntry entry;
  if (self->has_palette &&
      GDALGetColorEntryAsRGB (GDALGetRasterColorTable (GDALGetRasterBand (dataset, 1)),
                              (int) colour[0], &entry))
    memcpy (colour, (double[]){ entry.c1, entry.c2, entry.c3 }, 3 * sizeof *colour);
  return !(self->mask_flags & GMF_NODATA) || values[0][0] != self->no_data;
}

gboolean
rw_tile_find_collar (const RwTile *self, double colour[3])
{
  g_auto (GDALDatasetH) dataset = rw_gdal_open (self->path, GDAL_OF_RASTER, NULL);
  gboolean found = FALSE;

  /* A corner may also be even water, so a grey that another corner has counts for more. */
  for (int corner = 0; dataset && corner < 4; corner++) {
    double own[3];
    if (!read_corner (self, dataset, corner, own))
      continue;
    memcpy (colour, own, sizeof own);
    found = TRUE;
    if (own[0] == own[1] && own[1] == own[2])
      break;
  }
  return found;
}

/* @band is a number, or "mask," and a number. */
static void
append_source (GString *vrt, const char *name, const char *prefix, int band, const char *more)
{
  g_autofree char *escaped = rw_gdal_take (CPLEscapeString (name, -1, CPLES_XML));

  g_string_append_printf (vrt,
                          "<ComplexSource><SourceFilename>%s</SourceFilename>"
                          "<SourceBand>%s%d</SourceBand>%s</ComplexSource>",
                          escaped, prefix, band, more);
}

static void
append_head (GString *vrt, GDALDatasetH dataset, const char *crs)
{
  g_autofree char *escaped = g_markup_escape_text (crs ? crs : "", -1);
  double transform[6];

  GDALGetGeoTransform (dataset, transform);
  g_string_append_printf (vrt, "<VRTDataset rasterXSize='%d' rasterYSize='%d'><SRS>%s</SRS>",
                          GDALGetRasterXSize (dataset), GDALGetRasterYSize (dataset), escaped);
  for (int i = 0; i < 6; i++) {
    g_autofree char *number = rw_format_real (transform[i]);
    g_string_append_printf (vrt, "%s%s", i ? "," : "<GeoTransform>", number);
  }
  g_string_append (vrt, "</GeoTransform>");
}

static char *
palette_component (const RwTile *self, int c)
{
  return self->has_palette
             ? g_strdup_printf ("<ColorTableComponent>%d</ColorTableComponent>", c % 3 + 1)
             : g_strdup ("");
}

/* 0 within the tolerance of @value, and 255 elsewhere. */
static char *
describe_key (const RwTile *self, int c, double value, gboolean uses_mask)
{
  double tolerance = self->type == GDT_Byte ? LOSSY_TOLERANCE : 1e-6 * fabs (value);
  double beyond = tolerance + fmax (1e-6, 1e-6 * fabs (value));
  double steps[] = { value - beyond, value - tolerance, value + tolerance, value + beyond };
  g_autofree char *component = palette_component (self, c);
  GString *text = g_string_new (component);

  for (int i = 0; i < 4; i++) {
    g_autofree char *number = rw_format_real (steps[i]);
    g_string_append_printf (text, "%s%s:%d", i ? "," : "<LUT>", number, i % 3 ? 0 : G_MAXUINT8);
  }
  g_string_append_printf (text, "</LUT>%s", uses_mask ? "<UseMaskBand>true</UseMaskBand>" : "");
  return g_string_free (text, FALSE);
}

/* A pixel shows if any of its three colours does, so the mask is their sum. */
static void
append_mask (GString *vrt, const RwTile *self, gboolean uses_mask, const double *collar)
{
  gboolean is_sum = collar || (uses_mask && self->mask_flags & GMF_NODATA);

  g_string_append (vrt, is_sum ? "<MaskBand><VRTRasterBand dataType='Byte' "
                                 "subClass='VRTDerivedRasterBand'>"
                                 "<PixelFunctionType>sum</PixelFunctionType>"
                               : "<MaskBand><VRTRasterBand dataType='Byte'>");
  for (int c = 0; c < (is_sum ? 3 : 1); c++) {
    g_autofree char *key = collar ? describe_key (self, c, collar[c], uses_mask) : NULL;
    append_source (vrt, self->path, key ? "" : "mask,", self->colours[c],
                   key         ? key
                   : uses_mask ? ""
                               : "<ScaleOffset>255</ScaleOffset><ScaleRatio>0</ScaleRatio>");
  }
  g_string_append (vrt, "</VRTRasterBand></MaskBand>");
}

static void
open_band (GString *vrt, GDALDataType type, int band)
{
  g_string_append_printf (vrt, "<VRTRasterBand dataType='%s' band='%d'>",
                          GDALGetDataTypeName (type), band);
}

/* The warper wants its mask as a last band, which becomes a mask again here. */
static char *
warp (const RwTile *self, const char *text, const RwTilePlan *plan)
{
  const RwTile *reference = plan->reference;
  g_autofree char *size = rw_format_real (hypot (reference->transform[1], reference->transform[4]));
  const char *crs = plan->ignores_crs ? NULL : reference->crs;
  const char *words[] = { "-of", "VRT",      "-dstalpha",           "-tr", size, size,
                          "-r",  "bilinear", crs ? "-t_srs" : NULL, crs,   NULL };
  GDALWarpAppOptions *options = GDALWarpAppOptionsNew ((char **) words, NULL);
  g_auto (GDALDatasetH) source = GDALOpenEx (text, GDAL_OF_RASTER, NULL, NULL, NULL);
  g_auto (GDALDatasetH) warped = source ? GDALWarp ("", NULL, 1, &source, options, NULL) : NULL;
  char **inner = warped ? GDALGetMetadata (warped, "xml:VRT") : NULL;

  GDALWarpAppOptionsFree (options);
  if (!inner)
    return NULL;

  GString *vrt = g_string_new (NULL);
  append_head (vrt, warped, crs);
  for (int band = 1; band <= plan->bands; band++) {
    open_band (vrt, self->type, band);
    append_source (vrt, *inner, "", band, "");
    g_string_append (vrt, "</VRTRasterBand>");
  }
  g_string_append (vrt, "<MaskBand><VRTRasterBand dataType='Byte'>");
  append_source (vrt, *inner, "", plan->bands + 1, "");
  return g_string_free (g_string_append (vrt, "</VRTRasterBand></MaskBand></VRTDataset>"), FALSE);
}

char *
rw_tile_describe (const RwTile *self, const RwTilePlan *plan, const double *collar, GError **error)
{
  g_auto (GDALDatasetH) dataset = rw_gdal_open (self->path, GDAL_OF_RASTER, error);
  g_autoptr (GString) vrt = g_string_new (NULL);
  gboolean needs_warp = rw_tile_needs_warp (self, plan);

  if (!dataset)
    return NULL;
  append_head (vrt, dataset,
               plan->ignores_crs ? NULL
               : needs_warp      ? self->crs
                                 : plan->reference->crs);
  for (int c = 0; c < plan->bands; c++) {
    g_autofree char *component = palette_component (self, c);
    open_band (vrt, self->type, c + 1);
    append_source (vrt, self->path, "", plan->keeps_order ? c + 1 : self->colours[c], component);
    g_string_append (vrt, "</VRTRasterBand>");
  }
  append_mask (vrt, self,
               self->mask_flags != GMF_ALL_VALID &&
                   !rw_bands_alpha_is_a_colour (dataset, self->colours[0]),
               collar);
  g_string_append (vrt, "</VRTDataset>");

  char *text = needs_warp ? warp (self, vrt->str, plan) : g_strdup (vrt->str);
  if (!text)
    rw_gdal_fail (error, RW_ERROR_INPUT, self->path,
                  _ ("this tile cannot be brought into the coordinate system of the others"));
  return text;
}
