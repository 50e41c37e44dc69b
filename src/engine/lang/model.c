#include "engine/lang/model.h"

#include "engine/lang/dynamics.h"
#include "engine/lang/scope.h"
#include "engine/lang/statement.h"

#include <math.h>
#include <string.h>

static const double DEFAULT_SERIES_LENGTH = 60;
static const SkRange UNLIMITED = { -INFINITY, INFINITY };

static bool
is_parameter (const SkStatement *statement)
{
  return statement->kind == SK_STATEMENT_PARAMETER || statement->kind == SK_STATEMENT_CHOICE;
}

static bool
has_per_capita_equation (const SkModel *model, const char *name)
{
  for (const SkStatement *s = model->statements; s; s = s->next)
    if (s->kind == SK_STATEMENT_PER_CAPITA && g_str_equal (s->name, name))
      return true;
  return false;
}

static const SkNode *
declare_state (SkModel *model, const SkStatement *statement)
{
  SkSystem *system = model->system;
  if (system->dimension++ == SK_MOST_STATES)
    return sk_source_fail (model->source, statement->place,
                           _ ("The model has more states than the limit of %d."), SK_MOST_STATES);
  if (!has_per_capita_equation (model, statement->name))
    return sk_system_add_variable (system, (SkVariable){ .kind = SK_VARIABLE_PLAIN });

  const SkNode *logarithm =
      sk_system_add_variable (system, (SkVariable){ .kind = SK_VARIABLE_LOGARITHM });
  return sk_graph_unary (system->graph, SK_OP_EXP, logarithm);
}

/* Makes every name known before any expression is read, so that their order is free. */
static void
declare_names (SkModel *model, SkScope *scope)
{
  SkSystem *system = model->system;
  for (const SkStatement *s = model->statements; s && !model->source->error; s = s->next)
    if (is_parameter (s))
      sk_scope_declare (scope, s,
                        sk_graph_leaf (system->graph, SK_OP_PARAMETER, system->n_parameters++));
    else if (s->kind == SK_STATEMENT_STATE)
      sk_scope_declare (scope, s, declare_state (model, s));
    else if (s->kind == SK_STATEMENT_OUTPUT || s->kind == SK_STATEMENT_DEFINITION)
      sk_scope_declare (scope, s, NULL);

  if (system->dimension == 0)
    sk_source_fail (model->source, (SkPlace){ 1, 1 },
                    _ ("The model has no state; declare one, as in “state x = 1”."));
  for (const SkStatement *s = model->statements; s && !model->source->error; s = s->next)
    if (s->kind == SK_STATEMENT_DEFINITION)
      sk_scope_check (scope, s);
}

static SkRange
read_range (SkModel *model, SkScope *scope, const SkSyntax *ends, SkRange otherwise)
{
  if (!ends)
    return otherwise;

  SkRange range = { sk_scope_lower_constant (scope, ends),
                    sk_scope_lower_constant (scope, ends->next) };
  if (range.lo >= range.hi)
    sk_source_fail (model->source, ends->place, _ ("A range must go from low to high."));
  return range;
}

static SkRange
read_scale (SkModel *model, SkScope *scope, const SkStatement *statement, SkRange otherwise)
{
  SkRange range = read_range (model, scope, statement->range, otherwise);
  g_autoptr (GError) error = NULL;
  if ((statement->range || statement->logarithmic)
      && !sk_range_check (range, statement->logarithmic, &error))
    sk_source_fail (model->source, statement->range ? statement->range->place : statement->place,
                    "%s", error->message);
  return range;
}

static SkRange
range_around (double value, SkRange limits)
{
  double reach = value == 0 ? 1 : fabs (value);
  return (SkRange){ fmax (value - reach, limits.lo), fmin (value + reach, limits.hi) };
}

static void
read_options (SkModel *model, const SkStatement *statement, SkQuantity *choice)
{
  size_t count = sk_syntax_count (statement->names);
  const char **option = sk_source_allocate (model->source, (count + 1) * sizeof *option);
  choice->options = option;
  choice->range = choice->limits = (SkRange){ 0, (double) count - 1 };
  for (const SkSyntax *name = statement->names; name; name = name->next)
    *option++ = name->text;
}

static SkQuantity
read_quantity (SkModel *model, SkScope *scope, const SkStatement *statement)
{
  SkSyntax name = { .kind = SK_SYNTAX_NAME, .place = statement->place, .text = statement->name };
  SkQuantity quantity = { .name = statement->name,
                          .description = statement->text ? statement->text : "",
                          .node = sk_scope_lower (scope, &name, NULL),
                          .logarithmic = statement->logarithmic };
  if (statement->kind == SK_STATEMENT_CHOICE) {
    read_options (model, statement, &quantity);
    return quantity;
  }

  if (statement->kind != SK_STATEMENT_OUTPUT)
    quantity.value = sk_scope_lower_constant (scope, statement->value);
  quantity.limits = read_range (model, scope, statement->limits, UNLIMITED);
  if (statement->kind == SK_STATEMENT_STATE && has_per_capita_equation (model, statement->name))
    quantity.limits.lo = fmax (quantity.limits.lo, 0);

  g_autoptr (GError) error = NULL;
  if (!sk_quantity_check (&quantity, quantity.value, &error))
    sk_source_fail (model->source, statement->place, "%s", error->message);
  quantity.range =
      read_scale (model, scope, statement, range_around (quantity.value, quantity.limits));
  return quantity;
}

