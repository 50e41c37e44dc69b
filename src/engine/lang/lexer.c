#include "engine/lang/lexer.h"

#include <string.h>

typedef struct {
  const char *at;
  SkPlace place;
  GArray *tokens;
  GStringChunk *strings;
  GString *text; /* of the token being read */
  int open_brackets;
  GError **error;
} Lexer;

/* A symbol comes before any that it starts with. */
static const struct {
  const char *written, *meant;
} SYMBOLS[] = {
  { "..", ".." }, { "**", "^" },  { "<=", "<=" }, { ">=", ">=" }, { "==", "==" }, { "!=", "!=" },
  { "+=", "+=" }, { "-=", "-=" }, { "*=", "*=" }, { "/=", "/=" }, { "+", "+" },   { "-", "-" },
  { "*", "*" },   { "/", "/" },   { "^", "^" },   { "(", "(" },   { ")", ")" },   { ",", "," },
  { ":", ":" },   { "=", "=" },   { "<", "<" },   { ">", ">" },   { "'", "'" },   { "−", "-" },
  { "–", "-" },   { "·", "*" },   { "⋅", "*" },   { "×", "*" },   { "÷", "/" },   { "≤", "<=" },
  { "≥", ">=" },  { "≠", "!=" },  { "′", "'" },   { "’", "'" },   { "…", ".." },
};

/* In the order of Unicode, which has a final sigma. */
static const char *const GREEK[] = {
  "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta",    "eta",   "theta", "iota",
  "kappa", "lambda", "mu",      "nu",    "xi",      "omicron", "pi",    "rho",   "varsigma",
  "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",     "omega",
};
static const gunichar ALPHA = 0x3b1;
static const gunichar CAPITAL_ALPHA = 0x391;
static const gunichar SUBSCRIPT_ZERO = 0x2080;

gunichar
sk_greek_letter (const char *name, size_t length)
{
  for (gunichar i = 0; i < G_N_ELEMENTS (GREEK); i++)
    if (strlen (GREEK[i]) == length && g_ascii_tolower (*name) == GREEK[i][0]
        && strncmp (name + 1, GREEK[i] + 1, length - 1) == 0)
      return (g_ascii_isupper (*name) ? CAPITAL_ALPHA : ALPHA) + i;
  return 0;
}

static gunichar
peek (const Lexer *lexer)
{
  return g_utf8_get_char (lexer->at);
}

static gunichar
take (Lexer *lexer)
{
  gunichar c = peek (lexer);
  lexer->at = g_utf8_next_char (lexer->at);
  lexer->place.column++;
  if (c == '\n')
    lexer->place = (SkPlace){ lexer->place.line + 1, 1 };
  return c;
}

static void
keep (Lexer *lexer)
{
  g_string_append_unichar (lexer->text, take (lexer));
}

static const SkToken *
last_token (const Lexer *lexer)
{
  size_t count = lexer->tokens->len;
  return count ? &g_array_index (lexer->tokens, SkToken, count - 1) : NULL;
}

static bool
is_operator (const SkToken *token)
{
  return token->kind == SK_TOKEN_SYMBOL && !strchr ("()'", token->text[0]);
}

static void
add (Lexer *lexer, SkTokenKind kind, SkPlace place, const char *text)
{
  SkToken token = { kind, place, g_string_chunk_insert_const (lexer->strings, text) };
  const SkToken *last = last_token (lexer);

  /* No statement starts with an operator or a string, so these carry on the line before. */
  if (last && last->kind == SK_TOKEN_LINE_END && (kind == SK_TOKEN_STRING || is_operator (&token)))
    g_array_set_size (lexer->tokens, lexer->tokens->len - 1);
  g_array_append_val (lexer->tokens, token);
}

static void
read_digits (Lexer *lexer)
{
  while (g_ascii_isdigit (*lexer->at))
    keep (lexer);
}

static void
read_number (Lexer *lexer)
{
  read_digits (lexer);
  if (lexer->at[0] == '.' && lexer->at[1] != '.') {
    keep (lexer);
    read_digits (lexer);
  }
  if (g_ascii_tolower (*lexer->at) != 'e')
    return;

  bool has_sign = lexer->at[1] == '+' || lexer->at[1] == '-';
  if (g_ascii_isdigit (lexer->at[1 + has_sign])) {
    keep (lexer);
    keep (lexer);
    read_digits (lexer);
  }
}

