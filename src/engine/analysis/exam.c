#include "engine/analysis/exam.h"

#include "engine/step/peak.h"
#include "engine/step/tangents.h"

#include <string.h>

enum { BLOCKS = 16, DELAY_EXPONENTS = 3, MAP_ROUNDS = 128, FLOW_ROUNDS = 16 };

/* An orbit is at rest if it varies by less than this share of its scales in the last block. */
static const double AT_REST = 1e-7;

/* A population is dying out if its logarithm has fallen in every block, and stays below this
 * throughout the last. The ends of the blocks alone could all catch a cycle at its lowest. */
static const double DYING = -20;

typedef struct {
  double clock;                         /* at the start of the present block */
  size_t block;                         /* 0 is the transient */
  double began;                         /* the first block */
  double logarithms[SK_MOST_EXPONENTS]; /* of this block's stretches, less their product */
  double sums[SK_MOST_EXPONENTS], squares[SK_MOST_EXPONENTS]; /* of the blocks' logarithms */
  size_t recorded;
  guint64 rising; /* a bit for each coordinate that has not fallen in some block */
  SkClimb climb;
  double *trail;        /* a ring */
  double *first, *last; /* points, at the start of the first block and of this one */
  SkRange *ranges;      /* of the coordinates in this block */
} Lane;

struct SkExam {
  SkExamOptions options;
  SkStepper *stepper;
  size_t n;
  bool is_discrete;
  Lane *lanes;
  double *products; /* of the latest stretches: a row for each tangent */
  double *recent;   /* of a map: the rows of the coordinates after each of the latest steps */
  size_t pitch;     /* between those steps; a power of two would put them all in few cache sets */
};

size_t
sk_exam_count_exponents (const SkSystem *system)
{
  return MIN (MAX (system->dimension, system->has_delays ? DELAY_EXPONENTS : 0), SK_MOST_EXPONENTS);
}

double
sk_exam_suggest_tolerance (const SkSystem *system)
{
  return sk_system_is_discrete (system) ? SK_DEFAULT_TOLERANCE : 1e-9;
}

static double *
record (const SkExam *exam, Lane *lane)
{
  return lane->trail + lane->recorded++ % exam->options.trail * exam->n;
}

static void
widen_ranges (const SkExam *exam, Lane *lane, const double *point)
{
  for (size_t i = 0; i < exam->n; i++)
    lane->ranges[i] = sk_range_include (lane->ranges[i], point[i]);
}

static void
on_piece (size_t index, const SkPiece *piece, void *data)
{
  const SkExam *exam = data;
  Lane *lane = &exam->lanes[index];
  double fraction;
  widen_ranges (exam, lane, piece->to);
  if (!sk_piece_find_peak (piece, 0, &lane->climb, &fraction) || lane->block == 0)
    return;

  g_autofree double *row = g_new (double, exam->n + 1);
  sk_piece_sample (piece, fraction, exam->n, row, 1);
  memcpy (record (exam, lane), row + 1, exam->n * sizeof *row);
}

SkExam *
sk_exam_new (const SkSystem *system, const double *parameters, SkExamOptions options)
{
  SkExam *exam = g_new (SkExam, 1);
  size_t n = system->dimension;
  options.lanes = MAX (options.lanes, 1);
  options.trail = MAX (options.trail, 1);
  *exam =
      (SkExam){ options, NULL, n, sk_system_is_discrete (system), g_new0 (Lane, options.lanes) };

  /* Tangents with delays are straightened once an interval, and must not collapse meanwhile. */
  SkStepperOptions stepping = { .lanes = options.lanes,
                                .tangents = options.exponents,
                                .tolerance = options.tolerance,
                                .effort = options.effort,
                                .interval = fmin (system->interval, options.length / (4 * BLOCKS)),
                                .on_piece = exam->is_discrete ? NULL : on_piece,
                                .data = exam };
  exam->stepper = sk_stepper_new (system, parameters, stepping);
  exam->products = sk_rows_new (SK_MOST_EXPONENTS, exam->stepper->stride);
  for (size_t at = 0; at < SK_MOST_EXPONENTS * exam->stepper->stride; at++)
    exam->products[at] = 1;
  exam->pitch = n * exam->stepper->stride + SK_LANE_GROUP;
  exam->recent = system->continuous ? NULL : sk_rows_new (MAP_ROUNDS, exam->pitch);
  for (size_t i = 0; i < options.lanes; i++) {
    Lane *lane = &exam->lanes[i];
    lane->trail = g_new (double, (options.trail + 2) * n);
    lane->first = lane->trail + options.trail * n;
    lane->last = lane->first + n;
    lane->ranges = g_new (SkRange, n);
  }
  return exam;
}