static void
read_quantities (SkModel *model, SkScope *scope)
{
  size_t n_outputs = 0;
  for (const SkStatement *s = model->statements; s; s = s->next)
    n_outputs += s->kind == SK_STATEMENT_OUTPUT;
  model->parameters.count = model->system->n_parameters;
  model->quantities.count = model->system->dimension + n_outputs;
  model->parameters.items = g_new0 (SkQuantity, model->parameters.count);
  model->quantities.items = g_new0 (SkQuantity, model->quantities.count);

  SkQuantity *parameter = model->parameters.items;
  SkQuantity *state = model->quantities.items;
  SkQuantity *output = state + model->system->dimension;
  for (const SkStatement *s = model->statements; s; s = s->next)
    if (is_parameter (s))
      *parameter++ = read_quantity (model, scope, s);
    else if (s->kind == SK_STATEMENT_STATE)
      *state++ = read_quantity (model, scope, s);
    else if (s->kind == SK_STATEMENT_OUTPUT)
      *output++ = read_quantity (model, scope, s);
}

static void
read_notes (SkModel *model)
{
  const struct {
    const char *keyword;
    const char **text;
  } notes[] = { { "title", &model->title },
                { "group", &model->group },
                { "about", &model->about },
                { "hint", &model->hint },
                { "source", &model->citation } };

  for (size_t i = 0; i < G_N_ELEMENTS (notes); i++) {
    *notes[i].text = "";
    for (const SkStatement *s = model->statements; s; s = s->next)
      if (s->kind == SK_STATEMENT_NOTE && g_str_equal (s->name, notes[i].keyword))
        *notes[i].text = s->text;
  }
  if (!*model->title)
    model->title = model->id;
}

static SkOpening
open_on (const SkModel *model, size_t index)
{
  const SkQuantity *quantity = &model->quantities.items[index];
  return (SkOpening){ index, quantity->range, quantity->logarithmic };
}

static SkOpening
read_opening (SkModel *model, SkScope *scope, const SkStatement *axis)
{
  g_autoptr (GError) error = NULL;
  int index = sk_quantities_require (model->quantities, axis->name,
                                     _ ("The model has no state or output “%s”."), &error);
  if (index < 0)
    sk_source_fail (model->source, axis->place, "%s", error->message);

  SkOpening opening = open_on (model, (size_t) MAX (index, 0));
  opening.range = read_scale (model, scope, axis, opening.range);
  if (axis->range || axis->logarithmic)
    opening.logarithmic = axis->logarithmic;
  return opening;
}

static void
read_view (SkModel *model, SkScope *scope, const SkStatement *view)
{
  const SkStatement *vertical = view->parts->next;
  if (!vertical || vertical->next) {
    sk_source_fail (model->source, view->place, _ ("A view has two axes."));
    return;
  }
  model->view[0] = read_opening (model, scope, view->parts);
  model->view[1] = read_opening (model, scope, vertical);
}

static void
read_series (SkModel *model, SkScope *scope, const SkStatement *series)
{
  model->series = read_opening (model, scope, series->parts);
  if (series->value)
    model->series_length = sk_scope_lower_constant (scope, series->value);
  if (!sk_range_is_usable ((SkRange){ 0, model->series_length }))
    sk_source_fail (model->source, series->place, _ ("A series must have a positive length."));
}

static void
read_openings (SkModel *model, SkScope *scope)
{
  model->view[0] = model->series = open_on (model, 0);
  model->view[1] = open_on (model, model->system->dimension > 1 ? 1 : 0);
  model->series_length = DEFAULT_SERIES_LENGTH;
  for (const SkStatement *s = model->statements; s; s = s->next)
    if (s->kind == SK_STATEMENT_VIEW)
      read_view (model, scope, s);
    else if (s->kind == SK_STATEMENT_SERIES)
      read_series (model, scope, s);
}

static void
compile (SkModel *model)
{
  static void (*const STAGES[]) (SkModel *, SkScope *) = { declare_names, read_quantities,
                                                           sk_model_read_dynamics, read_openings };

  model->statements = sk_parse_statements (model->source, model->text);
  g_autoptr (SkScope) scope = sk_scope_new (model->source, model->system->graph);
  for (size_t i = 0; i < G_N_ELEMENTS (STAGES) && !model->source->error; i++)
    STAGES[i](model, scope);
  read_notes (model);
}

SkModel *
sk_model_new (const char *id, const char *text, GError **error)
{
  if (strlen (text) > (size_t) SK_LARGEST_MODEL_MIB << 20) {
    sk_refuse (error, _ ("“%s” is larger than the limit of %zu MiB."), id,
               (size_t) SK_LARGEST_MODEL_MIB);
    return NULL;
  }

  g_autoptr (SkModel) model = g_new0 (SkModel, 1);
  atomic_init (&model->references, 1);
  model->id = g_strdup (id);
  model->text = g_strdup (text);
  model->source = sk_source_new ();
  model->system = sk_system_new (NULL);
  compile (model);

  const SkSource *source = model->source;
  if (!source->error)
    return g_steal_pointer (&model);
  sk_refuse (error, "%s:%d:%d: %s", id, source->fault.line, source->fault.column,
             source->error->message);
  return NULL;
}

SkModel *
sk_model_ref (const SkModel *model)
{
  SkModel *shared = (SkModel *) model;
  atomic_fetch_add (&shared->references, 1);
  return shared;
}

void
sk_model_unref (SkModel *model)
{
  if (atomic_fetch_sub (&model->references, 1) > 1)
    return;
  sk_system_free (model->system);
  sk_source_free (model->source);
  g_free (model->parameters.items);
  g_free (model->quantities.items);
  g_free (model->text);
  g_free (model->id);
  g_free (model);
}
