/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-datum.h"

#include "rw-crs.h"
#include "rw-gdal.h"

#include <proj.h>

#define GRS80_AXIS_M 6378137.0

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PJ, proj_destroy)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (PJ_CONTEXT, proj_context_destroy)

/* Datums on the ellipsoids of GRS 80 and WGS 84 nearly all agree within two metres. */
static gboolean
is_modern (const char *crs)
{
  g_auto (OGRSpatialReferenceH) srs = rw_gdal_srs (crs);
  return srs && fabs (OSRGetSemiMajor (srs, NULL) - GRS80_AXIS_M) < 1;
}

/* Heights play no part, and PROJ often has to guess at them. */
static char *
horizontal_part (const char *crs)
{
  g_auto (OGRSpatialReferenceH) srs = rw_gdal_srs (crs);

  if (srs)
    OSRDemoteTo2D (srs, NULL);
  return rw_gdal_wkt (srs);
}

RwDatumChange
rw_datum_change (const char *from, const char *to, RwPoint at)
{
  g_autofree char *source = horizontal_part (from);
  g_autofree char *target = horizontal_part (to);

  if (!source || !target || rw_crs_same (source, target))
    return (RwDatumChange){ .accuracy = 0 };

  g_autoptr (PJ_CONTEXT) context = proj_context_create ();
  proj_log_level (context, PJ_LOG_NONE);
  g_autoptr (PJ) all = proj_create_crs_to_crs (context, source, target, NULL);
  g_autoptr (PJ) east_first = all ? proj_normalize_for_visualization (context, all) : NULL;
  if (east_first)
    proj_trans (east_first, PJ_FWD, proj_coord (at.x, at.y, 0, HUGE_VAL));

  g_autoptr (PJ) used = east_first ? proj_trans_get_last_used_operation (east_first) : NULL;
  double accuracy = used ? proj_coordoperation_get_accuracy (context, used) : -1;
  return (RwDatumChange){
    .is_guess = used && proj_coordoperation_has_ballpark_transformation (context, used) &&
                !(is_modern (source) && is_modern (target)),
    .accuracy = accuracy < 0 ? NAN : accuracy,
  };
}
