#include "engine/step/history.h"

#include "engine/step/breakpoints.h"
#include "engine/step/tangents.h"

#include <string.h>

/* A time this near a jump, relative to its size, is at the jump. */
static const double NUDGE = 4 * SK_SAME_TIME;

/* A step's polynomial is a fair guess up to this many of its lengths from its start. */
static const double FARTHEST_GUESS = 2.5;

/* A record is these, then the variables at its start, then their terms. */
enum { START, END, LENGTH, HEAD };

struct SkHistory {
  const SkSystem *system;
  size_t n;
  double memory, longest, shortest;
  SkEvaluator *lags;   /* one for each variable */
  SkEvaluator *before; /* the variables before time 0; its inputs are the start */
  SkRamp ramp;
  SkBreakpoints breakpoints;

  GArray *records;
  size_t first;    /* the records before it are dead */
  bool has_guess;  /* the last record is tentative */
  size_t *cursors; /* for each variable, the record that it was last read from */
};

SkHistory *
sk_history_new (const SkSystem *system, double memory)
{
  size_t n = system->variables->len;
  g_autofree const SkNode **lags = g_new (const SkNode *, n);
  g_autofree const SkNode **before = g_new (const SkNode *, n);
  for (size_t i = 0; i < n; i++) {
    const SkVariable *variable = sk_system_variable (system, i);
    lags[i] = variable->lag ? variable->lag : sk_graph_constant (system->graph, 0);
    before[i] =
        variable->history ? variable->history : sk_graph_leaf (system->graph, SK_OP_VARIABLE, i);
  }

  SkHistory *history = g_new (SkHistory, 1);
  *history = (SkHistory){
    .system = system,
    .n = n,
    .memory = memory,
    .lags = sk_evaluator_new (system->graph, sk_system_signature (system, lags, n), 1),
    .before = sk_evaluator_new (system->graph, sk_system_signature (system, before, n), 1),
    .records =
        g_array_new (false, false, (guint) ((HEAD + (1 + SK_PIECE_TERMS) * n) * sizeof (double))),
    .cursors = g_new0 (size_t, n),
  };
  sk_breakpoints_init (&history->breakpoints);
  return history;
}

void
sk_history_free (SkHistory *history)
{
  sk_evaluator_free (history->lags);
  sk_evaluator_free (history->before);
  sk_breakpoints_clear (&history->breakpoints);
  g_array_unref (history->records);
  g_free (history->cursors);
  g_free (history);
}

bool
sk_history_start (SkHistory *history, const double *parameters, const double *variables,
                  size_t stride, SkRamp ramp)
{
  g_array_set_size (history->records, 0);
  history->first = 0;
  history->has_guess = false;
  history->ramp = ramp;
  history->longest = 0;
  history->shortest = INFINITY;
  sk_breakpoints_reset (&history->breakpoints);
  sk_evaluator_set_parameters (history->lags, SK_ALL_LANES, parameters);
  sk_evaluator_set_parameters (history->before, SK_ALL_LANES, parameters);
  sk_evaluator_run (history->lags, 1);

  for (size_t i = 0; i < history->n; i++) {
    double lag = history->lags->results[i];
    if (!(lag >= 0 && isfinite (lag)))
      return false;
    history->before->variables[i] = variables[i * stride];
    history->longest = fmax (history->longest, lag);
    history->shortest = lag > 0 ? fmin (history->shortest, lag) : history->shortest;
    sk_breakpoints_add_lag (&history->breakpoints, lag);
  }
  sk_history_add_jump (history, 0);
  return true;
}

double
sk_history_get_shortest_lag (const SkHistory *history)
{
  return history->shortest;
}

double
sk_history_get_longest_lag (const SkHistory *history)
{
  return history->longest;
}

size_t
sk_history_get_length (const SkHistory *history)
{
  return history->records->len;
}

static double *
record_at (const SkHistory *history, size_t index)
{
  return (double *) (void *) history->records->data
         + index * (HEAD + (1 + SK_PIECE_TERMS) * history->n);
}

/* The dead are removed once they are the majority, which costs a constant for each. */
static void
forget (SkHistory *history, double now)
{
  double horizon = now * (1 - 2 * NUDGE) - history->longest - history->memory;
  while (history->first + 1 < history->records->len
         && record_at (history, history->first)[END] < horizon)
    history->first++;
  if (2 * history->first <= history->records->len)
    return;

  g_array_remove_range (history->records, 0, (guint) history->first);
  for (size_t i = 0; i < history->n; i++)
    history->cursors[i] -= MIN (history->cursors[i], history->first);
  history->first = 0;
}

