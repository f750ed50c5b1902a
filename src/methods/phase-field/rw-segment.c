/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-segment.h"

#include "appearance/rw-evidence.h"
#include "grids/rw-filter.h"
#include "rw-relaxation.h"
#include "rw-stages.h"

/* The paper's D is 200 for roads of 12 cells. Our roads have less area to hold their edges, and
 * imagery that is not the paper's gives weaker log odds, so D is this for each cell of width. */
#define GREY_WEIGHT_A_CELL (2.0 / 3)
#define ON_OVER_OFF 0.55 /* ω over ω̄: table 1 */
/* 4 D ω̄, the log odds against a road off the map. Table 1's value holds where the grey levels tell
 * the mapped roads from their ground plainly. Where they do so faintly, such a weak prior leaves
 * less than the old map had, so it is stronger, and next to no new road is found. */
#define PAPER_OFF_MAP 0.72
#define STRONGEST_OFF_MAP 4.0
#define PLAIN_LOG_ODDS 1.7
#define FAINT_LOG_ODDS 1.0

#define EVIDENCE_ON_MAP 1.5
#define EVIDENCE_OFF_MAP 0.0 /* so that new roads are not held back */
#define EVIDENCE_WEIGHT 1.5
#define EVIDENCE_BIAS 1.0 /* that band's edge is well under even odds */
#define EVIDENCE_FLOOR (-3.0)

enum {
  HAAR_LEVELS = 3,  /* section 4 */
  FEWEST_CELLS = 3, /* across a road, for it to have an inside */
  PREVIEW_EVERY = 32
};

/* Sets ω and ω̄ by the log odds that they add at φ = 0, for a road on and against one off the old
 * map. */
static void
weigh_old_map (RwPhasePrior *prior, double on, double off)
{
  prior->omega = on / (4 * prior->weight);
  prior->omega_bar = off / (4 * prior->weight);
}

static RwPlane *
old_region (RwGrid grid, const GPtrArray *roads, double width)
{
  RwPlane *phi = rw_plane_new_distance (grid, roads, width / 2 + grid.step);

  for (gsize i = 0; i < rw_grid_cells (&grid); i++) {
    double inside = (width / 2 - phi->data[i]) / grid.step;
    phi->data[i] = (float) CLAMP (inside, -1, 1);
  }
  return phi;
}

static RwPlane *
minimise (RwPhasePrior prior, const RwPlane *data, const RwPlane *old,
          const RwSegmentOptions *options, const RwProgress *progress, GError **error)
{
  if (options->without_non_local)
    prior.beta = 0;

  g_autoptr (RwPhaseField) field = rw_phase_field_new (&prior, data, old);
  for (int step = 0; step < RW_SEGMENT_FOURIER_STEPS; step++)
    rw_phase_field_step (field);

  g_autoptr (RwRelaxation) relaxation = rw_relaxation_new (field);
  for (int sweep = 0; sweep < RW_SEGMENT_MOST_SWEEPS && rw_relaxation_sweep (relaxation); sweep++) {
    if (!rw_progress_report (progress, (double) sweep / RW_SEGMENT_MOST_SWEEPS, error))
      return NULL;
    if (options->preview && sweep % PREVIEW_EVERY == 0) {
      g_autoptr (RwPlane) region = rw_phase_field_get_region (field);
      options->preview (region, options->preview_data);
    }
  }

  RwPlane *region = rw_phase_field_get_region (field);
  if (options->preview)
    options->preview (region, options->preview_data);
  return region;
}

/* The scaling coefficients of one level of a Haar decomposition: the means of 2 × 2 cells. */
static RwPlane *
halve (const RwPlane *plane)
{
  RwGrid grid = { .left = plane->grid.left,
                  .top = plane->grid.top,
                  .step = 2 * plane->grid.step,
                  .width = MAX (1, plane->grid.width / 2),
                  .height = MAX (1, plane->grid.height / 2) };
  RwPlane *coarse = rw_plane_new (grid, plane->channels);

  for (int y = 0; y < grid.height; y++)
    for (int x = 0; x < grid.width; x++)
      for (int c = 0; c < plane->channels; c++)
        rw_plane_at (coarse, x, y)[c] = rw_plane_sample (plane, rw_grid_to_ground (&grid, x, y), c);
  return coarse;
}

RwPlane *
rw_segment_coarsen (const RwPlane *plane, double width)
{
  RwPlane *coarse = halve (plane);

  for (int level = 1; level < HAAR_LEVELS && width >= 2 * FEWEST_CELLS * coarse->grid.step;
       level++) {
    g_autoptr (RwPlane) finer = coarse;
    coarse = halve (finer);
  }
  return coarse;
}

