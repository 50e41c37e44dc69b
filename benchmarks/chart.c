/* A Lyapunov chart of the damped consumer map on one thread, against a plain C loop with the
 * Jacobian worked out by hand. Skerry also finds the second exponent and the regime of each cell.
 */
#include "engine/analysis/chart.h"
#include "engine/lang/catalogue.h"
#include "engine/scene/crew.h"
#include "timing.h"

#include <stdio.h>

/* The chart is done in shards, each a sample of the whole, and the two sides take turns. The plain
 * loop does only every so many cells of a shard. */
enum { SIDE = 512, SHARDS = 31, CELLS = SIDE * SIDE / SHARDS + 1, PLAIN_STRIDE = 7 };

/* Returns NaN if the orbit escapes. */
static double
run_plain (double a, double damping, const SkTrial *trial)
{
  double u = trial->start[0];
  double v = trial->start[1];
  double du = 1;
  double dv = 0;
  double sum = 0;
  for (int k = 0; k < (int) (trial->skip + trial->length); k++) {
    double z = exp (u);
    double f = a - z;
    double rise = expm1 (f);
    double weight = damping * exp (u - v) * rise / f;
    double share = weight / (1 + weight);
    double slope = (rise + 1) / rise - 1 / f; /* of ln E(f) */
    double next = f + 2 * u - v - log1p (weight);
    double change = (2 - z - share * (1 - z * slope)) * du + (share - 1) * dv;
    if (!(fabs (next) <= 708))
      return NAN;
    double length = sqrt (change * change + du * du);
    v = u;
    u = next;
    dv = du / length;
    du = change / length;
    if (k >= trial->skip)
      sum += log (length);
  }
  return sum / trial->length;
}

static void
run_skerry (const SkChart *chart, size_t shard, size_t count, SkCell *cells)
{
  g_autoptr (SkPool) pool = sk_pool_new (0);
  SkChartTask task = { chart, shard, SHARDS, .cells = cells };
  g_autoptr (SkCrew) crew = sk_crew_new (sk_chart_hire, &task, count, 1);
  while (sk_crew_advance (crew, pool, SK_LAYER_SPELL))
    continue;
}

/* Chaotic orbits part company, and their exponents agree only roughly. */
static bool
agree (double plain, double ours)
{
  return (isnan (plain) && isnan (ours)) || fabs (plain - ours) < (plain > 0.01 ? 0.1 : 0.005);
}

static void
compare (const SkChart *chart, const SkKernel *kernel)
{
  g_autofree SkCell *cells = g_new (SkCell, CELLS);
  g_autoptr (GArray) plain = timing_new_samples ();
  g_autoptr (GArray) skerry = timing_new_samples ();
  sk_kernel_prefer (kernel);
  for (size_t shard = 0; shard < SHARDS; shard++) {
    size_t count = (SIDE * SIDE + SHARDS - 1 - shard) / SHARDS;
    double before = timing_now (CLOCK_THREAD_CPUTIME_ID);
    run_skerry (chart, shard, count, cells);
    double between = timing_now (CLOCK_THREAD_CPUTIME_ID);
    size_t tried = 0;
    size_t agreed = 0;
    for (size_t i = 0; i < count; i += PLAIN_STRIDE, tried++) {
      size_t cell = shard + i * SHARDS;
      agreed += agree (run_plain (sk_ruler_get_value (&chart->axes[0], cell % SIDE),
                                  sk_ruler_get_value (&chart->axes[1], cell / SIDE), &chart->trial),
                       cells[i].value);
    }
    timing_add (plain, (timing_now (CLOCK_THREAD_CPUTIME_ID) - between) * 1e3 / (double) tried);
    timing_add (skerry, (between - before) * 1e3 / (double) count);
    g_assert_cmpuint (100 * agreed, >, 99 * tried);
  }
  printf ("%-10s", kernel->name);
  for (int half = 0; half < 2; half++) {
    double theirs = timing_quantile (plain, half / 2.0);
    double ours = timing_quantile (skerry, half / 2.0);
    printf (" %8.1f %8.1f %7.1fx", theirs, ours, theirs / ours);
  }
  printf ("\n");
}

int
main (void)
{
  g_autoptr (SkModel) model = sk_catalogue_get ("consumer-map");
  SkChart chart = { sk_trial_make (model, (double[]){ 0.395, 5.1 }, (double[]){ 1.56, 1.55 }),
                    { { .index = 1, .range = { 3, 6 }, .count = SIDE },
                      { .index = 0, .range = { 0.3, 1 }, .count = SIDE } },
                    SK_MEASURE_LYAPUNOV };
  printf ("µs a cell, in the best shard and in the median one\n%-10s %8s %8s %8s %8s %8s %8s\n",
          "kernel", "plain C", "Skerry", "ratio", "plain C", "Skerry", "ratio");
  const SkKernel *const *kernels = sk_kernel_list ();
  for (size_t i = 0; i == 0 || (kernels[i] && g_str_has_prefix (kernels[i]->name, "avx")); i++)
    compare (&chart, kernels[i]);
  return 0;
}
