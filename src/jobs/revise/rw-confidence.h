/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The chance that this map wants a change, from what was measured of it. Each is a logistic
 * regression, which tests/bench/fit_confidence.py fits on nearly right maps (docs/revise.md).
 * That program reads the measures from the debug messages of the domain "roadwright-measures",
 * each with the lines that it is about. */
#pragma once

#include "geometry/rw-line.h"

#define RW_REVISE_CONFIDENT 0.5 /* from here up, accepting does more good than harm */
#define RW_LEAST_CONFIDENCE 0.1 /* below this, a change that the map wants is not even listed */

typedef struct {
  double wanted;      /* the mean log odds of a way that this map wants */
  double any;         /* and of any way at all */
  double length;      /* metres */
  int joined, loose;  /* ends that meet an old road, and that meet nothing */
  gboolean continues; /* it runs on from a dead end of the old map */
  double no_road;     /* the mean evidence of a railway, a roof or water */
  double alongside;   /* the share of it that runs beside a mapped road */
  double displaced;   /* the share of this map that lies well off */
} RwNovelty;

typedef struct {
  double length;        /* metres that lie off their road */
  double offset;        /* their mean distance from it */
  double gain;          /* the mean evidence of an axis that they gain */
  double before, after; /* their mean support where they are mapped, and where they would go */
  double displaced;     /* the share of this map that lies well off */
} RwDisplacement;

typedef struct {
  double length;
  double log_support; /* the mean logarithm of its support, once it is realigned */
  double bare;        /* the share where the ground shows and is no road */
  double occupied;    /* the share on a roof or in water */
  double coherence;   /* of the grey levels along it, which needs no model */
  double peers;       /* the share that shows of the ways of its kind around it */
  double displaced; /* the share of this map that lies well off, as a poor map has more phantoms */
  gboolean is_lesser; /* its class is a service road or a track */
} RwAbsence;

double rw_confidence_of_novelty (const RwNovelty *self, const RwLine *line);
/* For a line that comes from elsewhere. */
double rw_confidence_of_candidate (const RwNovelty *self, const RwLine *line);
/* The points of @from would go to those of @to. */
double rw_confidence_of_displacement (const RwDisplacement *self, const RwLine *from,
                                      const RwLine *to);
double rw_confidence_of_absence (const RwAbsence *self, const RwLine *line);
