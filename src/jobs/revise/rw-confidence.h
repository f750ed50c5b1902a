/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The probability that a suggestion is right, from what was measured of it. Each is a logistic
 * regression on the training tiles (docs/methods.md). */
#pragma once

#include <glib.h>

typedef struct {
  double log_odds; /* of the evidence, on average along it */
  int joined_ends; /* that meet an old road or another new one */
} RwNovelty;

typedef struct {
  double length; /* metres that move */
  double gain;   /* the evidence that they gain, summed over that length */
} RwDisplacement;

typedef struct {
  double log_support; /* the mean logarithm of the evidence where it is mapped */
  double plain_share; /* of its length, where the ground shows and is no road */
  double coherence;   /* of the grey levels along it, which needs no model */
  gboolean through;   /* other roads meet it at both ends */
} RwAbsence;

double rw_confidence_of_novelty (const RwNovelty *self);
double rw_confidence_of_displacement (const RwDisplacement *self);
double rw_confidence_of_absence (const RwAbsence *self);
