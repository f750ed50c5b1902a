/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-crs.h"

#include "rw-gdal.h"

#define MOST_SCALE_ERROR 0.01

struct RwTransform {
  OGRCoordinateTransformationH handle; /* NULL for the identity */
};

char *
rw_crs_parse (const char *text, GError **error)
{
  g_return_val_if_fail (text != NULL, NULL);

  rw_gdal_begin ();
  g_auto (OGRSpatialReferenceH) srs = rw_gdal_srs (text);
  char *wkt = rw_gdal_wkt (srs);
  if (!wkt)
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT, _ ("%s: not a known coordinate reference system"),
                 text);
  return wkt;
}

static gboolean
convert (const char *from, const char *to, RwPoint *points, int n)
{
  g_autoptr (RwTransform) transform = rw_transform_new (from, to, "", NULL);
  return transform && rw_transform_points (transform, points, n);
}

char *
rw_crs_ground_for (const char *crs, RwPoint centre)
{
  rw_gdal_begin ();
  g_auto (OGRSpatialReferenceH) srs = rw_gdal_srs (crs);
  g_auto (OGRSpatialReferenceH) local = OSRNewSpatialReference (NULL);
  RwPoint degrees = centre;

  if (!srs || OSRCopyGeogCSFrom (local, srs) != OGRERR_NONE)
    return g_strdup (crs);
  g_autofree char *geographic = rw_gdal_wkt (local);
  if (!convert (crs, geographic, &degrees, 1) || fabs (degrees.y) > 90)
    return g_strdup (crs);

  /* A rounded origin gives the same frame to neighbouring images. */
  OSRSetProjCS (local, "Local transverse Mercator");
  OSRSetTM (local, round (degrees.y * 10) / 10, round (degrees.x * 10) / 10, 1, 0, 0);
  g_autofree char *ground = rw_gdal_wkt (local);

  RwPoint probe[] = { centre, { centre.x + 1, centre.y }, { centre.x, centre.y + 1 } };
  gboolean true_to_scale = OSRIsProjected (srs) && convert (crs, ground, probe, 3) &&
                           fabs (rw_distance (probe[0], probe[1]) - 1) < MOST_SCALE_ERROR &&
                           fabs (rw_distance (probe[0], probe[2]) - 1) < MOST_SCALE_ERROR &&
                           probe[2].y > probe[0].y && probe[1].x > probe[0].x;
  return true_to_scale ? g_strdup (crs) : g_steal_pointer (&ground);
}

char *
rw_crs_get_name (const char *crs)
{
  g_auto (OGRSpatialReferenceH) srs = rw_gdal_srs (crs);
  return g_strdup (srs ? OSRGetName (srs) : _ ("No coordinate system"));
}

gboolean
rw_crs_is_geographic (const char *crs)
{
  g_auto (OGRSpatialReferenceH) srs = rw_gdal_srs (crs);
  return srs && OSRIsGeographic (srs);
}

gboolean
rw_crs_is_metric (const char *crs)
{
  g_auto (OGRSpatialReferenceH) srs = rw_gdal_srs (crs);
  return srs && OSRIsProjected (srs) && OSRGetLinearUnits (srs, NULL) == 1;
}

gboolean
rw_crs_same (const char *a, const char *b)
{
  if (g_strcmp0 (a, b) == 0)
    return TRUE;
  g_auto (OGRSpatialReferenceH) first = rw_gdal_srs (a);
  g_auto (OGRSpatialReferenceH) second = rw_gdal_srs (b);
  return first && second && OSRIsSame (first, second);
}

RwTransform *
rw_transform_new (const char *from, const char *to, const char *name, GError **error)
{
  g_autoptr (RwTransform) self = g_new0 (RwTransform, 1);

  rw_gdal_begin ();
  if (from && to && !rw_crs_same (from, to)) {
    g_auto (OGRSpatialReferenceH) source = rw_gdal_srs (from);
    g_auto (OGRSpatialReferenceH) target = rw_gdal_srs (to);
    self->handle = source && target ? OCTNewCoordinateTransformation (source, target) : NULL;
    if (!self->handle) {
      rw_gdal_fail (error, RW_ERROR_INPUT, name, _ ("its coordinate system cannot be converted"));
      return NULL;
    }
  }
  return g_steal_pointer (&self);
}

void
rw_transform_free (RwTransform *self)
{
  if (self && self->handle)
    OCTDestroyCoordinateTransformation (self->handle);
  g_free (self);
}

gboolean
rw_transform_is_identity (const RwTransform *self)
{
  return !self->handle;
}

gboolean
rw_transform_points (RwTransform *self, RwPoint *points, int n)
{
  g_return_val_if_fail (self != NULL && (points != NULL || n == 0), FALSE);

  gboolean all = TRUE;

  if (self->handle && n > 0) {
    g_autofree double *xy = g_new (double, 2 * (gsize) n);
    g_autofree int *done = g_new0 (int, n);
    for (int i = 0; i < n; i++) {
      xy[i] = points[i].x;
      xy[n + i] = points[i].y;
    }
    OCTTransformEx (self->handle, n, xy, xy + n, NULL, done);
    for (int i = 0; i < n; i++)
      points[i] = done[i] ? rw_point (xy[i], xy[n + i]) : rw_point (NAN, NAN);
  }
  for (int i = 0; i < n; i++)
    all = all && isfinite (points[i].x) && isfinite (points[i].y);
  return all;
}
