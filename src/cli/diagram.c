#include "engine/analysis/diagram.h"

#include "cli/csv.h"
#include "cli/setup.h"
#include "cli/workforce.h"

enum { DEFAULT_KEEP = 100, COLUMNS_IN_A_TASK = 32 };

static const char *const CARRY_KEYS[] = {
  [SK_CARRY_NONE] = "none", [SK_CARRY_UP] = "up", [SK_CARRY_DOWN] = "down", NULL
};

static void
compute (size_t first, size_t count, const atomic_bool *cancelled, void *diagram)
{
  sk_diagram_compute (diagram, first, count, cancelled);
}

/* An orbit that ended has one row, without states. */
static bool
save (const SkDiagram *diagram, const char *path, GError **error)
{
  const SkModel *model = diagram->trial.model;
  size_t n = model->system->dimension;
  g_auto (SkCsv) csv = { 0 };
  if (!sk_csv_open (&csv, path, error))
    return false;

  sk_csv_add_word (&csv, model->parameters.items[diagram->index].name);
  for (size_t i = 0; i < n; i++)
    sk_csv_add_word (&csv, model->quantities.items[i].name);
  sk_csv_add_word (&csv, "lyapunov");
  sk_csv_add_word (&csv, "regime");
  bool goes_on = sk_csv_end_row (&csv);
  for (size_t at = 0; at < diagram->count; at++) {
    const SkColumn *column = &diagram->columns[at];
    for (size_t k = 0; goes_on && k < MAX (column->count, 1); k++) {
      sk_csv_add_number (&csv, sk_range_sample (diagram->range, at, diagram->count));
      for (size_t i = 0; i < n; i++)
        sk_csv_add_number (&csv, column->count ? column->states[k * n + i] : NAN);
      sk_csv_add_number (&csv, column->exponent);
      sk_csv_add_word (&csv, sk_regime_key (column->regime));
      goes_on = sk_csv_end_row (&csv);
    }
  }
  return sk_csv_commit (&csv, error);
}

static bool
make_diagram (const SkSetup *setup, SkDiagram *diagram, GError **error)
{
  g_autoptr (SkPool) alone = sk_pool_new (0);
  SkSlice slice = setup->slice;
  if (diagram->carry != SK_CARRY_NONE)
    slice.pool = alone;
  return sk_diagram_init (diagram, error) && sk_csv_check_destination (setup->output, error)
         && sk_workforce_run (&slice, diagram->count, COLUMNS_IN_A_TASK, compute, diagram)
         && save (diagram, setup->output, error);
}

static bool
run (GOptionContext *context, GStrv *arguments, GError **error)
{
  g_autofree char *vary = NULL;
  g_autofree char *keep_text = NULL;
  g_autofree char *carry_text = NULL;
  g_auto (SkSetup) setup = { 0 };
  const GOptionEntry entries[] = {
    { "vary", 0, 0, G_OPTION_ARG_FILENAME, &vary, N_ ("N values of a parameter"), "a=LO:HI:N" },
    { "keep", 0, 0, G_OPTION_ARG_FILENAME, &keep_text,
      N_ ("Write at most this many points for each value"), "N" },
    { "carry", 0, 0, G_OPTION_ARG_FILENAME, &carry_text,
      N_ ("Start each orbit where the one before ended"), "up|down" },
    G_OPTION_ENTRY_NULL,
  };
  sk_setup_add_stretch (&setup, context);
  if (!sk_setup_init (&setup, context, entries, arguments, error))
    return false;
  if (!vary)
    return sk_refuse_usage (error, _ ("Say which parameter to vary, as in --vary a=1:2:500."));

  const SkDocument *document = setup.document;
  SkTrial trial = sk_trial_make (document->model, document->parameters, document->starts);
  SkSpan span;
  double keep = DEFAULT_KEEP;
  size_t carry = SK_CARRY_NONE;
  if (!sk_setup_read_span (vary, document->model->parameters,
                           _ ("The model has no parameter “%s”."), true, &span, error)
      || !sk_setup_read_amount ("--keep", keep_text, SK_AMOUNT_WHOLE | SK_AMOUNT_POSITIVE, &keep,
                                error)
      || !sk_setup_read_choice ("--carry", carry_text, CARRY_KEYS, &carry, error)
      || !sk_setup_read_stretch (&setup, &trial.skip, &trial.length, error))
    return false;
  g_auto (SkDiagram)
      diagram = { trial, span.index, span.range, span.count, (size_t) keep, (SkCarry) carry };
  return make_diagram (&setup, &diagram, error);
}

const SkCommand sk_diagram_command = { "diagram", N_ ("MODEL --vary a=LO:HI:N"),
                                       N_ ("Tabulate an orbit diagram"), run };
