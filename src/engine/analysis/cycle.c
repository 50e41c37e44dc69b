#include "engine/analysis/cycle.h"

#include "engine/analysis/linear.h"

#include <math.h>
#include <string.h>

enum { MOST_ITERATIONS = 12 };

/* Lengths are relative to the scale of each coordinate. */
static const double LONGEST_CORRECTION = 0.15;
static const double CONVERGED = 1e-7; /* the correction after it would be near its square */
static const double SAME_POINT = 1e-5;

/* An elliptic cycle's multipliers miss the unit circle by the integrator's error. */
static const double NEUTRAL = 1e-4;

/* Newton's method in one lane. */
typedef struct {
  size_t period; /* 0 while the lane is free */
  size_t iterations;
  bool converged; /* so this round only collects the points */
  GArray *points;
} Attempt;

typedef struct {
  SkStepper *stepper;
  size_t n; /* the dimension */
  GPtrArray *cycles;
  double *point, *jacobian;
} Search;

void
sk_cycle_free (SkCycle *cycle)
{
  g_free (cycle->points);
  g_free (cycle->multipliers);
  g_free (cycle);
}

bool
sk_cycle_is_stable (const SkCycle *cycle)
{
  return cabs (cycle->multipliers[0]) < 1 + NEUTRAL;
}

static double *
start_of (const Attempt *attempt)
{
  return &g_array_index (attempt->points, double, 0);
}

static double
scale_of (const Search *search, size_t i)
{
  const SkVariable *variable = sk_system_variable (search->stepper->system, i);
  return variable->kind == SK_VARIABLE_LOGARITHM ? 3 : variable->scale;
}

static bool
same_point (const Search *search, const double *a, const double *b)
{
  for (size_t i = 0; i < search->n; i++)
    if (!(fabs (a[i] - b[i]) <= SAME_POINT * scale_of (search, i)))
      return false;
  return true;
}

static bool
is_known (const Search *search, const double *point)
{
  for (size_t i = 0; i < search->cycles->len; i++) {
    const SkCycle *cycle = search->cycles->pdata[i];
    for (size_t k = 0; k < cycle->period; k++)
      if (same_point (search, point, cycle->points + k * search->n))
        return true;
  }
  return false;
}

static void
keep_cycle (Search *search, const Attempt *attempt, size_t period)
{
  if (is_known (search, start_of (attempt)))
    return;

  SkCycle *cycle = g_new (SkCycle, 1);
  cycle->period = period;
  cycle->points = g_memdup2 (start_of (attempt), period * search->n * sizeof (double));
  cycle->multipliers = g_new (double complex, search->n);
  if (sk_linear_eigenvalues (search->n, search->jacobian, cycle->multipliers))
    g_ptr_array_add (search->cycles, cycle);
  else
    sk_cycle_free (cycle);
}

/* Moves the attempt's start towards a cycle. Returns false if it is not worth going on. */
static bool
correct (Search *search, Attempt *attempt)
{
  size_t n = search->n;
  double *start = start_of (attempt);
  double *correction = search->point;
  for (size_t i = 0; i < n; i++) {
    correction[i] = start[i] - search->point[i];
    search->jacobian[i * n + i] -= 1;
  }
  if (!sk_linear_solve (n, search->jacobian, correction))
    return false;

  double length = 0;
  for (size_t i = 0; i < n; i++)
    length = fmax (length, fabs (correction[i]) / scale_of (search, i));
  for (size_t i = 0; i < n; i++)
    start[i] += correction[i] * fmin (1, LONGEST_CORRECTION / length);
  attempt->converged = length < CONVERGED;
  return (attempt->converged || ++attempt->iterations < MOST_ITERATIONS)
         && !is_known (search, start);
}

/* Looks at a lane after a step. Returns false once its attempt is over. */
static bool
follow (Search *search, Attempt *attempt, size_t lane)
{
  SkStepper *stepper = search->stepper;
  size_t steps = attempt->points->len / search->n;
  if (stepper->stops[lane] != SK_STOP_NONE)
    return false;

  sk_stepper_get_point (stepper, lane, search->point);
  bool closed = attempt->converged && same_point (search, search->point, start_of (attempt));
  if (!closed && steps < attempt->period) {
    g_array_append_vals (attempt->points, search->point, (guint) search->n);
    return true;
  }

  sk_stepper_get_jacobian (stepper, lane, search->jacobian);
  if (closed)
    keep_cycle (search, attempt, steps);
  if (attempt->converged || !correct (search, attempt))
    return false;
  g_array_set_size (attempt->points, (guint) search->n);
  sk_stepper_start (stepper, lane, start_of (attempt));
  return true;
}

static void
begin (Search *search, Attempt *attempt, size_t lane, const SkGuess *guess)
{
  GArray *points = attempt->points ? attempt->points : g_array_new (false, false, sizeof (double));
  *attempt = (Attempt){ .period = guess->period, .points = points };
  g_array_set_size (points, 0);
  g_array_append_vals (points, guess->point, (guint) search->n);
  sk_stepper_start (search->stepper, lane, guess->point);
}

static int
compare_periods (gconstpointer a, gconstpointer b)
{
  return (int) (*(SkCycle *const *) a)->period - (int) (*(SkCycle *const *) b)->period;
}

GPtrArray *
sk_cycles_find (SkStepper *stepper, const SkGuess *guesses, size_t n_guesses)
{
  size_t n = stepper->system->dimension;
  size_t lanes = stepper->options.lanes;
  g_autofree double *scratch = g_new (double, (n + 1) * n);
  g_autofree Attempt *attempts = g_new0 (Attempt, lanes);
  Search search = { stepper, n, g_ptr_array_new_with_free_func ((GDestroyNotify) sk_cycle_free),
                    scratch, scratch + n };

  size_t taken = 0;
  for (bool busy = true; busy; sk_stepper_step (stepper)) {
    busy = false;
    for (size_t lane = 0; lane < lanes; lane++) {
      Attempt *attempt = &attempts[lane];
      if (attempt->period && !follow (&search, attempt, lane)) {
        attempt->period = 0;
        sk_stepper_stop (stepper, lane, SK_STOP_IDLE);
      }
      if (!attempt->period && taken < n_guesses)
        begin (&search, attempt, lane, &guesses[taken++]);
      busy |= attempt->period != 0;
    }
  }

  for (size_t lane = 0; lane < lanes; lane++)
    g_clear_pointer (&attempts[lane].points, g_array_unref);
  g_ptr_array_sort (search.cycles, compare_periods);
  return search.cycles;
}
