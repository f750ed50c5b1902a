/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Trains a model on random crops of labelled imagery. The same examples and plan give the same
 * model, whatever the number of threads and however often the training is interrupted. */
#pragma once

#include "rw-augmentation.h"
#include "rw-progress.h"

typedef struct {
  int steps;
  int crops;     /* a step */
  int crop_side; /* pixels; a multiple of RW_MODEL_STRIDE */
  double rate;   /* at its peak */
  RwAugmentation augmentation;
  guint64 seed;
} RwTrainingPlan;

RwTrainingPlan rw_training_plan_default (void);

typedef struct RwTraining RwTraining;

/* Goes on from @start, which is left as it is. @examples holds RwExamples, of which at least one
 * has a spot; they must outlive the training. */
RwTraining *rw_training_new (const RwModel *start, const GPtrArray *examples,
                             const RwTrainingPlan *plan);
void rw_training_free (RwTraining *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwTraining, rw_training_free)

/* Takes steps until @step of the plan's are done. */
gboolean rw_training_run_to (RwTraining *self, int step, const RwProgress *progress,
                             GError **error);
int rw_training_get_step (const RwTraining *self);
/* Borrowed. It changes with each step. */
RwModel *rw_training_get_model (const RwTraining *self);

/* All that is needed to go on from here. */
GBytes *rw_training_save (const RwTraining *self);
/* FALSE if @state is damaged, or of a training with another start, plan or examples. */
gboolean rw_training_restore (RwTraining *self, GBytes *state);

/* A whole training at once. */
RwModel *rw_train (const RwModel *start, const GPtrArray *examples, const RwTrainingPlan *plan,
                   const RwProgress *progress, GError **error);

/* The loss about ways on the held-back ground of one @source of @examples, for each cell there;
 * 0 if it has none. Of much ground it takes an even sample. */
double rw_training_test (const RwModel *model, const GPtrArray *examples, int source);
