/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-blas.h"

#include <cblas.h>

/* OpenBLAS exports LAPACK, but Debian's package has no header for it. */
void dpbsv_ (const char *triangle, const int *n, const int *diagonals, const int *columns,
             double *matrix, const int *matrix_stride, double *right, const int *right_stride,
             int *info, size_t triangle_length);
void dsyev_ (const char *job, const char *triangle, const int *n, double *matrix, const int *stride,
             double *values, double *work, const int *work_size, int *info, size_t job_length,
             size_t triangle_length);

static void
use_one_thread (void)
{
  static gsize done;
  if (g_once_init_enter (&done)) {
    openblas_set_num_threads (1);
    g_once_init_leave (&done, 1);
  }
}

void
rw_blas_multiply (int m, int n, int k, float alpha, const float *a, gboolean transpose_a,
                  const float *b, gboolean transpose_b, float beta, float *c)
{
  use_one_thread ();
  cblas_sgemm (CblasRowMajor, transpose_a ? CblasTrans : CblasNoTrans,
               transpose_b ? CblasTrans : CblasNoTrans, m, n, k, alpha, a, transpose_a ? m : k, b,
               transpose_b ? k : n, beta, c, n);
}

gboolean
rw_blas_solve_band (int n, int span, double *matrix, double *right)
{
  int diagonals = span - 1, columns = 1, info = 0;

  use_one_thread ();
  dpbsv_ ("L", &n, &diagonals, &columns, matrix, &span, right, &n, &info, 1);
  return info == 0;
}

gboolean
rw_blas_eigen (int n, double *matrix, double *values)
{
  double work[24];
  int size = G_N_ELEMENTS (work), info = 0;

  use_one_thread ();
  dsyev_ ("V", "L", &n, matrix, &n, values, work, &size, &info, 1, 1);
  return info == 0;
}
