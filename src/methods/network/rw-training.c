/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-training.h"

#include "rw-network.h"
#include "rw-optimiser.h"
#include "rw-parallel.h"

#include <string.h>

/* Shares of the steps: the rate rises over the first, holds, and falls to zero over the last. */
#define WARM_UP 0.02
#define COOL_DOWN 0.7
#define CROPS_ANYWHERE 0.2
#define CLASSED_WEIGHT 1.3 /* only a source with classes teaches the kinds */

enum {
  TEST_SIDE = 256,
  MOST_TEST_CROPS = 48,
  DIGEST_BYTES = 32,
};

/* How often a crop is drawn around each sort of spot, among the sorts that its source has. */
static const double SPOT_WEIGHTS[RW_N_SPOTS] = {
  [RW_WAY_STREET] = 6, [RW_WAY_SERVICE] = 1.5, [RW_WAY_TRACK] = 1.5,
  [RW_WAY_PATH] = 0.7, [RW_WAY_UNKNOWN] = 6,   [RW_SPOT_RAILWAY] = 1,
};

struct RwTraining {
  RwTrainingPlan plan;
  const GPtrArray *examples;
  GArray *sources; /* Source, by its number */
  RwModel *model;
  RwFilters *filters;
  RwOptimiser *optimiser;
  GAsyncQueue *networks; /* those not in use */
  GPtrArray *gradients;  /* one for each crop, so that they add up in a fixed order */
  GChecksum *identity;   /* of the start, the plan and the examples */
  int step;
};

typedef struct {
  double spots[RW_N_SPOTS];
} Source;

RwTrainingPlan
rw_training_plan_default (void)
{
  return (RwTrainingPlan){ .steps = 16000,
                           .crops = 8,
                           .crop_side = 192,
                           .rate = 0.01,
                           .augmentation = RW_AUGMENT_ANY,
                           .seed = 1 };
}

/* Keeps @candidate in *@chosen with the chance of its @weight among all so far. */
static void
offer (int candidate, double weight, double *total, int *chosen, RwRandom *random)
{
  *total += weight;
  if (weight > 0 && rw_random_chance (random, weight / *total))
    *chosen = candidate;
}

/* Sources differ tenfold in size, and variety teaches more than size does. So a source counts by
 * the root of its length of road. */
static double
weigh_source (const Source *source)
{
  const double *n = source->spots;
  return sqrt (n[RW_WAY_STREET] + n[RW_WAY_UNKNOWN] + n[RW_WAY_SERVICE] +
               (n[RW_WAY_TRACK] + n[RW_WAY_PATH]) / 4) *
         (n[RW_WAY_STREET] > 0 ? CLASSED_WEIGHT : 1);
}

/* First a source, then a sort of spot (or -1 for any ground), then an example that has such. */
static const RwExample *
choose_example (const RwTraining *self, int *spot, RwRandom *random)
{
  int source = 0, chosen = 0;
  double total = 0;

  for (guint i = 0; i < self->sources->len; i++)
    offer ((int) i, weigh_source (&g_array_index (self->sources, Source, i)), &total, &source,
           random);

  const double *spots = g_array_index (self->sources, Source, source).spots;
  double all = 0;
  for (int k = 0; k < RW_N_SPOTS; k++)
    all += spots[k];
  *spot = -1;
  total = 0;
  if (!rw_random_chance (random, CROPS_ANYWHERE))
    for (int k = 0; k < RW_N_SPOTS; k++) /* a handful of lines is not learned by heart */
      offer (k, SPOT_WEIGHTS[k] * fmin (1, 30 * spots[k] / all), &total, spot, random);

  total = 0;
  for (guint i = 0; i < self->examples->len; i++) {
    const RwExample *example = self->examples->pdata[i];
    RwBox bounds = rw_grid_bounds (&example->grid);
    gboolean held = rw_box_contains (example->held_back, rw_box_centre (bounds));

    if (example->source == source)
      offer ((int) i,
             *spot >= 0 ? example->spots[*spot]->n
                        : !held * (bounds.x1 - bounds.x0) * (bounds.y1 - bounds.y0),
             &total, &chosen, random);
  }
  return self->examples->pdata[chosen];
}

