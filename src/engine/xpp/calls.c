#include "engine/xpp/calls.h"

#include "engine/xpp/formula.h"
#include "engine/xpp/names.h"

typedef SkRank WriteFunc (SkPen *pen, const SkSyntax *call, const SkOdeScope *scope);

enum { LARGEST_WHOLE = 1000 * 1000 * 1000 };

/* XPPAUT cuts the fraction off. */
static int
evaluate_whole (SkPen *pen, const SkSyntax *syntax, const SkOdeScope *scope)
{
  double value = sk_ode_evaluate (pen, syntax, scope, MAX (pen->mode, SK_PEN_CONSTANT));
  return (int) CLAMP (value, -LARGEST_WHOLE, LARGEST_WHOLE);
}

static bool
check_may_vary (SkPen *pen, const SkSyntax *syntax)
{
  if (pen->mode != SK_PEN_NAMES)
    sk_ode_fail (pen->ode, _ ("A number is needed here, and “%s” varies."), syntax->text);
  else if (pen->owner && pen->owner->kind == SK_ODE_DERIVED)
    sk_ode_fail (pen->ode, _ ("The derived parameter “%s” cannot depend on “%s”."),
                 pen->owner->name, syntax->text);
  return !sk_ode_has_failed (pen->ode);
}

/* A model's time starts at 0. */
static SkRank
write_time (SkPen *pen, const SkSyntax *name, const SkOdeScope *scope)
{
  double t0 = pen->ode->options.t0;
  if (pen->mode == SK_PEN_AT_START)
    return sk_pen_put_number (pen, t0);
  check_may_vary (pen, name);
  sk_pen_put (pen, "t");
  if (t0 == 0)
    return SK_RANK_ATOM;
  sk_pen_put (pen, t0 > 0 ? " + " : " - ");
  sk_pen_put_number (pen, fabs (t0));
  return SK_RANK_SUM;
}

static SkRank
write_step (SkPen *pen, const SkSyntax *call, const SkOdeScope *scope)
{
  sk_ode_write_formula (pen, call->first, scope, SK_RANK_SUM);
  sk_pen_put (pen, " >= 0");
  return SK_RANK_COMPARISON;
}

static SkRank
write_index (SkPen *pen, const SkSyntax *name, const SkOdeScope *scope)
{
  if (!scope->index)
    sk_ode_fail (pen->ode, _ ("“i'” has a meaning only in sum(…)of(…)."));
  return sk_pen_put_number (pen, scope->index ? *scope->index : 0);
}

static SkRank
write_sum (SkPen *pen, const SkSyntax *call, const SkOdeScope *scope)
{
  int first = evaluate_whole (pen, call->first, scope);
  int last = evaluate_whole (pen, call->first->next, scope);
  if (first > last)
    return sk_pen_put_number (pen, 0);

  int index = first;
  SkOdeScope inside = *scope;
  inside.index = &index;
  for (; index <= last && !sk_ode_has_failed (pen->ode); index++) {
    sk_pen_put (pen, index == first ? "" : " + ");
    sk_ode_write_formula (pen, call->first->next->next, &inside, SK_RANK_PRODUCT);
  }
  return SK_RANK_SUM;
}

/* The item `offset` places after the one that `call` names first, or NULL after a fault. */
static SkOdeItem *
find_shifted (SkPen *pen, const SkSyntax *call, const SkOdeScope *scope, int offset)
{
  const SkSyntax *name = call->first;
  const SkOdeItem *item = name->kind == SK_SYNTAX_NAME ? sk_ode_find (pen->ode, name->text) : NULL;
  for (const SkSyntax *argument = scope->arguments; argument; argument = argument->next)
    item = sk_ode_same (argument->text, name->text) ? NULL : item;
  if (!item || !item->family)
    return sk_ode_fail (pen->ode, _ ("The first argument of “%s” must be the name of a state."),
                        call->text);

  gint64 position = (gint64) item->position + offset;
  if (position < 0 || position >= item->family->len)
    return sk_ode_fail (pen->ode, _ ("Nothing of the kind of “%s” lies %d places from it."),
                        name->text, offset);
  return item->family->pdata[position];
}

static SkRank
write_shift (SkPen *pen, const SkSyntax *call, const SkOdeScope *scope)
{
  const SkOdeItem *item =
      find_shifted (pen, call, scope, evaluate_whole (pen, call->first->next, scope));
  return item ? sk_ode_write_item (pen, item, scope) : SK_RANK_ATOM;
}

