/* The stage of compiling that turns a model's equations and impulses into its system. */
#pragma once

#include "engine/lang/model.h"
#include "engine/lang/scope.h"

/* The quantities must have been read. Faults are recorded in the model's source. */
void sk_model_read_dynamics (SkModel *model, SkScope *scope);

/* An SkPastFunc for a model: the value of `state` a `lag` ago. */
const SkNode *sk_model_delay_state (void *model, const SkNode *state, const SkNode *lag);
