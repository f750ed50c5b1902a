/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the Fourier steps and the relaxation share. */
#pragma once

#include "rw-phase-field.h"

#include <fftw3.h>

struct RwPhaseField {
  RwPhasePrior prior;
  RwGrid grid;
  int width, height; /* padded */
  gsize cells, waves;
  float *phi, *previous, *work;
  /* The data and old-map terms together are pull · φ² / 2 - force · φ + constant. */
  float *force, *pull;
  double constant;
  float *symbol; /* of the gradient and non-local terms: k² (1 - β Ψ̂) */
  fftwf_complex *spectrum;
  fftwf_plan forward, backward;
  float stabiliser;
  double energy;
  int run; /* steps since the momentum was last dropped */
};

/* The derivative of W (equation 2) and of the data and old-map terms. */
static inline float
rw_phase_local_slope (float lambda, float alpha, float pull, float force, float p)
{
  return (p * p - 1) * (lambda * p - alpha) + pull * p - force;
}

/* Leaves the derivative of the gradient and non-local terms at @values in `work`. */
void rw_phase_field_apply_symbol (RwPhaseField *self, float *values);
