/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Banded normal equations of a least-squares adjustment, solved by LAPACK's Cholesky routines. */
#pragma once

#include <glib.h>

typedef struct RwBand RwBand;

/* For @n unknowns, of which an observation involves at most @span consecutive ones. */
RwBand *rw_band_new (int n, int span);
void rw_band_free (RwBand *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwBand, rw_band_free)

/* Adds the observation row · x[first …] = value. @row has `span` entries. */
void rw_band_observe (RwBand *self, int first, const double *row, double value, double weight);
/* Writes the n unknowns. FALSE if the observations do not fix them. Call it once. */
gboolean rw_band_solve (RwBand *self, double *solution);
/* After solving: the cofactor of row · x[first …], which times σ₀² is its variance. */
double rw_band_cofactor (RwBand *self, int first, const double *row);
