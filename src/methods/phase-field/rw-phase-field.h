/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The phase field of Peng, Jermyn, Prinet, Zerubia and Hu: its energy, and its minimisation.
 * φ is near 1 on roads and near -1 elsewhere. One thread uses a field. */
#pragma once

#include "grids/rw-plane.h"
#include "rw-phase-prior.h"

typedef struct RwPhaseField RwPhaseField;

/* @data is the log likelihood ratio of road to ground in each cell: the braces of equation 6.
 * @old, which may be NULL, is φ of the old map's region. The field starts neutral. */
RwPhaseField *rw_phase_field_new (const RwPhasePrior *prior, const RwPlane *data,
                                  const RwPlane *old);
void rw_phase_field_free (RwPhaseField *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwPhaseField, rw_phase_field_free)

/* φ less the threshold, over the data's grid: positive on roads. */
RwPlane *rw_phase_field_get_region (const RwPhaseField *self);

/* φ itself, padded against wrap-around. After changing it, call rw_phase_field_restart. */
float *rw_phase_field_get_values (RwPhaseField *self, gsize *n);
void rw_phase_field_restart (RwPhaseField *self);
/* Equation 1, over D. */
double rw_phase_field_get_energy (const RwPhaseField *self);
/* Equation 6, over D: one for each value. */
void rw_phase_field_get_gradient (RwPhaseField *self, float *gradient);

/* One semi-implicit Fourier step with momentum. The energy never rises. Returns how many cells
 * have crossed the threshold. */
int rw_phase_field_step (RwPhaseField *self);
/* One step of the paper's explicit descent, as long as is stable: the baseline for the above.
 * The energy is only known again after rw_phase_field_restart. */
void rw_phase_field_step_explicitly (RwPhaseField *self);
