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

#define STEPS 24
#define RATE 0.003
#define SHORTEST_M 400.0
#define WELL_SEEN 0.7  /* mean support at which adapting has too little to gain */
#define BADLY_SEEN 0.5 /* below this, colour may be what misleads the model */
#define BLIND_GAIN 1.1 /* how much more road the model must see without colour */
#define LEAST_GAIN 0.8 /* the loss must fall to this share */
/* Of the road that it newly sees, at most this share may lie off the map. A model that sees more
 * there has learned from a thin map that any straight line is a road. */
#define MOST_UNMAPPED 0.5
#define SHARE 0.7     /* of the way from the old weights to the new */
#define DOUBTFUL 0.05 /* evidence off the map that may be a road that the map lacks */
#define ON_ROAD_M 7.0
#define BESIDE_ROAD_M 20.0
#define UNSEEN_SUPPORT 0.05 /* an old road with less may be gone or hidden */
#define HELD_BACK_M 96.0    /* one in four squares of this side */

enum {
  MOST_WINDOWS = 4
};

/* Of a model, on the ground that was held back. */
typedef struct {
  double loss;
  double mapped, unmapped; /* the cells that it takes to be near a road, on the map and off it */
} Score;

typedef struct {
  RwBox box;
  GPtrArray *labels, *unsure; /* RwLine */
  double length, supported;   /* metres of road, and the same weighed by the evidence */
  RwPlane *trust, *before;
  Score scores[2]; /* before and after */
} Window;

typedef struct {
  RwScene *scene; /* in which every kind of way counts, as it may in the map */
  const GPtrArray *roads;
  gboolean has_old_map;
  GArray *windows;
  RwScene *candidate;
  double length, supported; /* of all windows */
} Job;

void
rw_adaptation_clear (RwAdaptation *self)
{
  g_clear_pointer (&self->appearance, rw_appearance_unref);
  g_clear_pointer (&self->scene, rw_scene_unref);
}

static RwScene *
seek_all_kinds (const RwScene *scene)
{
  return rw_scene_new_seeking (scene, (const float[RW_N_WAY_KINDS]){ 1, 1, 1, 1 });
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
choose_windows (RwScene *scene, const GPtrArray *roads, guint most)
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
  g_array_set_size (windows, MIN (windows->len, most));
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
  window->before =
      rw_mosaic_prepare (evidence.mosaic, window->box, error)
          ? rw_mosaic_read_first (evidence.mosaic, window->box, RW_EVIDENCE_VALID + 1, error)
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
    trust->data[i] = window->before->data[i * window->before->channels + RW_EVIDENCE_VALID] *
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
  RwImagery *imagery = rw_scene_get_imagery (job->scene);
  RwGrid input = rw_evidence_input_grid_for (&window->before->grid, get_model (job->scene),
                                             rw_imagery_get_resolution (imagery)),
         grid = rw_grid_covering (rw_grid_bounds (&window->before->grid), input.step);
  g_autoptr (RwPlane) colour = rw_imagery_read (imagery, &grid, NULL, error);

  window->trust = make_trust (job, window);
  g_autoptr (RwPlane) taught = rw_plane_channel (window->trust, 0);
  for (int y = 0; y < taught->grid.height; y++)
    for (int x = 0; x < taught->grid.width; x++)
      if (is_held_back (&taught->grid, x, y))
        *rw_plane_at (taught, x, y) = 0;
  return colour ? rw_example_new (colour, window->labels, taught) : NULL;
}

static gboolean
test_window (int index, const RwProgress *progress, gpointer data, GError **error)
{
  const Job *job = data;
  Window *window = &g_array_index (job->windows, Window, index);
  const RwGrid *grid = &window->before->grid;
  g_autoptr (RwScene) candidate = seek_all_kinds (job->candidate);
  RwMosaic *evidence = rw_scene_get_evidence (candidate);
  g_autoptr (RwPlane) after =
      rw_mosaic_prepare (evidence, window->box, error)
          ? rw_mosaic_read_first (evidence, window->box, RW_EVIDENCE_NEAR + 1, error)
          : NULL;
  if (!after)
    return FALSE;

  g_autoptr (RwPlane) labels = rw_labels_new (*grid, window->labels);
  for (int y = 0; y < grid->height; y++)
    for (int x = 0; x < grid->width; x++)
      for (int k = 0; k < 2 && is_held_back (grid, x, y); k++) {
        Score *score = &window->scores[k];
        double p = fmin (1, rw_plane_at (k ? after : window->before, x, y)[RW_EVIDENCE_NEAR]),
               label = rw_plane_at (labels, x, y)[RW_LABEL_NEAR];

        score->loss -= *rw_plane_at (window->trust, x, y) *
                       (label * log (p + 1e-4) + (1 - label) * log (1.0001 - p));
        score->mapped += p * label;
        score->unmapped += label == 0 && p > 0.5;
      }
  return TRUE;
}

/* Takes @model, and rounds it as a project will. */
static RwScene *
new_scene_with (const RwScene *scene, RwModel *model)
{
  g_autoptr (GBytes) stored = rw_model_to_bytes (model);
  g_autoptr (RwAppearance) appearance = rw_appearance_new_from_bytes (stored, "", NULL);

  rw_model_unref (model);
  return rw_scene_new_with (scene, appearance);
}

