/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Trains a model on random crops of labelled imagery. The same examples and plan give the same
 * model, whatever the number of threads. */
#pragma once

#include "rw-example.h"
#include "rw-network.h"
#include "rw-progress.h"

typedef struct {
  int steps;
  int crops;     /* a step */
  int crop_side; /* pixels; a multiple of RW_MODEL_STRIDE */
  double rate;   /* at its peak */
  RwAugmentation augmentation;
  guint64 seed;
} RwTrainingPlan;

/* The plan that made the starter model. */
RwTrainingPlan rw_training_plan_default (void);

/* Goes on from @start, which is left as it is. @examples holds at least one RwExample. */
RwModel *rw_train (const RwModel *start, const GPtrArray *examples, const RwTrainingPlan *plan,
                   const RwProgress *progress, GError **error);

/* The weighted cross-entropy of @logits against @labels, for each cell. It is a proper scoring
 * rule and no class is oversampled within a crop, so the probabilities come out calibrated.
 * Writes its gradient to @gradient, if there is one. */
double rw_training_loss (const RwTensor *logits, const RwPlane *labels, RwTensor *gradient);