/* delay(x, lag), or del_shft(x, offset, lag). */
static SkRank
write_delay (SkPen *pen, const SkSyntax *call, const SkOdeScope *scope)
{
  const SkSyntax *second = call->first->next;
  SkOdeItem *state =
      find_shifted (pen, call, scope, second->next ? evaluate_whole (pen, second, scope) : 0);
  if (state && state->kind != SK_ODE_STATE)
    sk_ode_fail (pen->ode, _ ("The first argument of “%s” must be the name of a state."),
                 call->text);
  if (!state || !check_may_vary (pen, call))
    return SK_RANK_ATOM;

  state->is_delayed = true;
  sk_pen_put (pen, state->spelling);
  sk_pen_put (pen, "(t - ");
  sk_ode_write_formula (pen, second->next ? second->next : second, scope, SK_RANK_PRODUCT);
  sk_pen_put (pen, ")");
  return SK_RANK_ATOM;
}

typedef struct {
  const char *name;
  size_t n_arguments;
  WriteFunc *write;     /* if it is more than a name with arguments */
  const char *spelling; /* if that name differs */
} Builtin;

static const Builtin BUILTINS[] = {
  { "t", 0, write_time },
  { "i'", 0, write_index },
  { "heav", 1, write_step },
  { "sum", 3, write_sum },
  { "shift", 2, write_shift },
  { "delay", 2, write_delay },
  { "del_shft", 3, write_delay },
  { "flr", 1, .spelling = "floor" },
  { "pi", 0 },
  { "abs", 1 },
  { "sign", 1 },
  { "ceil", 1 },
  { "sqrt", 1 },
  { "exp", 1 },
  { "ln", 1 },
  { "log", 1 },
  { "log10", 1 },
  { "sin", 1 },
  { "cos", 1 },
  { "tan", 1 },
  { "asin", 1 },
  { "acos", 1 },
  { "atan", 1 },
  { "sinh", 1 },
  { "cosh", 1 },
  { "tanh", 1 },
  { "erf", 1 },
  { "atan2", 2 },
  { "min", 2 },
  { "max", 2 },
  { "mod", 2 },
  { "if", 3 },
};

static const struct {
  const char *name;
  SkOdeLack lack;
} REFUSED[] = {
  { "ran", SK_ODE_LACKS_NOISE },        { "normal", SK_ODE_LACKS_NOISE },
  { "poisson", SK_ODE_LACKS_NOISE },    { "hom_bcs", SK_ODE_LACKS_BOUNDARIES },
  { "besselj", SK_ODE_LACKS_FUNCTION }, { "bessely", SK_ODE_LACKS_FUNCTION },
  { "besseli", SK_ODE_LACKS_FUNCTION }, { "lgamma", SK_ODE_LACKS_FUNCTION },
  { "erfc", SK_ODE_LACKS_FUNCTION },
};

static const Builtin *
find_builtin (const char *name)
{
  for (size_t i = 0; i < G_N_ELEMENTS (BUILTINS); i++)
    if (sk_ode_same (BUILTINS[i].name, name))
      return &BUILTINS[i];
  return NULL;
}

bool
sk_ode_has_delay (const SkSyntax *syntax)
{
  for (; syntax; syntax = syntax->next) {
    const Builtin *builtin = syntax->kind == SK_SYNTAX_CALL ? find_builtin (syntax->text) : NULL;
    if ((builtin && builtin->write == write_delay) || sk_ode_has_delay (syntax->first))
      return true;
  }
  return false;
}

static const Builtin *
require_builtin (SkOde *ode, const char *name)
{
  const Builtin *builtin = find_builtin (name);
  if (builtin)
    return builtin;
  for (size_t i = 0; i < G_N_ELEMENTS (REFUSED); i++)
    if (sk_ode_same (REFUSED[i].name, name))
      sk_ode_refuse (ode, REFUSED[i].name, REFUSED[i].lack);
  sk_ode_fail_unknown (ode, name);
  return NULL;
}

SkRank
sk_ode_write_builtin (SkPen *pen, const SkSyntax *syntax, const SkOdeScope *scope)
{
  const Builtin *builtin = require_builtin (pen->ode, syntax->text);
  if (!builtin || !sk_ode_check_arguments (pen->ode, syntax, builtin->n_arguments))
    return SK_RANK_ATOM;
  if (builtin->write)
    return builtin->write (pen, syntax, scope);

  sk_pen_put (pen, builtin->spelling ? builtin->spelling : builtin->name);
  if (syntax->first)
    sk_ode_write_arguments (pen, syntax->first, scope);
  return SK_RANK_ATOM;
}
