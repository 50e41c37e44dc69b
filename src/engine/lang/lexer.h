/* Cuts the text of a model into tokens. Symbols as papers print them (−, ·, ≤, ², α₁) become their
 * plain spellings. A line that cannot stand alone is joined to the one before it. */
#pragma once

#include "engine/base/error.h"

/* Both count from 1; a column counts characters. */
typedef struct {
  int line, column;
} SkPlace;

typedef enum {
  SK_TOKEN_NUMBER,
  SK_TOKEN_NAME,
  SK_TOKEN_STRING,
  SK_TOKEN_SYMBOL,
  SK_TOKEN_LINE_END,
  SK_TOKEN_END,
} SkTokenKind;

typedef struct {
  SkTokenKind kind;
  SkPlace place;
  const char *text; /* of a string, without its quotes */
} SkToken;

/* The tokens of UTF-8 `text`, ending with a line end and SK_TOKEN_END. `strings` owns their text.
 * On failure, sets `fault`. */
GArray *sk_lex (const char *text, GStringChunk *strings, SkPlace *fault, GError **error);

/* The Greek letter that the first `length` bytes of `name` spell, or 0. */
gunichar sk_greek_letter (const char *name, size_t length);
