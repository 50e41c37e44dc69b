#include "engine/step/scheme.h"

#include <float.h>

/* Below this share of its typical size, a plain variable's error is held absolutely. */
static const double NEGLIGIBLE = 1e-3;

/* The largest component of the tangent vector that variable `index` belongs to. */
static double
tangent_size (const SkStepper *stepper, size_t index, size_t lane)
{
  size_t first = index - index % stepper->tangent_offset;
  double size = 0;
  for (size_t i = first; i < first + stepper->tangent_offset; i++)
    size = MAX (size, fabs (stepper->variables[i * stepper->stride + lane]));
  return size;
}

double
sk_scheme_weigh (const SkScheme *scheme, size_t index, size_t lane)
{
  const SkStepper *stepper = scheme->stepper;
  const SkVariable *variable = sk_system_variable (stepper->system, index);
  size_t at = index * stepper->stride + lane;
  double change = fabs (scheme->increment[at]);

  switch (variable->kind) {
  case SK_VARIABLE_LOGARITHM:
    return 1 / MAX (change, 1);
  case SK_VARIABLE_DELAYED:
    return 0;
  case SK_VARIABLE_TANGENT:
    return isfinite (change) ? 1 / (change + tangent_size (stepper, index, lane) + DBL_MIN) : 0;
  default:
    return 1 / (change + fabs (stepper->variables[at]) + NEGLIGIBLE * variable->scale + DBL_MIN);
  }
}
