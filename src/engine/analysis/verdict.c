#include "engine/analysis/verdict.h"

enum { LONGEST_PERIOD = 1024, REPEATS = 3, LEAST_TRAIL = 200, SIMPLE_PERIOD = 8 };

/* A trail repeats if it does so within this share of its scales. If a divisor of that period does
 * so within the second, the difference is only the last of a transient. */
static const double REPEATING = 1e-7;
static const double NEARLY_REPEATING = 1e-4;

static const double SMOOTH = 3e-4; /* the roughness of a regular orbit */

/* An orbit is still settling if it repeats this much better at one end of its trail. */
static const double SETTLING = 0.7;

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

static bool
keeps_area (const SkVerdict *verdict, const SkEvidence *evidence)
{
  return verdict->n_exponents == 2
         && fabs (verdict->exponents[0] + verdict->exponents[1]) * evidence->length < 1;
}

/* Bands of weak chaos, and the end of a cascade, are visited in turn as islands are. But within one
 * island an orbit turns smoothly, and by no simple ratio. */
static bool
circles_in_its_island (const SkEvidence *evidence, size_t period)
{
  size_t count = evidence->count / period;
  g_autofree SkPoint *own = g_new (SkPoint, count);
  for (size_t k = 0; k < count; k++)
    own[k] = evidence->trail[k * period];
  size_t ratio[2];
  SkRotation rotation = sk_rotation_measure (own, count, (SkRange[2]){ 0 });
  return count >= LEAST_TRAIL / 4 && rotation.roughness < SMOOTH * (double) period
         && !sk_rotation_find_ratio (rotation, ratio);
}

/* The largest change over `lag` steps in a quarter of the trail, from `first` on. */
static double
measure_drift (const SkEvidence *evidence, size_t first, size_t lag)
{
  double drift = 0;
  for (size_t k = first; k < first + evidence->count / 4; k++)
    drift = fmax (drift, sk_point_distance (evidence->trail[k], evidence->trail[k + lag]));
  return drift;
}

/* Near a flip an orbit creeps towards its cycle in tight clusters, which look like islands. That
 * cannot happen where area is preserved. */
static bool
is_creeping (const SkVerdict *verdict, const SkEvidence *evidence, size_t period)
{
  size_t lag = 2 * period;
  if (4 * lag > evidence->count || keeps_area (verdict, evidence))
    return false;
  double early = measure_drift (evidence, 0, lag);
  double late = measure_drift (evidence, evidence->count - evidence->count / 4 - lag, lag);
  return fmin (early, late) < SETTLING * fmax (early, late);
}

/* Whether an orbit that turns by so nearly a simple ratio has yet been all round its curve. */
static bool
has_come_round (double rotation, size_t count)
{
  for (int q = 2; q <= SIMPLE_PERIOD; q++)
    if (fabs (remainder (q * rotation, 1)) * (double) count < 1)
      return false;
  return true;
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
  size_t ratio[2];
  bool is_rational = sk_rotation_find_ratio (rotation, ratio);
  bool may_be_bands = evidence->is_discrete && !keeps_area (verdict, evidence);
  if (is_rational ? is_creeping (verdict, evidence, ratio[1])
                        || (may_be_bands && !circles_in_its_island (evidence, ratio[1]))
                  : may_be_bands && !has_come_round (rotation.number, evidence->count))
    return SK_REGIME_UNDECIDED;
  verdict->rotation = rotation.number;
  if (!is_rational || !evidence->is_planar)
    return SK_REGIME_QUASIPERIODIC;
  verdict->ratio[0] = ratio[0];
  verdict->ratio[1] = ratio[1];
  return SK_REGIME_ISLAND;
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
