/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "appearance/rw-ridge.h"
#include "ribbon/rw-ribbon-roads.h"
#include "rw-extract.h"
#include "rw-stitch.h"
#include "vector/rw-regions.h"

G_STATIC_ASSERT ((int) RW_REGION_OPEN == (int) RW_CONTEXT_OPEN &&
                 (int) RW_REGION_FOREST == (int) RW_CONTEXT_FOREST &&
                 (int) RW_REGION_BUILT_UP == (int) RW_CONTEXT_BUILT_UP);

typedef struct {
  RwRegions *land_cover; /* or NULL */
  const GPtrArray *old_roads;
} Job;

static GPtrArray *
extract_window (RwScene *source, RwBox window, const RwProgress *progress, gpointer data,
                GError **error)
{
  const Job *job = data;
  g_autoptr (RwPlane) pixels = rw_mosaic_read (rw_scene_get_grey (source), window, error);
  if (!pixels)
    return NULL;

  g_autoptr (RwPlane) regions = rw_context_classify (pixels);
  g_auto (RwProbe) grey = rw_probe_new (rw_scene_get_grey (source));
  g_auto (RwProbe) evidence = rw_probe_new (rw_scene_get_evidence (source));
  g_auto (RwProbe) detail = rw_probe_new (rw_scene_get_finest_grey (source));
  gboolean has_evidence = rw_scene_get_image_model (source) == RW_IMAGE_MODEL_EVIDENCE;
  gboolean has_detail =
      rw_imagery_get_resolution (rw_scene_get_imagery (source)) <= RW_DETAIL_COARSEST_M;
  RwRibbonScene scene = { .window = window,
                          .grey = &grey,
                          .fine = has_evidence ? &grey : &detail,
                          .evidence = has_evidence ? &evidence : NULL,
                          .detail = has_detail ? &detail : NULL,
                          .old_roads = job->old_roads,
                          .regions = regions };
  if (job->land_cover)
    rw_regions_paint (job->land_cover, regions);

  g_autoptr (GPtrArray) found = rw_ribbon_find_salient (&scene, progress, error);
  g_autoptr (GPtrArray) roads = rw_roads_new ();
  if (!found)
    return NULL;
  if (!has_evidence)
    rw_ribbon_drop_parallels (found);
  rw_ribbon_close_gaps (&scene, found);
  rw_ribbon_prune (&scene, found);
  for (guint i = 0; i < found->len; i++) {
    const RwRibbonRoad *ribbon = found->pdata[i];
    RwRoad *road = rw_road_new (rw_line_copy (ribbon->line), RW_ORIGIN_RIBBON);
    road->width = ribbon->width;
    road->confidence = has_evidence ? rw_ridge_support (&evidence, road->line) : 0;
    g_ptr_array_add (roads, road);
  }
  return rw_probe_check (&grey, error) && rw_probe_check (&evidence, error) &&
                 rw_probe_check (&detail, error)
             ? g_steal_pointer (&roads)
             : NULL;
}

GPtrArray *
rw_extract_ribbons (RwScene *scene, const RwExtractOptions *options, const RwProgress *progress,
                    GError **error)
{
  g_return_val_if_fail (scene && options, NULL);

  const char *context_path = options->context_path;
  RwImagery *imagery = rw_scene_get_imagery (scene);
  RwBox bounds = rw_imagery_get_bounds (imagery);
  g_autoptr (RwRegions) regions =
      context_path
          ? rw_regions_load (context_path, rw_imagery_get_ground_crs (imagery), bounds, error)
          : NULL;

  if (context_path && !regions)
    return NULL;
  return rw_stitch_blocks (scene, options, extract_window,
                           &(Job){ regions, options->segment.old_roads }, progress, error);
}
