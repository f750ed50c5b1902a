/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "appearance/rw-appearance-network.h"
#include "learn/rw-train.h"
#include "project/rw-project.h"
#include "rw-cli.h"
#include "rw-output.h"

static int steps, seed = 1;
static double rate;
static gboolean grey, averages;
static char *start_name, *checkpoints;
static char **pair_images, **track_folders, **held_back_folders;

static guint
count (char **names)
{
  return names ? g_strv_length (names) : 0;
}

static gboolean
is_folder (const char *name)
{
  return !g_file_test (name, G_FILE_TEST_IS_REGULAR);
}

/* An option takes one value, so each pair's map arrives among the operands, in the pairs' order.
 * It is told from a folder of tiles and from a project by what it holds. */
static gboolean
is_map (const char *name)
{
  RwFileKind kind;
  g_autofree char *image = g_build_filename (name, "image.tif", NULL);

  if (g_file_test (name, G_FILE_TEST_IS_DIR))
    return !g_file_test (image, G_FILE_TEST_EXISTS) && rw_file_identify (name, &kind, NULL) &&
           kind == RW_FILE_LAYER;
  return !rw_file_identify (name, &kind, NULL) || kind != RW_FILE_PROJECT;
}

static gboolean
read_corpus (RwCorpus *corpus, char **operands, gboolean *has_folders, GError **error)
{
  const RwProgress *progress = rw_cli_progress ();
  guint pairs = 0;
  gboolean ok = TRUE;

  for (guint i = 0; ok && operands[i]; i++)
    if (pairs < count (pair_images) &&
        (is_map (operands[i]) || count (operands) - i == count (pair_images) - pairs))
      ok = rw_corpus_add_pair (corpus, pair_images[pairs++], operands[i], progress, error);
    else if (is_folder (operands[i]))
      ok = *has_folders =
          rw_corpus_add_folder (corpus, operands[i], RW_FOLDER_PLAIN, progress, error);
    else
      ok = rw_corpus_add_project (corpus, operands[i], progress, error);
  for (guint i = 0; ok && i < count (track_folders); i++)
    ok = rw_corpus_add_folder (corpus, track_folders[i], RW_FOLDER_TRACKS, progress, error);
  for (guint i = 0; ok && i < count (held_back_folders); i++)
    ok = rw_corpus_add_folder (corpus, held_back_folders[i], RW_FOLDER_HELD_BACK, progress, error);
  return ok;
}

static void
report (int step, const RwCorpus *corpus, const double *losses, gpointer data)
{
  rw_cli_progress_end ();
  for (guint i = 0; i < corpus->names->len; i++)
    if (losses[i] > 0)
      g_printerr (_ ("step %d: the held-back loss is %.4f on %s\n"), step, losses[i],
                  (const char *) corpus->names->pdata[i]);
}

static gboolean
check_usage (char **operands, GError **error)
{
  if (steps < 0)
    return rw_fail (error, RW_ERROR_USAGE, "%s", _ ("--steps must be positive"));
  if (!(rate >= 0 && rate <= 1))
    return rw_fail (error, RW_ERROR_USAGE, "%s", _ ("--rate must be between 0 and 1"));
  if (count (operands) < count (pair_images))
    return rw_fail (error, RW_ERROR_USAGE, "%s", _ ("Each --pair takes an image and a map"));
  return rw_output_check (rw_cli.output, rw_cli.overwrite, error);
}

static gboolean
run (char **operands, GError **error)
{
  g_autoptr (RwCorpus) corpus = rw_corpus_new ();
  g_autoptr (RwModel) start = NULL;
  g_auto (RwTrainResult) result = { 0 };
  gboolean has_folders = FALSE;

  if (!check_usage (operands, error))
    return FALSE;
  if (start_name && !g_str_equal (start_name, "starter")) {
    start = rw_model_load (start_name, error);
    if (!start)
      return FALSE;
  }
  if (!read_corpus (corpus, operands, &has_folders, error))
    return FALSE;

  RwTrainOptions options = has_folders && !start_name ? rw_train_options_from_nothing ()
                                                      : rw_train_options_from_starter ();
  options.start = start ? start : options.start;
  options.plan.steps = steps ? steps : options.plan.steps;
  options.plan.rate = rate > 0 ? rate : options.plan.rate;
  options.plan.seed = seed;
  options.plan.augmentation = grey ? RW_AUGMENT_GREY : options.plan.augmentation;
  options.checkpoints = checkpoints;
  options.averages = averages;
  options.report = report;

  gboolean ok = rw_train_on_corpus (corpus, &options, &result, rw_cli_progress (), error);
  g_autoptr (GBytes) bytes = ok ? rw_model_to_bytes (result.model) : NULL;
  rw_cli_progress_end ();
  if (!bytes || !rw_output_write_bytes (rw_cli.output, bytes, rw_cli.overwrite, error))
    return FALSE;

  g_autofree char *verdict = rw_train_result_describe (&result);
  g_print ("%s\n", verdict);
  return TRUE;
}

static const GOptionEntry OPTIONS[] = {
  RW_OPTION ("pair", FILENAME_ARRAY, &pair_images,
             N_ ("Learn from this imagery and its map; may be repeated"), N_ ("IMAGE MAP")),
  RW_OPTION ("tracks", FILENAME_ARRAY, &track_folders,
             N_ ("Learn from a folder whose lines are all tracks"), N_ ("FOLDER")),
  RW_OPTION ("hold-back", FILENAME_ARRAY, &held_back_folders,
             N_ ("Only test on this folder, and do not learn from it"), N_ ("FOLDER")),
  RW_OPTION ("steps", INT, &steps, N_ ("How long to train; 1500 gives a fair model in minutes"),
             "N"),
  RW_OPTION ("rate", DOUBLE, &rate, N_ ("The highest learning rate"), "R"),
  RW_OPTION ("average", NONE, &averages, N_ ("End halfway between the first weights and the last"),
             NULL),
  RW_OPTION ("seed", INT, &seed, N_ ("For the random numbers (default 1)"), "N"),
  RW_OPTION ("from", FILENAME, &start_name, N_ ("Go on from this model, or from “starter”"),
             N_ ("MODEL")),
  RW_OPTION ("checkpoints", FILENAME, &checkpoints,
             N_ ("Keep checkpoints in this folder, and resume from them"), N_ ("FOLDER")),
  RW_OPTION ("grey", NONE, &grey, N_ ("Make a model for imagery without colour"), NULL),
  G_OPTION_ENTRY_NULL,
};

const RwCommand rw_command_train = {
  .name = "train",
  .operands = "FOLDER|PROJECT… -o MODEL",
  .fewest = 1,
  .most = G_MAXINT,
  .summary = N_ ("Trains road evidence on imagery and maps, on projects, or on folders of tiles."),
  .options = OPTIONS,
  .writes = TRUE,
  .run = run,
};
