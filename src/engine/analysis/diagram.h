/* An orbit diagram: where the orbit settles at each value of one parameter. */
#pragma once

#include "engine/analysis/campaign.h"

/* Where each orbit starts: at the trial's start, or where that of the next lower or higher value
 * ended. */
typedef enum { SK_CARRY_NONE, SK_CARRY_UP, SK_CARRY_DOWN } SkCarry;

typedef struct {
  SkRegime regime;
  double exponent; /* the largest; NaN if the orbit ended */
  size_t count;
  double *states; /* of its last steps or maxima; of a cycle, one period */
} SkColumn;

typedef struct {
  SkTrial trial;
  size_t index; /* of the parameter */
  SkRange range;
  size_t count, keep; /* the columns, and the most states in one */
  SkCarry carry;
  SkColumn *columns; /* from sk_diagram_init */
} SkDiagram;

/* Checks the other fields, and makes room for the columns. */
bool sk_diagram_init (SkDiagram *diagram, GError **error);
void sk_diagram_clear (SkDiagram *diagram);

/* Computes `count` columns, from number `first` in the order of the carrying. Without carrying,
 * threads may compute different ones at once. */
void sk_diagram_compute (SkDiagram *diagram, size_t first, size_t count,
                         const atomic_bool *cancelled);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SkDiagram, sk_diagram_clear)
