#include "engine/analysis/diagram.h"

enum { MOST_NUMBERS = 1 << 25 };

/* A carried state is moved by this share of itself. Otherwise an orbit that has settled exactly
 * would stay on its cycle after that has lost its stability. */
static const double NUDGE = 1e-6;

bool
sk_diagram_init (SkDiagram *diagram, GError **error)
{
  const SkModel *model = diagram->trial.model;
  if (!sk_quantity_check_range (&model->parameters.items[diagram->index], diagram->range, error))
    return false;
  if (diagram->count < 2)
    return sk_refuse (error, _ ("An axis needs at least 2 values."));
  if (diagram->keep > SK_LONGEST_TRAIL)
    return sk_refuse (error, _ ("At most %d points can be kept for each value."), SK_LONGEST_TRAIL);
  size_t most = MOST_NUMBERS
                / (diagram->keep * model->system->dimension + sizeof (SkColumn) / sizeof (double));
  if (diagram->count > most)
    return sk_refuse (
        error, _ ("With that many points kept, a diagram can have at most %zu values."), most);
  diagram->columns = g_new0 (SkColumn, diagram->count);
  return true;
}

void
sk_diagram_clear (SkDiagram *diagram)
{
  for (size_t i = 0; diagram->columns && i < diagram->count; i++)
    g_free (diagram->columns[i].states);
  g_clear_pointer (&diagram->columns, g_free);
}

static size_t
find_column (const SkDiagram *diagram, size_t turn)
{
  return diagram->carry == SK_CARRY_DOWN ? diagram->count - 1 - turn : turn;
}

static void
prepare (size_t turn, double *parameters, double *state, void *data)
{
  const SkDiagram *diagram = data;
  const SkModel *model = diagram->trial.model;
  size_t n = model->system->dimension;
  parameters[diagram->index] =
      sk_range_sample (diagram->range, find_column (diagram, turn), diagram->count);
  if (diagram->carry == SK_CARRY_NONE || turn == 0)
    return;

  const SkColumn *before = &diagram->columns[find_column (diagram, turn - 1)];
  for (size_t i = 0; before->count > 0 && i < n; i++) {
    const SkQuantity *quantity = &model->quantities.items[i];
    double last = before->states[(before->count - 1) * n + i];
    double nudge =
        NUDGE * fmax (fabs (last), NUDGE * sk_range_width (quantity->range)) / (double) (i + 1);
    state[i] = sk_range_contains (quantity->limits, last + nudge) ? last + nudge : last - nudge;
  }
}

static void
record (size_t turn, const SkVerdict *verdict, const double *trail, size_t count, void *data)
{
  const SkDiagram *diagram = data;
  const SkSystem *system = diagram->trial.model->system;
  size_t n = system->dimension;
  size_t kept = MIN (MIN (count, diagram->keep), verdict->period ? verdict->period : count);
  SkColumn *column = &diagram->columns[find_column (diagram, turn)];
  *column = (SkColumn){ verdict->regime, verdict->n_exponents ? verdict->exponents[0] : NAN, kept,
                        g_new (double, (kept * n)) };
  for (size_t k = 0; k < kept; k++)
    sk_system_to_state (system, trail + (count - kept + k) * n, column->states + k * n);
}

void
sk_diagram_compute (SkDiagram *diagram, size_t first, size_t count, const atomic_bool *cancelled)
{
  SkCampaign campaign = { prepare, record, diagram, diagram->carry != SK_CARRY_NONE, cancelled };
  sk_campaign_run (&campaign, &diagram->trial, first, count);
}
