#include "engine/step/integrator.h"

#include "engine/step/tableau.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* The controller aims a little under the tolerance, and changes the step within these bounds. */
static const double SAFETY = 0.9;
static const double LEAST_FACTOR = 0.1;
static const double GREATEST_FACTOR = 6;

/* A step that nearly reaches the target is stretched to it, rather than leave a sliver. */
static const double STRETCH = 1.05;

/* Below this share of its typical size, a plain variable's error is held absolutely. */
static const double NEGLIGIBLE = 1e-3;

/* A step that vanishes while a state is this many times its typical size has met a blow-up. */
static const double ENORMOUS = 1e8;

/* The rows of one lane value, and after them the blocks of a row for each variable. */
enum { EPOCH, CLOCK, PROPOSAL, LENGTH, N_ROWS };
enum { SLOPES, INCREMENT = SK_DENSE_STAGES, ERROR5, ERROR3, SUMS, N_BLOCKS = SUMS + SK_DENSE_SUMS };

/* The nonzero terms of a row of the tableau. */
typedef struct {
  SkTerm terms[SK_DENSE_STAGES];
  size_t count;
} Sum;

struct SkIntegrator {
  SkStepper *stepper;
  SkEvaluator *field;
  size_t n; /* variables */
  double *rows[N_ROWS];
  double *blocks[N_BLOCKS];
  Sum stages[SK_DENSE_STAGES], error5, error3, dense[SK_DENSE_SUMS];
  double *piece; /* the memory of the piece being reported */
};

static Sum
gather (const SkIntegrator *integrator, const double *weights)
{
  Sum sum = { .count = 0 };
  for (size_t j = 0; j < SK_DENSE_STAGES; j++)
    if (weights[j] != 0)
      sum.terms[sum.count++] = (SkTerm){ weights[j], integrator->blocks[SLOPES + j] };
  return sum;
}

SkIntegrator *
sk_integrator_new (SkStepper *stepper)
{
  SkIntegrator *integrator = g_new0 (SkIntegrator, 1);
  size_t n = stepper->system->variables->len;
  g_autofree const SkNode **rates = g_new (const SkNode *, n);
  for (size_t i = 0; i < n; i++)
    rates[i] = sk_system_variable (stepper->system, i)->motion;
  integrator->stepper = stepper;
  integrator->field = sk_stepper_new_evaluator (stepper, rates, n);
  integrator->n = n;
  integrator->piece = g_new (double, (SK_PIECE_TERMS + 2) * n);

  double *memory = sk_rows_new (N_ROWS + N_BLOCKS * n, stepper->stride);
  for (size_t i = 0; i < N_ROWS; i++)
    integrator->rows[i] = memory + i * stepper->stride;
  for (size_t i = 0; i < N_BLOCKS; i++)
    integrator->blocks[i] = memory + (N_ROWS + i * n) * stepper->stride;

  for (size_t i = 0; i < SK_DENSE_STAGES; i++)
    integrator->stages[i] = gather (integrator, sk_tableau.matrix[i]);
  for (size_t i = 0; i < SK_DENSE_SUMS; i++)
    integrator->dense[i] = gather (integrator, sk_tableau.dense[i]);
  integrator->error5 = gather (integrator, sk_tableau.error5);
  integrator->error3 = gather (integrator, sk_tableau.error3);
  return integrator;
}

void
sk_integrator_free (SkIntegrator *integrator)
{
  sk_evaluator_free (integrator->field);
  g_aligned_free (integrator->rows[0]);
  g_free (integrator->piece);
  g_free (integrator);
}

void
sk_integrator_set_parameters (SkIntegrator *integrator, size_t lane, const double *parameters)
{
  sk_evaluator_set_parameters (integrator->field, lane, parameters);
}

void
sk_integrator_set_epoch (SkIntegrator *integrator, size_t lane, double epoch, double first_step)
{
  integrator->rows[EPOCH][lane] = integrator->stepper->time[lane] = epoch;
  integrator->rows[CLOCK][lane] = 0;
  if (first_step > 0)
    integrator->rows[PROPOSAL][lane] = first_step;
}

