#include "engine/scene/plane.h"

#include "engine/lang/derivative.h"

#include <math.h>
#include <string.h>

enum { MOST_TRIALS = 60 };

/* In pixels: what a lift aims for, and what it settles for when rounding allows no better. */
static const double EXACT = 1e-9;
static const double CLOSE_ENOUGH = 0.5;

/* Newton's method with backtracking, in one lane. */
typedef struct {
  double miss;  /* of the best point so far, in pixels */
  double share; /* of the correction that is on trial */
  double correction[SK_MOST_STATES];
} Lift;

static const SkNode *
build_position (SkGraph *graph, const SkModel *model, const SkAxis *axis)
{
  const SkNode *value = axis->quantity == SK_AXIS_TIME
                            ? sk_graph_leaf (graph, SK_OP_TIME, 0)
                            : model->quantities.items[axis->quantity].node;
  if (!axis->logarithmic)
    return value;
  return sk_graph_binary (graph, SK_OP_DIVIDE, sk_graph_unary (graph, SK_OP_LN, value),
                          sk_graph_constant (graph, G_LN10));
}

/* The results are x and y, then with `slopes` their derivatives by each coordinate in turn. */
static SkEvaluator *
compile (const SkPlane *plane, size_t lanes, bool slopes)
{
  const SkSystem *system = plane->model->system;
  g_autoptr (SkGraph) graph = sk_graph_new (system->graph);
  const SkNode *results[2 + 2 * SK_MOST_STATES] = {
    build_position (graph, plane->model, &plane->viewport.view.x),
    build_position (graph, plane->model, &plane->viewport.view.y),
  };
  size_t count = slopes ? 2 + 2 * system->dimension : 2;
  for (size_t i = 2; i < count; i++)
    results[i] =
        sk_graph_partial (graph, results[i % 2], sk_graph_leaf (graph, SK_OP_VARIABLE, i / 2 - 1));

  SkSignature signature = { system->dimension, system->n_parameters, results, count };
  SkEvaluator *evaluator = sk_evaluator_new (graph, signature, lanes);
  sk_evaluator_set_parameters (evaluator, SK_ALL_LANES, plane->parameters);
  return evaluator;
}

SkPlane *
sk_plane_new (const SkDocument *document, const SkViewport *viewport, size_t lanes)
{
  SkPlane *plane = g_new0 (SkPlane, 1);
  plane->viewport = *viewport;
  plane->model = sk_model_ref (document->model);
  plane->parameters =
      g_memdup2 (document->parameters, document->model->parameters.count * sizeof (double));
  plane->positions = compile (plane, lanes, false);
  return plane;
}

void
sk_plane_free (SkPlane *plane)
{
  g_clear_pointer (&plane->slopes, sk_evaluator_free);
  sk_evaluator_free (plane->positions);
  sk_model_unref (plane->model);
  g_free (plane->parameters);
  g_free (plane);
}

void
sk_plane_project_lanes (SkPlane *plane, const SkStepper *stepper)
{
  SkEvaluator *positions = plane->positions;
  size_t row = stepper->stride * sizeof (double);
  memcpy (positions->time, stepper->time, row);
  for (size_t i = 0; i < stepper->system->dimension; i++)
    memcpy (positions->variables + i * positions->stride, stepper->variables + i * stepper->stride,
            row);
  sk_evaluator_run (positions, stepper->options.lanes);
}

SkPoint
sk_plane_project (SkPlane *plane, const double *point)
{
  SkEvaluator *positions = plane->positions;
  positions->time[0] = 0;
  for (size_t i = 0; i < plane->model->system->dimension; i++)
    positions->variables[i * positions->stride] = point[i];
  sk_evaluator_run (positions, 1);
  return sk_plane_spot (plane, 0);
}

void
sk_plane_get_origin (const SkPlane *plane, double *point)
{
  const SkModel *model = plane->model;
  for (size_t i = 0; i < model->system->dimension; i++) {
    const SkQuantity *state = &model->quantities.items[i];
    bool logarithm = sk_system_variable (model->system, i)->kind == SK_VARIABLE_LOGARITHM;
    point[i] = logarithm && state->value == 0 ? state->range.hi : state->value;
  }
  sk_system_to_coordinates (model->system, point, point);
}

