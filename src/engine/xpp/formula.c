#include "engine/xpp/formula.h"

#include "engine/lang/evaluate.h"
#include "engine/xpp/calls.h"
#include "engine/xpp/names.h"

#include <string.h>

enum {
  DEEPEST_EXPANSION = 1000, /* operators and definitions together; it guards the stack */
  WORK_OF_A_NODE = 8,
  WORK_OF_AN_EVALUATION = 256,
};

typedef struct {
  const char *joint, *written;
  SkRank rank, left, right; /* its own, and the least that its operands may have */
} Operator;

static const Operator OPERATORS[] = {
  { "|", " or ", SK_RANK_OR, SK_RANK_OR, SK_RANK_AND },
  { "&", " and ", SK_RANK_AND, SK_RANK_AND, SK_RANK_NOT },
  { "<", " < ", SK_RANK_COMPARISON, SK_RANK_SUM, SK_RANK_SUM },
  { "<=", " <= ", SK_RANK_COMPARISON, SK_RANK_SUM, SK_RANK_SUM },
  { ">", " > ", SK_RANK_COMPARISON, SK_RANK_SUM, SK_RANK_SUM },
  { ">=", " >= ", SK_RANK_COMPARISON, SK_RANK_SUM, SK_RANK_SUM },
  { "==", " == ", SK_RANK_COMPARISON, SK_RANK_SUM, SK_RANK_SUM },
  { "!=", " != ", SK_RANK_COMPARISON, SK_RANK_SUM, SK_RANK_SUM },
  { "+", " + ", SK_RANK_SUM, SK_RANK_SUM, SK_RANK_PRODUCT },
  { "-", " - ", SK_RANK_SUM, SK_RANK_SUM, SK_RANK_PRODUCT },
  { "*", "*", SK_RANK_PRODUCT, SK_RANK_PRODUCT, SK_RANK_POWER },
  { "/", "/", SK_RANK_PRODUCT, SK_RANK_PRODUCT, SK_RANK_POWER },
  { "^", "^", SK_RANK_POWER, SK_RANK_ATOM, SK_RANK_ATOM },
};

static SkRank
write_list (SkPen *pen, const SkSyntax *list, const SkOdeScope *scope)
{
  size_t start = pen->text->len;
  SkRank rank = sk_ode_write_formula (pen, list->first, scope, SK_RANK_OR);
  for (const SkSyntax *item = list->first->next; item; item = item->next) {
    const Operator *op = OPERATORS;
    while (!g_str_equal (op->joint, item->joint))
      op++;
    sk_pen_enclose (pen, start, rank, op->left);
    sk_pen_put (pen, op->written);
    sk_ode_write_formula (pen, item, scope, op->right);
    rank = op->rank;
  }
  return rank;
}

void
sk_ode_write_arguments (SkPen *pen, const SkSyntax *first, const SkOdeScope *scope)
{
  for (const SkSyntax *argument = first; argument; argument = argument->next) {
    sk_pen_put (pen, argument == first ? "(" : ", ");
    sk_ode_write_formula (pen, argument, scope, SK_RANK_OR);
  }
  sk_pen_put (pen, ")");
}

bool
sk_ode_check_arguments (SkOde *ode, const SkSyntax *call, size_t wanted)
{
  if (sk_syntax_count (call->first) == wanted)
    return true;
  if (wanted == 0)
    sk_ode_fail (ode, _ ("“%s” is not a function; for a product, write %s*(…)."), call->text,
                 call->text);
  else
    sk_ode_fail (ode,
                 g_dngettext (GETTEXT_PACKAGE, "“%s” takes %zu argument, in brackets.",
                              "“%s” takes %zu arguments, in brackets.", wanted),
                 call->text, wanted);
  return false;
}

/* XPPAUT computes a derived parameter once, and fixed quantities in the order of the file. One that
 * is used too soon is a step old, which is nothing to a flow but changes a map. */
static void
check_use (SkPen *pen, const SkOdeItem *item)
{
  const SkOdeItem *owner = pen->owner;
  if (owner && owner->kind == SK_ODE_DERIVED && item->family != pen->ode->constants)
    sk_ode_fail (pen->ode, _ ("The derived parameter “%s” cannot depend on “%s”."), owner->name,
                 item->name);
  else if (owner && item->kind == SK_ODE_FIXED && item->position >= owner->position)
    sk_ode_fail (pen->ode,
                 _ ("“%s” is used before line %d defines it, so XPPAUT takes its value from the "
                    "step before. Move it up, or make it a state."),
                 item->name, item->line);
}

static SkRank
write_value_of (SkPen *pen, const SkOdeItem *item)
{
  if (item->kind == SK_ODE_DERIVED || item->kind == SK_ODE_FIXED)
    return sk_ode_write_formula (pen, item->value, &(SkOdeScope){ 0 }, SK_RANK_OR);
  if (item->kind == SK_ODE_PARAMETER && pen->mode == SK_PEN_CONSTANT)
    sk_ode_fail (pen->ode,
                 _ ("A sum's limits and a shift cannot depend on the parameter “%s”; declare it "
                    "with “number”."),
                 item->name);
  if (item->kind == SK_ODE_STATE)
    sk_ode_fail (pen->ode, _ ("A number is needed here, and “%s” varies."), item->name);
  return sk_pen_put_number (pen, item->number);
}

