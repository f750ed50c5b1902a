/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-geometry.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

static GEOSContextHandle_t
context (void)
{
  static GPrivate key = G_PRIVATE_INIT ((GDestroyNotify) GEOS_finish_r);
  if (!g_private_get (&key))
    g_private_set (&key, GEOS_init_r ());
  return g_private_get (&key);
}

static void
geometry_free (GEOSGeometry *geometry)
{
  GEOSGeom_destroy_r (context (), geometry);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC (GEOSGeometry, geometry_free)

static GEOSGeometry *
to_geos (const RwLine *line)
{
  return GEOSGeom_createLineString_r (
      context (),
      GEOSCoordSeq_copyFromBuffer_r (context (), (const double *) line->p, line->n, 0, 0));
}

/* The line strings in @geometry, which may be NULL. */
static GPtrArray *
from_geos (const GEOSGeometry *geometry)
{
  GPtrArray *lines = rw_lines_new ();
  int parts = geometry ? GEOSGetNumGeometries_r (context (), geometry) : 0;

  for (int i = 0; i < parts; i++) {
    const GEOSGeometry *part = GEOSGetGeometryN_r (context (), geometry, i);
    if (GEOSGeomTypeId_r (context (), part) != GEOS_LINESTRING || GEOSisEmpty_r (context (), part))
      continue;
    RwLine *line = rw_line_new ();
    line->n = line->capacity = GEOSGeomGetNumPoints_r (context (), part);
    line->p = g_new (RwPoint, line->n);
    GEOSCoordSeq_copyToBuffer_r (context (), GEOSGeom_getCoordSeq_r (context (), part),
                                 (double *) line->p, 0, 0);
    g_ptr_array_add (lines, line);
  }
  return lines;
}

RwLine *
rw_line_simplify (const RwLine *self, double tolerance)
{
  if (self->n < 3)
    return rw_line_copy (self);
  g_autoptr (GEOSGeometry) geometry = to_geos (self);
  g_autoptr (GEOSGeometry) simple = GEOSSimplify_r (context (), geometry, tolerance);
  g_autoptr (GPtrArray) lines = from_geos (simple);
  return lines->len == 1 ? g_ptr_array_steal_index (lines, 0) : rw_line_copy (self);
}

GPtrArray *
rw_line_clip (const RwLine *self, RwBox box)
{
  g_autoptr (GEOSGeometry) geometry = to_geos (self);
  g_autoptr (GEOSGeometry) inside =
      GEOSClipByRect_r (context (), geometry, box.x0, box.y0, box.x1, box.y1);
  return from_geos (inside);
}

GPtrArray *
rw_lines_merge (const GPtrArray *lines)
{
  if (lines->len == 0)
    return rw_lines_new ();
  g_autofree GEOSGeometry **parts = g_new (GEOSGeometry *, lines->len);
  for (guint i = 0; i < lines->len; i++)
    parts[i] = to_geos (lines->pdata[i]);
  g_autoptr (GEOSGeometry) all =
      GEOSGeom_createCollection_r (context (), GEOS_MULTILINESTRING, parts, lines->len);
  g_autoptr (GEOSGeometry) merged = GEOSLineMerge_r (context (), all);
  return from_geos (merged);
}

gboolean
rw_line_crosses_itself (const RwLine *self)
{
  g_autoptr (GEOSGeometry) geometry = to_geos (self);
  return GEOSisSimple_r (context (), geometry) == 0;
}

RwLine *
rw_line_offset (const RwLine *self, double distance)
{
  enum {
    QUADRANT_SEGMENTS = 4,
    MITRE_LIMIT = 2
  };
  g_autoptr (GEOSGeometry) geometry = to_geos (self);
  g_autoptr (GEOSGeometry) curve = GEOSOffsetCurve_r (
      context (), geometry, distance, QUADRANT_SEGMENTS, GEOSBUF_JOIN_MITRE, MITRE_LIMIT);
  g_autoptr (GPtrArray) pieces = from_geos (curve);
  g_autoptr (GPtrArray) lines = rw_lines_merge (pieces);

  if (lines->len != 1)
    return NULL;

  /* Which way it runs differs between versions of GEOS. */
  RwLine *line = g_ptr_array_steal_index (lines, 0);
  RwPoint middle = rw_mix (self->p[0], self->p[1], 0.5);
  int segment = rw_line_nearest (
                    line, rw_step (middle, rw_left (rw_towards (self->p[0], self->p[1])), distance))
                    .segment;
  if (rw_dot (rw_sub (line->p[segment + 1], line->p[segment]), rw_sub (self->p[1], self->p[0])) < 0)
    rw_line_reverse (line);
  return line;
}

gboolean *
rw_lines_touch_polygon (const GPtrArray *lines, const RwLine *outline)
{
  gboolean *touches = g_new0 (gboolean, lines->len + 1);
  if (outline->n < 3)
    return touches;

  g_autoptr (RwLine) ring = rw_line_copy (outline);
  rw_line_add (ring, outline->p[0]);
  g_autoptr (GEOSGeometry) polygon = GEOSGeom_createPolygon_r (
      context (),
      GEOSGeom_createLinearRing_r (
          context (),
          GEOSCoordSeq_copyFromBuffer_r (context (), (const double *) ring->p, ring->n, 0, 0)),
      NULL, 0);
  const GEOSPreparedGeometry *prepared = GEOSPrepare_r (context (), polygon);

  for (guint i = 0; i < lines->len; i++) {
    g_autoptr (GEOSGeometry) line = to_geos (lines->pdata[i]);
    touches[i] = GEOSPreparedIntersects_r (context (), prepared, line) == 1;
  }
  GEOSPreparedGeom_destroy_r (context (), prepared);
  return touches;
}