/* From the data's log odds on the old map's roads: those that two thirds of them reach. */
static double
choose_off_map (const RwPlane *data, const RwPlane *old)
{
  g_autoptr (GArray) odds = g_array_new (FALSE, FALSE, sizeof (double));

  for (gsize i = 0; old && i < rw_grid_cells (&data->grid); i++)
    if (old->data[i] > 0.9F)
      g_array_append_vals (odds, &(double){ data->data[i] }, 1);

  double usual = odds->len ? rw_quantile ((double *) odds->data, (int) odds->len, 1.0 / 3) : 0,
         faintness = (PLAIN_LOG_ODDS - usual) / (PLAIN_LOG_ODDS - FAINT_LOG_ODDS);
  return PAPER_OFF_MAP + CLAMP (faintness, 0, 1) * (STRONGEST_OFF_MAP - PAPER_OFF_MAP);
}

static RwPlane *
segment_level (const RwPlane *grey, const RwGreyStatistics *statistics, const RwPlane *old,
               const RwSegmentOptions *options, const RwProgress *progress, GError **error)
{
  double cells = options->width / grey->grid.step;
  RwPhasePrior prior = rw_phase_prior_for_width (cells);
  g_autoptr (RwPlane) data = rw_grey_statistics_apply (statistics, grey);

  double off_map = choose_off_map (data, old);
  prior.weight = GREY_WEIGHT_A_CELL * cells;
  weigh_old_map (&prior, ON_OVER_OFF * off_map, off_map);
  return minimise (prior, data, old, options, progress, error);
}

RwPlane *
rw_segment_grey (const RwPlane *grey, const RwGreyStatistics statistics[2],
                 const RwSegmentOptions *options, const RwProgress *progress, GError **error)
{
  g_return_val_if_fail (grey && statistics && options, NULL);

  RwProgress first = rw_progress_part (progress, 0, 0.2),
             rest = rw_progress_part (progress, 0.2, 1);
  g_autoptr (RwPlane) old =
      options->old_roads ? old_region (grey->grid, options->old_roads, options->width) : NULL;

  if (!old && !options->without_coarse) {
    g_autoptr (RwPlane) coarse_grey = rw_segment_coarsen (grey, options->width);
    g_autoptr (RwPlane) coarse =
        segment_level (coarse_grey, &statistics[1], NULL, options, &first, error);
    if (!coarse)
      return NULL;
    old = rw_plane_new (grey->grid, 1);
    for (int y = 0; y < grey->grid.height; y++)
      for (int x = 0; x < grey->grid.width; x++) {
        float phi = rw_plane_sample (coarse, rw_grid_to_ground (&grey->grid, x, y), 0);
        *rw_plane_at (old, x, y) = CLAMP (phi, -1, 1);
      }
  }
  return segment_level (grey, &statistics[0], old, options, &rest, error);
}

RwPhasePrior
rw_segment_evidence_prior (void)
{
  RwPhasePrior prior = rw_phase_prior_for_width (RW_SEGMENT_EVIDENCE_WIDTH_M / RW_MODEL_CELL_M);

  prior.weight = EVIDENCE_WEIGHT;
  weigh_old_map (&prior, EVIDENCE_ON_MAP, EVIDENCE_OFF_MAP);
  return prior;
}

RwPlane *
rw_segment_evidence_data (const RwPlane *evidence)
{
  RwPlane *data = rw_plane_channel (evidence, RW_EVIDENCE_AXIS);

  for (gsize i = 0; i < rw_grid_cells (&data->grid); i++)
    data->data[i] =
        fmaxf (logf ((data->data[i] + 1e-6F) / (1.000001F - data->data[i])) + (float) EVIDENCE_BIAS,
               (float) EVIDENCE_FLOOR);
  return data;
}

RwPlane *
rw_segment_evidence (const RwPlane *evidence, const RwSegmentOptions *options,
                     const RwProgress *progress, GError **error)
{
  g_return_val_if_fail (evidence && options, NULL);

  G_GNUC_UNUSED g_auto (RwStageTimer) timer = rw_stage_begin (RW_STAGE_PHASE_FIELD);
  g_autoptr (RwPlane) data = rw_segment_evidence_data (evidence);
  g_autoptr (RwPlane) old = options->old_roads ? old_region (evidence->grid, options->old_roads,
                                                             RW_SEGMENT_EVIDENCE_WIDTH_M)
                                               : NULL;
  return minimise (rw_segment_evidence_prior (), data, old, options, progress, error);
}
