#include "engine/analysis/verdict.h"

enum { LONGEST_PERIOD = 1024, REPEATS = 3, LEAST_TRAIL = 200 };

/* A trail repeats if it does so within this share of its scales. If a divisor of that period does
 * so within the second, the difference is only the last of a transient. */
static const double REPEATING = 1e-7;
static const double NEARLY_REPEATING = 1e-4;

static const double SMOOTH = 3e-4; /* the roughness of a regular orbit */

static bool
repeats (const SkEvidence *evidence, size_t period, double tolerance)
{
  const SkPoint *last = evidence->trail + evidence->count - 1;
  for (size_t k = 0; k < (REPEATS - 1) * period; k++) {
    SkPoint gap = sk_point_subtract (*(last - k), *(last - k - period));
    double turns[2] = { sk_range_width (evidence->circles[0]),
                        sk_range_width (evidence->circles[1]) };
    if (!(fabs (turns[0] > 0 ? remainder (gap.x, turns[0]) : gap.x)
              <= tolerance * evidence->scales.x
          && fabs (turns[1] > 0 ? remainder (gap.y, turns[1]) : gap.y)
                 <= tolerance * evidence->scales.y))
      return false;
  }
  return true;
}

static size_t
find_period (const SkEvidence *evidence)
{
  size_t period = 1;
  size_t longest = MIN (LONGEST_PERIOD, evidence->count / REPEATS);
  while (period <= longest && !repeats (evidence, period, REPEATING))
    period++;
  for (size_t divisor = 1; divisor <= period && period <= longest; divisor++)
    if (period % divisor == 0 && repeats (evidence, divisor, NEARLY_REPEATING))
      return divisor;
  return 0;
}

/* Neighbours of a regular orbit drift apart in proportion to the time, which alone gives an
 * exponent of about ln(steps)/length. */
static bool
is_chaotic (const SkVerdict *verdict, const SkEvidence *evidence)
{
  return verdict->n_exponents > 0 && verdict->exponents[0] > 2 * verdict->doubts[0]
         && verdict->exponents[0] * evidence->length > 8 + 2 * log (1 + evidence->steps);
}

static SkRegime
decide (SkVerdict *verdict, const SkEvidence *evidence)
{
  if (verdict->stop != SK_STOP_NONE)
    return SK_REGIME_ESCAPED;
  if (evidence->is_at_rest)
    return SK_REGIME_FIXED;
  verdict->period = find_period (evidence);
  if (verdict->period > 0)
    return verdict->period == 1 && evidence->is_discrete ? SK_REGIME_FIXED : SK_REGIME_PERIODIC;
  if (is_chaotic (verdict, evidence))
    return SK_REGIME_CHAOTIC;

  SkRotation rotation = sk_rotation_measure (evidence->trail, evidence->count, evidence->circles);
  if (evidence->count < LEAST_TRAIL || !(rotation.roughness < SMOOTH))
    return SK_REGIME_UNDECIDED;
  verdict->rotation = rotation.number;
  return evidence->is_planar && sk_rotation_find_ratio (rotation, verdict->ratio)
             ? SK_REGIME_ISLAND
             : SK_REGIME_QUASIPERIODIC;
}

void
sk_verdict_decide (SkVerdict *verdict, const SkEvidence *evidence)
{
  verdict->rotation = NAN;
  verdict->regime = decide (verdict, evidence);
}

static const struct {
  const char *key, *name;
} REGIMES[SK_N_REGIMES] = {
  [SK_REGIME_UNDECIDED] = { "undecided", N_ ("undecided") },
  [SK_REGIME_FIXED] = { "fixed", N_ ("steady state") },
  [SK_REGIME_PERIODIC] = { "periodic", N_ ("periodic") },
  [SK_REGIME_QUASIPERIODIC] = { "quasiperiodic", N_ ("quasiperiodic") },
  [SK_REGIME_ISLAND] = { "island", N_ ("island") },
  [SK_REGIME_CHAOTIC] = { "chaotic", N_ ("chaotic") },
  [SK_REGIME_ESCAPED] = { "escaped", N_ ("escapes") },
};

const char *
sk_regime_key (SkRegime regime)
{
  return REGIMES[regime].key;
}

const char *
sk_regime_name (SkRegime regime)
{
  return _ (REGIMES[regime].name);
}
