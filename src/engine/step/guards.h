/* Watches the events that happen on a condition. A guard is armed while it is below 0, and its
 * event is due when an armed guard is so no more. Guards are looked at throughout a step, not only
 * at its end, so that a brief crossing is not missed. */
#pragma once

#include "engine/step/method.h"

typedef struct SkGuards SkGuards;

/* NULL if the stepper's system has no such events. */
SkGuards *sk_guards_new (const SkStepper *stepper);
void sk_guards_free (SkGuards *guards);

/* Arms the lane's guards afresh where it starts. */
void sk_guards_start (SkGuards *guards, size_t lane);

/* The first event that is due within the piece, or NULL. Sets `fraction` to where. */
const SkEvent *sk_guards_scan (SkGuards *guards, size_t lane, const SkPiece *piece,
                               double *fraction);

/* An impulse that has become due through a jump to the lane's present variables, or NULL. Call
 * this after any jump until it gives NULL. */
const SkEvent *sk_guards_check (SkGuards *guards, size_t lane);
