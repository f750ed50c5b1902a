/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-source.h"

#include "rw-feature.h"
#include "rw-hints.h"
#include "rw-layer-choice.h"

static void
original_free (gpointer data)
{
  RwOriginal *original = data;
  g_clear_pointer (&original->wkb, g_bytes_unref);
  g_ptr_array_unref (original->values);
  g_free (original);
}

RwSource *
rw_source_new (const char *name, const char *crs)
{
  RwSource *self = g_atomic_rc_box_new (RwSource);
  *self = (RwSource){ g_strdup (name), g_strdup (crs), NULL, rw_fields_new (),
                      g_ptr_array_new_with_free_func (original_free) };
  return self;
}

RwSource *
rw_source_ref (RwSource *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
source_clear (gpointer data)
{
  RwSource *self = data;
  g_free (self->name);
  g_free (self->crs);
  g_free (self->fid_column);
  g_ptr_array_unref (self->fields);
  g_ptr_array_unref (self->originals);
}

void
rw_source_unref (RwSource *self)
{
  if (self)
    g_atomic_rc_box_release_full (self, source_clear);
}

void
rw_source_add (RwSource *self, gint64 fid, GBytes *wkb, GPtrArray *values)
{
  RwOriginal *original = g_new (RwOriginal, 1);
  *original = (RwOriginal){ fid, wkb, values };
  g_ptr_array_add (self->originals, original);
}

GPtrArray *
rw_original_get_parts (const RwOriginal *self)
{
  g_auto (OGRGeometryH) geometry = rw_geometry_from_wkb (self->wkb);
  return rw_geometry_get_parts (geometry, NULL);
}

static RwSource *
read_layer (OGRLayerH layer, const char *path)
{
  g_autofree char *crs = rw_gdal_wkt (OGR_L_GetSpatialRef (layer));
  RwSource *self = rw_source_new (path, crs);
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn (layer);
  int n = OGR_FD_GetFieldCount (definition);

  if (*OGR_L_GetFIDColumn (layer))
    self->fid_column = g_strdup (OGR_L_GetFIDColumn (layer));
  for (int i = 0; i < n; i++) {
    OGRFieldDefnH field = OGR_FD_GetFieldDefn (definition, i);
    rw_fields_add (self->fields, OGR_Fld_GetNameRef (field), OGR_Fld_GetType (field),
                   OGR_Fld_GetSubType (field), OGR_Fld_GetWidth (field),
                   OGR_Fld_GetPrecision (field));
  }
  for (OGRFeatureH feature; (feature = OGR_L_GetNextFeature (layer)); OGR_F_Destroy (feature)) {
    GPtrArray *values = rw_values_new (n);
    for (int i = 0; i < n; i++)
      values->pdata[i] = rw_feature_get_value (feature, i);
    rw_source_add (self, OGR_F_GetFID (feature),
                   rw_geometry_to_wkb (OGR_F_GetGeometryRef (feature)), values);
  }
  return self;
}

static gboolean
first_vertex (const RwSource *self, guint from, RwPoint *vertex)
{
  for (guint i = from; i < self->originals->len; i++) {
    g_autoptr (GPtrArray) parts = rw_original_get_parts (self->originals->pdata[i]);
    if (parts->len) {
      *vertex = ((const RwPart *) parts->pdata[0])->line->p[0];
      return TRUE;
    }
  }
  return FALSE;
}

/* Text in an undeclared code page would reach the project and the screen as garbage. */
static gboolean
check_text (const RwSource *self, GError **error)
{
  for (guint i = 0; i < self->originals->len; i++) {
    const RwOriginal *original = self->originals->pdata[i];
    for (guint k = 0; k < self->fields->len; k++) {
      const char *name = ((const RwField *) self->fields->pdata[k])->name,
                 *value = original->values->pdata[k];
      if (!g_utf8_validate (name, -1, NULL) || (value && !g_utf8_validate (value, -1, NULL)))
        return rw_fail (
            error, RW_ERROR_NEEDS_ENCODING,
            _ ("%s: its text is not UTF-8, and it does not say which code page it is in"),
            self->name);
    }
  }
  return TRUE;
}

RwSource *
rw_source_open (const char *name, GError **error)
{
  g_auto (RwLayerChoice) choice = { 0 };
  if (!rw_layer_choose (&choice, name, error))
    return NULL;

  g_autoptr (RwSource) self = read_layer (choice.layer, name);
  g_autofree char *crs = rw_hints_get (name, RW_HINT_CRS);
  if (rw_gdal_failed ()) {
    rw_gdal_fail (error, RW_ERROR_INPUT, name, _ ("the layer is damaged or cut short"));
    return NULL;
  }
  if (crs) {
    g_free (self->crs);
    self->crs = rw_crs_parse (crs, error);
  }
  return (self->crs || !crs) && check_text (self, error) ? g_steal_pointer (&self) : NULL;
}

GStrv
rw_source_list_layers (const char *name)
{
  g_auto (GDALDatasetH) dataset = rw_gdal_open (name, GDAL_OF_VECTOR, NULL);
  return dataset ? rw_layers_with_lines (dataset) : g_new0 (char *, 1);
}

RwPoint
rw_source_get_centre (const RwSource *self)
{
  RwPoint vertex = { 0, 0 };
  if (!first_vertex (self, self->originals->len / 2, &vertex))
    first_vertex (self, 0, &vertex);
  return vertex;
}

GPtrArray *
rw_source_get_lines (const RwSource *self, const char *ground_crs, GError **error)
{
  g_autoptr (RwTransform) transform = rw_transform_new (self->crs, ground_crs, self->name, error);
  if (!transform)
    return NULL;

  GPtrArray *lines = rw_lines_new ();
  for (guint i = 0; i < self->originals->len; i++) {
    g_autoptr (GPtrArray) parts = rw_original_get_parts (self->originals->pdata[i]);
    for (guint k = 0; k < parts->len; k++) {
      RwPart *part = parts->pdata[k];
      if (rw_transform_points (transform, part->line->p, part->line->n))
        g_ptr_array_add (lines, g_steal_pointer (&part->line));
    }
  }
  return lines;
}

gboolean
rw_source_check_overlap (const RwSource *self, const char *ground_crs, RwBox imagery_bounds,
                         GError **error)
{
  g_autoptr (GPtrArray) lines = rw_source_get_lines (self, ground_crs, error);
  double nearest = INFINITY;

  if (!lines)
    return FALSE;
  if (self->originals->len == 0)
    return TRUE;
  for (guint i = 0; i < lines->len; i++) {
    RwBox gap = rw_box_intersection (rw_line_bounds (lines->pdata[i]), imagery_bounds);
    if (!rw_box_is_empty (gap))
      return TRUE;
    nearest = fmin (nearest, hypot (MAX (0, gap.x0 - gap.x1), MAX (0, gap.y0 - gap.y1)));
  }

  g_autofree char *crs = rw_crs_get_name (self->crs);
  if (isinf (nearest))
    return rw_fail (error, RW_ERROR_INPUT,
                    _ ("%s: the layer does not overlap the imagery: its coordinates do not fit its "
                       "coordinate system (%s)"),
                    self->name, crs);
  return rw_fail (error, RW_ERROR_INPUT,
                  _ ("%s: the layer does not overlap the imagery: it lies %.1f km away. Check its "
                     "coordinate system (%s)"),
                  self->name, nearest / 1000, crs);
}
