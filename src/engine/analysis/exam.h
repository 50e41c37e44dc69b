/* Runs orbits, one in each lane with parameters of its own, and gathers the evidence on them: their
 * Lyapunov exponents (Benettin, Galgani, Giorgilli and Strelcyn, 1980) and their last steps or
 * maxima. A verdict does not depend on the lane or on the others. One thread at a time. */
#pragma once

#include "engine/analysis/verdict.h"
#include "engine/step/stepper.h"

typedef struct {
  size_t lanes;
  size_t exponents;    /* how many; see sk_exam_count_exponents */
  double skip, length; /* in steps, or else in time */
  size_t trail;        /* the most steps or maxima that are kept */
  double tolerance;    /* these two are the stepper's */
  size_t effort;
} SkExamOptions;

typedef struct SkExam SkExam;

/* As many as the system has, within reason. */
size_t sk_exam_count_exponents (const SkSystem *system);

/* Fine enough for a rotation number to ten digits where there are steps, and for a period
 * elsewhere. */
double sk_exam_suggest_tolerance (const SkSystem *system);

SkExam *sk_exam_new (const SkSystem *system, const double *parameters, SkExamOptions options);
void sk_exam_free (SkExam *exam);

/* Its lanes stop as their orbits are done with. Set parameters through it. */
SkStepper *sk_exam_get_stepper (SkExam *exam);

/* `index` is that of a lane, here and below. */
void sk_exam_start (SkExam *exam, size_t index, const double *point, SkRamp ramp);

/* Works for a moment. */
void sk_exam_advance (SkExam *exam);

/* The share of a lane's orbit that is done. */
double sk_exam_get_progress (const SkExam *exam, size_t lane);

/* These are for a lane that has stopped. */
SkVerdict sk_exam_conclude (SkExam *exam, size_t index);

/* The points of its last steps or maxima, oldest first. Without maxima, that is its last point.
 * They last until the lane is started again. */
const double *sk_exam_get_trail (SkExam *exam, size_t index, size_t *count);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkExam, sk_exam_free)