/* The shortest correction that removes `miss` to first order: Jᵀ(J Jᵀ)⁻¹ miss. A trace of
 * damping keeps it finite where the axes depend on each other. */
static void
aim (const SkPlane *plane, size_t lane, SkPoint miss, double *correction)
{
  static const double DAMPING = 1e-14;
  size_t n = plane->model->system->dimension;
  size_t stride = plane->slopes->stride;
  const double *x = plane->slopes->results + 2 * stride + lane;
  const double *y = x + stride;
  double xx = 0;
  double xy = 0;
  double yy = 0;
  for (size_t at = 0; at < 2 * n * stride; at += 2 * stride) {
    xx += x[at] * x[at];
    xy += x[at] * y[at];
    yy += y[at] * y[at];
  }
  xx *= 1 + DAMPING;
  yy *= 1 + DAMPING;

  double determinant = xx * yy - xy * xy;
  double along_x = (yy * miss.x - xy * miss.y) / determinant;
  double along_y = (xx * miss.y - xy * miss.x) / determinant;
  for (size_t i = 0; i < n; i++)
    correction[i] = along_x * x[2 * i * stride] + along_y * y[2 * i * stride];
}

/* Judges the lane's trial point and sets the next. Returns false once there is none. */
static bool
improve (SkPlane *plane, size_t lane, SkPoint spot, Lift *lift, double *best)
{
  SkEvaluator *slopes = plane->slopes;
  size_t n = plane->model->system->dimension;
  double *trial = slopes->variables + lane;
  SkPoint reached = { slopes->results[lane], slopes->results[slopes->stride + lane] };
  SkPoint seen = sk_viewport_to_surface (&plane->viewport, reached);
  double miss = fabs (seen.x - spot.x) + fabs (seen.y - spot.y);

  if (miss < lift->miss) {
    SkPoint wanted = sk_viewport_to_plane (&plane->viewport, spot);
    for (size_t i = 0; i < n; i++)
      best[i] = trial[i * slopes->stride];
    lift->miss = miss;
    lift->share = miss > EXACT;
    aim (plane, lane, (SkPoint){ wanted.x - reached.x, wanted.y - reached.y }, lift->correction);
  } else
    lift->share = lift->miss > CLOSE_ENOUGH ? lift->share / 4 : 0;

  for (size_t i = 0; i < n; i++)
    trial[i * slopes->stride] = best[i] + lift->share * lift->correction[i];
  return lift->share > 0;
}

static bool
is_within_limits (const SkModel *model, const double *point)
{
  double state[SK_MOST_STATES];
  sk_system_to_state (model->system, point, state);
  for (size_t i = 0; i < model->system->dimension; i++)
    if (!sk_range_contains (model->quantities.items[i].limits, state[i]))
      return false;
  return true;
}

static void
lift_block (SkPlane *plane, const double *near, const SkPoint *spots, size_t count, double *points)
{
  SkEvaluator *slopes = plane->slopes;
  size_t n = plane->model->system->dimension;
  g_autofree Lift *lifts = g_new (Lift, count);
  for (size_t lane = 0; lane < count; lane++) {
    lifts[lane].miss = INFINITY;
    lifts[lane].share = 1;
    for (size_t i = 0; i < n; i++) {
      lifts[lane].correction[i] = 0;
      points[lane * n + i] = slopes->variables[i * slopes->stride + lane] = near[i];
    }
  }

  bool busy = true;
  for (int trials = 0; busy && trials < MOST_TRIALS; trials++) {
    sk_evaluator_run (slopes, count);
    busy = false;
    for (size_t lane = 0; lane < count; lane++)
      if (lifts[lane].share > 0)
        busy |= improve (plane, lane, spots[lane], &lifts[lane], points + lane * n);
  }
  for (size_t lane = 0; lane < count; lane++)
    if (lifts[lane].miss > CLOSE_ENOUGH || !is_within_limits (plane->model, points + lane * n))
      points[lane * n] = NAN;
}

void
sk_plane_lift (SkPlane *plane, const double *near, const SkPoint *spots, size_t count,
               double *points)
{
  size_t lanes = plane->positions->lanes;
  if (!plane->slopes)
    plane->slopes = compile (plane, lanes, true);
  for (size_t first = 0; first < count; first += lanes)
    lift_block (plane, near, spots + first, MIN (lanes, count - first),
                points + first * plane->model->system->dimension);
}
