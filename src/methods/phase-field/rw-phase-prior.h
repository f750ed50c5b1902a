/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The parameters of Peng et al.'s phase field, and the two constraints on them. Lengths count
 * cells. */
#pragma once

#include <glib.h>

typedef struct {
  double weight;           /* D: the prior against the data */
  double lambda, alpha;    /* the potential W */
  double beta, range;      /* the non-local term: β and d */
  double omega, omega_bar; /* the old map: on and off its roads */
} RwPhasePrior;

/* For roads @width cells wide. β is what makes a long bar of that width a minimum of the energy.
 * The paper's table is the case of 12 cells. */
RwPhasePrior rw_phase_prior_for_width (double width);

/* Ψ (section 2.1.1) at a distance in units of d. */
double rw_phase_interaction (double distance);
/* The energy of each cell's length of a long bar with sharp edges, less that of its edges. */
double rw_phase_prior_bar_energy (const RwPhasePrior *self, double width);
/* Turing stability: whether both uniform phases withstand ripples of every wavelength. */
gboolean rw_phase_prior_is_stable (const RwPhasePrior *self);
