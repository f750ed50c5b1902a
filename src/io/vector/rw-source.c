/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-source.h"

#include "rw-datum.h"
#include "rw-feature.h"
#include "rw-warning.h"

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
  *self = (RwSource){ .name = g_strdup (name),
                      .crs = g_strdup (crs),
                      .fields = rw_fields_new (),
                      .originals = g_ptr_array_new_with_free_func (original_free) };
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
  *original = (RwOriginal){ .fid = fid, .wkb = wkb, .values = values };
  g_ptr_array_add (self->originals, original);
}

GPtrArray *
rw_original_get_parts (const RwOriginal *self)
{
  g_auto (OGRGeometryH) geometry = rw_geometry_from_wkb (self->wkb);
  return rw_geometry_get_parts (geometry, NULL);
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

void
rw_source_warn_of_datum (const RwSource *self, const char *ground_crs, RwPoint at)
{
  g_autofree char *own = rw_crs_get_name (self->crs);

  if (rw_datum_change (ground_crs, self->crs, at).is_guess)
    rw_warn (_ ("%s: the change of datum from its coordinate system (%s) is not known here, so its "
                "lines may lie hundreds of metres from their place. Name the system in full, such "
                "as by its EPSG code."),
             self->name, own);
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
    if (!rw_box_is_empty (gap)) {
      rw_source_warn_of_datum (self, ground_crs, rw_box_centre (gap));
      return TRUE;
    }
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
