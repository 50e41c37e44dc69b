/* Adaptive Runge-Kutta integration of a stepper's lanes. The lanes go through the stages together,
 * but each has its own time and step size, and accepts or rejects its own step. */
#pragma once

#include "engine/step/method.h"

typedef struct SkIntegrator SkIntegrator;

SkIntegrator *sk_integrator_new (SkStepper *stepper);
void sk_integrator_free (SkIntegrator *integrator);
void sk_integrator_set_parameters (SkIntegrator *integrator, size_t lane, const double *parameters);

/* Sets the lane's clock to 0 at the time `epoch`. Steps are measured on that clock, so that they
 * are as fine late in a long run as early. A `first_step` of 0 keeps the present step size. */
void sk_integrator_set_epoch (SkIntegrator *integrator, size_t lane, double epoch,
                              double first_step);

/* Takes each running lane to exactly `target[lane]` on its clock, or stops it. */
void sk_integrator_advance (SkIntegrator *integrator, const double *target);