void
sk_exam_free (SkExam *exam)
{
  for (size_t i = 0; i < exam->options.lanes; i++) {
    g_free (exam->lanes[i].trail);
    g_free (exam->lanes[i].ranges);
  }
  sk_stepper_free (exam->stepper);
  g_aligned_free (exam->products);
  g_aligned_free (exam->recent);
  g_free (exam->lanes);
  g_free (exam);
}

SkStepper *
sk_exam_get_stepper (SkExam *exam)
{
  return exam->stepper;
}

static double
read_clock (const SkExam *exam, size_t lane)
{
  return (exam->is_discrete ? exam->stepper->steps : exam->stepper->time)[lane];
}

/* When the lane's block ends. */
static double
find_deadline (const SkExam *exam, const Lane *lane)
{
  return exam->options.skip + exam->options.length * (double) lane->block / BLOCKS;
}

static void
fold_product (SkExam *exam, size_t index, size_t tangent)
{
  double *product = &exam->products[tangent * exam->stepper->stride + index];
  exam->lanes[index].logarithms[tangent] += log (*product);
  *product = 1;
}

static void
end_block (SkExam *exam, size_t index)
{
  Lane *lane = &exam->lanes[index];
  SkStepper *stepper = exam->stepper;
  double span = read_clock (exam, index) - lane->clock;
  for (size_t j = 0; j < exam->options.exponents; j++) {
    fold_product (exam, index, j);
    double logarithm = lane->logarithms[j];
    lane->sums[j] += lane->block > 0 && span > 0 ? logarithm : 0;
    lane->squares[j] += lane->block > 0 && span > 0 ? logarithm * logarithm / span : 0;
    lane->logarithms[j] = 0;
  }
  for (size_t i = 0; lane->block > 0 && span > 0 && i < exam->n; i++)
    lane->rising |= (guint64) (stepper->variables[i * stepper->stride + index] > lane->last[i])
                    << i;
  sk_stepper_get_point (stepper, index, lane->last);
  lane->clock = read_clock (exam, index);
  if (lane->block == 0) {
    lane->began = lane->clock;
    sk_stepper_get_point (stepper, index, lane->first);
  }
  if (++lane->block > BLOCKS)
    sk_stepper_stop (stepper, index, SK_STOP_IDLE);
  for (size_t i = 0; i < exam->n && lane->block <= BLOCKS; i++)
    lane->ranges[i] = SK_EMPTY_RANGE;
}

static void
end_due_blocks (SkExam *exam, size_t index)
{
  const Lane *lane = &exam->lanes[index];
  while (lane->block <= BLOCKS && read_clock (exam, index) >= find_deadline (exam, lane))
    end_block (exam, index);
}

static void
note_arrival (SkExam *exam, size_t index)
{
  Lane *lane = &exam->lanes[index];
  if (exam->is_discrete && lane->block > 0) {
    double *point = record (exam, lane);
    sk_stepper_get_point (exam->stepper, index, point);
    widen_ranges (exam, lane, point);
  }
  end_due_blocks (exam, index);
}

void
sk_exam_start (SkExam *exam, size_t index, const double *point, SkRamp ramp)
{
  Lane *lane = &exam->lanes[index];
  *lane = (Lane){
    .trail = lane->trail, .first = lane->first, .last = lane->last, .ranges = lane->ranges
  };
  for (size_t j = 0; j < SK_MOST_EXPONENTS; j++)
    exam->products[j * exam->stepper->stride + index] = 1;
  for (size_t i = 0; i < exam->n; i++)
    lane->ranges[i] = SK_EMPTY_RANGE;
  sk_stepper_start_on_ramp (exam->stepper, index, point, ramp);
  if (exam->stepper->arrived[index] != 0)
    note_arrival (exam, index);
}

