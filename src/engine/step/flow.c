/* Steps a continuous system through a season, or through an interval if it has no impulses.
 *
 * Lanes may have their events at different times, even in a different order. So each lane sorts the
 * events for itself, and in round r all lanes integrate to their r-th event and then apply it. */
#include "engine/step/integrator.h"

#include <math.h>
#include <string.h>

/* A population that falls by more than the range of doubles within a season has escaped. One that
 * gets that low gradually is dying out, and its logarithm is followed for as long as asked. */
static const double CRASH = 708;

/* Each season starts with this share of its length as the step, whatever came before, so that the
 * season map is a function of the state alone. */
static const double FIRST_STEP = 0.25;

typedef struct {
  SkStepper stepper;
  SkIntegrator *integrator;
  size_t n_events;
  GPtrArray *evaluators; /* one for the changes of each event, then the two below */
  SkEvaluator *timing;   /* the length of a step, then the phase of each event */
  SkEvaluator *escape;
  bool schedule_is_stale;
  size_t *schedule; /* for each lane, the events in order of time */
  double *steps_taken;
  double *target;
  double *before; /* the coordinates at the start of the step */
  double *jump;   /* the memory of the jump being reported */
} Flow;

static SkEvaluator *
add_evaluator (Flow *flow, const SkNode *const *results, size_t n_results)
{
  SkEvaluator *evaluator = sk_stepper_new_evaluator (&flow->stepper, results, n_results);
  g_ptr_array_add (flow->evaluators, evaluator);
  return evaluator;
}

static void
add_evaluators (Flow *flow)
{
  const SkSystem *system = flow->stepper.system;
  g_autofree const SkNode **times = g_new (const SkNode *, flow->n_events + 1);
  times[0] = system->period ? system->period
                            : sk_graph_constant (system->graph, flow->stepper.options.interval);
  for (size_t e = 0; e < flow->n_events; e++) {
    const SkEvent *event = sk_system_event (system, e);
    g_autofree const SkNode **values = g_new (const SkNode *, event->changes->len);
    for (size_t i = 0; i < event->changes->len; i++)
      values[i] = g_array_index (event->changes, SkChange, i).value;
    add_evaluator (flow, values, event->changes->len);
    times[e + 1] = event->phase;
  }
  flow->timing = add_evaluator (flow, times, flow->n_events + 1);
  flow->escape = add_evaluator (flow, &system->escape, 1);
}

static void
init (SkStepper *stepper)
{
  Flow *flow = (Flow *) stepper;
  size_t n = stepper->system->variables->len;
  stepper->variables = sk_rows_new (n, stepper->stride);
  stepper->time = sk_rows_new (1, stepper->stride);

  flow->integrator = sk_integrator_new (stepper);
  flow->n_events = stepper->system->events->len;
  flow->evaluators = g_ptr_array_new_with_free_func ((GDestroyNotify) sk_evaluator_free);
  flow->schedule = g_new (size_t, flow->n_events * stepper->options.lanes);
  flow->steps_taken = g_new0 (double, stepper->stride);
  flow->target = g_new0 (double, stepper->stride);
  flow->before = g_new (double, stepper->system->dimension * stepper->stride);
  flow->jump = g_new (double, 2 * n);
  add_evaluators (flow);
}

static void
clear (SkStepper *stepper)
{
  Flow *flow = (Flow *) stepper;
  sk_integrator_free (flow->integrator);
  g_ptr_array_unref (flow->evaluators);
  g_free (flow->schedule);
  g_free (flow->steps_taken);
  g_free (flow->target);
  g_free (flow->before);
  g_free (flow->jump);
  g_aligned_free (stepper->variables);
  g_aligned_free (stepper->time);
}

static void
set_parameters (SkStepper *stepper, size_t lane, const double *parameters)
{
  Flow *flow = (Flow *) stepper;
  sk_integrator_set_parameters (flow->integrator, lane, parameters);
  for (size_t i = 0; i < flow->evaluators->len; i++)
    sk_evaluator_set_parameters (flow->evaluators->pdata[i], lane, parameters);
  flow->schedule_is_stale = true;
}

static void
start (SkStepper *stepper, size_t lane)
{
  ((Flow *) stepper)->steps_taken[lane] = 0;
}

static double
phase_of (const Flow *flow, size_t event, size_t lane)
{
  return flow->timing->results[(event + 1) * flow->stepper.stride + lane];
}

static void
sort_events (Flow *flow)
{
  sk_evaluator_run (flow->timing, flow->stepper.options.lanes);
  for (size_t lane = 0; lane < flow->stepper.options.lanes; lane++)
    for (size_t e = 0; e < flow->n_events; e++) {
      size_t *order = flow->schedule + lane * flow->n_events;
      size_t place = e;
      for (; place > 0 && phase_of (flow, order[place - 1], lane) > phase_of (flow, e, lane);
           place--)
        order[place] = order[place - 1];
      order[place] = e;
    }
  flow->schedule_is_stale = false;
}