static void
learn_from_crop (int index, gpointer data)
{
  RwTraining *self = data;
  const RwTrainingPlan *plan = &self->plan;
  RwRandom random = rw_random_new (plan->seed, (guint64) self->step * plan->crops + index + 1);
  int spot;
  const RwExample *example = choose_example (self, &spot, &random);
  g_auto (RwCrop) crop =
      rw_crop_draw (example, spot, plan->crop_side, plan->augmentation != RW_AUGMENT_NONE, &random);
  RwNetwork *network = g_async_queue_try_pop (self->networks);
  float *gradient = self->gradients->pdata[index];

  if (!network)
    network = rw_network_new (self->filters, plan->crop_side, plan->crop_side);
  rw_augment (&crop, plan->augmentation, &random);
  memset (gradient, 0, self->model->n_weights * sizeof *gradient);
  rw_labels_loss (crop.labels, &example->completeness, self->model,
                  rw_network_forward (network, crop.colour, crop.detail),
                  rw_network_get_logit_gradient (network));
  rw_network_backward (network, gradient);
  g_async_queue_push (self->networks, network);
}

static void
take_stock (RwTraining *self)
{
  const RwTrainingPlan *plan = &self->plan;
  const double numbers[] = { plan->steps, plan->crops,        plan->crop_side,
                             plan->rate,  plan->augmentation, (double) plan->seed };

  g_checksum_update (self->identity, (const guchar *) numbers, sizeof numbers);
  g_checksum_update (self->identity, (const guchar *) self->model->weights,
                     (gssize) (self->model->n_weights * sizeof (float)));
  for (guint i = 0; i < self->examples->len; i++) {
    const RwExample *example = self->examples->pdata[i];

    g_array_set_size (self->sources, MAX (self->sources->len, (guint) example->source + 1));
    for (int k = 0; k < RW_N_SPOTS; k++) {
      g_array_index (self->sources, Source, example->source).spots[k] += example->spots[k]->n;
      if (example->spots[k]->n)
        g_checksum_update (self->identity, (const guchar *) example->spots[k]->p,
                           (gssize) (example->spots[k]->n * sizeof (RwPoint)));
    }
  }
}

RwTraining *
rw_training_new (const RwModel *start, const GPtrArray *examples, const RwTrainingPlan *plan)
{
  g_return_val_if_fail (start && examples && examples->len > 0 && plan, NULL);

  RwTraining *self = g_new (RwTraining, 1);
  RwModel *model = rw_model_new_mix (start, start, 0);
  *self = (RwTraining){ .plan = *plan,
                        .examples = examples,
                        .sources = g_array_new (FALSE, TRUE, sizeof (Source)),
                        .model = model,
                        .filters = rw_filters_new (model, TRUE),
                        .optimiser = rw_optimiser_new (model),
                        .networks = g_async_queue_new_full ((GDestroyNotify) rw_network_free),
                        .gradients = g_ptr_array_new_with_free_func (g_aligned_free),
                        .identity = g_checksum_new (G_CHECKSUM_SHA256) };
  for (int i = 0; i < plan->crops; i++)
    g_ptr_array_add (self->gradients, g_aligned_alloc (model->n_weights, sizeof (float), 64));
  take_stock (self);
  return self;
}

void
rw_training_free (RwTraining *self)
{
  g_checksum_free (self->identity);
  g_ptr_array_unref (self->gradients);
  g_async_queue_unref (self->networks);
  rw_optimiser_free (self->optimiser);
  rw_filters_free (self->filters);
  rw_model_unref (self->model);
  g_array_unref (self->sources);
  g_free (self);
}

gboolean
rw_training_run_to (RwTraining *self, int step, const RwProgress *progress, GError **error)
{
  const RwTrainingPlan *plan = &self->plan;

  for (; self->step < MIN (step, plan->steps); self->step++) {
    double done = (self->step + 0.5) / plan->steps;
    if (!rw_progress_report (progress, done, error))
      return FALSE;
    rw_parallel_for (plan->crops, learn_from_crop, self);
    rw_optimiser_step (self->optimiser, (float *const *) self->gradients->pdata, plan->crops,
                       plan->rate * fmin (1, fmin (done / WARM_UP, (1 - done) / COOL_DOWN)));
    rw_filters_update (self->filters);
  }
  return TRUE;
}

int
rw_training_get_step (const RwTraining *self)
{
  return self->step;
}

RwModel *
rw_training_get_model (const RwTraining *self)
{
  return self->model;
}

/* A state is the step, the optimiser's state, and this digest of them and of the training. */
static void
digest_state (const RwTraining *self, const guint8 *data, gsize size, guint8 *result)
{
  g_autoptr (GChecksum) sum = g_checksum_copy (self->identity);
  gsize length = DIGEST_BYTES;

  g_checksum_update (sum, data, (gssize) size);
  g_checksum_get_digest (sum, result, &length);
}