static void
note_stretches (SkExam *exam, const double *chosen)
{
  SkStepper *stepper = exam->stepper;
  if (exam->options.exponents == 0 || !sk_stepper_orthonormalise (stepper, chosen, exam->products))
    return;
  for (size_t j = 0; j < exam->options.exponents; j++)
    for (size_t lane = 0; lane < stepper->width; lane++) {
      double product = exam->products[j * stepper->stride + lane];
      if (!(product <= SK_LARGE_PRODUCT && product >= 1 / SK_LARGE_PRODUCT))
        fold_product (exam, lane, j);
    }
}

static void
record_recent (SkExam *exam, size_t index, size_t steps)
{
  Lane *lane = &exam->lanes[index];
  size_t n = exam->n;
  size_t pitch = exam->pitch;
  for (size_t done = 0, some = 0; done < steps; done += some, lane->recorded += some) {
    size_t place = lane->recorded % exam->options.trail;
    some = MIN (steps - done, exam->options.trail - place);
    for (size_t at = 0; at < some * n;
         at += SK_LANE_GROUP) /* all trails together overflow the cache */
      __builtin_prefetch (lane->trail + place * n + at, 1);
    for (size_t i = 0; i < n; i++) {
      const double *from = exam->recent + done * pitch + i * exam->stepper->stride + index;
      double *to = lane->trail + place * n + i;
#pragma GCC unroll 4
      for (size_t k = 0; k < some; k++)
        to[k * n] = from[k * pitch];
    }
  }
}

/* A map's lanes step together, so nothing is done lane by lane until a block ends. A spell is a
 * block long if it can be, so that lanes which start between spells end their blocks together. */
static void
advance_map (SkExam *exam)
{
  SkStepper *stepper = exam->stepper;
  double spell = fmin (MAP_ROUNDS, ceil (exam->options.length / BLOCKS));
  for (size_t lane = 0; lane < stepper->width; lane++)
    if (stepper->running[lane] != 0)
      spell = fmin (spell, find_deadline (exam, &exam->lanes[lane]) - read_clock (exam, lane));

  size_t steps = 0;
  for (; (double) steps < spell && stepper->n_running > 0; steps++) {
    sk_stepper_advance (stepper);
    note_stretches (exam, stepper->running);
    sk_rows_copy (exam->recent + steps * exam->pitch, stepper->variables, exam->n, stepper->stride,
                  stepper->width);
  }
  for (size_t lane = 0; lane < stepper->width; lane++)
    if (stepper->running[lane] != 0) {
      record_recent (exam, lane, exam->lanes[lane].block > 0 ? steps : 0);
      end_due_blocks (exam, lane);
    }
}

static void
advance_flow (SkExam *exam)
{
  SkStepper *stepper = exam->stepper;
  size_t running = stepper->n_running;
  bool between_arrivals = !exam->is_discrete && !stepper->histories;
  for (int round = 0; round < FLOW_ROUNDS && stepper->n_running == running; round++) {
    sk_stepper_advance (stepper);
    note_stretches (exam, between_arrivals ? stepper->running : stepper->arrived);
    for (size_t lane = 0; lane < stepper->width; lane++)
      if (stepper->arrived[lane] != 0)
        note_arrival (exam, lane);
  }
}

void
sk_exam_advance (SkExam *exam)
{
  (exam->stepper->system->continuous ? advance_flow : advance_map) (exam);
}

double
sk_exam_get_progress (const SkExam *exam, size_t lane)
{
  return exam->stepper->stops[lane] != SK_STOP_NONE
             ? 1
             : fmin (read_clock (exam, lane) / (exam->options.skip + exam->options.length), 0.999);
}

static bool
is_dying (const SkExam *exam, const Lane *lane, size_t i)
{
  return sk_system_variable (exam->stepper->system, i)->kind == SK_VARIABLE_LOGARITHM
         && fmax (lane->last[i], lane->ranges[i].hi) < DYING && !(lane->rising >> i & 1);
}

static bool
is_at_rest (const SkExam *exam, const Lane *lane)
{
  bool is_still = !exam->is_discrete;
  for (size_t i = 0; i < exam->n; i++)
    is_still &=
        is_dying (exam, lane, i)
        || sk_range_width (lane->ranges[i]) < AT_REST * sk_system_scale (exam->stepper->system, i);
  return is_still;
}

