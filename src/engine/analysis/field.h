/* The rates of a flow or a delay system at a state that it has always been in, with their
 * derivatives. Unlike a stepper it works in the states themselves, so that a population can be
 * exactly 0. One thread at a time. */
#pragma once

#include "engine/analysis/cycle.h"

typedef struct SkField SkField;

/* Whether the system has equilibria to speak of: rates that do not depend on time, and no seasons.
 */
bool sk_system_has_field (const SkSystem *system);

SkField *sk_field_new (const SkSystem *system, const double *parameters);
void sk_field_free (SkField *field);

void sk_field_set_parameters (SkField *field, const double *parameters);

/* `jacobian` may be NULL. Where a derivative does not exist, it gets a difference quotient. */
void sk_field_evaluate (SkField *field, const double *state, double *rates, double *jacobian);

/* The state as an equilibrium, with its spectrum and type. */
SkCycle *sk_field_linearise (SkField *field, const double *state);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkField, sk_field_free)