static void
read_name (Lexer *lexer)
{
  for (;; take (lexer)) {
    gunichar c = peek (lexer);
    gunichar greek = g_unichar_tolower (c) - ALPHA;
    if (greek < G_N_ELEMENTS (GREEK)) {
      char initial = GREEK[greek][0];
      g_string_append_c (lexer->text, g_unichar_isupper (c) ? g_ascii_toupper (initial) : initial);
      g_string_append (lexer->text, GREEK[greek] + 1);
    } else if (c - SUBSCRIPT_ZERO < 10)
      g_string_append_unichar (lexer->text, '0' + c - SUBSCRIPT_ZERO);
    else if (g_unichar_isalpha (c) || g_unichar_isdigit (c) || g_unichar_ismark (c) || c == '_')
      g_string_append_unichar (lexer->text, c);
    else
      return;
  }
}

static bool
read_string (Lexer *lexer)
{
  gunichar closing = take (lexer) == '"' ? '"' : U'”';
  while (peek (lexer) != closing) {
    if (lexer->at[0] == '\\' && (lexer->at[1] == '"' || lexer->at[1] == '\\'))
      take (lexer);
    if (!*lexer->at || *lexer->at == '\n')
      return sk_refuse (lexer->error, _ ("This text lacks its closing quotation mark."));
    keep (lexer);
  }
  take (lexer);
  return true;
}

static bool
read_symbol (Lexer *lexer)
{
  for (size_t i = 0; i < G_N_ELEMENTS (SYMBOLS); i++)
    if (strncmp (lexer->at, SYMBOLS[i].written, strlen (SYMBOLS[i].written)) == 0) {
      for (glong n = g_utf8_strlen (SYMBOLS[i].written, -1); n > 0; n--)
        take (lexer);
      g_string_assign (lexer->text, SYMBOLS[i].meant);
      lexer->open_brackets += (SYMBOLS[i].meant[0] == '(') - (SYMBOLS[i].meant[0] == ')');
      return true;
    }

  gunichar c = peek (lexer);
  if (!g_unichar_isgraph (c))
    return sk_refuse (lexer->error, _ ("The invisible character U+%04X has no meaning here."), c);
  keep (lexer);
  return sk_refuse (lexer->error, _ ("The character “%s” has no meaning here."), lexer->text->str);
}

static bool
read_token (Lexer *lexer)
{
  SkPlace place = lexer->place;
  gunichar c = peek (lexer);
  SkTokenKind kind = SK_TOKEN_SYMBOL;
  bool succeeded = true;
  g_string_truncate (lexer->text, 0);

  if (g_ascii_isdigit (*lexer->at) || (c == '.' && g_ascii_isdigit (lexer->at[1]))) {
    kind = SK_TOKEN_NUMBER;
    read_number (lexer);
  } else if (g_unichar_isalpha (c) || c == '_') {
    kind = SK_TOKEN_NAME;
    read_name (lexer);
  } else if (c == '"' || c == U'“') {
    kind = SK_TOKEN_STRING;
    succeeded = read_string (lexer);
  } else if (c == U'²' || c == U'³') {
    add (lexer, SK_TOKEN_SYMBOL, place, "^");
    kind = SK_TOKEN_NUMBER;
    g_string_assign (lexer->text, take (lexer) == U'²' ? "2" : "3");
  } else
    succeeded = read_symbol (lexer);

  g_autofree char *composed = g_utf8_normalize (lexer->text->str, -1, G_NORMALIZE_NFC);
  add (lexer, kind, place, composed);
  return succeeded;
}

/* Skips spaces and comments, and notes the end of a statement among them. */
static void
skip_blanks (Lexer *lexer)
{
  for (bool in_comment = false; *lexer->at; take (lexer)) {
    gunichar c = peek (lexer);
    in_comment = c == '#' || (in_comment && c != '\n');
    if (!in_comment && !g_unichar_isspace (c) && g_unichar_type (c) != G_UNICODE_FORMAT)
      return;

    const SkToken *last = last_token (lexer);
    if (c == '\n' && lexer->open_brackets <= 0 && last && last->kind != SK_TOKEN_LINE_END
        && !is_operator (last))
      add (lexer, SK_TOKEN_LINE_END, lexer->place, "");
  }
}

GArray *
sk_lex (const char *text, GStringChunk *strings, SkPlace *fault, GError **error)
{
  g_autoptr (GArray) tokens = g_array_new (false, false, sizeof (SkToken));
  g_autoptr (GString) scratch = g_string_new (NULL);
  Lexer lexer = { text, { 1, 1 }, tokens, strings, scratch, 0, error };
  SkPlace end = lexer.place;

  for (skip_blanks (&lexer); *lexer.at; skip_blanks (&lexer)) {
    *fault = lexer.place;
    if (!read_token (&lexer))
      return NULL;
    end = lexer.place;
  }
  add (&lexer, SK_TOKEN_LINE_END, end, "");
  add (&lexer, SK_TOKEN_END, end, "");
  return g_steal_pointer (&tokens);
}
