/* The mathematics of a model, with names and notation gone: all that a stepper needs.
 *
 * The first `dimension` variables are the coordinates of the states. A coordinate is the state
 * itself or, for a state with a per-capita equation, its natural logarithm, which keeps relative
 * accuracy however small the population gets. Helper variables follow. */
#pragma once

#include "engine/lang/tape.h"

typedef enum {
  SK_VARIABLE_PLAIN,
  SK_VARIABLE_LOGARITHM,
  SK_VARIABLE_INTEGRAL, /* the running integral behind a mean */
  SK_VARIABLE_TANGENT,
} SkVariableKind;

typedef struct {
  SkVariableKind kind;
  const SkNode *motion; /* the next value in a map, else the rate of change */
  double scale;         /* a typical size of a plain variable */
} SkVariable;

typedef struct {
  size_t variable;
  const SkNode *value;
} SkChange;

/* Changes made together, once a season. Events at one time happen in order. */
typedef struct {
  const SkNode *phase; /* the time since the start of the season */
  GArray *changes;     /* of SkChange */
  bool is_impulse;     /* rather than the opening of a mean's window */
} SkEvent;

typedef struct {
  SkGraph *graph;
  bool continuous;
  size_t dimension;
  size_t n_parameters;
  GArray *variables;    /* of SkVariable */
  GArray *events;       /* of SkEvent */
  const SkNode *period; /* the length of a season, or NULL without impulses */
  const SkNode *escape; /* 1 where an orbit counts as escaped, else 0 */
} SkSystem;

/* An empty system whose graph extends `base`, which may be NULL. */
SkSystem *sk_system_new (const SkGraph *base);
void sk_system_free (SkSystem *system);

/* Returns the new variable's leaf. */
const SkNode *sk_system_add_variable (SkSystem *system, SkVariable variable);

/* Returns the new event's list of changes, to be filled. */
GArray *sk_system_add_event (SkSystem *system, const SkNode *phase, bool is_impulse);

/* `system` with `count` tangent vectors that follow its linearisation, through the impulses too.
 * With n variables in `system`, component i of vector j is variable n (j + 1) + i. */
SkSystem *sk_system_new_tangent (const SkSystem *system, size_t count);

static inline SkVariable *
sk_system_variable (const SkSystem *system, size_t index)
{
  return &g_array_index (system->variables, SkVariable, index);
}

static inline const SkEvent *
sk_system_event (const SkSystem *system, size_t index)
{
  return &g_array_index (system->events, SkEvent, index);
}

/* Whether the system has steps of its own: a map's iterates, or seasons. */
static inline bool
sk_system_is_discrete (const SkSystem *system)
{
  return !system->continuous || system->period;
}

/* For a tape of `results` that reads the system's variables and parameters. */
static inline SkSignature
sk_system_signature (const SkSystem *system, const SkNode *const *results, size_t n_results)
{
  return (SkSignature){ system->variables->len, system->n_parameters, results, n_results };
}

void sk_system_to_coordinates (const SkSystem *system, const double *state, double *coordinates);
void sk_system_to_state (const SkSystem *system, const double *coordinates, double *state);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkSystem, sk_system_free)
