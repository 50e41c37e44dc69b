/* The stage of compiling that turns a model's equations and impulses into its system. */
#pragma once

#include "engine/lang/model.h"
#include "engine/lang/scope.h"

/* The quantities must have been read. Faults are recorded in the model's source. */
void sk_model_read_dynamics (SkModel *model, SkScope *scope);

/* Lets expressions look at past states, unless the model is a map. */
void sk_model_allow_delays (SkModel *model, SkScope *scope);
