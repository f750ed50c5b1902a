/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-adapt.h"

#include "appearance/rw-appearance-network.h"
#include "appearance/rw-evidence.h"
#include "appearance/rw-ridge.h"
#include "geometry/rw-geometry.h"
#include "grids/rw-filter.h"
#include "lines/rw-realign.h"
#include "network/rw-training.h"
#include "revise/rw-offset.h"
#include "rw-index.h"
#include "scene/rw-blocks.h"

#define STEPS 40
#define RATE 0.003
#define SHORTEST_M 400.0
#define WELL_SEEN 0.8  /* mean support at which adapting has nothing to gain */
#define BLIND_GAIN 1.1 /* how much more road the model must see without colour */
#define LEAST_GAIN 0.8 /* the loss must fall to this share */
#define SHARE 0.7      /* of the way from the old weights to the new */
#define DOUBTFUL 0.05  /* evidence off the map that may be a road that the map lacks */
#define ON_ROAD_M 7.0
#define BESIDE_ROAD_M 20.0
#define UNSEEN_SUPPORT 0.05 /* an old road with less may be gone or hidden */
#define HELD_BACK_M 96.0    /* one in four squares of this side */

enum {
  MOST_WINDOWS = 4
};

typedef struct {
  RwBox box;
  GPtrArray *labels, *unsure; /* RwLine */
  double length, supported;   /* metres of road, and the same weighed by the evidence */
  RwPlane *trust, *before;
  double losses[2];
} Window;

typedef struct {
  RwScene *scene;
  const GPtrArray *roads;
  gboolean has_old_map;
  GArray *windows;
  RwModel *candidate;
  double length, supported; /* of all windows */
} Job;

void
rw_adaptation_clear (RwAdaptation *self)
{
  g_clear_pointer (&self->appearance, rw_appearance_unref);
}

static RwModel *
get_model (const RwScene *scene)
{
  return rw_appearance_get_model (rw_scene_get_appearance (scene));
}

gboolean
rw_adapt_is_possible (const RwScene *scene)
{
  return get_model (scene) != NULL;
}

static void
window_clear (gpointer data)
{
  Window *window = data;
  g_clear_pointer (&window->labels, g_ptr_array_unref);
  g_clear_pointer (&window->unsure, g_ptr_array_unref);
  rw_plane_unref (window->trust);
  rw_plane_unref (window->before);
}

gboolean
rw_adapt_trusts (const RwRoad *road)
{
  return road->status == RW_STATUS_MOVED ||
         (road->status == RW_STATUS_ADDED && road->origin != RW_ORIGIN_PHASE_FIELD &&
          road->origin != RW_ORIGIN_RIBBON);
}

static int
compare_lengths (gconstpointer a, gconstpointer b)
{
  double x = ((const Window *) a)->length, y = ((const Window *) b)->length;
  return (x < y) - (x > y);
}

/* The blocks with the most road, where the operator's own counts double. */
static GArray *
choose_windows (RwScene *scene, const GPtrArray *roads)
{
  g_autoptr (GArray) blocks =
      rw_blocks_split (rw_imagery_get_bounds (rw_scene_get_imagery (scene)));
  GArray *windows = g_array_new (FALSE, TRUE, sizeof (Window));

  g_autoptr (RwIndex) index = rw_index_new ();

  g_array_set_clear_func (windows, window_clear);
  g_array_set_size (windows, blocks->len);
  for (guint b = 0; b < blocks->len; b++) {
    Window *window = &g_array_index (windows, Window, b);
    window->box = g_array_index (blocks, RwBox, b);
    rw_index_add (index, window->box, window);
  }
  for (guint i = 0; i < roads->len; i++) {
    const RwRoad *road = roads->pdata[i];
    g_autoptr (GPtrArray) touched = rw_index_query (index, road->bounds);
    for (guint k = 0; k < touched->len; k++)
      ((Window *) touched->pdata[k])->length +=
          rw_line_length (road->line) * (1 + rw_adapt_trusts (road));
  }
  g_array_sort (windows, compare_lengths);
  g_array_set_size (windows, MIN (windows->len, MOST_WINDOWS));
  while (windows->len && g_array_index (windows, Window, windows->len - 1).length == 0)
    g_array_set_size (windows, windows->len - 1);
  return windows;
}

