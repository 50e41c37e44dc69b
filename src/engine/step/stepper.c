#include "engine/step/method.h"

#include <math.h>
#include <string.h>

static const double LARGEST_LOGARITHM = 709.78; /* of a double */
static const size_t DEFAULT_EFFORT = 10000000;

static SkStepperOptions
fill_in_defaults (SkStepperOptions options)
{
  options.lanes = MAX (options.lanes, 1);
  if (options.interval == 0)
    options.interval = 1;
  if (options.tolerance == 0)
    options.tolerance = SK_DEFAULT_TOLERANCE;
  if (options.effort == 0)
    options.effort = DEFAULT_EFFORT;
  return options;
}

SkStepper *
sk_stepper_new (const SkSystem *system, const double *parameters, SkStepperOptions options)
{
  const SkStepperMethod *method = system->continuous ? &sk_flow_method : &sk_map_method;
  SkStepper *stepper = g_malloc0 (method->size);
  stepper->method = method;
  stepper->system = sk_system_new_tangent (system, options.tangents);
  stepper->options = fill_in_defaults (options);
  stepper->stride = sk_rows_stride (stepper->options.lanes);
  stepper->tangent_offset = system->variables->len;
  stepper->running = sk_rows_new (1, stepper->stride);
  stepper->stops = g_new (SkStop, stepper->options.lanes);
  stepper->last_times = g_new0 (double, stepper->options.lanes);
  for (size_t lane = 0; lane < stepper->options.lanes; lane++)
    stepper->stops[lane] = SK_STOP_IDLE;

  method->init (stepper);
  method->set_parameters (stepper, SK_ALL_LANES, parameters);
  return stepper;
}

void
sk_stepper_free (SkStepper *stepper)
{
  stepper->method->clear (stepper);
  sk_system_free (stepper->system);
  g_aligned_free (stepper->running);
  g_free (stepper->stops);
  g_free (stepper->last_times);
  g_free (stepper);
}

void
sk_stepper_set_parameters (SkStepper *stepper, size_t lane, const double *parameters)
{
  stepper->method->set_parameters (stepper, lane, parameters);
}

void
sk_stepper_start (SkStepper *stepper, size_t lane, const double *point)
{
  double *variables = stepper->variables + lane;
  for (size_t i = 0; i < stepper->system->variables->len; i++)
    variables[i * stepper->stride] = i < stepper->system->dimension ? point[i] : 0;
  for (size_t j = 0; j < stepper->options.tangents; j++)
    variables[((j + 1) * stepper->tangent_offset + j) * stepper->stride] = 1;

  stepper->n_running += stepper->stops[lane] != SK_STOP_NONE;
  stepper->stops[lane] = SK_STOP_NONE;
  stepper->running[lane] = 1;
  stepper->time[lane] = 0;
  if (stepper->method->start)
    stepper->method->start (stepper, lane);
  sk_stepper_stop (stepper, lane, sk_stepper_diagnose (stepper, lane));
}

void
sk_stepper_stop (SkStepper *stepper, size_t lane, SkStop stop)
{
  if (stop == SK_STOP_NONE || stepper->stops[lane] != SK_STOP_NONE)
    return;
  stepper->stops[lane] = stop;
  stepper->last_times[lane] = stepper->time[lane];
  stepper->running[lane] = 0;
  stepper->n_running--;
}

void
sk_stepper_step (SkStepper *stepper)
{
  if (stepper->n_running > 0)
    stepper->method->step (stepper);
}

void
sk_stepper_get_point (const SkStepper *stepper, size_t lane, double *point)
{
  for (size_t i = 0; i < stepper->system->dimension; i++)
    point[i] = stepper->variables[i * stepper->stride + lane];
}

void
sk_stepper_get_jacobian (const SkStepper *stepper, size_t lane, double *jacobian)
{
  for (size_t i = 0; i < stepper->system->dimension; i++)
    for (size_t j = 1; j <= stepper->options.tangents; j++)
      *jacobian++ = stepper->variables[(j * stepper->tangent_offset + i) * stepper->stride + lane];
}

SkEvaluator *
sk_stepper_new_evaluator (const SkStepper *stepper, const SkNode *const *results, size_t n_results)
{
  return sk_evaluator_new (stepper->system->graph,
                           sk_system_signature (stepper->system, results, n_results),
                           stepper->options.lanes);
}

void
sk_stepper_evaluate (const SkStepper *stepper, SkEvaluator *evaluator)
{
  size_t row = stepper->stride * sizeof (double);
  memcpy (evaluator->time, stepper->time, row);
  memcpy (evaluator->variables, stepper->variables, stepper->system->variables->len * row);
  sk_evaluator_run (evaluator, stepper->options.lanes);
}

SkStop
sk_stepper_diagnose (const SkStepper *stepper, size_t lane)
{
  SkStop stop = SK_STOP_NONE;
  for (size_t i = 0; i < stepper->system->dimension; i++) {
    double value = stepper->variables[i * stepper->stride + lane];
    bool logarithm = sk_system_variable (stepper->system, i)->kind == SK_VARIABLE_LOGARITHM;
    if (logarithm ? value > LARGEST_LOGARITHM : isinf (value))
      return SK_STOP_OVERFLOW;
    if (isnan (value))
      stop = SK_STOP_UNDEFINED;
  }
  return stop;
}
