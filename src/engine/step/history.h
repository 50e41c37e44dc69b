/* The past of one lane of a delay system: what the model gives before time 0, and then the pieces
 * of the orbit. Pieces that no delay reaches any more are dropped, so the memory is bounded.
 *
 * A kink or a jump comes back after each delay, one derivative smoother. The history lists those
 * breakpoints, so that the integrator can step onto them and keep its order (Bellen and Zennaro,
 * Numerical Methods for Delay Differential Equations, chapter 4). */
#pragma once

#include "engine/step/stepper.h"

SkHistory *sk_history_new (const SkSystem *system, double memory);
void sk_history_free (SkHistory *history);

/* Forgets the orbit, and begins one whose variables lie `stride` apart. Returns false if a delay
 * is negative or no number. */
bool sk_history_start (SkHistory *history, const double *parameters, const double *variables,
                       size_t stride, SkRamp ramp);

/* The shortest delay that is not 0. */
double sk_history_get_shortest_lag (const SkHistory *history);

/* Adds a step. A tentative one is a guess at the step on trial, and lasts until the next call. */
void sk_history_add (SkHistory *history, const SkPiece *piece, bool is_tentative);
void sk_history_drop_guess (SkHistory *history);
void sk_history_add_jump (SkHistory *history, double time);

/* The first breakpoint after `time`, which may not decrease from call to call. */
double sk_history_next_breakpoint (SkHistory *history, double time);

/* Sets the delayed ones of the first `count` variables, which lie `stride` apart and are those at
 * `time`. Exactly at a jump, a value is the one before it if `from_before`. */
void sk_history_fill_delayed (SkHistory *history, double time, bool from_before, size_t count,
                              double *variables, size_t stride);

/* The same for all of them, at a time in the past. */
void sk_history_fill_all (SkHistory *history, double time, bool from_before, size_t count,
                          double *variables, size_t stride);

/* The longest delay. */
double sk_history_get_longest_lag (const SkHistory *history);

/* Replaces `count` vectors, which are the runs of `size` variables from number `size` on, by their
 * combinations all through the past. Row j of `mixture` has the weights of the new vector j. */
void sk_history_mix (SkHistory *history, size_t size, size_t count, const double *mixture);

/* How many steps it holds. */
size_t sk_history_get_length (const SkHistory *history);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkHistory, sk_history_free)
