/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-extract.h"

#include "appearance/rw-grey.h"
#include "appearance/rw-ridge.h"
#include "geometry/rw-geometry.h"
#include "grids/rw-filter.h"
#include "lines/rw-centre-lines.h"
#include "lines/rw-centre.h"
#include "lines/rw-repair.h"
#include "rw-stitch.h"

#include <glib/gi18n.h>

#define USUAL_WIDTH_M 8.0
#define SAMPLE_WINDOW_M 250.0

enum {
  SAMPLE_WINDOWS = 16,
  WIDTH_SAMPLES = 60
};

typedef struct {
  RwScene *scene;
  RwSegmentOptions segment;
  RwGreyStatistics statistics[2];
} Job;

static RwPlane *
read_grey (const Job *job, RwBox box, GError **error)
{
  RwGrid grid = rw_grid_covering (
      box, rw_segment_grey_step (&job->segment,
                                 rw_imagery_get_resolution (rw_scene_get_imagery (job->scene))));
  g_autoptr (RwPlane) colour =
      rw_imagery_read (rw_scene_get_imagery (job->scene), &grid, NULL, error);
  return colour ? rw_grey_from_colour (colour) : NULL;
}

static double
measure_width (RwScene *scene, const GPtrArray *lines)
{
  g_auto (RwProbe) grey = rw_probe_new (rw_scene_get_grey (scene));
  double widths[WIDTH_SAMPLES];
  int tries = MIN ((int) lines->len, WIDTH_SAMPLES), n = 0;

  for (int i = 0; i < tries; i++) {
    widths[n] = rw_grey_measure_width (&grey, lines->pdata[(gsize) i * lines->len / tries]);
    n += widths[n] > 0;
  }
  return n ? rw_quantile (widths, n, 0.5) : USUAL_WIDTH_M;
}

/* Section 3.1: the image model comes from windows around the known roads. */
static gboolean
learn (Job *job, const RwExtractOptions *options, GError **error)
{
  g_autoptr (GPtrArray) known = rw_lines_new ();
  g_autoptr (RwGreySamples) fine = rw_grey_samples_new ();
  g_autoptr (RwGreySamples) coarse = rw_grey_samples_new ();
  const GPtrArray *sources[] = { options->segment.old_roads, options->examples };

  for (guint s = 0; s < G_N_ELEMENTS (sources); s++)
    for (guint i = 0; sources[s] && i < sources[s]->len; i++)
      g_ptr_array_extend_and_steal (
          known, rw_line_clip (sources[s]->pdata[i],
                               rw_imagery_get_bounds (rw_scene_get_imagery (job->scene))));
  if (job->segment.width <= 0)
    job->segment.width = measure_width (job->scene, known);

  for (guint i = 0, windows = MIN (known->len, SAMPLE_WINDOWS); i < windows; i++) {
    const RwLine *line = known->pdata[(gsize) i * known->len / windows];
    g_autoptr (RwPlane) grey = read_grey (
        job, rw_box_around (rw_line_at (line, rw_line_length (line) / 2), SAMPLE_WINDOW_M), error);
    if (!grey)
      return FALSE;
    g_autoptr (RwPlane) halved = rw_segment_coarsen (grey, job->segment.width);
    rw_grey_samples_add (fine, grey, known, job->segment.width);
    rw_grey_samples_add (coarse, halved, known, job->segment.width);
  }
  if (rw_grey_statistics_learn (&job->statistics[0], fine) &&
      rw_grey_statistics_learn (&job->statistics[1], coarse))
    return TRUE;
  return rw_fail (error, RW_ERROR_INPUT, "%s",
                  _ ("The classic phase field learns what a road looks like from examples. It "
                     "needs an old map, or at least 100 m of traced road on this imagery."));
}

static GPtrArray *
extract_on_grey (RwScene *scene, RwBox window, const RwProgress *progress, gpointer data,
                 GError **error)
{
  const Job *job = data;
  g_autoptr (RwPlane) grey = read_grey (job, window, error);
  g_autoptr (RwPlane) region =
      grey ? rw_segment_grey (grey, job->statistics, &job->segment, progress, error) : NULL;
  if (!region)
    return NULL;

  g_autoptr (GPtrArray) lines = rw_centre_lines (region, job->segment.width);
  GPtrArray *roads = rw_roads_new ();
  for (guint i = 0; i < lines->len; i++) {
    RwRoad *road = rw_road_new (rw_line_copy (lines->pdata[i]), RW_ORIGIN_PHASE_FIELD);
    road->width = rw_region_width (region, road->line);
    g_ptr_array_add (roads, road);
  }
  return roads;
}

static GPtrArray *
extract_on_evidence (RwScene *scene, RwBox window, const RwProgress *progress, gpointer data,
                     GError **error)
{
  const Job *job = data;
  RwProgress rest = rw_progress_part (progress, 0.7, 1);
  g_autoptr (RwPlane) plane =
      rw_mosaic_read_first (rw_scene_get_evidence (scene), window, RW_EVIDENCE_AXIS + 1, error);
  g_autoptr (RwPlane) region =
      plane ? rw_segment_evidence (plane, &job->segment, &rest, error) : NULL;
  if (!region)
    return NULL;

  g_auto (RwProbe) evidence = rw_probe_new (rw_scene_get_evidence (scene));
  g_auto (RwProbe) grey = rw_probe_new (rw_scene_get_finest_grey (scene));
  g_autoptr (GPtrArray) roads = rw_roads_new ();
  g_autoptr (GPtrArray) lines = rw_centre_lines (region, RW_SEGMENT_EVIDENCE_WIDTH_M);

  rw_repair_network (&lines, &evidence);
  for (guint i = 0; i < lines->len; i++) {
    RwRoad *road = rw_road_new (rw_centre_between_edges (&grey, lines->pdata[i], RW_PIN_BOTH),
                                RW_ORIGIN_PHASE_FIELD);
    road->width = rw_grey_measure_width (&grey, road->line);
    road->confidence = rw_ridge_support (&evidence, road->line);
    g_ptr_array_add (roads, road);
  }
  return rw_probe_check (&evidence, error) && rw_probe_check (&grey, error)
             ? g_steal_pointer (&roads)
             : NULL;
}

typedef struct {
  gboolean (*prepare) (Job *job, const RwExtractOptions *options, GError **error); /* or NULL */
  RwWindowFunc extract;
} Variant;

static const Variant VARIANTS[RW_N_IMAGE_MODELS] = {
  [RW_IMAGE_MODEL_EVIDENCE] = { .extract = extract_on_evidence },
  [RW_IMAGE_MODEL_GREY] = { .prepare = learn, .extract = extract_on_grey },
};

GPtrArray *
rw_extract (RwScene *scene, const RwExtractOptions *options, const RwProgress *progress,
            GError **error)
{
  g_return_val_if_fail (scene && options, NULL);

  const Variant *variant = &VARIANTS[rw_scene_get_image_model (scene)];
  Job job = { .scene = scene, .segment = options->segment };

  if (variant->prepare && !variant->prepare (&job, options, error))
    return NULL;
  return rw_stitch_blocks (scene, options, variant->extract, &job, progress, error);
}
