/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-shaping.h"

#include "vector/rw-feature.h"

G_DEFINE_AUTO_CLEANUP_FREE_FUNC (OGRCoordinateTransformationH, OCTDestroyCoordinateTransformation,
                                 NULL)
G_DEFINE_AUTO_CLEANUP_FREE_FUNC (OGRGeomTransformerH, OGR_GeomTransformer_Destroy, NULL)

/* No road is half the globe long, so a box that wide has its two sides around 180°. */
static gboolean
spans_the_globe (OGRGeometryH geometry)
{
  OGREnvelope box;

  OGR_G_GetEnvelope (geometry, &box);
  return box.MaxX - box.MinX > 180;
}

gboolean
rw_shaping_convert (GArray *rows, OGRSpatialReferenceH from, OGRSpatialReferenceH to,
                    GPtrArray *notes)
{
  gboolean is_same = !from || !to || OSRIsSame (from, to),
           is_geographic = to && OSRIsGeographic (to);
  g_auto (OGRCoordinateTransformationH) transform =
      is_same ? NULL : OCTNewCoordinateTransformation (from, to);
  g_auto (OGRGeomTransformerH) cutter =
      OGR_GeomTransformer_Create (NULL, (char **) (const char *[]){ "WRAPDATELINE=YES", NULL });
  int cut = 0;

  if (!is_same && !transform)
    return FALSE;
  for (guint i = 0; i < rows->len; i++) {
    RwRow *row = &g_array_index (rows, RwRow, i);
    if (!row->wkb || (is_same && (!is_geographic || row->road->status == RW_STATUS_UNCHANGED)))
      continue;

    g_auto (OGRGeometryH) geometry = rw_geometry_from_wkb (row->wkb);
    if (geometry && transform && OGR_G_Transform (geometry, transform) != OGRERR_NONE)
      return FALSE;

    gboolean crosses = geometry && is_geographic && spans_the_globe (geometry);
    if (crosses)
      OGR_G_AssignSpatialReference (geometry, to);
    g_auto (OGRGeometryH) halves =
        crosses ? OGR_GeomTransformer_Transform (cutter, geometry) : NULL;
    cut += halves && !OGR_G_Equals (halves, geometry);
    g_bytes_unref (row->wkb);
    row->wkb = rw_geometry_to_wkb (halves ? halves : geometry);
  }
  if (cut)
    RW_NOTE (notes, _ ("Features that were cut in two where they cross 180°: %d."), cut);
  return TRUE;
}

OGRwkbGeometryType
rw_shaping_find_type (const RwFormat *format, const GArray *rows, gboolean are_surfaces,
                      GPtrArray *notes)
{
  OGRwkbGeometryType one = are_surfaces ? wkbPolygon : wkbLineString,
                     several = OGR_GT_GetCollection (one);
  gboolean z = FALSE, flat = FALSE, m = FALSE, single = FALSE, multi = FALSE, curves = FALSE,
           others = FALSE;

  for (guint i = 0; i < rows->len; i++) {
    g_auto (OGRGeometryH) geometry = rw_geometry_from_wkb (g_array_index (rows, RwRow, i).wkb);
    if (!geometry)
      continue;
    OGRwkbGeometryType type = wkbFlatten (OGR_G_GetGeometryType (geometry));
    z |= OGR_G_Is3D (geometry);
    flat |= !OGR_G_Is3D (geometry);
    m |= OGR_G_IsMeasured (geometry);
    single |= type == one;
    multi |= type == several;
    curves |= OGR_G_HasCurveGeometry (geometry, FALSE);
    others |= type != one && type != several;
  }
  if (z && flat && format->lacks & RW_LACKS_MIXED_HEIGHTS)
    RW_NOTE (notes, "%s",
             _ ("Only some roads have heights. In this format the others get a height of 0."));
  if (m && format->lacks & RW_LACKS_M)
    RW_NOTE (notes, "%s", _ ("This format has no M values, so they were left out."));
  if (curves && format->lacks & RW_LACKS_CURVES)
    RW_NOTE (notes, "%s",
             _ ("This format has no curves, so they were written as short straight pieces."));

  gboolean is_mixed = (others && !(format->lacks & RW_LACKS_OTHER_SHAPES)) ||
                      (single && multi && !(format->lacks & RW_LACKS_MIXED_LINES));
  return OGR_GT_SetModifier (is_mixed ? wkbUnknown
                             : multi  ? several
                                      : one,
                             z, m && !(format->lacks & RW_LACKS_M));
}

OGRGeometryH
rw_shaping_make (const RwFormat *format, OGRwkbGeometryType type, const RwRow *row, gboolean *fits)
{
  g_auto (OGRGeometryH) geometry = rw_geometry_from_wkb (row->wkb);

  *fits = !(format->lacks & RW_LACKS_NO_GEOMETRY);
  if (!geometry || (OGR_G_IsEmpty (geometry) && !*fits))
    return NULL;
  if (format->lacks & RW_LACKS_CURVES && OGR_G_HasCurveGeometry (geometry, FALSE))
    geometry = OGR_G_ForceTo (geometry, OGR_GT_GetLinear (OGR_G_GetGeometryType (geometry)), NULL);

  OGRwkbGeometryType own = wkbFlatten (OGR_G_GetGeometryType (geometry));
  if (wkbFlatten (type) == wkbMultiLineString && own == wkbLineString)
    geometry = OGR_G_ForceToMultiLineString (geometry);
  if (wkbFlatten (type) == wkbMultiPolygon && own == wkbPolygon)
    geometry = OGR_G_ForceToMultiPolygon (geometry);
  *fits = !(format->lacks & RW_LACKS_OTHER_SHAPES) || own == wkbLineString ||
          own == wkbMultiLineString ||
          wkbFlatten (OGR_G_GetGeometryType (geometry)) == wkbFlatten (type);
  if (format->lacks & RW_LACKS_MIXED_HEIGHTS)
    OGR_G_Set3D (geometry, OGR_GT_HasZ (type));
  OGR_G_SetMeasured (geometry, OGR_GT_HasM (type));
  return *fits ? g_steal_pointer (&geometry) : NULL;
}
