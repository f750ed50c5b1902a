/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finishes a phase field's minimisation cell by cell. After a few Fourier steps only the roads'
 * edges and tips still move, so a sweep visits only the cells whose gradient is not yet zero. */
#pragma once

#include "rw-phase-field.h"

typedef struct RwRelaxation RwRelaxation;

/* Nothing else may use @field between sweeps but rw_phase_field_get_region. Its energy is only
 * known again after rw_phase_field_restart. */
RwRelaxation *rw_relaxation_new (RwPhaseField *field);
void rw_relaxation_free (RwRelaxation *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwRelaxation, rw_relaxation_free)

/* One Gauss-Seidel sweep, which never raises the energy. Returns FALSE if no cell had to move. */
gboolean rw_relaxation_sweep (RwRelaxation *self);
