/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Trains a model of road evidence on a corpus, with checkpoints, and tests it beside the starter on
 * the ground that was held back. Any one thread may do it. */
#pragma once

#include "network/rw-training.h"
#include "rw-corpus.h"

/* Hears the loss on the held-back ground of each source, by its number; 0 where there is none. */
typedef void (*RwTrainReportFunc) (int step, const RwCorpus *corpus, const double *losses,
                                   gpointer data);

typedef struct {
  RwTrainingPlan plan;
  const RwModel *start; /* NULL to begin from random weights */
  gboolean averages;    /* the result is the mean of that, if there is one, and the last weights */
  const char *checkpoints;  /* a folder, or NULL. A training that stopped goes on from it. */
  RwTrainReportFunc report; /* may be NULL */
  gpointer data;
} RwTrainOptions;

/* A long training from nothing. */
RwTrainOptions rw_train_options_from_nothing (void);
/* A short one from the starter, for an office's own imagery. */
RwTrainOptions rw_train_options_from_starter (void);

typedef struct {
  RwModel *model;
  double loss, starter_loss; /* on held-back ground, a mean of the sources; 0 if there is none */
} RwTrainResult;

void rw_train_result_clear (RwTrainResult *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwTrainResult, rw_train_result_clear)

gboolean rw_train_on_corpus (const RwCorpus *corpus, const RwTrainOptions *options,
                             RwTrainResult *result, const RwProgress *progress, GError **error);
/* A sentence that says whether the new model beats the starter. */
char *rw_train_result_describe (const RwTrainResult *self);
