/* A method of integration. It tries a step in each lane; the integrator decides what to do next. */
#pragma once

#include "engine/step/history.h"
#include "engine/step/method.h"

typedef struct SkSchemeType SkSchemeType;

/* A scheme's private struct starts with this. Rows are laid out like the stepper's. */
typedef struct {
  const SkSchemeType *type;
  SkStepper *stepper;
  size_t n;              /* variables */
  bool is_dense;         /* get_terms will be called */
  SkHistory **histories; /* one for each lane, or NULL */
  double *length;        /* of the step to try in each lane; 0 for none */
  double *increment;     /* of each variable over that step */
} SkScheme;

struct SkSchemeType {
  size_t size; /* of the private struct */
  void (*init) (SkScheme *scheme);
  void (*clear) (SkScheme *scheme);

  /* Tries the steps from the stepper's time and variables, and sets the increments. */
  void (*try) (SkScheme *scheme);

  /* The error of a lane's step in the units of sk_scheme_weigh, or NaN. It shrinks as about the
   * eighth power of the length. */
  double (*estimate_error) (const SkScheme *scheme, size_t lane);

  /* The terms of the lane's step, as an SkPiece has them. */
  void (*get_terms) (const SkScheme *scheme, size_t lane, double *terms);
};

extern const SkSchemeType sk_explicit_scheme, sk_implicit_scheme;

/* What an error in variable `index` is multiplied by, to be compared with the tolerance. It is 0
 * for a tangent that has no value, since an orbit does not depend on its tangents. */
double sk_scheme_weigh (const SkScheme *scheme, size_t index, size_t lane);
