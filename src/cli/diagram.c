#include "cli/csv.h"
#include "cli/drawing.h"
#include "cli/workforce.h"
#include "engine/scene/charting.h"
#include "engine/scene/fit.h"

enum { DEFAULT_KEEP = 100, MOST_NUMBERS = 1 << 25 };

typedef struct {
  char *vary, *keep, *carry, *y;
  SkDrawing drawing;
} Options;

/* The rows of one value: of a cycle, one period. */
typedef struct {
  SkRegime regime;
  double exponent;
  size_t count;
  double *states;
} Entry;

typedef struct {
  SkDiagram diagram;
  size_t keep;
  Entry *entries;
} Table;

static void
clear_options (Options *options)
{
  g_free (options->vary);
  g_free (options->keep);
  g_free (options->carry);
  g_free (options->y);
  sk_drawing_clear (&options->drawing);
}

static void
clear_table (Table *table)
{
  for (size_t i = 0; table->entries && i < table->diagram.ruler.count; i++)
    g_free (table->entries[i].states);
  g_free (table->entries);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Options, clear_options)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Table, clear_table)

static void
take (const SkColumn *column, void *data)
{
  const Table *table = data;
  const SkSystem *system = table->diagram.trial.model->system;
  size_t n = system->dimension;
  size_t kept = MIN (MIN (column->count, table->keep), column->period ? column->period : SIZE_MAX);
  Entry *entry = &table->entries[column->place];
  *entry = (Entry){ column->regime, column->exponent, kept, g_new (double, (kept * n)) };
  for (size_t k = 0; k < kept; k++)
    sk_system_to_state (system, column->points + (column->count - kept + k) * n,
                        entry->states + k * n);
}

/* An orbit that ended has one row, without states. */
static bool
save_table (const Table *table, const char *path, GError **error)
{
  const SkModel *model = table->diagram.trial.model;
  const SkRuler *ruler = &table->diagram.ruler;
  size_t n = model->system->dimension;
  g_auto (SkCsv) csv = { 0 };
  if (!sk_csv_open (&csv, path, error))
    return false;

  sk_csv_add_word (&csv, sk_ruler_get_quantity (ruler, model)->name);
  for (size_t i = 0; i < n; i++)
    sk_csv_add_word (&csv, model->quantities.items[i].name);
  sk_csv_add_word (&csv, "lyapunov");
  sk_csv_add_word (&csv, "regime");
  bool goes_on = sk_csv_end_row (&csv);
  for (size_t at = 0; at < ruler->count; at++) {
    const Entry *entry = &table->entries[at];
    for (size_t k = 0; goes_on && k < MAX (entry->count, 1); k++) {
      sk_csv_add_number (&csv, sk_ruler_get_value (ruler, at));
      for (size_t i = 0; i < n; i++)
        sk_csv_add_number (&csv, entry->count ? entry->states[k * n + i] : NAN);
      sk_csv_add_number (&csv, entry->exponent);
      sk_csv_add_word (&csv, sk_regime_key (entry->regime));
      goes_on = sk_csv_end_row (&csv);
    }
  }
  return sk_csv_commit (&csv, error);
}

static bool
tabulate (const SkSetup *setup, const SkRuler *ruler, const char *keep_text, GError **error)
{
  const SkDocument *document = setup->document;
  SkCarry carry = document->charting.carry;
  double keep = DEFAULT_KEEP;
  if (!sk_setup_read_amount ("--keep", keep_text, SK_AMOUNT_WHOLE | SK_AMOUNT_POSITIVE, &keep,
                             error))
    return false;
  if (keep > SK_LONGEST_TRAIL)
    return sk_refuse (error, _ ("At most %d points can be kept for each value."), SK_LONGEST_TRAIL);
  if (carry == SK_CARRY_BOTH)
    return sk_refuse (error, _ ("A table is carried one way; make one for each, or a figure."));
  size_t most =
      MOST_NUMBERS
      / ((size_t) keep * document->model->system->dimension + sizeof (Entry) / sizeof (double));
  if (ruler->count > most)
    return sk_refuse (
        error, _ ("With that many points kept, a diagram can have at most %zu values."), most);

  double start[SK_MOST_STATES];
  g_auto (Table) table = { { sk_charting_make_trial (document, start), *ruler, carry, .take = take,
                             .data = &table },
                           (size_t) keep,
                           g_new0 (Entry, ruler->count) };
  return sk_workforce_run (&setup->slice, sk_diagram_hire, &table.diagram, ruler->count,
                           carry != SK_CARRY_NONE)
         && save_table (&table, setup->output, error);
}

