#include "rw-extract.h"

#include "evidence/rw-ridge.h"
#include "rw-blocks.h"
#include "rw-filter.h"
#include "rw-geometry.h"
#include "rw-index.h"
#include "shape/rw-centre-lines.h"
#include "shape/rw-grey.h"
#include "shape/rw-repair.h"
#include "shape/rw-tidy.h"

#include <glib/gi18n.h>

#define USUAL_WIDTH_M 8.0
#define SEAM_REACH_M 6.0 /* two blocks agree on a road to within this */
#define SAMPLE_WINDOW_M 250.0

enum {
  SAMPLE_WINDOWS = 16,
  WIDTH_SAMPLES = 60
};

typedef struct {
  RwScene *scene;
  gboolean classic;
  RwSegmentOptions segment;
  RwGreyStatistics statistics[2];
  GArray *blocks;
  GPtrArray **found; /* the roads of each block */
} Job;

static RwPlane *
read_grey (const Job *job, RwBox box, GError **error)
{
  RwGrid grid = rw_grid_covering (box, rw_segment_classic_step (job->segment.width));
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
    g_autoptr (RwPlane) halved = rw_segment_coarsen (grey);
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

static RwPlane *
segment_block (const Job *job, RwBox window, const RwProgress *progress, GError **error)
{
  if (job->classic) {
    g_autoptr (RwPlane) grey = read_grey (job, window, error);
    return grey ? rw_segment_grey (grey, job->statistics, &job->segment, progress, error) : NULL;
  }

  RwProgress rest = rw_progress_part (progress, 0.7, 1);
  g_autoptr (RwPlane) evidence = rw_mosaic_read (rw_scene_get_evidence (job->scene), window, error);
  return evidence ? rw_segment_evidence (evidence, &job->segment, &rest, error) : NULL;
}

static gboolean
extract_block (int index, const RwProgress *progress, gpointer data, GError **error)
{
  const Job *job = data;
  RwBox block = g_array_index (job->blocks, RwBox, index);
  RwBox window = rw_box_intersection (rw_box_grow (block, RW_BLOCK_MARGIN_M),
                                      rw_imagery_get_bounds (rw_scene_get_imagery (job->scene)));
  g_autoptr (RwPlane) region = segment_block (job, window, progress, error);
  if (!region)
    return FALSE;

  g_auto (RwProbe) evidence = rw_probe_new (rw_scene_get_evidence (job->scene));
  g_auto (RwProbe) grey = rw_probe_new (rw_scene_get_grey (job->scene));
  g_autoptr (GPtrArray) lines =
      rw_centre_lines (region, job->classic ? job->segment.width : RW_SEGMENT_EVIDENCE_WIDTH_M);

  if (!job->classic)
    rw_repair_network (&lines, &evidence);
  for (guint i = 0; i < lines->len; i++) {
    double support = job->classic ? 0 : rw_ridge_support (&evidence, lines->pdata[i]);
    g_autoptr (GPtrArray) pieces = rw_line_clip (lines->pdata[i], block);

    for (guint k = 0; k < pieces->len; k++) {
      RwRoad *road = rw_road_new (rw_line_copy (pieces->pdata[k]), RW_ORIGIN_PHASE_FIELD);
      road->width = job->classic ? rw_region_width (region, road->line)
                                 : rw_grey_measure_width (&grey, road->line);
      road->confidence = support;
      g_ptr_array_add (job->found[index], road);
    }
  }
  return rw_probe_check (&evidence, error) && rw_probe_check (&grey, error);
}

static gboolean
is_on_edge (RwBox block, RwPoint p)
{
  return rw_box_contains (rw_box_grow (block, 1e-6), p) &&
         !rw_box_contains (rw_box_grow (block, -1e-6), p);
}

typedef struct {
  RwPoint *point;
  guint block;
} SeamEnd;

/* Brings together the two ends of each road that a block's edge has cut. */
static void
stitch (const Job *job)
{
  g_autoptr (RwIndex) waiting = rw_index_new ();
  g_autoptr (GPtrArray) ends = g_ptr_array_new_with_free_func (g_free);

  for (guint b = 0; b < job->blocks->len; b++)
    for (guint i = 0; i < 2 * job->found[b]->len; i++) {
      RwLine *line = ((RwRoad *) job->found[b]->pdata[i / 2])->line;
      SeamEnd end = { &line->p[i % 2 ? line->n - 1 : 0], b }, *mate = NULL;
      if (!is_on_edge (g_array_index (job->blocks, RwBox, b), *end.point))
        continue;

      g_autoptr (GPtrArray) near =
          rw_index_query (waiting, rw_box_around (*end.point, SEAM_REACH_M));
      for (guint k = 0; k < near->len; k++) {
        SeamEnd *other = near->pdata[k];
        if (other->block != b && (!mate || rw_distance (*other->point, *end.point) <
                                               rw_distance (*mate->point, *end.point)))
          mate = other;
      }
      if (mate) {
        rw_index_remove (waiting, rw_box_around (*mate->point, 0), mate);
        *end.point = *mate->point = rw_mix (*end.point, *mate->point, 0.5);
      } else {
        g_ptr_array_add (ends, g_memdup2 (&end, sizeof end));
        rw_index_add (waiting, rw_box_around (*end.point, 0), ends->pdata[ends->len - 1]);
      }
    }
}

/* One road for each line from junction to junction, with the mean measures of its pieces. */
static GPtrArray *
assemble (const Job *job)
{
  g_autoptr (GPtrArray) pieces = g_ptr_array_new ();
  g_autoptr (GHashTable) by_first_step =
      g_hash_table_new_full (rw_point_hash, rw_point_equal, g_free, NULL);
  GPtrArray *roads = rw_roads_new ();

  for (guint b = 0; b < job->blocks->len; b++)
    for (guint i = 0; i < job->found[b]->len; i++) {
      RwRoad *piece = job->found[b]->pdata[i];
      RwPoint key = rw_scale (rw_add (piece->line->p[0], piece->line->p[1]), 0.5);
      g_ptr_array_add (pieces, piece->line);
      g_hash_table_insert (by_first_step, g_memdup2 (&key, sizeof key), piece);
    }

  g_autoptr (GPtrArray) lines = rw_lines_merge (pieces);
  for (guint i = 0; i < lines->len; i++) {
    const RwLine *line = lines->pdata[i];
    RwRoad *road = rw_road_new (rw_tidy (line), RW_ORIGIN_PHASE_FIELD);
    double total = 0;

    for (int k = 1; k < line->n; k++) {
      RwPoint key = rw_scale (rw_add (line->p[k - 1], line->p[k]), 0.5);
      const RwRoad *piece = g_hash_table_lookup (by_first_step, &key);
      if (!piece)
        continue;
      total += piece->line->n;
      road->width += (piece->width - road->width) * piece->line->n / total;
      road->confidence += (piece->confidence - road->confidence) * piece->line->n / total;
    }
    g_ptr_array_add (roads, road);
  }
  return roads;
}

GPtrArray *
rw_extract (RwScene *scene, const RwExtractOptions *options, const RwProgress *progress,
            GError **error)
{
  g_autoptr (GArray) blocks = rw_blocks_split (
      rw_box_intersection (options->area, rw_imagery_get_bounds (rw_scene_get_imagery (scene))));
  g_autoptr (GPtrArray) found = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);
  Job job = {
    .scene = scene, .classic = options->classic, .segment = options->segment, .blocks = blocks
  };

  if (blocks->len == 0) {
    g_set_error_literal (error, RW_ERROR, RW_ERROR_INPUT, _ ("This area is outside the imagery."));
    return NULL;
  }
  for (guint i = 0; i < blocks->len; i++)
    g_ptr_array_add (found, rw_roads_new ());
  job.found = (GPtrArray **) found->pdata;
  if ((job.classic && !learn (&job, options, error)) ||
      !rw_blocks_run ((int) blocks->len, extract_block, &job, progress, error))
    return NULL;
  stitch (&job);
  return assemble (&job);
}
