/* Gives names their meaning, and lowers expressions to a graph. Definitions may come in any order,
 * and functions are expanded where they are called. Faults are recorded in the source. */
#pragma once

#include "engine/lang/graph.h"
#include "engine/lang/syntax.h"

typedef struct SkScope SkScope;

/* What an expression can ask about the past. Each hook returns NULL after recording a fault. */
typedef struct {
  /* mean(value, window); NULL where there is no impulse for the window to end at. */
  const SkNode *(*mean) (void *data, const SkNode *value, const SkNode *window);
  void *data;
} SkPast;

SkScope *sk_scope_new (SkSource *source, SkGraph *graph);
void sk_scope_free (SkScope *scope);

/* Gives the name of `statement` the value `node`, or the statement's own expression if NULL. */
void sk_scope_declare (SkScope *scope, const SkStatement *statement, const SkNode *node);

/* Finds the faults of a definition or an output, whether or not anything uses it. */
void sk_scope_check (SkScope *scope, const SkStatement *statement);

/* `past` may be NULL. After a fault the result is a node of no meaning, never NULL. */
const SkNode *sk_scope_lower (SkScope *scope, const SkSyntax *syntax, const SkPast *past);

/* The same for an expression that may depend on parameters alone. */
const SkNode *sk_scope_lower_steady (SkScope *scope, const SkSyntax *syntax);

/* The value of an expression that may depend on nothing, and may be infinite. */
double sk_scope_lower_constant (SkScope *scope, const SkSyntax *syntax);

/* Reads what a person types for a number, such as "1.5" or "ln(209) - 5.1". It must be finite. */
bool sk_evaluate (const char *text, double *value, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkScope, sk_scope_free)
