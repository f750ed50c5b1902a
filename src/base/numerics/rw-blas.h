/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The calls into OpenBLAS. Each runs on its caller's thread alone, so that results do not depend
 * on the number of processors. Any thread may call them. */
#pragma once

#include <glib.h>

/* c = alpha · a · b + beta · c, for row-major matrices; c is m × n. A factor can be transposed. */
void rw_blas_multiply (int m, int n, int k, float alpha, const float *a, gboolean transpose_a,
                       const float *b, gboolean transpose_b, float beta, float *c);
/* dpbsv: @matrix, in lower band storage, becomes its Cholesky factor and @right the solution. */
gboolean rw_blas_solve_band (int n, int span, double *matrix, double *right);
/* dsyev, for at most 8 rows: the symmetric @matrix becomes its eigenvectors, one after the other,
 * and @values its eigenvalues, from the least. */
gboolean rw_blas_eigen (int n, double *matrix, double *values);
