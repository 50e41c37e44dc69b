/* Short, rough runs of many orbits, to learn which are worth drawing. */
#pragma once

#include "engine/scene/lift.h"

/* Enough to keep a season's error far below a pixel. */
#define SK_SCOUT_TOLERANCE 1e-6

typedef struct {
  SkDocument *document;
  SkPlane *plane;

  size_t dimension;

  /* Private */
  SkStepper *stepper;
  SkPoint *spots;
  size_t *lengths;
  size_t steps;
} SkScout;

/* The spots that an orbit visits, its start first. */
typedef struct {
  const SkPoint *spots;
  size_t length;
  bool is_whole; /* it did not end before the scout's last step */
} SkTrail;

SkScout *sk_scout_new (const SkDocument *document, const SkViewport *viewport);
void sk_scout_free (SkScout *scout);

/* Runs any number of points. One that is NaN leaves an empty trail. */
void sk_scout_run (SkScout *scout, const double *points, size_t count, size_t steps);

/* Valid until the next run. */
SkTrail sk_scout_get_trail (const SkScout *scout, size_t index);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkScout, sk_scout_free)