static void
begin_step (Flow *flow, size_t lane)
{
  SkStepper *stepper = &flow->stepper;
  double length = flow->timing->results[lane];
  bool fits = length > 0 && isfinite (length);
  for (size_t e = 0; e < flow->n_events; e++)
    fits &= phase_of (flow, e, lane) >= 0 && phase_of (flow, e, lane) <= length;
  if (!fits)
    sk_stepper_stop (stepper, lane, SK_STOP_TIMING);

  bool afresh = stepper->system->period || flow->steps_taken[lane] == 0;
  sk_integrator_set_epoch (flow->integrator, lane, flow->steps_taken[lane]++ * length,
                           afresh ? FIRST_STEP * length : 0);
}

static void
copy_lane (const SkStepper *stepper, size_t lane, double *variables)
{
  for (size_t i = 0; i < stepper->system->variables->len; i++)
    variables[i] = stepper->variables[i * stepper->stride + lane];
}

static void
apply_event (Flow *flow, size_t lane, const SkEvent *event, const double *values)
{
  SkStepper *stepper = &flow->stepper;
  size_t n = stepper->system->variables->len;
  bool reported = event->is_impulse && stepper->options.on_piece;
  if (reported)
    copy_lane (stepper, lane, flow->jump);

  for (size_t i = 0; i < event->changes->len; i++) {
    size_t variable = g_array_index (event->changes, SkChange, i).variable;
    stepper->variables[variable * stepper->stride + lane] = values[i * stepper->stride + lane];
  }
  if (event->is_impulse)
    sk_stepper_stop (stepper, lane, sk_stepper_diagnose (stepper, lane));

  if (reported && stepper->stops[lane] == SK_STOP_NONE) {
    double time = stepper->time[lane];
    copy_lane (stepper, lane, flow->jump + n);
    SkPiece piece = { time, time, true, n, flow->jump, flow->jump + n, NULL };
    stepper->options.on_piece (lane, &piece, stepper->options.data);
  }
}

static void
play_round (Flow *flow, size_t round)
{
  SkStepper *stepper = &flow->stepper;
  size_t lanes = stepper->options.lanes;
  const size_t *due = flow->schedule + round;
  for (size_t lane = 0; lane < lanes; lane++)
    flow->target[lane] = phase_of (flow, due[lane * flow->n_events], lane);
  sk_integrator_advance (flow->integrator, flow->target);

  for (size_t e = 0; e < flow->n_events; e++) {
    SkEvaluator *changes = flow->evaluators->pdata[e];
    bool evaluated = false;
    for (size_t lane = 0; lane < lanes; lane++) {
      if (due[lane * flow->n_events] != e || stepper->stops[lane] != SK_STOP_NONE)
        continue;
      if (!evaluated)
        sk_stepper_evaluate (stepper, changes);
      evaluated = true;
      apply_event (flow, lane, sk_system_event (stepper->system, e), changes->results);
    }
  }
}

static bool
has_crashed (const Flow *flow, size_t lane)
{
  const SkStepper *stepper = &flow->stepper;
  for (size_t i = 0; i < stepper->system->dimension; i++) {
    double fall =
        flow->before[i * stepper->stride + lane] - stepper->variables[i * stepper->stride + lane];
    if (sk_system_variable (stepper->system, i)->kind == SK_VARIABLE_LOGARITHM && fall > CRASH
        && isfinite (fall))
      return true;
  }
  return false;
}

static void
step (SkStepper *stepper)
{
  Flow *flow = (Flow *) stepper;
  size_t lanes = stepper->options.lanes;
  if (flow->schedule_is_stale)
    sort_events (flow);

  sk_stepper_evaluate (stepper, flow->escape);
  for (size_t lane = 0; lane < lanes; lane++) {
    if (flow->escape->results[lane] != 0)
      sk_stepper_stop (stepper, lane, SK_STOP_ESCAPED);
    begin_step (flow, lane);
  }
  memcpy (flow->before, stepper->variables,
          stepper->system->dimension * stepper->stride * sizeof (double));

  for (size_t round = 0; round < flow->n_events; round++)
    play_round (flow, round);
  sk_integrator_advance (flow->integrator, flow->timing->results);

  for (size_t lane = 0; lane < lanes; lane++)
    if (stepper->system->period && has_crashed (flow, lane))
      sk_stepper_stop (stepper, lane, SK_STOP_ESCAPED);
}

const SkStepperMethod sk_flow_method = {
  .size = sizeof (Flow),
  .init = init,
  .clear = clear,
  .set_parameters = set_parameters,
  .start = start,
  .step = step,
};