static bool
draw (const SkSetup *setup, const SkRuler *ruler, const Options *given, GError **error)
{
  SkDocument *document = setup->document;
  SkView view = { sk_ruler_make_axis (ruler), document->views[SK_PANE_DIAGRAM].y };
  SkFigureOptions options;
  bool has_range = false;
  if (ruler->count > SK_MOST_COLUMNS)
    return sk_refuse (error, _ ("A figure of a diagram can have at most %d values."),
                      SK_MOST_COLUMNS);
  if (!sk_drawing_read_options (given->drawing.size, &options, error)
      || (given->y
          && !sk_drawing_read_axis (document->model, given->y, &view.y, &has_range, error)))
    return false;

  view.y.kind = SK_AXIS_SETTLED;
  sk_document_set_view (document, SK_PANE_DIAGRAM, view);
  document->charting.columns = ruler->count;
  document->charting.has_branches = !given->drawing.is_bare;
  for (SkPaneKind pane = SK_PANE_DIAGRAM; pane <= SK_PANE_EXPONENT; pane++) {
    options.panes[pane] = true;
    if (pane == SK_PANE_EXPONENT || !has_range)
      document->views[pane] = sk_fit_view (document, pane, &setup->slice);
  }
  return sk_drawing_save (document, options, setup->output, &setup->slice, error);
}

static bool
run (GOptionContext *context, GStrv *arguments, GError **error)
{
  g_auto (Options) options = { 0 };
  g_auto (SkSetup) setup = { 0 };
  const GOptionEntry entries[] = {
    { "vary", 0, 0, G_OPTION_ARG_FILENAME, &options.vary, N_ ("N values of a parameter"),
      "a=LO:HI:N" },
    { "keep", 0, 0, G_OPTION_ARG_FILENAME, &options.keep,
      N_ ("Write at most this many points for each value"), "N" },
    { "carry", 0, 0, G_OPTION_ARG_FILENAME, &options.carry,
      N_ ("Start each orbit where the one before ended"), "up|down|both" },
    { "y", 0, 0, G_OPTION_ARG_FILENAME, &options.y, N_ ("The vertical axis"),
      N_ ("NAME[=LO:HI][:log]") },
    G_OPTION_ENTRY_NULL,
  };
  sk_setup_add_stretch (&setup, context);
  sk_drawing_add_options (&options.drawing, context);
  if (!sk_setup_init (&setup, context, entries, arguments, error))
    return false;
  if (!options.vary)
    return sk_refuse_usage (error, _ ("Say which parameter to vary, as in --vary a=1:2:500."));

  const SkModel *model = setup.document->model;
  SkCharting *charting = &setup.document->charting;
  SkSpan span;
  size_t carry = SK_CARRY_NONE;
  if (!sk_setup_read_span (options.vary, model->parameters, _ ("The model has no parameter “%s”."),
                           true, &span, error)
      || !sk_setup_read_choice ("--carry", options.carry, sk_carry_keys, &carry, error)
      || !sk_setup_read_stretch (&setup, &charting->skip, &charting->length, error))
    return false;
  charting->carry = (SkCarry) carry;
  SkRuler ruler = { false, span.index, span.range, span.count };
  return sk_ruler_check (&ruler, model, error) && sk_csv_check_destination (setup.output, error)
         && (sk_drawing_is_wanted (setup.output) ? draw (&setup, &ruler, &options, error)
                                                 : tabulate (&setup, &ruler, options.keep, error));
}

const SkCommand sk_diagram_command = { "diagram", N_ ("MODEL --vary a=LO:HI:N"),
                                       N_ ("Tabulate or draw an orbit diagram"), run };
