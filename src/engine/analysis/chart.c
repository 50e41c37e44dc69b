#include "engine/analysis/chart.h"

#include "engine/analysis/hump.h"

enum { MOST_BASINS = 64 };

/* Attractors are one if their means are this close: those of cycles, and those of long orbits. */
static const double SAME_CYCLE = 1e-3;
static const double SAME_SET = 0.05;

const char *const sk_measure_keys[SK_N_MEASURES + 1] = {
  [SK_MEASURE_LYAPUNOV] = "lyapunov", [SK_MEASURE_REGIME] = "regime",
  [SK_MEASURE_BASIN] = "basin",       [SK_MEASURE_ESCAPE] = "escape",
  [SK_MEASURE_ROTATION] = "rotation", [SK_MEASURE_DIAMOND] = "diamond",
};

typedef struct {
  const SkChart *chart;
  size_t first, stride;
  SkCell *cells;
} Batch;

const SkQuantity *
sk_chart_get_quantity (const SkChart *chart, size_t axis)
{
  const SkModel *model = chart->trial.model;
  return &(chart->axes[axis].is_state ? model->quantities : model->parameters)
              .items[chart->axes[axis].index];
}

bool
sk_chart_check (const SkChart *chart, GError **error)
{
  const SkChartAxis *axes = chart->axes;
  if (sk_chart_get_quantity (chart, 0) == sk_chart_get_quantity (chart, 1))
    return sk_refuse (error, _ ("Both axes are %s; choose two different ones."),
                      sk_chart_get_quantity (chart, 0)->name);
  for (size_t i = 0; i < 2; i++)
    if (!sk_quantity_check_range (sk_chart_get_quantity (chart, i), axes[i].range, error))
      return false;
  if (axes[0].count < 2 || axes[1].count < 2)
    return sk_refuse (error, _ ("An axis needs at least 2 values."));
  if (axes[0].count > SK_MOST_CELLS / axes[1].count)
    return sk_refuse (error, _ ("A chart can have at most %d cells."), SK_MOST_CELLS);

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

static void
prepare (size_t index, double *parameters, double *state, void *data)
{
  const Batch *batch = data;
  const SkChartAxis *axes = batch->chart->axes;
  size_t number = batch->first + index * batch->stride;
  size_t places[2] = { number % axes[0].count, number / axes[0].count };
  for (size_t i = 0; i < 2; i++)
    (axes[i].is_state ? state : parameters)[axes[i].index] =
        sk_range_sample (axes[i].range, places[i], axes[i].count);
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

/* An orbit that the integrator gave up on has not been seen to escape. */
static void
record (size_t index, const SkVerdict *verdict, const double *trail, size_t count, void *data)
{
  const Batch *batch = data;
  const SkModel *model = batch->chart->trial.model;
  bool escapes = verdict->stop == SK_STOP_ESCAPED || verdict->stop == SK_STOP_OVERFLOW;
  bool fails = verdict->stop != SK_STOP_NONE && !escapes;
  SkCell *cell = &batch->cells[index];
  *cell = (SkCell){
    NAN, { 0, 0 }, (guint32) verdict->period, fails ? SK_REGIME_UNDECIDED : verdict->regime
  };

  size_t taken = verdict->period ? MIN (verdict->period, count) : count;
  if (batch->chart->measure == SK_MEASURE_LYAPUNOV && verdict->n_exponents > 0)
    cell->value = verdict->exponents[0];
  else if (batch->chart->measure == SK_MEASURE_ESCAPE && escapes)
    cell->value = verdict->time;
  else if (batch->chart->measure == SK_MEASURE_ROTATION)
    cell->value = find_rotation (model->system, verdict, trail, count);
  else if (batch->chart->measure == SK_MEASURE_BASIN && trail)
    find_means (model, trail + (count - taken) * model->system->dimension, taken, cell->means);
}

static void
test_humps (Batch *batch, size_t count, const atomic_bool *cancelled)
{
  const SkTrial *trial = &batch->chart->trial;
  g_autoptr (SkHump) hump = sk_hump_new (trial->model, trial->parameters);
  g_autofree double *parameters =
      g_memdup2 (trial->parameters, trial->model->parameters.count * sizeof (double));
  double state[SK_MOST_STATES];
  for (size_t i = 0; i < count && !sk_is_cancelled (cancelled); i++) {
    prepare (i, parameters, state, batch);
    SkHumpResult result = sk_hump_test (hump, parameters);
    batch->cells[i] = (SkCell){ result == SK_HUMP_NONE ? NAN : (double) (result == SK_HUMP_HOLDS) };
  }
}

void
sk_chart_compute (const SkChart *chart, size_t first, size_t stride, size_t count, SkCell *cells,
                  const atomic_bool *cancelled)
{
  Batch batch = { chart, first, stride, cells };
  if (chart->measure == SK_MEASURE_DIAMOND)
    test_humps (&batch, count, cancelled);
  else
    sk_campaign_run (&(SkCampaign){ prepare, record, &batch, .cancelled = cancelled },
                     &chart->trial, 0, count);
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
sk_cells_number_basins (SkCell *cells, size_t count)
{
  const SkCell *founders[MOST_BASINS];
  size_t known = 0;
  for (SkCell *cell = cells; cell < cells + count; cell++) {
    if (cell->regime == SK_REGIME_UNDECIDED || cell->regime == SK_REGIME_ESCAPED)
      continue;
    size_t basin = 0;
    while (basin < known && !share_attractor (founders[basin], cell))
      basin++;
    if (basin == known && known < MOST_BASINS)
      founders[known++] = cell;
    cell->value = basin < known ? (double) (basin + 1) : NAN;
  }
}