void
sk_history_drop_guess (SkHistory *history)
{
  g_array_set_size (history->records, history->records->len - history->has_guess);
  history->has_guess = false;
}

void
sk_history_add (SkHistory *history, const SkPiece *piece, bool is_tentative)
{
  sk_history_drop_guess (history);
  if (piece->end == piece->start)
    return;

  forget (history, piece->start);
  g_array_set_size (history->records, history->records->len + 1);
  double *record = record_at (history, history->records->len - 1);
  record[START] = piece->start;
  record[END] = piece->end;
  record[LENGTH] = (piece->end - piece->start) / piece->reach;
  memcpy (record + HEAD, piece->from, history->n * sizeof (double));
  memcpy (record + HEAD + history->n, piece->terms, SK_PIECE_TERMS * history->n * sizeof (double));
  history->has_guess = is_tentative;
}

void
sk_history_mix (SkHistory *history, size_t size, size_t count, const double *mixture)
{
  sk_tangents_mix (history->before->variables + size, 1, size, count, mixture);
  for (size_t k = history->first; k < history->records->len; k++) {
    double *record = record_at (history, k) + HEAD;
    sk_tangents_mix (record + size, 1, size, count, mixture);
    sk_tangents_mix (record + history->n + size * SK_PIECE_TERMS, 1, size * SK_PIECE_TERMS, count,
                     mixture);
  }
}

void
sk_history_add_jump (SkHistory *history, double time)
{
  sk_breakpoints_add_jump (&history->breakpoints, time);
}

double
sk_history_next_breakpoint (SkHistory *history, double time)
{
  return sk_breakpoints_pass (&history->breakpoints, time);
}

static double
look_before (SkHistory *history, size_t source, double time)
{
  const SkRamp *ramp = &history->ramp;
  history->before->time[0] = fmin (time, 0);
  sk_evaluator_run (history->before, 1);
  double rise =
      ramp->rise != 0 && source == ramp->state ? ramp->rise * CLAMP (-time / ramp->lag, 0, 1) : 0;
  return history->before->results[source] + rise;
}

/* Variable `source` at `time`, from the record that holds the time `near`. Successive times are
 * close, so the search walks from where the last one ended. */
static double
look_up (SkHistory *history, size_t source, double time, double near, size_t *cursor)
{
  if (near < 0)
    return look_before (history, source, time);
  if (history->records->len == 0)
    return history->before->variables[source];

  size_t at = CLAMP (*cursor, history->first, history->records->len - 1);
  while (at + 1 < history->records->len && record_at (history, at)[END] <= near)
    at++;
  while (at > history->first && record_at (history, at)[START] > near)
    at--;
  *cursor = at;

  const double *record = record_at (history, at);
  double share = (time - record[START]) / record[LENGTH];
  return record[HEAD + source]
         + sk_piece_sum_terms (record + HEAD + history->n + source * SK_PIECE_TERMS,
                               MIN (share, FARTHEST_GUESS));
}

static double
nudge (double now, bool from_before)
{
  return (from_before ? -NUDGE : NUDGE) * fabs (now);
}

void
sk_history_fill_delayed (SkHistory *history, double time, bool from_before, size_t count,
                         double *variables, size_t stride)
{
  for (size_t i = history->system->dimension; i < count; i++) {
    const SkVariable *variable = sk_system_variable (history->system, i);
    double lag = history->lags->results[i];
    if (variable->kind == SK_VARIABLE_DELAYED)
      variables[i * stride] =
          lag == 0 ? variables[variable->source * stride]
                   : look_up (history, variable->source, time - lag,
                              time - lag + nudge (time, from_before), &history->cursors[i]);
  }
}

void
sk_history_fill_all (SkHistory *history, double time, bool from_before, size_t count,
                     double *variables, size_t stride)
{
  for (size_t i = 0; i < count; i++)
    variables[i * stride] =
        look_up (history, i, time, time + nudge (time, from_before), &history->cursors[0]);
  sk_history_fill_delayed (history, time, from_before, count, variables, stride);
}
