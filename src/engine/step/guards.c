#include "engine/step/guards.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>

enum { SAMPLES = SK_LANE_GROUP, MOST_ITERATIONS = 80 };

/* Of a step: near the rounding error of a time. */
static const double PRECISION = 1e-15;

struct SkGuards {
  const SkStepper *stepper;
  GPtrArray *events;
  SkEvaluator *values; /* of each guard, in a lane for each sample */
  size_t loaded;       /* the lane whose parameters `values` has */
  bool *armed;         /* for each lane, each guard */
  gsl_root_fsolver *solver;

  /* While locating */
  const SkPiece *piece;
  size_t guard;
};

SkGuards *
sk_guards_new (const SkStepper *stepper)
{
  const SkSystem *system = stepper->system;
  g_autoptr (GPtrArray) events = g_ptr_array_new ();
  g_autofree const SkNode **nodes = g_new (const SkNode *, system->events->len);
  for (size_t e = 0; e < system->events->len; e++)
    if ((nodes[events->len] = sk_system_event (system, e)->guard))
      g_ptr_array_add (events, (gpointer) sk_system_event (system, e));
  if (events->len == 0)
    return NULL;

  SkGuards *guards = g_new (SkGuards, 1);
  *guards = (SkGuards){
    .stepper = stepper,
    .events = g_ptr_array_ref (events),
    .values =
        sk_evaluator_new (system->graph, sk_system_signature (system, nodes, events->len), SAMPLES),
    .armed = g_new0 (bool, stepper->options.lanes * events->len),
    .solver = gsl_root_fsolver_alloc (gsl_root_fsolver_brent),
  };
  return guards;
}

void
sk_guards_free (SkGuards *guards)
{
  g_ptr_array_unref (guards->events);
  sk_evaluator_free (guards->values);
  gsl_root_fsolver_free (guards->solver);
  g_free (guards->armed);
  g_free (guards);
}

/* Returns the lane's flags. */
static bool *
load (SkGuards *guards, size_t lane)
{
  if (guards->loaded != lane)
    sk_evaluator_set_parameters (guards->values, SK_ALL_LANES,
                                 sk_stepper_get_parameters (guards->stepper, lane));
  guards->loaded = lane;
  return guards->armed + lane * guards->events->len;
}

static void
take_sample (SkGuards *guards, double fraction, size_t place)
{
  sk_piece_sample (guards->piece, fraction, guards->stepper->tangent_offset,
                   guards->values->time + place, SAMPLES);
}

static double
guard_at (double fraction, void *data)
{
  SkGuards *guards = data;
  take_sample (guards, fraction, 0);
  sk_evaluator_run (guards->values, 1);
  return guards->values->results[guards->guard * SAMPLES];
}

/* The result is on the far side of the root, so that the guard is not armed again at once. */
static double
locate (SkGuards *guards, size_t guard, double before, double after)
{
  gsl_function function = { guard_at, guards };
  guards->guard = guard;
  if (gsl_root_fsolver_set (guards->solver, &function, before, after) != GSL_SUCCESS)
    return after;

  for (int i = 0; i < MOST_ITERATIONS && after - before > 4 * PRECISION; i++) {
    if (gsl_root_fsolver_iterate (guards->solver) != GSL_SUCCESS)
      break;
    before = gsl_root_fsolver_x_lower (guards->solver);
    double upper = gsl_root_fsolver_x_upper (guards->solver);
    after = guard_at (upper, guards) >= 0 ? upper : after;
  }
  return after;
}

/* The guard that is due soonest after the sample before number `k`, or the number of guards.
 * Locating overwrites sample 0 alone, which has been read by then. */
static size_t
find_first (SkGuards *guards, const bool *armed, size_t k, double *fraction)
{
  size_t first = guards->events->len;
  *fraction = INFINITY;
  for (size_t g = 0; g < guards->events->len; g++) {
    if (!armed[g] || !(guards->values->results[g * SAMPLES + k] >= 0))
      continue;
    double where =
        k ? locate (guards, g, (double) (k - 1) / (SAMPLES - 1), (double) k / (SAMPLES - 1)) : 0;
    if (where < *fraction) {
      first = g;
      *fraction = where;
    }
  }
  return first;
}

const SkEvent *
sk_guards_scan (SkGuards *guards, size_t lane, const SkPiece *piece, double *fraction)
{
  bool *armed = load (guards, lane);
  size_t count = guards->events->len;
  guards->piece = piece;
  for (size_t k = 0; k < SAMPLES; k++)
    take_sample (guards, (double) k / (SAMPLES - 1), k);
  sk_evaluator_run (guards->values, SAMPLES);

  for (size_t k = 0; k < SAMPLES; k++) {
    size_t first = find_first (guards, armed, k, fraction);
    if (first < count) {
      armed[first] = false;
      return guards->events->pdata[first];
    }
    for (size_t g = 0; g < count; g++)
      armed[g] = guards->values->results[g * SAMPLES + k] < 0;
  }
  return NULL;
}

static bool *
look_at_lane (SkGuards *guards, size_t lane)
{
  const SkStepper *stepper = guards->stepper;
  bool *armed = load (guards, lane);
  guards->values->time[0] = stepper->time[lane];
  for (size_t i = 0; i < stepper->tangent_offset; i++)
    guards->values->variables[i * SAMPLES] = stepper->variables[i * stepper->stride + lane];
  sk_evaluator_run (guards->values, 1);
  return armed;
}

void
sk_guards_start (SkGuards *guards, size_t lane)
{
  guards->loaded = SK_ALL_LANES;
  bool *armed = look_at_lane (guards, lane);
  for (size_t g = 0; g < guards->events->len; g++)
    armed[g] = guards->values->results[g * SAMPLES] < 0;
}

const SkEvent *
sk_guards_check (SkGuards *guards, size_t lane)
{
  bool *armed = look_at_lane (guards, lane);
  for (size_t g = 0; g < guards->events->len; g++) {
    const SkEvent *event = guards->events->pdata[g];
    double value = guards->values->results[g * SAMPLES];
    bool is_due = armed[g] && value >= 0 && event->kind == SK_EVENT_IMPULSE;
    armed[g] = value < 0;
    if (is_due)
      return event;
  }
  return NULL;
}
