/* Orbits that are being drawn into a layer's cloud, a point for each step, in blocks of lanes that
 * the pool's threads share. */
#pragma once

#include "engine/scene/layer.h"

typedef struct SkSwarm SkSwarm;

/* An orbit takes the document's number of steps. Without one, it runs until enough of its points
 * are in sight, so a close-up is drawn as densely as the whole. `tolerance` is the stepper's. */
SkSwarm *sk_swarm_new (SkLayer *layer, const double *points, const SkInk *inks, size_t count,
                       double tolerance);
void sk_swarm_free (SkSwarm *swarm);

/* Draws on for a moment. Returns the share of the work that is done, which is 1 at the end. */
double sk_swarm_advance (SkSwarm *swarm, SkPool *pool);

/* An orbit that is still running, or was drawn to its end, has SK_STOP_NONE. */
SkOutcome sk_swarm_get_outcome (const SkSwarm *swarm, size_t index);
