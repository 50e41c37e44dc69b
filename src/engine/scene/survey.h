/* A first look at a viewport: a grid of starts over it, and the stable cycles that they lead to. */
#pragma once

#include "engine/analysis/cycle.h"
#include "engine/scene/scout.h"

/* A stable cycle, as the surface shows it. */
typedef struct {
  SkCycle *cycle;
  SkPoint *spots; /* one for each of its points */
} SkCentre;

typedef struct {
  size_t count;
  SkPoint *spots;
  double *points;  /* NaN where there is no state, or the orbit is soon lost */
  double pitch;    /* the distance between neighbours, in pixels */
  GArray *centres; /* of SkCentre, shortest first */
} SkSurvey;

SkSurvey *sk_survey_new (SkScout *scout);
void sk_survey_free (SkSurvey *survey);

/* The centre of longest period that a whole trail circles or sinks into, or NULL. */
const SkCentre *sk_survey_find_home (const SkSurvey *survey, SkTrail trail);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkSurvey, sk_survey_free)