const double *
sk_exam_get_trail (SkExam *exam, size_t index, size_t *count)
{
  Lane *lane = &exam->lanes[index];
  size_t size = exam->options.trail * exam->n;
  if (lane->block > BLOCKS && (lane->recorded == 0 || is_at_rest (exam, lane))) {
    *count = 1;
    return lane->last;
  }
  if (lane->recorded > exam->options.trail) {
    size_t cut = lane->recorded % exam->options.trail * exam->n;
    g_autofree double *ring = g_memdup2 (lane->trail, size * sizeof (double));
    memcpy (lane->trail, ring + cut, (size - cut) * sizeof (double));
    memcpy (lane->trail + size - cut, ring, cut * sizeof (double));
    lane->recorded -= lane->recorded % exam->options.trail;
  }
  *count = MIN (lane->recorded, exam->options.trail);
  return lane->trail;
}

/* In logarithms a dying population is neutral, but as a state it shrinks at the rate of its fall.
 */
static void
measure_exponents (const SkExam *exam, const Lane *lane, SkVerdict *verdict)
{
  double length = lane->clock - lane->began;
  double *exponents = verdict->exponents;
  size_t count = verdict->n_exponents = exam->options.exponents;
  for (size_t j = 0; j < count; j++) {
    exponents[j] = lane->sums[j] / length;
    verdict->doubts[j] =
        sqrt (fmax (lane->squares[j] / length - exponents[j] * exponents[j], 0) / (BLOCKS - 1))
        + 1 / length;
  }
  for (size_t i = 0; i < exam->n && count > 0; i++) {
    size_t neutral = 0;
    for (size_t j = 1; j < count; j++)
      neutral = fabs (exponents[j]) < fabs (exponents[neutral]) ? j : neutral;
    if (is_dying (exam, lane, i) && isfinite (lane->last[i])
        && fabs (exponents[neutral]) < 3 * verdict->doubts[neutral])
      exponents[neutral] = (lane->last[i] - lane->first[i]) / length;
  }
  for (size_t j = 1; j < count; j++)
    for (size_t k = j; k > 0 && exponents[k] > exponents[k - 1]; k--) {
      double pair[2] = { exponents[k], verdict->doubts[k] };
      exponents[k] = exponents[k - 1];
      verdict->doubts[k] = verdict->doubts[k - 1];
      exponents[k - 1] = pair[0];
      verdict->doubts[k - 1] = pair[1];
    }
}

SkVerdict
sk_exam_conclude (SkExam *exam, size_t index)
{
  const SkSystem *system = exam->stepper->system;
  Lane *lane = &exam->lanes[index];
  SkVerdict verdict = { .stop = lane->block > BLOCKS ? SK_STOP_NONE : exam->stepper->stops[index],
                        .time = exam->stepper->last_times[index] };
  SkEvidence evidence = { .is_discrete = exam->is_discrete,
                          .is_planar = exam->is_discrete && exam->n == 2,
                          .length = lane->clock - lane->began,
                          .steps = (double) lane->recorded };
  if (verdict.stop != SK_STOP_NONE) {
    sk_verdict_decide (&verdict, &evidence);
    return verdict;
  }

  size_t second = exam->n > 1;
  const double *points = sk_exam_get_trail (exam, index, &evidence.count);
  bool dies[2] = { is_dying (exam, lane, 0), is_dying (exam, lane, second) };
  bool is_as_kept = exam->n == 2 && !dies[0] && !dies[1];
  g_autofree SkPoint *trail = is_as_kept ? NULL : g_new (SkPoint, evidence.count);
  for (size_t k = 0; trail && k < evidence.count; k++)
    trail[k] = (SkPoint){ dies[0] ? 0 : points[k * exam->n], dies[1]  ? 0
                                                             : second ? points[k * exam->n + 1]
                                                                      : points[k - (k > 0)] };
  evidence.trail = trail ? trail : (const SkPoint *) points;
  evidence.scales = (SkPoint){ sk_system_scale (system, 0), sk_system_scale (system, second) };
  evidence.circles[0] = sk_system_variable (system, 0)->circle;
  evidence.circles[1] = sk_system_variable (system, second)->circle;
  evidence.is_at_rest = is_at_rest (exam, lane);
  measure_exponents (exam, lane, &verdict);
  sk_verdict_decide (&verdict, &evidence);
  return verdict;
}
