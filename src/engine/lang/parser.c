#include "engine/lang/parser.h"

#include <string.h>

enum { DEEPEST_NESTING = 200 };

/* The operators that join operands into a list, from the loosest to the tightest. */
static const struct {
  SkSyntaxKind kind;
  const char *joints[7];
} LEVELS[] = {
  { SK_SYNTAX_OR, { "or" } },
  { SK_SYNTAX_AND, { "and" } },
  { SK_SYNTAX_COMPARISON, { "<", "<=", ">", ">=", "==", "!=" } },
  { SK_SYNTAX_SUM, { "+", "-" } },
  { SK_SYNTAX_PRODUCT, { "*", "/" } },
};
enum { COMPARISON_LEVEL = 2 };

bool
sk_parser_init (SkParser *parser, SkSource *source, const char *text)
{
  *parser = (SkParser){ .source = source };
  parser->tokens = sk_lex (text, source->strings, &source->fault, &source->error);
  if (parser->tokens)
    parser->token = &g_array_index (parser->tokens, SkToken, 0);
  return parser->tokens != NULL;
}

void
sk_parser_clear (SkParser *parser)
{
  g_clear_pointer (&parser->tokens, g_array_unref);
}

bool
sk_token_is (const SkToken *token, const char *text)
{
  return token->kind != SK_TOKEN_STRING && strcmp (token->text, text) == 0;
}

bool
sk_parser_accept (SkParser *parser, const char *text)
{
  bool found = !parser->source->error && sk_token_is (parser->token, text);
  parser->token += found;
  return found;
}

/* Whether `after` follows `before` with no space between. */
static bool
touches (const SkToken *before, const SkToken *after)
{
  return after->place.line == before->place.line
         && after->place.column == before->place.column + g_utf8_strlen (before->text, -1);
}

/* Explains the two slips that people make most: a decimal comma and an unwritten product. */
static void
explain_slip (SkParser *parser)
{
  const SkToken *token = parser->token;
  if (token == &g_array_index (parser->tokens, SkToken, 0))
    return;

  const SkToken *before = token - 1;
  if (before->kind == SK_TOKEN_NUMBER && sk_token_is (token, ",")
      && token[1].kind == SK_TOKEN_NUMBER && touches (token, token + 1))
    sk_source_fail (parser->source, token->place, _ ("Write %s.%s, with a decimal point."),
                    before->text, token[1].text);

  bool after_operand =
      before->kind == SK_TOKEN_NUMBER || before->kind == SK_TOKEN_NAME || sk_token_is (before, ")");
  if (after_operand && before->place.line == token->place.line
      && (token->kind == SK_TOKEN_NAME || sk_token_is (token, "(")))
    sk_source_fail (parser->source, token->place,
                    _ ("An operator is missing; for a product, write %s*%s."), before->text,
                    token->text);
}

static void *
fail_expecting (SkParser *parser, const char *wanted)
{
  const SkToken *token = parser->token;
  if (token->kind >= SK_TOKEN_LINE_END)
    return sk_source_fail (parser->source, token->place, _ ("The line ends before %s."), wanted);
  return sk_source_fail (parser->source, token->place, _ ("Expected %s, but found “%s”."), wanted,
                         token->text);
}

bool
sk_parser_expect (SkParser *parser, const char *text)
{
  if (sk_parser_accept (parser, text))
    return true;

  g_autofree char *quoted = g_strdup_printf (_ ("“%s”"), text);
  if (g_str_equal (text, ")"))
    explain_slip (parser);
  fail_expecting (parser, quoted);
  return false;
}

const char *
sk_parser_expect_kind (SkParser *parser, SkTokenKind kind, const char *wanted)
{
  if (!parser->source->error && parser->token->kind == kind)
    return parser->token++->text;
  if (kind == SK_TOKEN_LINE_END)
    explain_slip (parser);
  return fail_expecting (parser, wanted);
}

static SkSyntax *
make (SkParser *parser, SkSyntaxKind kind, const SkToken *start, SkSyntax *first)
{
  if (parser->source->error)
    return NULL;

  SkSyntax *syntax = sk_source_allocate (parser->source, sizeof *syntax);
  *syntax = (SkSyntax){ .kind = kind, .place = start->place, .text = start->text, .first = first };
  return syntax;
}

SkSyntax *
sk_parse_name (SkParser *parser)
{
  const SkToken *start = parser->token;
  sk_parser_expect_kind (parser, SK_TOKEN_NAME, _ ("a name"));
  return make (parser, SK_SYNTAX_NAME, start, NULL);
}

