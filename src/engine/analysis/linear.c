#include "engine/analysis/linear.h"

#include <glib.h>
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

static bool
all_finite (size_t count, const double *values)
{
  for (size_t i = 0; i < count; i++)
    if (!isfinite (values[i]))
      return false;
  return true;
}

bool
sk_linear_solve (size_t n, double *matrix, double *vector)
{
  g_autofree size_t *order = g_new (size_t, n);
  gsl_permutation permutation = { n, order };
  gsl_matrix_view a = gsl_matrix_view_array (matrix, n, n);
  gsl_vector_view x = gsl_vector_view_array (vector, n);
  int sign;
  return all_finite (n * n, matrix)
         && gsl_linalg_LU_decomp (&a.matrix, &permutation, &sign) == GSL_SUCCESS
         && gsl_linalg_LU_svx (&a.matrix, &permutation, &x.vector) == GSL_SUCCESS
         && all_finite (n, vector);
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
  if (!all_finite (n * n, matrix)) /* GSL would never return */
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

double
sk_linear_distance (size_t n, const double *a, const double *b)
{
  double distance = 0;
  for (size_t i = 0; i < n; i++)
    distance = fmax (distance, fabs (a[i] - b[i]));
  return distance;
}