GBytes *
rw_training_save (const RwTraining *self)
{
  GByteArray *state = g_bytes_unref_to_array (rw_optimiser_save (self->optimiser));
  guint8 sum[DIGEST_BYTES];

  g_byte_array_prepend (state, (const guint8 *) &self->step, sizeof self->step);
  digest_state (self, state->data, state->len, sum);
  g_byte_array_append (state, sum, sizeof sum);
  return g_byte_array_free_to_bytes (state);
}

gboolean
rw_training_restore (RwTraining *self, GBytes *state)
{
  gsize size;
  const guint8 *data = g_bytes_get_data (state, &size);
  guint8 sum[DIGEST_BYTES];
  int step;

  if (size < sizeof step + sizeof sum)
    return FALSE;
  size -= sizeof sum;
  digest_state (self, data, size, sum);
  memcpy (&step, data, sizeof step);

  g_autoptr (GBytes) rest = g_bytes_new_from_bytes (state, sizeof step, size - sizeof step);
  if (memcmp (sum, data + size, sizeof sum) != 0 ||
      !rw_optimiser_restore (self->optimiser, rest, step))
    return FALSE;
  self->step = step;
  rw_filters_update (self->filters);
  return TRUE;
}

RwModel *
rw_train (const RwModel *start, const GPtrArray *examples, const RwTrainingPlan *plan,
          const RwProgress *progress, GError **error)
{
  g_autoptr (RwTraining) training = rw_training_new (start, examples, plan);

  return rw_training_run_to (training, plan->steps, progress, error)
             ? rw_model_ref (training->model)
             : NULL;
}

typedef struct {
  const RwExample *example;
  RwPoint centre;
  double loss, weight;
} TestCrop;

typedef struct {
  const RwFilters *filters;
  GArray *crops;
  guint stride;
} Test;

static void
test_crop (int index, gpointer data)
{
  const Test *test = data;
  TestCrop *place = &g_array_index (test->crops, TestCrop, index * test->stride);
  g_auto (RwCrop) crop = rw_crop_held_back (place->example, place->centre, TEST_SIDE);
  g_autoptr (RwNetwork) network = rw_network_new (test->filters, TEST_SIDE, TEST_SIDE);
  gsize cells = rw_grid_cells (&crop.labels->grid);

  for (gsize i = 0; i < cells; i++)
    place->weight += crop.labels->data[i * RW_LABEL_CHANNELS + RW_LABEL_WEIGHT] / (double) cells;
  if (place->weight > 0)
    place->loss = rw_labels_loss (crop.labels, &place->example->completeness, test->filters->model,
                                  rw_network_forward (network, crop.colour, crop.detail), NULL)
                      .ways;
}

double
rw_training_test (const RwModel *model, const GPtrArray *examples, int source)
{
  g_autoptr (RwFilters) filters = rw_filters_new (model, FALSE);
  g_autoptr (GArray) crops = g_array_new (FALSE, FALSE, sizeof (TestCrop));
  double loss = 0, weight = 0;

  for (guint i = 0; i < examples->len; i++) {
    const RwExample *example = examples->pdata[i];
    RwBox box = rw_box_intersection (example->held_back, rw_grid_bounds (&example->grid));
    if (example->source != source || rw_box_is_empty (box))
      continue;

    int across = (int) ceil ((box.x1 - box.x0) / (TEST_SIDE * RW_MODEL_PIXEL_M)),
        down = (int) ceil ((box.y1 - box.y0) / (TEST_SIDE * RW_MODEL_PIXEL_M));
    for (int y = 0; y < down; y++)
      for (int x = 0; x < across; x++) {
        TestCrop crop = { .example = example,
                          .centre = rw_point (box.x0 + (x + 0.5) * (box.x1 - box.x0) / across,
                                              box.y0 + (y + 0.5) * (box.y1 - box.y0) / down) };
        g_array_append_val (crops, crop);
      }
  }

  Test test = { filters, crops, crops->len / MOST_TEST_CROPS + 1 };
  rw_parallel_for ((int) ((crops->len + test.stride - 1) / test.stride), test_crop, &test);
  for (guint i = 0; i < crops->len; i++) {
    loss += g_array_index (crops, TestCrop, i).loss;
    weight += g_array_index (crops, TestCrop, i).weight;
  }
  return weight > 0 ? loss / weight : 0;
}
