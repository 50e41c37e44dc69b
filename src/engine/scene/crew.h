/* Hands that work through the queues of some tasks together, on the threads of a pool. They stop
 * between spells without losing anything, so a long task never holds up a newer one. */
#pragma once

#include "engine/analysis/hand.h"
#include "engine/scene/pool.h"

typedef struct SkCrew SkCrew;

SkCrew *sk_crew_new (void);
void sk_crew_free (SkCrew *crew);

/* Adds a task of `count` items, with that many hands. */
void sk_crew_add (SkCrew *crew, SkHireFunc *hire, void *task, size_t count, size_t hands);

/* Works for about that many microseconds. Returns false once all is done. */
bool sk_crew_advance (SkCrew *crew, SkPool *pool, gint64 spell);

/* The items of all its tasks that are done, and their share of all. */
size_t sk_crew_count_done (const SkCrew *crew);
double sk_crew_get_progress (const SkCrew *crew);

/* The spell of a layer's crew. */
enum { SK_LAYER_SPELL = 2000 };

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkCrew, sk_crew_free)