/* result = base + step length · sum */
static void
combine (const SkIntegrator *integrator, double *result, const double *base, const Sum *sum)
{
  integrator->field->kernel->combine (result, base, integrator->rows[LENGTH], sum->terms,
                                      sum->count, integrator->n, integrator->stepper->stride);
}

static void
run_stages (SkIntegrator *integrator, size_t first, size_t end)
{
  const SkStepper *stepper = integrator->stepper;
  SkEvaluator *field = integrator->field;
  const double *length = integrator->rows[LENGTH];

  for (size_t stage = first; stage < end; stage++) {
    for (size_t lane = 0; lane < stepper->stride; lane++)
      field->time[lane] = stepper->time[lane] + sk_tableau.nodes[stage] * length[lane];
    combine (integrator, field->variables, stepper->variables, &integrator->stages[stage]);
    sk_evaluator_run (field, stepper->options.lanes);
    memcpy (integrator->blocks[SLOPES + stage], field->results,
            integrator->n * stepper->stride * sizeof (double));
  }
}

/* The largest component of the tangent vector that variable `index` belongs to. */
static double
tangent_size (const SkIntegrator *integrator, size_t index, size_t lane)
{
  const SkStepper *stepper = integrator->stepper;
  size_t first = index - index % stepper->tangent_offset;
  double size = 0;
  for (size_t i = first; i < first + stepper->tangent_offset; i++)
    size = MAX (size, fabs (stepper->variables[i * stepper->stride + lane]));
  return size;
}

/* What the error of a variable is measured against. */
static double
yardstick (const SkIntegrator *integrator, size_t index, size_t lane)
{
  const SkStepper *stepper = integrator->stepper;
  const SkVariable *variable = sk_system_variable (stepper->system, index);
  size_t at = index * stepper->stride + lane;
  double change = fabs (integrator->blocks[INCREMENT][at]);

  switch (variable->kind) {
  case SK_VARIABLE_LOGARITHM:
    return MAX (change, 1);
  case SK_VARIABLE_TANGENT:
    return change + tangent_size (integrator, index, lane) + DBL_MIN;
  default:
    return change + fabs (stepper->variables[at]) + NEGLIGIBLE * variable->scale + DBL_MIN;
  }
}

/* The error of the lane's trial step in units of the tolerance, or NaN. */
static double
estimate_error (const SkIntegrator *integrator, size_t lane)
{
  double fifth = 0;
  double third = 0;
  for (size_t i = 0; i < integrator->n; i++) {
    size_t at = i * integrator->stepper->stride + lane;
    double weight = 1 / yardstick (integrator, i, lane);
    double e5 = weight * integrator->blocks[ERROR5][at];
    double e3 = weight * integrator->blocks[ERROR3][at];
    fifth += e5 * e5;
    third += e3 * e3;
  }
  if (fifth == 0)
    return 0;
  return fifth / (sqrt (fifth + 0.01 * third) * integrator->stepper->options.tolerance);
}

/* Sets the length of each lane's next trial, 0 where there is none. Returns whether any has one. */
static bool
plan_steps (SkIntegrator *integrator, const double *target)
{
  const SkStepper *stepper = integrator->stepper;
  double *const *rows = integrator->rows;
  bool any = false;
  for (size_t lane = 0; lane < stepper->options.lanes; lane++) {
    double remaining = stepper->stops[lane] == SK_STOP_NONE ? target[lane] - rows[CLOCK][lane] : 0;
    double proposal = rows[PROPOSAL][lane];
    rows[LENGTH][lane] = remaining <= STRETCH * proposal ? remaining : proposal;
    any |= remaining > 0;
  }
  return any;
}

static void
try_steps (SkIntegrator *integrator)
{
  double *const *blocks = integrator->blocks;
  run_stages (integrator, 0, SK_STAGES);
  combine (integrator, blocks[INCREMENT], NULL, &integrator->stages[SK_STAGES]);
  combine (integrator, blocks[ERROR5], NULL, &integrator->error5);
  combine (integrator, blocks[ERROR3], NULL, &integrator->error3);
  if (!integrator->stepper->options.on_piece)
    return;

  run_stages (integrator, SK_STAGES, SK_DENSE_STAGES);
  for (size_t i = 0; i < SK_DENSE_SUMS; i++)
    combine (integrator, blocks[SUMS + i], NULL, &integrator->dense[i]);
}