static RwScene *
train (const Job *job, const RwProgress *progress, GError **error)
{
  RwTrainingPlan plan = {
    .steps = (int) STEPS, .crops = 6, .crop_side = 128, .rate = RATE, .seed = 1
  };
  g_autoptr (GPtrArray) examples =
      g_ptr_array_new_with_free_func ((GDestroyNotify) rw_example_free);

  for (guint i = 0; i < job->windows->len; i++) {
    RwExample *example = make_example (job, &g_array_index (job->windows, Window, i), error);
    if (!example)
      return NULL;
    g_ptr_array_add (examples, example);
  }

  g_autoptr (RwModel) trained = rw_train (get_model (job->scene), examples, &plan, progress, error);
  return trained ? new_scene_with (job->scene,
                                   rw_model_new_mix (get_model (job->scene), trained, SHARE))
                 : NULL;
}

static void
job_clear (Job *job)
{
  g_clear_pointer (&job->scene, rw_scene_unref);
  g_clear_pointer (&job->windows, g_array_unref);
  g_clear_pointer (&job->candidate, rw_scene_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Job, job_clear)

/* Starts @job: finds the labels, and how well @scene's model sees them. */
static gboolean
label (Job *job, RwScene *scene, const GPtrArray *roads, guint windows, RwProgress progress,
       GError **error)
{
  *job = (Job){ .scene = seek_all_kinds (scene),
                .roads = roads,
                .windows = choose_windows (scene, roads, windows) };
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

static void
take (RwAdaptation *result, RwScene *scene)
{
  rw_adaptation_clear (result);
  result->outcome = RW_ADAPT_BETTER;
  result->appearance = rw_appearance_ref (rw_scene_get_appearance (scene));
  result->scene = rw_scene_ref (scene);
}

static gboolean
learn (Job *job, RwAdaptation *result, const RwProgress *progress, GError **error)
{
  RwProgress training = rw_progress_part (progress, 0.35, 0.8),
             testing = rw_progress_part (progress, 0.8, 1);
  Score sums[2] = { { .loss = 1e-9 }, { .loss = 1e-9 } };

  job->candidate = train (job, &training, error);
  if (!job->candidate ||
      !rw_blocks_run ((int) job->windows->len, test_window, job, &testing, error))
    return FALSE;
  for (guint i = 0; i < 2 * job->windows->len; i++) {
    const Score *score = &g_array_index (job->windows, Window, i / 2).scores[i % 2];
    sums[i % 2].loss += score->loss;
    sums[i % 2].mapped += score->mapped;
    sums[i % 2].unmapped += score->unmapped;
  }

  double mapped = sums[1].mapped - sums[0].mapped, unmapped = sums[1].unmapped - sums[0].unmapped;
  result->loss_ratio = sums[1].loss / sums[0].loss;
  g_debug ("adapting: loss ratio %.3f; %.0f more cells seen on the map, %.0f off it",
           result->loss_ratio, mapped, unmapped);
  if (result->loss_ratio < LEAST_GAIN &&
      unmapped <= MOST_UNMAPPED * (fmax (mapped, 0) + fmax (unmapped, 0)))
    take (result, job->candidate);
  return TRUE;
}

/* False colour misleads a model more than no colour does. If that is so in the first window of
 * @job, starts it again with a colour-blind copy of the model, which is then the result so far. */
static gboolean
try_without_colour (Job *job, RwAdaptation *result, const RwProgress *progress, GError **error)
{
  g_autoptr (RwScene) grey =
      new_scene_with (job->scene, rw_model_new_colour_blind (get_model (job->scene)));
  const GPtrArray *roads = job->roads;
  g_auto (Job) trial = { 0 };

  if (!label (&trial, grey, roads, 1, rw_progress_part (progress, 0.2, 0.25), error))
    return FALSE;
  if (trial.supported <= BLIND_GAIN * g_array_index (job->windows, Window, 0).supported)
    return TRUE;
  take (result, grey);
  job_clear (job);
  return label (job, grey, roads, MOST_WINDOWS, rw_progress_part (progress, 0.25, 0.35), error);
}

gboolean
rw_adapt (RwScene *scene, const GPtrArray *roads, RwAdaptation *result, const RwProgress *progress,
          GError **error)
{
  g_return_val_if_fail (scene && roads && result, FALSE);

  g_auto (Job) job = { 0 };

  *result = (RwAdaptation){ .outcome = RW_ADAPT_NOT_NEEDED };
  if (!rw_adapt_is_possible (scene))
    return TRUE;
  if (!label (&job, scene, roads, MOST_WINDOWS, rw_progress_part (progress, 0, 0.2), error))
    return FALSE;
  if (job.length < SHORTEST_M)
    result->outcome = RW_ADAPT_TOO_FEW_ROADS;
  if (job.length < SHORTEST_M || job.supported > WELL_SEEN * job.length)
    return TRUE;

  result->outcome = RW_ADAPT_NO_BETTER;
  if (job.supported < BADLY_SEEN * job.length &&
      !rw_imagery_is_grey (rw_scene_get_imagery (scene)) &&
      !try_without_colour (&job, result, progress, error))
    return FALSE;
  return job.supported > WELL_SEEN * job.length || learn (&job, result, progress, error);
}

RwScene *
rw_adapt_scene (RwScene *scene, const GPtrArray *roads, RwAdaptation *result,
                const RwProgress *progress, GError **error)
{
  if (!rw_adapt (scene, roads, result, progress, error))
    return NULL;
  return rw_scene_ref (result->scene ? result->scene : scene);
}
