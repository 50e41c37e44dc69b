/* Iterates a map. One tape gives the next variables, the next time and the health of each lane, so
 * a step in which no orbit ends does nothing lane by lane. */
#include "engine/step/method.h"

#include <string.h>

typedef struct {
  SkStepper stepper;
  SkEvaluator *next; /* its inputs are the stepper's time and variables */
} Map;

/* The health of a lane is 1 if its step is good, 0 if that gives no state, and this if the orbit
 * has escaped. Any value below 1 ends a running lane, and none disturbs one that has stopped. */
static const double ESCAPED = 0.5;

static const SkNode *
build_health (const SkSystem *system)
{
  SkGraph *graph = system->graph;
  const SkNode *health = sk_graph_constant (graph, 1);
  for (size_t i = 0; i < system->dimension; i++) {
    const SkNode *next = sk_system_variable (system, i)->motion;
    if (next->op != SK_OP_VARIABLE)
      health = sk_graph_binary (graph, SK_OP_MULTIPLY, health,
                                sk_graph_unary (graph, SK_OP_FINITE, next));
  }
  return sk_graph_select (graph, system->escape, sk_graph_constant (graph, ESCAPED), health);
}

static void
init (SkStepper *stepper)
{
  Map *map = (Map *) stepper;
  const SkSystem *system = stepper->system;
  SkGraph *graph = system->graph;
  size_t n = system->variables->len;

  /* The results are laid out like the inputs, so that one copy feeds them back. */
  g_autofree const SkNode **results = g_new (const SkNode *, n + 2);
  results[0] = sk_graph_binary (graph, SK_OP_ADD, sk_graph_leaf (graph, SK_OP_TIME, 0),
                                sk_graph_constant (graph, 1));
  for (size_t i = 0; i < n; i++)
    results[i + 1] = sk_system_variable (system, i)->motion;
  results[n + 1] = build_health (system);

  map->next = sk_stepper_new_evaluator (stepper, results, n + 2);
  stepper->time = map->next->time;
  stepper->variables = map->next->variables;
}

static void
clear (SkStepper *stepper)
{
  sk_evaluator_free (((Map *) stepper)->next);
}

static void
set_parameters (SkStepper *stepper, size_t lane, const double *parameters)
{
  sk_evaluator_set_parameters (((Map *) stepper)->next, lane, parameters);
}

static void
stop_unhealthy (SkStepper *stepper, const double *health)
{
  for (size_t lane = 0; lane < stepper->options.lanes; lane++)
    if (stepper->running[lane] > health[lane]) {
      stepper->time[lane]--;
      sk_stepper_stop (stepper, lane,
                       health[lane] == ESCAPED ? SK_STOP_ESCAPED
                                               : sk_stepper_diagnose (stepper, lane));
    }
}

static void
step (SkStepper *stepper)
{
  SkEvaluator *next = ((Map *) stepper)->next;
  size_t lanes = stepper->options.lanes;
  size_t length = (stepper->system->variables->len + 1) * stepper->stride;
  const double *health = next->results + length;

  sk_evaluator_run (next, lanes);
  memcpy (next->time, next->results, length * sizeof (double));
  if (next->kernel->any_dropped (stepper->running, health, lanes))
    stop_unhealthy (stepper, health);
}

const SkStepperMethod sk_map_method = {
  .size = sizeof (Map),
  .init = init,
  .clear = clear,
  .set_parameters = set_parameters,
  .step = step,
};
