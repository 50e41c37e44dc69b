/* Keeps a stepper's tangent vectors orthonormal, as Lyapunov exponents need. With delays, a tangent
 * is its whole past over the longest delay, and all of that is measured and rescaled. */
#pragma once

#include "engine/step/stepper.h"

/* Gram and Schmidt's process on the tangents of a lane, which must have arrived if it has delays.
 * Sets the length that each had beyond those before it. One that had none gets 0, and a new
 * direction. */
void sk_stepper_orthonormalise (SkStepper *stepper, size_t lane, double *stretches);

/* Replaces `count` vectors of `size` values, all `stride` apart, by their combinations. `mixture`
 * is lower triangular, and its row j has the weights of the new vector j. */
void sk_tangents_mix (double *vectors, size_t stride, size_t size, size_t count,
                      const double *mixture);