SkSyntax *
sk_parse_list (SkParser *parser, SkSyntax *(*parse_item) (SkParser *) )
{
  SkSyntax *first = parse_item (parser);
  for (SkSyntax *last = first; last && sk_parser_accept (parser, ","); last = last->next)
    last->next = parse_item (parser);
  return first;
}

static SkSyntax *
parse_nested (SkParser *parser, SkSyntax *(*parse) (SkParser *) )
{
  if (parser->depth == DEEPEST_NESTING)
    return sk_source_fail (parser->source, parser->token->place,
                           _ ("This is nested deeper than the limit of %d."), DEEPEST_NESTING);
  parser->depth++;
  SkSyntax *syntax = parse (parser);
  parser->depth--;
  return syntax;
}

static SkSyntax *
parse_arguments (SkParser *parser)
{
  return sk_parse_list (parser, sk_parse_expression);
}

static SkSyntax *
parse_bracketed (SkParser *parser, SkSyntax *(*parse) (SkParser *) )
{
  SkPlace opening = parser->token[-1].place;
  SkSyntax *inside = parse_nested (parser, parse);

  /* An open bracket swallows line ends, so the fault is seen far from its cause. */
  if (!sk_token_is (parser->token, ")")
      && (parser->token->kind == SK_TOKEN_LINE_END || parser->token->place.line > opening.line))
    return sk_source_fail (parser->source, opening, _ ("This bracket is never closed."));
  sk_parser_expect (parser, ")");
  return inside;
}

static SkSyntax *
parse_atom (SkParser *parser)
{
  const SkToken *start = parser->token;
  if (sk_parser_accept (parser, "("))
    return make (parser, SK_SYNTAX_BRACKETS, start, parse_bracketed (parser, sk_parse_expression));
  if (start->kind != SK_TOKEN_NUMBER && start->kind != SK_TOKEN_NAME)
    return fail_expecting (parser, _ ("a number, a name or a bracket"));

  parser->token++;
  if (start->kind == SK_TOKEN_NUMBER)
    return make (parser, SK_SYNTAX_NUMBER, start, NULL);
  if (sk_parser_accept (parser, "("))
    return make (parser, SK_SYNTAX_CALL, start, parse_bracketed (parser, parse_arguments));
  return make (parser, SK_SYNTAX_NAME, start, NULL);
}

/* A power binds tighter than a sign on its left, and groups from the right. */
static SkSyntax *
parse_factor (SkParser *parser)
{
  const SkToken *start = parser->token;
  if (sk_parser_accept (parser, "+"))
    return parse_nested (parser, parse_factor);
  if (sk_parser_accept (parser, "-"))
    return make (parser, SK_SYNTAX_NEGATION, start, parse_nested (parser, parse_factor));

  SkSyntax *base = parse_atom (parser);
  if (!base || !sk_parser_accept (parser, "^"))
    return base;
  base->next = parse_nested (parser, parse_factor);
  return make (parser, SK_SYNTAX_POWER, start, base);
}

static const char *
accept_joint (SkParser *parser, size_t level)
{
  for (const char *const *joint = LEVELS[level].joints; *joint; joint++)
    if (sk_parser_accept (parser, *joint))
      return *joint;
  return NULL;
}

static SkSyntax *parse_level (SkParser *parser, size_t level);

static SkSyntax *
parse_comparison (SkParser *parser)
{
  return parse_level (parser, COMPARISON_LEVEL);
}

static SkSyntax *
parse_level (SkParser *parser, size_t level)
{
  const SkToken *start = parser->token;
  if (level == G_N_ELEMENTS (LEVELS))
    return parse_factor (parser);
  if (level == COMPARISON_LEVEL && sk_parser_accept (parser, "not"))
    return make (parser, SK_SYNTAX_NOT, start, parse_nested (parser, parse_comparison));

  SkSyntax *first = parse_level (parser, level + 1);
  const char *joint;
  for (SkSyntax *last = first; last && (joint = accept_joint (parser, level)); last = last->next) {
    last->next = parse_level (parser, level + 1);
    if (!last->next)
      return NULL;
    last->next->joint = joint;
  }
  return first && first->next ? make (parser, LEVELS[level].kind, start, first) : first;
}

SkSyntax *
sk_parse_expression (SkParser *parser)
{
  return parse_level (parser, 0);
}
