/* What a kind of stepper implements. Its private struct starts with the SkStepper. */
#pragma once

#include "engine/step/stepper.h"

struct SkStepperMethod {
  size_t size; /* of the private struct */

  /* Must set `variables` and `time`, which the method owns. */
  void (*init) (SkStepper *stepper);
  void (*clear) (SkStepper *stepper);
  void (*set_parameters) (SkStepper *stepper, size_t lane, const double *parameters);

  /* Optional. The lane's variables and time are set already. */
  void (*start) (SkStepper *stepper, size_t lane);
  void (*step) (SkStepper *stepper);
};

extern const SkStepperMethod sk_map_method, sk_flow_method;

/* An evaluator of `results` over the stepper's variables and lanes. */
SkEvaluator *sk_stepper_new_evaluator (const SkStepper *stepper, const SkNode *const *results,
                                       size_t n_results);

/* Runs such an evaluator at the present time and variables. */
void sk_stepper_evaluate (const SkStepper *stepper, SkEvaluator *evaluator);

/* SK_STOP_UNDEFINED or SK_STOP_OVERFLOW if the lane's coordinates are no state. */
SkStop sk_stepper_diagnose (const SkStepper *stepper, size_t lane);
