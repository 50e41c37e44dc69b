/* The size of the errors of a step, and how much longer the next may be, in all lanes at once. */
#pragma once

#include "engine/step/stepper.h"

/* Rows are laid out like the stepper's, and all but `size` and `growth` come one for each variable.
 */
typedef struct {
  double *increment, *errors[2]; /* to be written; see SkScheme */

  /* In units of the tolerance, or NaN. It shrinks as about the eighth power of a step's length. */
  const double *size;
  const double *growth;  /* its inverse eighth root */
  const double *weights; /* what an error is multiplied by, to be compared with the tolerance */

  SkEvaluator *evaluator; /* private */
} SkNorm;

SkNorm sk_norm_make (const SkStepper *stepper);
void sk_norm_clear (SkNorm *norm);

/* For steps from the stepper's present variables. */
void sk_norm_measure (SkNorm *norm, const SkStepper *stepper);
