/* Draws a continuous orbit into a layer from the integrator's dense output, with as many points as
 * the viewport needs for the line to look smooth. Impulses become jumps. */
#pragma once

#include "engine/scene/layer.h"

typedef struct SkTracer SkTracer;

/* Follows the document's seed number `index`, and draws it during `times`. */
SkTracer *sk_tracer_new (SkLayer *layer, size_t index, SkRange times);
void sk_tracer_free (SkTracer *tracer);

/* Draws on for a moment. Returns the share of the work that is done, which is 1 at the end. */
double sk_tracer_advance (SkTracer *tracer);

const SkStepper *sk_tracer_get_stepper (const SkTracer *tracer);