/* In an impulse each change sees the states that those before it have set. */
SkRank
sk_ode_write_item (SkPen *pen, const SkOdeItem *item, const SkOdeScope *scope)
{
  if (pen->mode != SK_PEN_NAMES)
    return write_value_of (pen, item);

  check_use (pen, item);
  for (const SkOdeItem *change = item->kind == SK_ODE_STATE ? scope->change : NULL;
       change && sk_pen_spend (pen, 1); change = change->previous)
    if (sk_ode_same (change->name, item->name)) {
      pen->changes_used++;
      return sk_ode_write_formula (pen, change->value, &(SkOdeScope){ .change = change->previous },
                                   SK_RANK_OR);
    }
  sk_pen_put (pen, item->spelling);
  return SK_RANK_ATOM;
}

/* A call stays a call, unless its body must be seen to be checked or has to change. */
static SkRank
write_call (SkPen *pen, const SkOdeItem *function, const SkSyntax *call, const SkOdeScope *scope)
{
  size_t start = pen->text->len;
  size_t changes_used = pen->changes_used;
  if (pen->mode != SK_PEN_NAMES || pen->owner || scope->change) {
    SkOdeScope inside = { function->arguments, call->first, scope, .change = scope->change };
    SkRank rank = sk_ode_write_formula (pen, function->value, &inside, SK_RANK_OR);
    if (pen->mode != SK_PEN_NAMES || pen->changes_used > changes_used)
      return rank;
    g_string_truncate (pen->text, start);
  }
  sk_pen_put (pen, function->spelling);
  sk_ode_write_arguments (pen, call->first, scope);
  return SK_RANK_ATOM;
}

static const char *
spell_argument (SkOde *ode, const char *name, const SkOdeScope *scope)
{
  bool clashes = g_str_equal (name, "t") ? scope->needs_time : sk_ode_is_reserved (name);
  return clashes ? sk_ode_find_free_name (ode, name) : name;
}

static SkRank
write_name (SkPen *pen, const SkSyntax *syntax, const SkOdeScope *scope)
{
  const SkSyntax *value = scope->values;
  for (const SkSyntax *name = scope->arguments; name && sk_pen_spend (pen, 1); name = name->next) {
    if (sk_ode_same (name->text, syntax->text) && sk_ode_check_arguments (pen->ode, syntax, 0)) {
      if (value)
        return sk_ode_write_formula (pen, value, scope->caller, SK_RANK_OR);
      sk_pen_put (pen, spell_argument (pen->ode, name->text, scope));
      return SK_RANK_ATOM;
    }
    value = value ? value->next : NULL;
  }

  const SkOdeItem *item = sk_ode_find (pen->ode, syntax->text);
  if (!item)
    return sk_ode_write_builtin (pen, syntax, scope);
  if (!sk_ode_check_arguments (pen->ode, syntax, sk_syntax_count (item->arguments)))
    return SK_RANK_ATOM;
  return item->arguments ? write_call (pen, item, syntax, scope)
                         : sk_ode_write_item (pen, item, scope);
}

static SkRank
write_by_kind (SkPen *pen, const SkSyntax *syntax, const SkOdeScope *scope)
{
  size_t start = pen->text->len;
  switch (syntax->kind) {
  case SK_SYNTAX_NUMBER:
    return sk_pen_put_number (pen, g_ascii_strtod (syntax->text, NULL));
  case SK_SYNTAX_NAME:
  case SK_SYNTAX_CALL:
    return write_name (pen, syntax, scope);
  case SK_SYNTAX_BRACKETS:
    sk_pen_enclose (pen, start, sk_ode_write_formula (pen, syntax->first, scope, SK_RANK_OR),
                    SK_RANK_ATOM);
    return SK_RANK_ATOM;
  case SK_SYNTAX_NEGATION:
    sk_pen_put (pen, "-");
    sk_ode_write_formula (pen, syntax->first, scope, SK_RANK_POWER);
    return SK_RANK_SIGN;
  case SK_SYNTAX_NOT:
    sk_pen_put (pen, "not ");
    sk_ode_write_formula (pen, syntax->first, scope, SK_RANK_ATOM);
    return SK_RANK_NOT;
  default:
    return write_list (pen, syntax, scope);
  }
}

SkRank
sk_ode_write_formula (SkPen *pen, const SkSyntax *syntax, const SkOdeScope *scope, SkRank least)
{
  if (pen->depth == DEEPEST_EXPANSION)
    sk_ode_fail (pen->ode, _ ("Definitions are nested past the limit of %d."), DEEPEST_EXPANSION);
  if (!sk_pen_spend (pen, WORK_OF_A_NODE + strlen (syntax->text)))
    return SK_RANK_ATOM;

  size_t start = pen->text->len;
  pen->depth++;
  SkRank rank = write_by_kind (pen, syntax, scope);
  pen->depth--;
  sk_pen_enclose (pen, start, rank, least);
  return rank < least ? SK_RANK_ATOM : rank;
}

double
sk_ode_evaluate (const SkPen *pen, const SkSyntax *syntax, const SkOdeScope *scope, SkPenMode mode)
{
  g_autoptr (GString) text = g_string_new (NULL);
  SkPen inner = { pen->ode, text, mode, .depth = pen->depth };
  sk_ode_write_formula (&inner, syntax, scope, SK_RANK_OR);

  g_autoptr (GError) error = NULL;
  double value = 0;
  if (sk_pen_spend (&inner, WORK_OF_AN_EVALUATION) && !sk_evaluate (text->str, &value, &error))
    sk_ode_fail (pen->ode, "%s", error->message);
  return value;
}
