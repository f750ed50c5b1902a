/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-overlay.h"

#include "readers/rw-osm-tags.h"
#include "rw-feature.h"

#define MARGIN_M 100 /* around the imagery */

typedef struct {
  RwOverlay *overlay;
  RwOverlayContent content;
  RwBox bounds;
  RwTransform *to_ground;
  int found; /* on the imagery or not */
} Loader;

static void
polygon_free (RwPolygon *self)
{
  g_ptr_array_unref (self->rings);
  g_free (self);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwPolygon, polygon_free)

static void
line_free (RwOverlayLine *self)
{
  rw_line_free (self->line);
  g_strfreev (self->values);
  g_free (self);
}

static GStrv
list_values (const RwSource *source, const RwOriginal *original)
{
  g_autoptr (GStrvBuilder) values = g_strv_builder_new ();

  for (guint i = 0; i < source->fields->len; i++) {
    const char *name = ((const RwField *) source->fields->pdata[i])->name;
    const char *value = original->values->pdata[i];
    g_auto (GStrv) tags =
        value && g_str_equal (name, RW_OSM_OTHER_TAGS) ? rw_osm_tags_parse (value) : NULL;

    for (char **tag = tags; tag && *tag; tag += 2)
      if (rw_fields_find (source->fields, *tag) < 0)
        g_strv_builder_add_many (values, tag[0], tag[1], NULL);
    if (value && !tags)
      g_strv_builder_add_many (values, name, value, NULL);
  }
  return g_strv_builder_end (values);
}

/* NULL if it has no place on the ground. */
static RwLine *
to_ground (const Loader *self, OGRGeometryH curve)
{
  g_autoptr (RwLine) line = rw_line_new ();

  for (int i = 0; i < OGR_G_GetPointCount (curve); i++)
    rw_line_add (line, rw_point (OGR_G_GetX (curve, i), OGR_G_GetY (curve, i)));
  return line->n >= 2 && rw_transform_points (self->to_ground, line->p, line->n)
             ? g_steal_pointer (&line)
             : NULL;
}

static void
add_polygon (Loader *self, OGRGeometryH geometry)
{
  g_autoptr (RwPolygon) polygon = g_new (RwPolygon, 1);

  polygon->rings = rw_lines_new ();
  self->found++;
  OGR_G_CloseRings (geometry);
  for (int i = 0; i < OGR_G_GetGeometryCount (geometry); i++) {
    RwLine *ring = to_ground (self, OGR_G_GetGeometryRef (geometry, i));
    if (ring)
      g_ptr_array_add (polygon->rings, ring);
    else if (i == 0)
      return;
  }
  polygon->bounds = rw_line_bounds (polygon->rings->pdata[0]);
  if (!rw_box_overlaps (polygon->bounds, self->bounds))
    return;
  rw_index_add (self->overlay->index, polygon->bounds, polygon);
  g_ptr_array_add (self->overlay->polygons, g_steal_pointer (&polygon));
}

static void
add_line (Loader *self, OGRGeometryH geometry, const RwSource *source, const RwOriginal *original)
{
  g_autoptr (RwLine) ground = to_ground (self, geometry);

  self->found++;
  if (!ground || !rw_box_overlaps (rw_line_bounds (ground), self->bounds))
    return;

  RwOverlayLine *line = g_new (RwOverlayLine, 1);
  *line = (RwOverlayLine){ .line = g_steal_pointer (&ground),
                           .values = list_values (source, original) };
  g_ptr_array_add (self->overlay->lines, line);
}

