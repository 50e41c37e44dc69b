/* An .ode file does not say how large its quantities get, which a portrait needs to know, and it
 * often names an implicit method for a model that is not stiff. A short trial orbit finds out. */
#pragma once

#include "engine/lang/model.h"

typedef struct {
  /* From the name of each state or output to a round SkRange that holds its values. One that stays
   * at 0 is left out. */
  GHashTable *ranges;
  double pace;       /* the mean length of a step */
  bool is_cut_short; /* by the limit on work */
} SkRehearsal;

/* Follows the orbit from the model's start for the length of its opening series, or until a state
 * is beyond `bound`. The work is limited by a count and not by a clock, so the result is the same
 * on every machine. */
SkRehearsal sk_rehearsal_run (const SkModel *model, double bound);
void sk_rehearsal_clear (SkRehearsal *rehearsal);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SkRehearsal, sk_rehearsal_clear)
