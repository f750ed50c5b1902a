/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-training.h"

#include "rw-optimiser.h"
#include "rw-parallel.h"

#include <string.h>

#define NEAR_WEIGHT 0.5F
#define HEADING_WEIGHT 0.15F
/* Shares of the steps: the rate rises over the first, holds, and falls to zero over the last. */
#define WARM_UP 0.02
#define COOL_DOWN 0.7

RwTrainingPlan
rw_training_plan_default (void)
{
  return (RwTrainingPlan){ .steps = 16000,
                           .crops = 8,
                           .crop_side = 160,
                           .rate = 0.01,
                           .augmentation = RW_AUGMENT_ANY,
                           .seed = 1 };
}

double
rw_training_loss (const RwTensor *logits, const RwPlane *labels, RwTensor *gradient)
{
  float scale = 1.0F / (float) rw_grid_cells (&labels->grid);
  double loss = 0;

  for (int y = 0; y < logits->height; y++)
    for (int x = 0; x < logits->width; x++) {
      const float *logit = rw_tensor_at (logits, x, y), *label = rw_plane_at (labels, x, y);
      for (int c = 0; c < RW_OUTPUTS_USED; c++) {
        float weight =
            scale * (c >= RW_OUTPUT_HEADING ? HEADING_WEIGHT * label[RW_LABEL_HEADING_WEIGHT]
                     : c == RW_OUTPUT_NEAR  ? NEAR_WEIGHT * label[RW_LABEL_WEIGHT]
                                            : label[RW_LABEL_WEIGHT]);
        float slope = 0;
        if (weight > 0) {
          float z = logit[c], e = expf (-MIN (fabsf (z), 30)); /* bounded, to keep denormals out */
          loss += weight * (MAX (z, 0) - z * label[c] + logf (1 + e));
          slope = weight * ((z > 0 ? 1 : e) / (1 + e) - label[c]);
        }
        if (gradient)
          rw_tensor_at (gradient, x, y)[c] = slope;
      }
    }
  return loss;
}

typedef struct {
  const RwTrainingPlan *plan;
  const GPtrArray *examples;
  RwModel *model;
  GAsyncQueue *networks; /* those not in use */
  GPtrArray *gradients;  /* one for each crop, so that they add up in a fixed order */
  int step;
} Run;

/* An example counts by its length of road, and a little without any. */
static const RwExample *
choose_example (const GPtrArray *examples, RwRandom *random)
{
  const RwExample *chosen = NULL;
  double total = 0;

  for (guint i = 0; i < examples->len; i++) {
    const RwExample *example = examples->pdata[i];
    double weight = example->spots->n + 1e-4 * (double) rw_grid_cells (&example->grid);
    total += weight;
    if (rw_random_chance (random, weight / total))
      chosen = example;
  }
  return chosen;
}

static void
learn_from_crop (int index, gpointer data)
{
  Run *run = data;
  const RwTrainingPlan *plan = run->plan;
  RwRandom random = rw_random_new (plan->seed, (guint64) run->step * plan->crops + index + 1);
  g_auto (RwCrop) crop = rw_example_crop (choose_example (run->examples, &random), plan->crop_side,
                                          plan->augmentation, &random);
  RwNetwork *network = g_async_queue_try_pop (run->networks);
  float *gradient = run->gradients->pdata[index];

  if (!network)
    network = rw_network_new (run->model, plan->crop_side, plan->crop_side, TRUE);
  memset (gradient, 0, run->model->n_weights * sizeof *gradient);
  rw_training_loss (rw_network_forward (network, run->model, crop.colour), crop.labels,
                    rw_network_get_logit_gradient (network));
  rw_network_backward (network, run->model, gradient);
  g_async_queue_push (run->networks, network);
}

RwModel *
rw_train (const RwModel *start, const GPtrArray *examples, const RwTrainingPlan *plan,
          const RwProgress *progress, GError **error)
{
  g_autoptr (RwModel) model = rw_model_new_mix (start, start, 0);
  g_autoptr (RwOptimiser) optimiser = rw_optimiser_new (model);
  g_autoptr (GAsyncQueue) networks = g_async_queue_new_full ((GDestroyNotify) rw_network_free);
  g_autoptr (GPtrArray) gradients = g_ptr_array_new_with_free_func (g_aligned_free);
  Run run = { plan, examples, model, networks, gradients, 0 };

  for (int i = 0; i < plan->crops; i++)
    g_ptr_array_add (gradients, g_aligned_alloc (model->n_weights, sizeof (float), 64));
  for (; run.step < plan->steps; run.step++) {
    double done = (run.step + 0.5) / plan->steps;
    if (!rw_progress_report (progress, done, error))
      return NULL;
    rw_parallel_for (plan->crops, learn_from_crop, &run);
    rw_optimiser_step (optimiser, (float *const *) gradients->pdata, plan->crops,
                       plan->rate * fmin (1, fmin (done / WARM_UP, (1 - done) / COOL_DOWN)));
  }
  return g_steal_pointer (&model);
}
