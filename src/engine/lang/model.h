/* A model, compiled from its text. It is immutable, and shared between threads by reference.
 *
 * The text goes through the lexer, the parser and the scope to become a graph. The declarations
 * then give the quantities, and the equations give the system that steppers run. */
#pragma once

#include "engine/lang/quantity.h"
#include "engine/lang/syntax.h"
#include "engine/lang/system.h"

#include <stdatomic.h>

enum { SK_MOST_STATES = 64, SK_LARGEST_MODEL_MIB = 1 };

/* An axis that a model's text asks to open on. */
typedef struct {
  size_t quantity;
  SkRange range;
  bool logarithmic;
} SkOpening;

typedef struct {
  char *id; /* of a built-in model, or the name of the file */
  char *text;
  const char *title, *group, *about, *hint, *citation; /* untranslated; may be empty */

  SkQuantities parameters;
  SkQuantities quantities; /* the states, then the outputs */
  SkSystem *system;

  const SkStatement *statements;

  SkOpening view[2];    /* the axes of the portrait */
  SkOpening series;     /* the vertical axis of the time series */
  double series_length; /* in steps or time */

  /* Private */
  SkSource *source;
  atomic_int references;
} SkModel;

/* Compiles UTF-8 `text`. An error starts with "id:line:column: ". */
SkModel *sk_model_new (const char *id, const char *text, GError **error);

SkModel *sk_model_ref (const SkModel *model);
void sk_model_unref (SkModel *model);

static inline SkQuantities
sk_model_states (const SkModel *model)
{
  return (SkQuantities){ model->quantities.items, model->system->dimension };
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkModel, sk_model_unref)
