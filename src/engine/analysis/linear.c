#include "engine/analysis/linear.h"

#include <glib.h>
#include <gsl/gsl_cblas.h>
#include <gsl/gsl_eigen.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <stdlib.h>

/* GSL's own handler aborts. This runs before main, and so before any thread. */
__attribute__ ((constructor)) static void
turn_off_error_handler (void)
{
  gsl_set_error_handler_off ();
}

bool
sk_linear_is_finite (size_t count, const double *values)
{
  for (size_t i = 0; i < count; i++)
    if (!isfinite (values[i]))
      return false;
  return true;
}

/* Cramer's rule is stable at this size, and takes a tenth of the time that GSL needs to set up. */
static bool
solve_in_the_plane (const double *a, double *x)
{
  double determinant = a[0] * a[3] - a[1] * a[2];
  double first = (a[3] * x[0] - a[1] * x[1]) / determinant;
  x[1] = (a[0] * x[1] - a[2] * x[0]) / determinant;
  x[0] = first;
  return isfinite (determinant) && sk_linear_is_finite (2, x);
}

bool
sk_linear_solve (size_t n, double *matrix, double *vector)
{
  if (n == 2)
    return solve_in_the_plane (matrix, vector);

  g_autofree size_t *order = g_new (size_t, n);
  gsl_permutation permutation = { n, order };
  gsl_matrix_view a = gsl_matrix_view_array (matrix, n, n);
  gsl_vector_view x = gsl_vector_view_array (vector, n);
  int sign;
  return sk_linear_is_finite (n * n, matrix)
         && gsl_linalg_LU_decomp (&a.matrix, &permutation, &sign) == GSL_SUCCESS
         && gsl_linalg_LU_svx (&a.matrix, &permutation, &x.vector) == GSL_SUCCESS
         && sk_linear_is_finite (n, vector);
}

static int
compare_moduli (const void *first, const void *second)
{
  double complex a = *(const double complex *) first;
  double complex b = *(const double complex *) second;
  double difference = cabs (b) != cabs (a) ? cabs (b) - cabs (a) : cimag (b) - cimag (a);
  return (difference > 0) - (difference < 0);
}

bool
sk_linear_eigenvalues (size_t n, const double *matrix, double complex *values)
{
  if (!sk_linear_is_finite (n * n, matrix)) /* GSL would never return */
    return false;

  g_autofree double *copy = g_memdup2 (matrix, n * n * sizeof *matrix);
  gsl_matrix_view a = gsl_matrix_view_array (copy, n, n);
  gsl_vector_complex_view result = gsl_vector_complex_view_array ((double *) values, n);
  gsl_eigen_nonsymm_workspace *workspace = gsl_eigen_nonsymm_alloc (n);
  int status = gsl_eigen_nonsymm (&a.matrix, &result.vector, workspace);
  gsl_eigen_nonsymm_free (workspace);
  qsort (values, n, sizeof *values, compare_moduli);
  return status == GSL_SUCCESS;
}

static int
compare_real_parts (const void *first, const void *second)
{
  double complex difference = *(const double complex *) second - *(const double complex *) first;
  double part = creal (difference) != 0 ? creal (difference) : cimag (difference);
  return (part > 0) - (part < 0);
}

void
sk_linear_sort_rightmost (size_t n, double complex *values)
{
  qsort (values, n, sizeof *values, compare_real_parts);
}

bool
sk_linear_eigenvector (size_t n, const double *matrix, double value, double *vector)
{
  if (!sk_linear_is_finite (n * n, matrix))
    return false;

  g_autofree double *copy = g_memdup2 (matrix, n * n * sizeof *matrix);
  g_autofree double complex *values = g_new (double complex, n *(n + 1));
  gsl_matrix_view a = gsl_matrix_view_array (copy, n, n);
  gsl_vector_complex_view spectrum = gsl_vector_complex_view_array ((double *) values, n);
  gsl_matrix_complex_view vectors = gsl_matrix_complex_view_array ((double *) (values + n), n, n);
  gsl_eigen_nonsymmv_workspace *workspace = gsl_eigen_nonsymmv_alloc (n);
  int status = gsl_eigen_nonsymmv (&a.matrix, &spectrum.vector, &vectors.matrix, workspace);
  gsl_eigen_nonsymmv_free (workspace);

  size_t nearest = 0;
  for (size_t j = 1; j < n; j++)
    nearest = cabs (values[j] - value) < cabs (values[nearest] - value) ? j : nearest;
  for (size_t i = 0; i < n; i++)
    vector[i] = creal (values[(i + 1) * n + nearest]);
  return status == GSL_SUCCESS;
}

void
sk_linear_multiply (size_t n, const double *a, const double *b, double *product)
{
  int size = (int) n;
  g_autofree double *copy = g_memdup2 (b, n * n * sizeof *b);
  cblas_dgemm (CblasRowMajor, CblasNoTrans, CblasNoTrans, size, size, size, 1, a, size, copy, size,
               0, product, size);
}

double complex
sk_linear_solve_complex (size_t n, double complex *matrix, double complex *vector)
{
  g_autofree size_t *order = g_new (size_t, n);
  gsl_permutation permutation = { n, order };
  gsl_matrix_complex_view view = gsl_matrix_complex_view_array ((double *) matrix, n, n);
  int sign;
  gsl_linalg_complex_LU_decomp (&view.matrix, &permutation, &sign);
  gsl_complex product = gsl_linalg_complex_LU_det (&view.matrix, sign);
  double complex determinant = GSL_REAL (product) + I * GSL_IMAG (product);
  if (vector && determinant != 0) {
    gsl_vector_complex_view side = gsl_vector_complex_view_array ((double *) vector, n);
    gsl_linalg_complex_LU_svx (&view.matrix, &permutation, &side.vector);
  }
  return determinant;
}
