#include "engine/lang/dynamics.h"

#include <math.h>

/* The impulse being read, which is where the windows of its means end. */
typedef struct {
  SkSystem *system;
  const SkNode *phase;
} Impulse;

static int
find_state (SkModel *model, const SkStatement *statement)
{
  g_autoptr (GError) error = NULL;
  int index = sk_quantities_require (sk_model_states (model), statement->name,
                                     _ ("The model has no state “%s”."), &error);
  if (index < 0)
    sk_source_fail (model->source, statement->place, "%s", error->message);
  return index;
}

static bool
is_equation (const SkStatement *statement)
{
  return statement->kind == SK_STATEMENT_NEXT || statement->kind == SK_STATEMENT_RATE
         || statement->kind == SK_STATEMENT_PER_CAPITA;
}

static void
read_equation (SkModel *model, SkScope *scope, const SkStatement *equation)
{
  int index = find_state (model, equation);
  if (index < 0)
    return;

  SkVariable *variable = sk_system_variable (model->system, (size_t) index);
  if (variable->motion)
    sk_source_fail (model->source, equation->place, _ ("“%s” has an equation already."),
                    equation->name);
  if (model->system->continuous && equation->kind == SK_STATEMENT_NEXT)
    sk_source_fail (model->source, equation->place,
                    _ ("“next” cannot be mixed with rates; use an impulse, as in “every 1: …”."));
  variable->scale = sk_range_width (model->quantities.items[index].range);
  variable->motion = sk_scope_lower (scope, equation->value, NULL);
}

static void
check_every_state_moves (SkModel *model)
{
  size_t index = 0;
  for (const SkStatement *s = model->statements; s; s = s->next)
    if (s->kind == SK_STATEMENT_STATE && !sk_system_variable (model->system, index++)->motion)
      sk_source_fail (model->source, s->place,
                      _ ("“%s” has no equation; add “next %s = …” or “%s' = …”."), s->name, s->name,
                      s->name);
}

/* A mean is a running integral, zeroed as its window opens. It is also zeroed as the season starts,
 * or its leftover size would steer the integrator, and a season would depend on the one before. */
static const SkNode *
lower_mean (void *data, const SkNode *value, const SkNode *window)
{
  const Impulse *impulse = data;
  SkSystem *system = impulse->system;
  SkGraph *graph = system->graph;
  const SkNode *zero = sk_graph_constant (graph, 0);
  const SkNode *opening = sk_graph_binary (graph, SK_OP_SUBTRACT, impulse->phase, window);
  const SkNode *integral = sk_system_add_variable (
      system, (SkVariable){ .kind = SK_VARIABLE_INTEGRAL, .motion = value });

  SkChange reset = { integral->index, zero };
  g_array_append_val (sk_system_add_event (system, zero, false), reset);
  g_array_append_val (sk_system_add_event (system, opening, false), reset);

  /* The width that is integrated over, which rounding makes differ from a tiny window. */
  const SkNode *width = sk_graph_binary (graph, SK_OP_SUBTRACT, impulse->phase, opening);
  const SkNode *empty = sk_graph_select (graph, sk_graph_binary (graph, SK_OP_EQUAL, width, zero),
                                         value, sk_graph_constant (graph, NAN));
  return sk_graph_select (graph, sk_graph_binary (graph, SK_OP_LESS, zero, width),
                          sk_graph_binary (graph, SK_OP_DIVIDE, integral, width), empty);
}

static void
read_change (SkModel *model, SkScope *scope, const SkStatement *part, const SkPast *past,
             GArray *changes)
{
  int index = find_state (model, part);
  if (index < 0)
    return;
  for (size_t i = 0; i < changes->len; i++)
    if (g_array_index (changes, SkChange, i).variable == (size_t) index)
      sk_source_fail (model->source, part->place, _ ("This impulse changes “%s” twice."),
                      part->name);

  /* "x *= y" is read as "x = x * y". */
  char joint[] = { part->text[0], '\0' };
  SkSyntax operand = *part->value;
  operand.joint = joint;
  SkSyntax state = { SK_SYNTAX_NAME, part->place, .text = part->name, .next = &operand };
  SkSyntax compound = { SK_SYNTAX_PRODUCT, part->place, .first = &state };

  SkChange change = { (size_t) index,
                      sk_scope_lower (scope, *joint == '=' ? part->value : &compound, past) };
  if (sk_system_variable (model->system, change.variable)->kind == SK_VARIABLE_LOGARITHM)
    change.value = sk_graph_unary (model->system->graph, SK_OP_LN, change.value);
  g_array_append_val (changes, change);
}

static void
read_impulse (SkModel *model, SkScope *scope, const SkStatement *statement)
{
  SkSystem *system = model->system;
  const SkNode *period = sk_scope_lower_steady (scope, statement->value);
  if (!system->continuous)
    sk_source_fail (model->source, statement->place,
                    _ ("An impulse needs states with rates, as in “x' = …”."));
  if (system->period && system->period != period)
    sk_source_fail (model->source, statement->value->place,
                    _ ("All impulses must have the same period, written the same way."));
  system->period = period;

  Impulse impulse = { system,
                      statement->phase ? sk_scope_lower_steady (scope, statement->phase) : period };
  GArray *changes = sk_system_add_event (system, impulse.phase, true);
  for (const SkStatement *part = statement->parts; part; part = part->next)
    read_change (model, scope, part, &(SkPast){ .mean = lower_mean, .data = &impulse }, changes);
}

static void
read_escape (SkModel *model, SkScope *scope, const SkStatement *statement)
{
  SkGraph *graph = model->system->graph;
  const SkNode *condition = sk_scope_lower (scope, statement->value, NULL);
  const SkNode *one = sk_graph_constant (graph, 1);
  if (condition->op != SK_OP_LESS && condition->op != SK_OP_LESS_EQUAL)
    condition = sk_graph_select (graph, condition, one, sk_graph_constant (graph, 0));
  model->system->escape = sk_graph_select (graph, model->system->escape, one, condition);
}

void
sk_model_read_dynamics (SkModel *model, SkScope *scope)
{
  SkSystem *system = model->system;
  for (const SkStatement *s = model->statements; s; s = s->next)
    system->continuous |= is_equation (s) && s->kind != SK_STATEMENT_NEXT;

  for (const SkStatement *s = model->statements; s && !model->source->error; s = s->next)
    if (is_equation (s))
      read_equation (model, scope, s);
    else if (s->kind == SK_STATEMENT_IMPULSE)
      read_impulse (model, scope, s);
    else if (s->kind == SK_STATEMENT_ESCAPE)
      read_escape (model, scope, s);
  check_every_state_moves (model);
}
