#include "engine/analysis/chart.h"

#include "engine/analysis/hump.h"

/* Attractors are one if their means are this close: those of cycles, and those of long orbits. */
static const double SAME_CYCLE = 1e-3;
static const double SAME_SET = 0.05;

const char *const sk_measure_keys[SK_N_MEASURES + 1] = {
  [SK_MEASURE_LYAPUNOV] = "lyapunov", [SK_MEASURE_REGIME] = "regime",
  [SK_MEASURE_BASIN] = "basin",       [SK_MEASURE_ESCAPE] = "escape",
  [SK_MEASURE_ROTATION] = "rotation", [SK_MEASURE_DIAMOND] = "diamond",
};

typedef struct {
  SkHand hand;
  SkChartTask *task;
  SkQueue *queue;
  SkHump *hump;
  double *parameters;
} HumpHand;

const char *
sk_measure_name (SkMeasure measure)
{
  static const char *const NAMES[SK_N_MEASURES] = {
    [SK_MEASURE_LYAPUNOV] = N_ ("Lyapunov exponent"),
    [SK_MEASURE_REGIME] = N_ ("Regime"),
    [SK_MEASURE_BASIN] = N_ ("Basins"),
    [SK_MEASURE_ESCAPE] = N_ ("Escape time"),
    [SK_MEASURE_ROTATION] = N_ ("Rotation number"),
    [SK_MEASURE_DIAMOND] = N_ ("Diamond’s criterion"),
  };
  return _ (NAMES[measure]);
}

bool
sk_chart_check_meaning (const SkChart *chart, GError **error)
{
  const SkRuler *axes = chart->axes;
  if (axes[0].is_state == axes[1].is_state && axes[0].index == axes[1].index)
    return sk_refuse (error, _ ("Both axes are %s; choose two different ones."),
                      sk_ruler_get_quantity (axes, chart->trial.model)->name);
  if (chart->measure == SK_MEASURE_BASIN && !(axes[0].is_state && axes[1].is_state))
    return sk_refuse (
        error,
        _ ("Basins need initial states on both axes, since a parameter moves the attractors."));
  if (chart->measure == SK_MEASURE_DIAMOND && !sk_hump_applies (chart->trial.model))
    return sk_refuse (error,
                      _ ("Diamond’s criterion is for maps of one number, and this model is none."));
  if (chart->measure == SK_MEASURE_DIAMOND && (axes[0].is_state || axes[1].is_state))
    return sk_refuse (
        error,
        _ ("Diamond’s criterion does not depend on the initial state; choose two parameters."));
  return true;
}

bool
sk_chart_check (const SkChart *chart, GError **error)
{
  const SkRuler *axes = chart->axes;
  return sk_chart_check_meaning (chart, error)
         && sk_ruler_check (&axes[0], chart->trial.model, error)
         && sk_ruler_check (&axes[1], chart->trial.model, error)
         && (axes[0].count <= SK_MOST_CELLS / axes[1].count
             || sk_refuse (error, _ ("A chart can have at most %d cells."), SK_MOST_CELLS));
}

static void
prepare (size_t item, double *parameters, double *state, void *data)
{
  const SkChartTask *task = data;
  const SkRuler *axes = task->chart->axes;
  size_t n = task->chart->trial.model->system->dimension;
  if (task->starts) {
    memcpy (state, task->starts + item * n, n * sizeof *state);
    return;
  }
  size_t number = task->order ? task->order[item] : task->first + item * task->stride;
  size_t places[2] = { number % axes[0].count, number / axes[0].count };
  for (size_t i = 0; i < 2; i++)
    (axes[i].is_state ? state : parameters)[axes[i].index] =
        sk_ruler_get_value (&axes[i], places[i]);
}

static void
find_means (const SkModel *model, const double *trail, size_t count, double *means)
{
  size_t n = model->system->dimension;
  double state[SK_MOST_STATES];
  for (size_t k = 0; k < count; k++) {
    sk_system_to_state (model->system, trail + k * n, state);
    for (size_t i = 0; i < MIN (n, 2); i++)
      means[i] += sk_range_fraction (model->quantities.items[i].range, state[i]) / (double) count;
  }
}

