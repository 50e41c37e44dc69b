/* What an editor needs in order to show why a text is no model, and to mend it. Any thread. */
#pragma once

#include "engine/lang/lexer.h"

typedef struct {
  SkPlace place; /* its length is 0 where something is missing, as at the end of a line */
  char *message; /* translated sentences, without the place */
  char *unknown; /* the undefined name, if that is the fault and a parameter could be meant */
} SkDiagnosis;

/* Frees the strings and zeroes all. */
void sk_diagnosis_clear (SkDiagnosis *diagnosis);

/* `text` with one more line, which declares `name` as a parameter of value 1. The line follows the
 * other parameters or, if there are none, comes before the first state. */
char *sk_text_declare_parameter (const char *text, const char *name);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SkDiagnosis, sk_diagnosis_clear)
