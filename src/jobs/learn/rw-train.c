/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-train.h"

#include "appearance/rw-appearance-network.h"
#include "rw-output.h"

#include <errno.h>
#include <glib/gi18n.h>

#define REFINING_RATE 0.25 /* of the rate for training from nothing */
#define CLEARLY_LESS 0.98

enum {
  REFINING_STEPS = 1000,
  CHECKPOINT_STEPS = 250,
  MOST_REPORTS = 8,
};

RwTrainOptions
rw_train_options_from_nothing (void)
{
  return (RwTrainOptions){ .plan = rw_training_plan_default () };
}

RwTrainOptions
rw_train_options_from_starter (void)
{
  RwTrainOptions options = { .plan = rw_training_plan_default (), .start = rw_starter_model () };

  options.plan.steps = REFINING_STEPS;
  options.plan.rate *= REFINING_RATE;
  return options;
}

void
rw_train_result_clear (RwTrainResult *self)
{
  g_clear_pointer (&self->model, rw_model_unref);
}

static gboolean
resume (RwTraining *training, const char *folder, GError **error)
{
  g_autofree char *path = g_build_filename (folder, "state", NULL);
  g_autoptr (GMappedFile) file = g_mapped_file_new (path, FALSE, NULL);
  g_autoptr (GBytes) state = file ? g_mapped_file_get_bytes (file) : NULL;

  if (g_mkdir_with_parents (folder, 0777) != 0)
    return rw_fail (error, RW_ERROR_OUTPUT, "%s: %s", folder, g_strerror (errno));
  return !g_file_test (path, G_FILE_TEST_EXISTS) ||
         (state && rw_training_restore (training, state)) ||
         rw_fail (error, RW_ERROR_INPUT,
                  _ ("%s: this checkpoint is damaged, or belongs to a training with other "
                     "imagery or options. Remove it, or choose another folder"),
                  path);
}

static gboolean
save (const RwTraining *training, const char *folder, GError **error)
{
  g_autofree char *state_path = g_build_filename (folder, "state", NULL);
  g_autofree char *model_path = g_build_filename (folder, "latest.model", NULL);
  g_autoptr (GBytes) state = rw_training_save (training);
  g_autoptr (GBytes) model = rw_model_to_bytes (rw_training_get_model (training));

  return rw_output_write_bytes (state_path, state, TRUE, error) &&
         rw_output_write_bytes (model_path, model, TRUE, error);
}

/* The mean of the sources' losses, which it reports if there are @options. */
static double
test (const RwModel *model, const RwCorpus *corpus, const RwTrainOptions *options, int step)
{
  g_autofree double *losses = g_new (double, corpus->names->len);
  double sum = 0;
  int n = 0;

  for (guint i = 0; i < corpus->names->len; i++) {
    losses[i] = rw_training_test (model, corpus->examples, (int) i);
    sum += losses[i];
    n += losses[i] > 0;
  }
  if (options && options->report)
    options->report (step, corpus, losses, options->data);
  return n ? sum / n : 0;
}

static gboolean
has_spots (const RwCorpus *corpus)
{
  for (guint i = 0; i < corpus->examples->len; i++)
    for (int k = 0; k < RW_N_WAY_LABELS; k++)
      if (((const RwExample *) corpus->examples->pdata[i])->spots[k]->n)
        return TRUE;
  return FALSE;
}

gboolean
rw_train_on_corpus (const RwCorpus *corpus, const RwTrainOptions *options, RwTrainResult *result,
                    const RwProgress *progress, GError **error)
{
  g_return_val_if_fail (corpus && options && result, FALSE);

  if (!has_spots (corpus))
    return rw_fail (error, RW_ERROR_USAGE, "%s",
                    _ ("All the imagery is held back, so there is nothing to learn from"));

  const RwTrainingPlan *plan = &options->plan;
  g_autoptr (RwModel) start =
      options->start ? rw_model_new_upgraded (options->start) : rw_model_new_random (plan->seed);
  g_autoptr (RwTraining) training = rw_training_new (start, corpus->examples, plan);
  int report_steps = CHECKPOINT_STEPS * ((plan->steps - 1) / (CHECKPOINT_STEPS * MOST_REPORTS) + 1);

  if (options->checkpoints && !resume (training, options->checkpoints, error))
    return FALSE;
  while (rw_training_get_step (training) < plan->steps) {
    int step = rw_training_get_step (training) + CHECKPOINT_STEPS;

    if (!rw_training_run_to (training, step, progress, error) ||
        (options->checkpoints && !save (training, options->checkpoints, error)))
      return FALSE;
    if (options->report && step % report_steps == 0 && step < plan->steps)
      test (rw_training_get_model (training), corpus, options, step);
  }

  g_autoptr (RwModel) last = rw_model_new_mix (rw_training_get_model (training), start,
                                               options->averages && options->start ? 0.5 : 0);

  /* The file rounds the weights, and it is the file's model that is to be judged. */
  g_autoptr (GBytes) stored = rw_model_to_bytes (last);
  *result =
      (RwTrainResult){ .model = rw_model_new_from_bytes (stored, _ ("The new model"), error) };
  if (!result->model)
    return FALSE;
  result->loss = test (result->model, corpus, options, plan->steps);
  result->starter_loss = test (rw_starter_model (), corpus, NULL, 0);
  return TRUE;
}

char *
rw_train_result_describe (const RwTrainResult *self)
{
  g_return_val_if_fail (self, NULL);

  if (self->starter_loss == 0)
    return g_strdup (_ ("No ground could be held back, so the new model has not been tested."));
  return g_strdup_printf (self->loss < CLEARLY_LESS * self->starter_loss
                              ? _ ("The new model beats the starter on the ground that was held "
                                   "back: its loss is %.4f, and the starter’s is %.4f.")
                              : _ ("The new model does not beat the starter on the ground that was "
                                   "held back: its loss is %.4f, and the starter’s is %.4f."),
                          self->loss, self->starter_loss);
}
