/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "learn/rw-train.h"
#include "rw-cli.h"
#include "rw-output.h"
#include "scene/rw-scene.h"

#define REFINING_RATE 0.25 /* of the rate for training from nothing */

static int steps, seed = 1;
static gboolean grey;
static char *start_name;

static gboolean
run (char **operands, GError **error)
{
  RwTrainingPlan plan = rw_training_plan_default ();
  g_autoptr (RwModel) start = NULL;

  if (steps < 0)
    return rw_fail (error, RW_ERROR_USAGE, "%s", _ ("--steps must be positive"));
  if (!rw_output_check (rw_cli.output, rw_cli.overwrite, error))
    return FALSE;
  if (start_name) {
    start = g_str_equal (start_name, "starter") ? rw_model_ref (rw_starter_model ())
                                                : rw_model_load (start_name, error);
    if (!start)
      return FALSE;
    plan.rate *= REFINING_RATE;
  }
  plan.steps = steps ? steps : plan.steps;
  plan.seed = seed;
  plan.augmentation = grey ? RW_AUGMENT_GREY : plan.augmentation;

  g_autoptr (RwModel) model =
      rw_train_from_folders (operands, start, &plan, rw_cli_progress (), error);
  g_autoptr (GBytes) bytes = model ? rw_model_to_bytes (model) : NULL;
  rw_cli_progress_end ();
  return bytes && rw_output_write_bytes (rw_cli.output, bytes, rw_cli.overwrite, error);
}

static const GOptionEntry OPTIONS[] = {
  RW_OPTION ("steps", INT, &steps, N_ ("How long to train; 1500 gives a fair model in minutes"),
             "N"),
  RW_OPTION ("seed", INT, &seed, N_ ("For the random numbers (default 1)"), "N"),
  RW_OPTION ("from", FILENAME, &start_name, N_ ("Go on from this model, or from “starter”"),
             N_ ("MODEL")),
  RW_OPTION ("grey", NONE, &grey, N_ ("Make a model for imagery without colour"), NULL),
  G_OPTION_ENTRY_NULL,
};

const RwCommand rw_command_train = {
  "train",
  "FOLDER… -o MODEL",
  1,
  G_MAXINT,
  N_ ("Trains road evidence on folders of image.tif and truth.geojson."),
  OPTIONS,
  TRUE,
  run
};