static void
add_feature (Loader *self, const RwSource *source, const RwOriginal *original)
{
  g_auto (OGRGeometryH) given = rw_geometry_from_wkb (original->wkb);
  g_auto (OGRGeometryH) linear = given ? OGR_G_GetLinearGeometry (given, 0, NULL) : NULL;
  g_autoptr (GPtrArray) waiting = g_ptr_array_new ();

  if (linear)
    g_ptr_array_add (waiting, linear);
  for (guint i = 0; i < waiting->len; i++) {
    OGRGeometryH next = waiting->pdata[i];
    OGRwkbGeometryType type = wkbFlatten (OGR_G_GetGeometryType (next));

    if (OGR_G_IsEmpty (next))
      continue;
    if (type == wkbPolygon && self->content & RW_OVERLAY_POLYGONS)
      add_polygon (self, next);
    else if (type == wkbLineString && self->content & RW_OVERLAY_LINES)
      add_line (self, next, source, original);
    else if (OGR_GT_IsSubClassOf (type, wkbGeometryCollection))
      for (int k = 0; k < OGR_G_GetGeometryCount (next); k++)
        g_ptr_array_add (waiting, OGR_G_GetGeometryRef (next, k));
  }
}

static gboolean
add_source (Loader *self, const RwSource *source, const RwImagery *imagery, GError **error)
{
  const char *ground_crs = rw_imagery_get_ground_crs (imagery);
  g_autoptr (RwTransform) transform = rw_transform_new (
      source->crs ? source->crs : rw_imagery_get_crs (imagery), ground_crs, source->name, error);
  int before = self->found;

  self->to_ground = transform;
  for (guint i = 0; transform && i < source->originals->len; i++)
    add_feature (self, source, source->originals->pdata[i]);
  self->to_ground = NULL;
  if (self->found > before)
    rw_source_warn_of_datum (source, ground_crs, rw_box_centre (rw_imagery_get_bounds (imagery)));
  return transform != NULL;
}

RwOverlay *
rw_overlay_load (const char *name, RwOverlayContent content, const RwImagery *imagery,
                 GError **error)
{
  g_return_val_if_fail (name != NULL && imagery != NULL, NULL);

  g_autoptr (GPtrArray) sources = rw_source_open_all (name, content == RW_OVERLAY_LINES, error);
  g_autoptr (RwOverlay) self = g_new (RwOverlay, 1);
  Loader loader = { .overlay = self,
                    .content = content,
                    .bounds = rw_box_grow (rw_imagery_get_bounds (imagery), MARGIN_M) };

  *self = (RwOverlay){ .polygons = g_ptr_array_new_with_free_func ((GDestroyNotify) polygon_free),
                       .lines = g_ptr_array_new_with_free_func ((GDestroyNotify) line_free),
                       .index = rw_index_new () };
  if (!sources)
    return NULL;
  for (guint i = 0; i < sources->len; i++)
    if (!add_source (&loader, sources->pdata[i], imagery, error))
      return NULL;
  if (self->polygons->len || self->lines->len)
    return g_steal_pointer (&self);

  g_set_error (error, RW_ERROR, RW_ERROR_INPUT, "%s: %s", name,
               loader.found ? _ ("the layer does not overlap the imagery. If its coordinate system "
                                 "is missing or wrong, add it to the name, as in “|crs=EPSG:4326”")
               : content == RW_OVERLAY_LINES    ? _ ("the file holds no lines")
               : content == RW_OVERLAY_POLYGONS ? _ ("the file holds no polygons")
                                                : _ ("the file holds no polygons and no lines"));
  return NULL;
}

void
rw_overlay_free (RwOverlay *self)
{
  if (!self)
    return;
  rw_index_free (self->index);
  g_ptr_array_unref (self->polygons);
  g_ptr_array_unref (self->lines);
  g_free (self);
}

/* A ray from a point within crosses the rings an odd number of times. */
static gboolean
polygon_contains (const RwPolygon *self, RwPoint point)
{
  gboolean within = FALSE;

  for (guint r = 0; r < self->rings->len; r++) {
    const RwLine *ring = self->rings->pdata[r];
    for (int i = 1; i < ring->n; i++) {
      RwPoint a = ring->p[i - 1], b = ring->p[i];
      if ((a.y > point.y) != (b.y > point.y))
        within ^= point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x);
    }
  }
  return within;
}

gboolean
rw_overlay_contains (const RwOverlay *self, RwPoint point)
{
  g_autoptr (GPtrArray) near = rw_index_query (self->index, rw_box_include (RW_BOX_EMPTY, point));

  for (guint i = 0; i < near->len; i++)
    if (polygon_contains (near->pdata[i], point))
      return TRUE;
  return FALSE;
}
