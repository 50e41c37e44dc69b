/* The rightmost roots of a linear delay equation x′ = Σ A[k] x(t − lag[k]). They are eigenvalues of
 * its generator, collocated at Chebyshev points (Breda, Maset and Vermiglio, Pseudospectral
 * differencing methods for characteristic roots of delay differential equations, 2005), and are
 * then polished on the characteristic equation. */
#pragma once

#include <complex.h>
#include <stddef.h>

typedef struct {
  size_t n, count;
  const double *lags;
  const double *matrices; /* n × n for each lag */
} SkDelayEquation;

/* All those that grow and a few more, rightmost first, to be freed with g_free. */
double complex *sk_roots_find (const SkDelayEquation *equation, size_t *count);
