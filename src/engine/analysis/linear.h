/* Small dense linear algebra, through GSL. Matrices are stored by rows. Any thread. */
#pragma once

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

/* Overwrites `vector` with the x of matrix · x = vector, and `matrix` with its factors. Returns
 * false if the matrix is singular or anything is not finite. */
bool sk_linear_solve (size_t n, double *matrix, double *vector);

/* The eigenvalues, largest modulus first. Returns false if they cannot be found. */
bool sk_linear_eigenvalues (size_t n, const double *matrix, double complex *values);

/* The largest difference between components. */
double sk_linear_distance (size_t n, const double *a, const double *b);