/* The old map is partly wrong, so its roads are first brought onto the evidence. */
static gboolean
label_window (int index, const RwProgress *progress, gpointer data, GError **error)
{
  const Job *job = data;
  Window *window = &g_array_index (job->windows, Window, index);
  g_auto (RwProbe) evidence = rw_probe_new (rw_scene_get_evidence (job->scene));
  g_autoptr (GPtrArray) old = rw_lines_new ();
  RwPoint offset;
  double confidence;

  window->labels = rw_lines_new ();
  window->unsure = rw_lines_new ();
  window->before = rw_mosaic_prepare (evidence.mosaic, window->box, error)
                       ? rw_mosaic_read (evidence.mosaic, window->box, error)
                       : NULL;
  if (!window->before)
    return FALSE;
  for (guint i = 0; i < job->roads->len; i++) {
    const RwRoad *road = job->roads->pdata[i];
    gboolean unreviewed = road->status == RW_STATUS_ADDED && !rw_adapt_trusts (road);
    if (rw_box_overlaps (window->box, road->bounds))
      g_ptr_array_extend_and_steal (unreviewed               ? window->unsure
                                    : rw_adapt_trusts (road) ? window->labels
                                                             : old,
                                    rw_line_clip (road->line, window->box));
  }
  if (rw_find_offset (&evidence, old, &offset, &confidence))
    for (guint i = 0; i < old->len; i++)
      rw_line_translate (old->pdata[i], offset);

  g_autoptr (GPtrArray) alignments = rw_realign (&evidence, old, NULL);
  for (guint i = 0; i < alignments->len; i++) {
    RwLine *line = g_steal_pointer (&((RwAlignment *) alignments->pdata[i])->to);
    g_ptr_array_add (rw_ridge_support (&evidence, line) < UNSEEN_SUPPORT ? window->unsure
                                                                         : window->labels,
                     line);
  }

  window->length = 0;
  for (guint i = 0; i < window->labels->len; i++) {
    double length = rw_line_length (window->labels->pdata[i]);
    window->length += length;
    window->supported += length * rw_ridge_support (&evidence, window->labels->pdata[i]);
  }
  return rw_probe_check (&evidence, error);
}

/* Ground off the map is no example of "no road" where the evidence suspects one, nor, without
 * an old map, far from the traced roads. */
static RwPlane *
make_trust (const Job *job, const Window *window)
{
  RwGrid grid = window->before->grid;
  g_autoptr (RwPlane) to_label = rw_plane_new_distance (grid, window->labels, BESIDE_ROAD_M);
  g_autoptr (RwPlane) to_unsure = rw_plane_new_distance (grid, window->unsure, BESIDE_ROAD_M);
  g_autoptr (RwPlane) near = rw_plane_channel (window->before, RW_EVIDENCE_NEAR);
  g_autoptr (RwPlane) suspicion = rw_plane_blur (near, 1.5, 3);
  RwPlane *trust = rw_plane_new (grid, 1);

  for (gsize i = 0; i < rw_grid_cells (&grid); i++) {
    gboolean clear = suspicion->data[i] < DOUBTFUL && to_unsure->data[i] > 2 * ON_ROAD_M;
    float background = !clear                                                  ? 0
                       : job->has_old_map || to_label->data[i] < BESIDE_ROAD_M ? 1
                                                                               : 0.3F;
    trust->data[i] = window->before->data[i * RW_EVIDENCE_CHANNELS + RW_EVIDENCE_VALID] *
                     (to_label->data[i] < ON_ROAD_M ? 1 : background);
  }
  return trust;
}

static gboolean
is_held_back (const RwGrid *grid, int x, int y)
{
  int side = (int) (HELD_BACK_M / grid->step);
  return (x / side + 2 * (y / side)) % 4 == 1;
}

static RwExample *
make_example (const Job *job, Window *window, GError **error)
{
  RwGrid grid = rw_grid_covering (window->box, RW_MODEL_PIXEL_M);
  g_autoptr (RwPlane) colour =
      rw_imagery_read (rw_scene_get_imagery (job->scene), &grid, NULL, error);

  window->trust = make_trust (job, window);
  g_autoptr (RwPlane) taught = rw_plane_channel (window->trust, 0);
  for (int y = 0; y < taught->grid.height; y++)
    for (int x = 0; x < taught->grid.width; x++)
      if (is_held_back (&taught->grid, x, y))
        *rw_plane_at (taught, x, y) = 0;
  return colour ? rw_example_new (colour, window->labels, taught) : NULL;
}

/* The cross-entropy of both models on the ground that was held back. */
static gboolean
test_window (int index, const RwProgress *progress, gpointer data, GError **error)
{
  const Job *job = data;
  Window *window = &g_array_index (job->windows, Window, index);
  const RwGrid *grid = &window->before->grid;
  RwGrid input = rw_evidence_input_grid (grid);
  g_autoptr (RwPlane) colour =
      rw_imagery_read (rw_scene_get_imagery (job->scene), &input, NULL, error);
  if (!colour)
    return FALSE;

  g_autoptr (RwPlane) after = rw_evidence_compute (job->candidate, colour, grid);
  g_autoptr (RwPlane) labels = rw_labels_new (*grid, window->labels);
  for (int y = 0; y < grid->height; y++)
    for (int x = 0; x < grid->width; x++)
      for (int k = 0; k < 2 && is_held_back (grid, x, y); k++) {
        double p = rw_plane_at (k ? after : window->before, x, y)[RW_EVIDENCE_NEAR],
               label = rw_plane_at (labels, x, y)[RW_OUTPUT_NEAR];
        window->losses[k] -= *rw_plane_at (window->trust, x, y) *
                             (label * log (p + 1e-4) + (1 - label) * log (1.0001 - p));
      }
  return TRUE;
}