/* A cycle has one too, which is what makes Arnold's tongues. */
static double
find_rotation (const SkSystem *system, const SkVerdict *verdict, const double *trail, size_t count)
{
  size_t period = verdict->period;
  size_t turns =
      period > 1 && sk_system_is_discrete (system)
          ? sk_rotation_count_turns (system, trail + (count - period) * system->dimension, period)
          : 0;
  return turns ? (double) turns / (double) period : verdict->rotation;
}

static void
record (size_t item, const SkVerdict *verdict, const double *trail, size_t count, void *data)
{
  const SkChartTask *task = data;
  const SkModel *model = task->chart->trial.model;
  SkMeasure measure = task->chart->measure;
  SkCell *cell = &task->cells[item];
  *cell = (SkCell){ NAN, { 0, 0 }, (guint32) verdict->period, verdict->regime };

  size_t taken = verdict->period ? MIN (verdict->period, count) : count;
  if (measure == SK_MEASURE_LYAPUNOV && verdict->n_exponents > 0)
    cell->value = verdict->exponents[0];
  else if (measure == SK_MEASURE_ESCAPE && verdict->regime == SK_REGIME_ESCAPED)
    cell->value = verdict->time;
  else if (measure == SK_MEASURE_ROTATION)
    cell->value = find_rotation (model->system, verdict, trail, count);
  else if (measure == SK_MEASURE_BASIN && trail)
    find_means (model, trail + (count - taken) * model->system->dimension, taken, cell->means);
}

static bool
test_hump (SkHand *base)
{
  HumpHand *hand = (HumpHand *) base;
  size_t item;
  if (!sk_queue_take (hand->queue, &item))
    return false;
  double state[SK_MOST_STATES];
  prepare (item, hand->parameters, state, hand->task);
  SkHumpResult result = sk_hump_test (hand->hump, hand->parameters);
  hand->task->cells[item] =
      (SkCell){ result == SK_HUMP_NONE ? NAN : (double) (result == SK_HUMP_HOLDS) };
  atomic_fetch_add (&hand->queue->done, 1);
  return true;
}

static void
free_hump_hand (SkHand *hand)
{
  sk_hump_free (((HumpHand *) hand)->hump);
  g_free (((HumpHand *) hand)->parameters);
  g_free (hand);
}

SkHand *
sk_chart_hire (void *task, SkQueue *queue)
{
  const SkChart *chart = ((SkChartTask *) task)->chart;
  const SkTrial *trial = &chart->trial;
  if (chart->measure != SK_MEASURE_DIAMOND)
    return sk_campaign_hire ((SkCampaign){ prepare, record, task }, trial, queue);

  HumpHand *hand = g_new (HumpHand, 1);
  *hand =
      (HumpHand){ { test_hump, free_hump_hand },
                  task,
                  queue,
                  sk_hump_new (trial->model, trial->parameters),
                  g_memdup2 (trial->parameters, trial->model->parameters.count * sizeof (double)) };
  return &hand->hand;
}

static bool
share_attractor (const SkCell *a, const SkCell *b)
{
  double tolerance = a->regime == SK_REGIME_FIXED || a->period > 0 ? SAME_CYCLE : SAME_SET;
  return a->regime == b->regime && a->period == b->period
         && fabs (a->means[0] - b->means[0]) < tolerance
         && fabs (a->means[1] - b->means[1]) < tolerance;
}

void
sk_basins_number (SkBasins *basins, SkCell *cell)
{
  if (cell->regime == SK_REGIME_UNDECIDED || cell->regime == SK_REGIME_ESCAPED)
    return;
  size_t basin = 0;
  while (basin < basins->count && !share_attractor (&basins->founders[basin], cell))
    basin++;
  if (basin == basins->count && basin < SK_MOST_BASINS)
    basins->founders[basins->count++] = *cell;
  cell->value = basin < basins->count ? (double) (basin + 1) : NAN;
}
