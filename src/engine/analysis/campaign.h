/* Examines any number of orbits, each with parameters and a start of its own. A lane that falls
 * idle takes the next. Any thread. */
#pragma once

#include "engine/analysis/exam.h"
#include "engine/base/cancel.h"
#include "engine/lang/model.h"

/* What the orbits share. Lengths are in steps, or else in time. */
typedef struct {
  const SkModel *model;
  const double *parameters;
  const double *start; /* a state */
  double skip, length;
} SkTrial;

/* With lengths that tell most regimes apart, and are short enough for many thousands of orbits. */
SkTrial sk_trial_make (const SkModel *model, const double *parameters, const double *start);

typedef struct {
  /* Changes the trial's parameters and state into those of an orbit. */
  void (*prepare) (size_t index, double *parameters, double *state, void *data);

  /* `trail` has the coordinates of the last `count` steps or maxima; none if the orbit ended. */
  void (*record) (size_t index, const SkVerdict *verdict, const double *trail, size_t count,
                  void *data);
  void *data;
  size_t lanes; /* 0 leaves it open. With 1, each orbit is recorded before the next is prepared */
  const atomic_bool *cancelled; /* may be NULL */
} SkCampaign;

enum { SK_LONGEST_TRAIL = 4096 };

void sk_campaign_run (const SkCampaign *campaign, const SkTrial *trial, size_t first, size_t count);
