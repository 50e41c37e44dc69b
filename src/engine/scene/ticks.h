/* The bifurcations that are worth marking on a parameter's slider: those of short cycles that
 * orbits can be seen to follow. They are searched for a little at a time. */
#pragma once

#include "engine/analysis/bifurcation.h"
#include "engine/scene/document.h"

typedef struct {
  SkBifurcationType type;
  size_t period; /* 0 for an equilibrium */
  size_t ratio[2];
  double value;
  bool is_further; /* a more important tick is of the same type */
} SkTick;

typedef struct SkTickSearch SkTickSearch;

/* Whether the parameter can have any. */
bool sk_ticks_apply (const SkDocument *document, size_t index);

/* Whether two documents call for the same search. The parameter's own value does not count. */
bool sk_ticks_are_shared (const SkDocument *a, const SkDocument *b, size_t index);

SkTickSearch *sk_tick_search_new (const SkDocument *document, size_t index);
void sk_tick_search_free (SkTickSearch *search);

/* Works for about a millisecond. Returns NULL until it is done, and then an array of SkTick with
 * the most important first. */
GArray *sk_tick_search_advance (SkTickSearch *search);

/* A word or two, and a sentence. Both are translated. */
char *sk_tick_make_label (const SkTick *tick);
char *sk_tick_describe (const SkTick *tick);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkTickSearch, sk_tick_search_free)