static void
report_piece (SkIntegrator *integrator, size_t lane, double end)
{
  const SkStepper *stepper = integrator->stepper;
  double *const *blocks = integrator->blocks;
  double length = integrator->rows[LENGTH][lane];
  double *from = integrator->piece;
  double *to = from + integrator->n;
  double *terms = to + integrator->n;
  SkPiece piece = { stepper->time[lane], end, false, integrator->n, from, to, terms };

  for (size_t i = 0; i < integrator->n; i++, terms += SK_PIECE_TERMS) {
    size_t at = i * stepper->stride + lane;
    double change = blocks[INCREMENT][at];
    double first = length * blocks[SLOPES][at];
    double last = length * blocks[SLOPES + SK_STAGES][at];
    from[i] = stepper->variables[at];
    to[i] = from[i] + change;
    terms[0] = change;
    terms[1] = first - change;
    terms[2] = 2 * change - first - last;
    for (size_t k = 0; k < SK_DENSE_SUMS; k++)
      terms[3 + k] = blocks[SUMS + k][at];
  }
  stepper->options.on_piece (lane, &piece, stepper->options.data);
}

static void
accept_step (SkIntegrator *integrator, size_t lane, double target)
{
  SkStepper *stepper = integrator->stepper;
  double *clock = &integrator->rows[CLOCK][lane];
  double length = integrator->rows[LENGTH][lane];
  *clock = length == target - *clock ? target : *clock + length;

  double time = integrator->rows[EPOCH][lane] + *clock;
  if (stepper->options.on_piece)
    report_piece (integrator, lane, time);
  stepper->time[lane] = time;
  for (size_t at = lane; at < integrator->n * stepper->stride; at += stepper->stride)
    stepper->variables[at] += integrator->blocks[INCREMENT][at];
  sk_stepper_stop (stepper, lane, sk_stepper_diagnose (stepper, lane));
}

static SkStop
explain_vanishing_step (const SkIntegrator *integrator, size_t lane, double error)
{
  const SkStepper *stepper = integrator->stepper;
  for (size_t i = 0; i < stepper->system->dimension; i++) {
    const SkVariable *variable = sk_system_variable (stepper->system, i);
    double value = stepper->variables[i * stepper->stride + lane];
    double size = variable->kind == SK_VARIABLE_LOGARITHM ? exp (value) : fabs (value);
    if (size > ENORMOUS * variable->scale)
      return SK_STOP_OVERFLOW;
  }
  return isnan (error) ? SK_STOP_UNDEFINED : SK_STOP_STALLED;
}

static void
judge_step (SkIntegrator *integrator, size_t lane, double target)
{
  double *const *rows = integrator->rows;
  double length = rows[LENGTH][lane];
  double error = estimate_error (integrator, lane);

  /* The eighth root by square roots, which are exact on every machine. */
  double factor = isnan (error) ? LEAST_FACTOR : SAFETY / sqrt (sqrt (sqrt (error)));
  double next = length * CLAMP (factor, LEAST_FACTOR, GREATEST_FACTOR);
  if (error <= 1) {
    /* A step that was cut short to land says little against the size proposed before. */
    bool was_cut = length < rows[PROPOSAL][lane];
    rows[PROPOSAL][lane] = was_cut ? MAX (next, rows[PROPOSAL][lane]) : next;
    accept_step (integrator, lane, target);
  } else
    rows[PROPOSAL][lane] = next;

  if (rows[PROPOSAL][lane] <= 4 * DBL_EPSILON * rows[CLOCK][lane] + DBL_MIN)
    sk_stepper_stop (integrator->stepper, lane, explain_vanishing_step (integrator, lane, error));
}

void
sk_integrator_advance (SkIntegrator *integrator, const double *target)
{
  SkStepper *stepper = integrator->stepper;
  for (size_t trials = 0; plan_steps (integrator, target); trials++) {
    try_steps (integrator);
    for (size_t lane = 0; lane < stepper->options.lanes; lane++)
      if (integrator->rows[LENGTH][lane] <= 0)
        continue;
      else if (trials < stepper->options.effort)
        judge_step (integrator, lane, target[lane]);
      else
        sk_stepper_stop (stepper, lane, SK_STOP_EXHAUSTED);
  }
}