/* Takes @model, and rounds it as a project will. */
static RwModel *
as_stored (RwModel *model)
{
  g_autoptr (GBytes) stored = rw_model_to_bytes (model);

  rw_model_unref (model);
  return rw_model_new_from_bytes (stored, "", NULL);
}

static RwModel *
train (const Job *job, const RwProgress *progress, GError **error)
{
  RwTrainingPlan plan = { .steps = STEPS, .crops = 6, .crop_side = 128, .rate = RATE, .seed = 1 };
  g_autoptr (GPtrArray) examples =
      g_ptr_array_new_with_free_func ((GDestroyNotify) rw_example_free);

  for (guint i = 0; i < job->windows->len; i++) {
    RwExample *example = make_example (job, &g_array_index (job->windows, Window, i), error);
    if (!example)
      return NULL;
    g_ptr_array_add (examples, example);
  }

  g_autoptr (RwModel) trained = rw_train (get_model (job->scene), examples, &plan, progress, error);
  return trained ? as_stored (rw_model_new_mix (get_model (job->scene), trained, SHARE)) : NULL;
}

static void
job_clear (Job *job)
{
  g_clear_pointer (&job->scene, rw_scene_unref);
  g_clear_pointer (&job->windows, g_array_unref);
  g_clear_pointer (&job->candidate, rw_model_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Job, job_clear)

/* Starts @job: finds the labels, and how well @scene's model sees them. */
static gboolean
label (Job *job, RwScene *scene, const GPtrArray *roads, RwProgress progress, GError **error)
{
  *job = (Job){ .scene = rw_scene_ref (scene),
                .roads = roads,
                .windows = choose_windows (scene, roads) };
  for (guint i = 0; i < roads->len; i++)
    job->has_old_map |= ((const RwRoad *) roads->pdata[i])->source != 0;
  if (!rw_blocks_run ((int) job->windows->len, label_window, job, &progress, error))
    return FALSE;
  for (guint i = 0; i < job->windows->len; i++) {
    job->length += g_array_index (job->windows, Window, i).length;
    job->supported += g_array_index (job->windows, Window, i).supported;
  }
  g_debug ("adapting: %.0f m of road, %.0f m seen", job->length, job->supported);
  return TRUE;
}

static gboolean
learn (Job *job, RwAdaptation *result, const RwProgress *progress, GError **error)
{
  RwProgress training = rw_progress_part (progress, 0.35, 0.85),
             testing = rw_progress_part (progress, 0.85, 1);
  double losses[2] = { 1e-9, 1e-9 };

  job->candidate = train (job, &training, error);
  if (!job->candidate ||
      !rw_blocks_run ((int) job->windows->len, test_window, job, &testing, error))
    return FALSE;
  for (guint i = 0; i < 2 * job->windows->len; i++)
    losses[i % 2] += g_array_index (job->windows, Window, i / 2).losses[i % 2];
  result->loss_ratio = losses[1] / losses[0];
  g_debug ("adapting: loss ratio %.3f", result->loss_ratio);
  if (result->loss_ratio < LEAST_GAIN)
    result->appearance = rw_appearance_new_for_model (job->candidate);
  return TRUE;
}

gboolean
rw_adapt (RwScene *scene, const GPtrArray *roads, RwAdaptation *result, const RwProgress *progress,
          GError **error)
{
  g_return_val_if_fail (scene && roads && result, FALSE);

  g_auto (Job) given = { 0 };
  g_auto (Job) blind = { 0 };

  *result = (RwAdaptation){ .outcome = RW_ADAPT_NOT_NEEDED };
  if (!rw_adapt_is_possible (scene))
    return TRUE;
  if (!label (&given, scene, roads, rw_progress_part (progress, 0, 0.2), error))
    return FALSE;
  if (given.length < SHORTEST_M)
    result->outcome = RW_ADAPT_TOO_FEW_ROADS;
  if (given.length < SHORTEST_M || given.supported > WELL_SEEN * given.length)
    return TRUE;

  /* False colour misleads the model more than no colour does. */
  g_autoptr (RwModel) blind_model = as_stored (rw_model_new_colour_blind (get_model (scene)));
  g_autoptr (RwAppearance) colour_blind = rw_appearance_new_for_model (blind_model);
  g_autoptr (RwScene) grey = rw_scene_new_with (scene, colour_blind);
  if (!label (&blind, grey, roads, rw_progress_part (progress, 0.2, 0.35), error))
    return FALSE;

  gboolean misled = blind.supported > BLIND_GAIN * given.supported;
  if (!learn (misled ? &blind : &given, result, progress, error))
    return FALSE;
  if (misled && !result->appearance)
    result->appearance = rw_appearance_ref (colour_blind);
  result->outcome = result->appearance ? RW_ADAPT_BETTER : RW_ADAPT_NO_BETTER;
  return TRUE;
}

RwScene *
rw_adapt_scene (RwScene *scene, const GPtrArray *roads, RwAdaptation *result,
                const RwProgress *progress, GError **error)
{
  if (!rw_adapt (scene, roads, result, progress, error))
    return NULL;
  return result->appearance ? rw_scene_new_with (scene, result->appearance) : rw_scene_ref (scene);
}
