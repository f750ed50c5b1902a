/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the commands of roadwright-cli share. Results go to standard output, and messages and
 * progress to standard error. */
#pragma once

#include "appearance/rw-appearance.h"
#include "rw-progress.h"
#include "vector/rw-export.h"

#include <glib/gi18n.h>
#include <json-glib/json-glib.h>

/* A command. Dispatch, --help, the man page and shell completion are all made from this. No output
 * may touch a file that an operand or an option of the type FILENAME names. */
typedef struct {
  const char *name;
  const char *operands; /* as in the usage line */
  int fewest, most;     /* operands */
  const char *summary;
  const GOptionEntry *options;
  gboolean writes; /* it takes -o and --overwrite */
  gboolean (*run) (char **operands, GError **error);
} RwCommand;

/* The options that several commands have. */
typedef struct {
  char *output;
  gboolean overwrite;
  gboolean json;
  gboolean no_adapt;
  char *old;
  RwAppearanceChoice appearance;
} RwCliOptions;

extern RwCliOptions rw_cli;

#define RW_OPTION(name, type, variable, help, argument)                                            \
  {                                                                                                \
    name, 0, 0, G_OPTION_ARG_##type, variable, help, argument                                      \
  }
#define RW_OPTION_OVERWRITE                                                                        \
  RW_OPTION ("overwrite", NONE, &rw_cli.overwrite, N_ ("Replace an existing output"), NULL)
#define RW_OPTION_JSON                                                                             \
  RW_OPTION ("json", NONE, &rw_cli.json, N_ ("Print the figures as JSON"), NULL)
#define RW_OPTION_CLASSIC                                                                          \
  RW_OPTION ("classic", NONE, &rw_cli.appearance.classic,                                          \
             N_ ("Use the paper’s own image model, not learned evidence"), NULL)
#define RW_OPTION_NO_ADAPT                                                                         \
  RW_OPTION ("no-adapt", NONE, &rw_cli.no_adapt,                                                   \
             N_ ("Do not adapt the model to this imagery from the old map"), NULL)
#define RW_OPTION_OLD RW_OPTION ("old", FILENAME, &rw_cli.old, N_ ("The old map"), N_ ("MAP"))
#define RW_OPTION_EVIDENCE                                                                         \
  RW_OPTION ("evidence", FILENAME, &rw_cli.appearance.evidence_path,                               \
             N_ ("Another model’s road probabilities, in place of the network"), N_ ("RASTER"))
#define RW_OPTION_MODEL                                                                            \
  RW_OPTION ("model", FILENAME, &rw_cli.appearance.model_path,                                     \
             N_ ("A model from “train”, in place of the starter"), N_ ("MODEL"))

/* Draws a bar on a terminal. From this call on, Ctrl+C cancels the work, which then
 * leaves nothing. */
const RwProgress *rw_cli_progress (void);
void rw_cli_progress_end (void);

/* Exports to the output, and prints what its format could not hold. */
gboolean rw_cli_export (RwExport *export, const char *crs, RwExportContent content, GError **error);

typedef struct {
  const char *name;
  double value;
} RwFigure;
/* One to a line, or as one JSON object. */
void rw_cli_print_figures (const RwFigure *figures, int n);
void rw_cli_print_json (JsonBuilder *builder);
/* The kilometres of road with each status. */
void rw_cli_print_kilometres (RwExport *export);
