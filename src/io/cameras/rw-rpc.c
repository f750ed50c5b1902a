/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-rpc.h"

#include "rw-crs.h"
#include "rw-gdal.h"

#include <gdal_alg.h>

#define EXACT_PX 0.001

typedef struct {
  RwCamera base;
  void *transformer;
  RwTransform *to_degrees, *from_degrees;
  RwRpcBias bias;
} Rpc;

static RwPoint
convert (const Rpc *self, gboolean to_pixels, RwPoint p, double z)
{
  int done = FALSE;

  z += self->bias.height;
  if (isfinite (p.x + p.y + z))
    GDALRPCTransform (self->transformer, to_pixels, 1, &p.x, &p.y, &z, &done);
  return done ? p : rw_point (NAN, NAN);
}

/* GDAL counts pixels from their corners. */
static RwPoint
project (const RwCamera *base, RwSpot spot)
{
  const Rpc *self = (const Rpc *) base;

  rw_transform_points (self->to_degrees, &spot.at, 1);
  return rw_add (convert (self, TRUE, spot.at, spot.z),
                 rw_sub (self->bias.shift, rw_point (0.5, 0.5)));
}

static RwPoint
locate (const RwCamera *base, RwPoint pixel, double z)
{
  const Rpc *self = (const Rpc *) base;
  RwPoint at =
      convert (self, FALSE, rw_sub (pixel, rw_sub (self->bias.shift, rw_point (0.5, 0.5))), z);

  rw_transform_points (self->from_degrees, &at, 1);
  return at;
}

static void
rpc_free (RwCamera *base)
{
  Rpc *self = (Rpc *) base;

  g_clear_pointer (&self->transformer, GDALDestroyRPCTransformer);
  rw_transform_free (self->to_degrees);
  rw_transform_free (self->from_degrees);
  g_free (self);
}

RwCamera *
rw_rpc_open (const char *path, const char *crs, RwRpcBias bias, GError **error)
{
  g_return_val_if_fail (path != NULL, NULL);

  g_auto (GDALDatasetH) dataset = rw_gdal_open (path, GDAL_OF_RASTER, error);
  GDALRPCInfoV2 coefficients;

  if (!dataset)
    return NULL;
  gboolean found = GDALExtractRPCInfoV2 (GDALGetMetadata (dataset, "RPC"), &coefficients);
  if (!found || !crs) {
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT, "%s: %s", path,
                 found
                     ? _ ("its RPCs need a terrain model that has a coordinate system")
                     : _ ("this frame has no camera: no camera file lists it, and it has no RPCs"));
    return NULL;
  }

  Rpc *self = g_new (Rpc, 1);
  g_autoptr (RwCamera) camera = &self->base;
  *self = (Rpc){ { project, locate, rpc_free },
                 GDALCreateRPCTransformerV2 (&coefficients, FALSE, EXACT_PX, NULL),
                 .bias = bias };
  if (!self->transformer) {
    rw_gdal_fail (error, RW_ERROR_INPUT, path, _ ("its RPCs cannot be used"));
    return NULL;
  }
  self->to_degrees = rw_transform_new (crs, RW_CRS_WGS84, path, error);
  self->from_degrees = self->to_degrees ? rw_transform_new (RW_CRS_WGS84, crs, path, error) : NULL;
  return self->from_degrees ? g_steal_pointer (&camera) : NULL;
}
