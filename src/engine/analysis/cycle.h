/* Periodic orbits of maps and season maps, found by Newton's method in many lanes at once. */
#pragma once

#include "engine/step/stepper.h"

#include <complex.h>

/* A periodic orbit of prime period `period`, its points in the order they are visited. */
typedef struct {
  size_t period;
  double *points;              /* period × dimension coordinates */
  double complex *multipliers; /* largest modulus first */
} SkCycle;

void sk_cycle_free (SkCycle *cycle);

/* Whether orbits nearby stay nearby, to first order: it attracts, or is elliptic. */
bool sk_cycle_is_stable (const SkCycle *cycle);

typedef struct {
  size_t period;
  const double *point;
} SkGuess;

/* The distinct cycles that the guesses lead to, shortest first. A guess may lead to a divisor of
 * its period. `stepper` must carry a tangent for each dimension. */
GPtrArray *sk_cycles_find (SkStepper *stepper, const SkGuess *guesses, size_t n_guesses);
