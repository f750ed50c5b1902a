/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-feature.h"

#include <json-glib/json-glib.h>

char *
rw_format_real (double number)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  if (isnan (number))
    return g_strdup ("nan"); /* never "-nan" */
  if (g_ascii_strtod (g_ascii_formatd (text, sizeof text, "%.15g", number), NULL) != number)
    g_ascii_formatd (text, sizeof text, "%.17g", number);
  return g_strdup (text);
}

gboolean
rw_layer_add_field (OGRLayerH layer, const RwField *field, const char *name)
{
  g_auto (OGRFieldDefnH) definition = OGR_Fld_Create (name, field->type);

  OGR_Fld_SetSubType (definition, field->subtype);
  OGR_Fld_SetWidth (definition, field->width);
  OGR_Fld_SetPrecision (definition, field->precision);
  return OGR_L_CreateField (layer, definition, TRUE) == OGRERR_NONE;
}

static char *
get_list (OGRFeatureH feature, int column, OGRFieldType type)
{
  g_autoptr (JsonArray) list = json_array_new ();
  g_autoptr (JsonNode) node = json_node_alloc ();
  int n = 0;

  if (type == OFTStringList) {
    for (char **item = OGR_F_GetFieldAsStringList (feature, column); item && *item; item++)
      json_array_add_string_element (list, *item);
  } else if (type == OFTIntegerList) {
    const int *items = OGR_F_GetFieldAsIntegerList (feature, column, &n);
    for (int i = 0; i < n; i++)
      json_array_add_int_element (list, items[i]);
  } else {
    const GIntBig *items = OGR_F_GetFieldAsInteger64List (feature, column, &n);
    for (int i = 0; i < n; i++)
      json_array_add_int_element (list, items[i]);
  }
  return json_to_string (json_node_init_array (node, list), FALSE);
}

/* With the words that GDAL reads for what JSON has no numbers for. */
static char *
get_reals (OGRFeatureH feature, int column)
{
  int n = 0;
  const double *items = OGR_F_GetFieldAsDoubleList (feature, column, &n);
  GString *list = g_string_new ("[");

  for (int i = 0; i < n; i++) {
    g_autofree char *text = rw_format_real (items[i]);
    g_string_append_printf (list, "%s%s%s", i ? "," : "",
                            isfinite (items[i]) ? text
                            : isnan (items[i])  ? "NaN"
                            : items[i] > 0      ? "Infinity"
                                                : "-Infinity",
                            strpbrk (text, ".en") ? "" : ".0");
  }
  return g_string_free (g_string_append_c (list, ']'), FALSE);
}

static OGRFieldType
column_type (OGRFeatureH feature, int column)
{
  return OGR_Fld_GetType (OGR_F_GetFieldDefnRef (feature, column));
}

char *
rw_feature_get_value (OGRFeatureH feature, int column)
{
  if (column < 0 || !OGR_F_IsFieldSetAndNotNull (feature, column))
    return NULL;

  OGRFieldType type = column_type (feature, column);
  switch (type) {
  case OFTReal:
    return rw_format_real (OGR_F_GetFieldAsDouble (feature, column));
  case OFTDate:
  case OFTDateTime:
    return g_strdelimit (g_strdup (OGR_F_GetFieldAsString (feature, column)), "/", '-');
  case OFTRealList:
    return get_reals (feature, column);
  case OFTStringList:
  case OFTIntegerList:
  case OFTInteger64List:
    return get_list (feature, column, type);
  default:
    return g_strdup (OGR_F_GetFieldAsString (feature, column));
  }
}

void
rw_feature_set_value (OGRFeatureH feature, int column, const char *value)
{
  if (column < 0)
    return;
  if (!value) {
    OGR_F_SetFieldNull (feature, column);
  } else if (column_type (feature, column) == OFTBinary) {
    int size;
    GByte *bytes = CPLHexToBinary (value, &size);
    OGR_F_SetFieldBinary (feature, column, size, bytes);
    CPLFree (bytes);
  } else if (column_type (feature, column) == OFTReal) {
    OGR_F_SetFieldDouble (feature, column, g_ascii_strtod (value, NULL));
  } else {
    OGR_F_SetFieldString (feature, column, value); /* OGR parses dates and JSON lists */
  }
}

GBytes *
rw_geometry_to_wkb (OGRGeometryH geometry)
{
  if (!geometry)
    return NULL;
  gsize size = OGR_G_WkbSizeEx (geometry);
  guint8 *wkb = g_malloc0 (size);
  OGR_G_ExportToIsoWkb (geometry, wkbNDR, wkb);
  return g_bytes_new_take (wkb, size);
}

OGRGeometryH
rw_geometry_from_wkb (GBytes *wkb)
{
  OGRGeometryH geometry = NULL;
  if (wkb)
    OGR_G_CreateFromWkbEx (g_bytes_get_data (wkb, NULL), NULL, &geometry, g_bytes_get_size (wkb));
  return geometry;
}

static void
part_free (gpointer data)
{
  RwPart *part = data;
  rw_line_free (part->line);
  g_free (part->z);
  g_free (part->m);
  g_free (part);
}

static RwPart *
part_new (OGRGeometryH line)
{
  int n = OGR_G_GetPointCount (line);
  RwPart *part = g_new0 (RwPart, 1);

  part->line = rw_line_new ();
  *part->line = (RwLine){ .p = g_new (RwPoint, n), .n = n, .capacity = n };
  part->z = OGR_G_Is3D (line) ? g_new (double, n) : NULL;
  part->m = OGR_G_IsMeasured (line) ? g_new (double, n) : NULL;
  OGR_G_GetPointsZM (line, &part->line->p->x, sizeof (RwPoint), &part->line->p->y, sizeof (RwPoint),
                     part->z, sizeof (double), part->m, sizeof (double));
  return part;
}

GPtrArray *
rw_geometry_get_parts (OGRGeometryH geometry, int *others)
{
  GPtrArray *parts = g_ptr_array_new_with_free_func (part_free);
  g_auto (OGRGeometryH) linear = geometry && OGR_G_HasCurveGeometry (geometry, FALSE)
                                     ? OGR_G_GetLinearGeometry (geometry, 0, NULL)
                                     : NULL;
  g_autoptr (GPtrArray) waiting = g_ptr_array_new ();

  if (geometry)
    g_ptr_array_add (waiting, linear ? linear : geometry);
  for (guint i = 0; i < waiting->len; i++) {
    OGRGeometryH next = waiting->pdata[i];
    OGRwkbGeometryType type = wkbFlatten (OGR_G_GetGeometryType (next));

    if (type == wkbLineString && OGR_G_GetPointCount (next) >= 2)
      g_ptr_array_add (parts, part_new (next));
    else if (OGR_GT_IsSubClassOf (type, wkbGeometryCollection))
      for (int k = 0; k < OGR_G_GetGeometryCount (next); k++)
        g_ptr_array_add (waiting, OGR_G_GetGeometryRef (next, k));
    else if (others)
      ++*others;
  }
  return parts;
}

OGRGeometryH
rw_geometry_from_line (const RwLine *line, const double *z, const double *m)
{
  OGRGeometryH geometry = OGR_G_CreateGeometry (wkbLineString);
  OGR_G_SetPointsZM (geometry, line->n, &line->p->x, sizeof (RwPoint), &line->p->y,
                     sizeof (RwPoint), z, z ? sizeof *z : 0, m, m ? sizeof *m : 0);
  return geometry;
}
