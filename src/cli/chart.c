#include "cli/csv.h"
#include "cli/setup.h"
#include "cli/shard.h"
#include "cli/workforce.h"

enum { MAP_CELLS_IN_A_TASK = 512, CELLS_IN_A_TASK = 64 };

typedef struct {
  const SkChart *chart;
  SkSheet *sheet;
} Job;

static bool
read_axis (const SkModel *model, const char *text, SkChartAxis *axis, GError **error)
{
  SkQuantities states = sk_model_states (model);
  g_autoptr (GArray) both = g_array_new (false, false, sizeof (SkQuantity));
  g_array_append_vals (both, states.items, (guint) states.count);
  g_array_append_vals (both, model->parameters.items, (guint) model->parameters.count);
  SkSpan span;
  if (!sk_setup_read_span (text, (SkQuantities){ &g_array_index (both, SkQuantity, 0), both->len },
                           _ ("The model has no parameter or state “%s”."), true, &span, error))
    return false;
  bool is_state = span.index < states.count;
  *axis =
      (SkChartAxis){ is_state, span.index - (is_state ? 0 : states.count), span.range, span.count };
  return true;
}

/* `numbers` gets I − 1 and N. */
static bool
read_shard (const char *text, size_t *numbers, GError **error)
{
  g_auto (GStrv) parts = g_strsplit (text ? text : "1/1", "/", -1);
  guint64 shard = 0;
  guint64 count = 0;
  if (g_strv_length (parts) != 2
      || !g_ascii_string_to_unsigned (parts[1], 10, 1, SK_MOST_SHARDS, &count, NULL)
      || !g_ascii_string_to_unsigned (parts[0], 10, 1, count, &shard, NULL))
    return sk_refuse (error, _ ("--shard is I/N, with I from 1 to N and N at most %d."),
                      SK_MOST_SHARDS);
  numbers[0] = shard - 1;
  numbers[1] = count;
  return true;
}

static void
compute (size_t first, size_t count, const atomic_bool *cancelled, void *data)
{
  const Job *job = data;
  const SkSheet *sheet = job->sheet;
  sk_chart_compute (job->chart, sheet->shard + first * sheet->n_shards, sheet->n_shards, count,
                    sheet->cells + first, cancelled);
}

static bool
make_chart (const SkSetup *setup, const SkChart *chart, const char *shard, GError **error)
{
  size_t numbers[2] = { 0, 1 };
  if (!sk_chart_check (chart, error) || !read_shard (shard, numbers, error)
      || !sk_csv_check_destination (setup->output, error))
    return false;
  g_auto (SkSheet) sheet = sk_sheet_make (chart, numbers[0], numbers[1]);
  return sk_workforce_run (&setup->slice, sk_sheet_count_cells (&sheet),
                           chart->trial.model->system->continuous ? CELLS_IN_A_TASK
                                                                  : MAP_CELLS_IN_A_TASK,
                           compute, &(Job){ chart, &sheet })
         && (shard ? sk_shard_save (&sheet, setup->output, error)
                   : sk_sheet_save_table (&sheet, setup->output, error));
}

static bool
run (GOptionContext *context, GStrv *arguments, GError **error)
{
  g_autofree char *x = NULL;
  g_autofree char *y = NULL;
  g_autofree char *measure = NULL;
  g_autofree char *shard = NULL;
  g_auto (SkSetup) setup = { 0 };
  const GOptionEntry entries[] = {
    { "x", 0, 0, G_OPTION_ARG_FILENAME, &x, N_ ("N values of a parameter or an initial state"),
      "a=LO:HI:N" },
    { "y", 0, 0, G_OPTION_ARG_FILENAME, &y, N_ ("The same for the other axis"), "b=LO:HI:N" },
    { "measure", 0, 0, G_OPTION_ARG_FILENAME, &measure,
      N_ ("lyapunov, regime, basin, escape, rotation or diamond"), "M" },
    { "shard", 0, 0, G_OPTION_ARG_FILENAME, &shard, N_ ("Compute part I of N, for “merge”"),
      "I/N" },
    G_OPTION_ENTRY_NULL,
  };
  sk_setup_add_stretch (&setup, context);
  if (!sk_setup_init (&setup, context, entries, arguments, error))
    return false;
  if (!x || !y || !measure)
    return sk_refuse_usage (error, _ ("A chart needs --x, --y and --measure."));

  const SkDocument *document = setup.document;
  SkChart chart = { sk_trial_make (document->model, document->parameters, document->starts) };
  size_t choice = 0;
  if (!read_axis (document->model, x, &chart.axes[0], error)
      || !read_axis (document->model, y, &chart.axes[1], error)
      || !sk_setup_read_choice ("--measure", measure, sk_measure_keys, &choice, error)
      || !sk_setup_read_stretch (&setup, &chart.trial.skip, &chart.trial.length, error))
    return false;
  chart.measure = (SkMeasure) choice;
  return make_chart (&setup, &chart, shard, error);
}

const SkCommand sk_chart_command = {
  "chart", N_ ("MODEL --x a=LO:HI:N --y b=LO:HI:N --measure M"),
  N_ ("Tabulate a measure of the orbit over two parameters or initial states"), run
};
