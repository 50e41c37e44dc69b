/* XPPAUT's arrays are a rewriting of text: x[1..2]'=x[j+1] stands for x1'=x2 and x2'=x3. */
#pragma once

#include "engine/xpp/file.h"

typedef struct {
  int first, last; /* they may descend */
} SkOdeIndices;

/* Finds the first range, such as [1..9]. */
bool sk_ode_find_indices (const char *code, SkOdeIndices *indices);

/* `code` with the digits of each subscript in place of its brackets, or NULL after a fault. `j` is
 * NULL outside an array. */
char *sk_ode_fill_indices (SkOde *ode, const char *code, const int *j);
