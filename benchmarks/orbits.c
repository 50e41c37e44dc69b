/* Many orbits of the conservative map on one thread: each kernel against a plain C loop. */
#include "engine/lang/catalogue.h"
#include "engine/step/stepper.h"
#include "timing.h"

#include <math.h>
#include <stdio.h>

enum { ORBITS = SK_LANES, STEPS = 20000, ROUNDS = 31 };

static const double B = 1.91;

/* All the starts lie on invariant curves, so rounding errors grow slowly and the ends compare. */
static double
start_of (size_t orbit)
{
  return 0.66 + 0.001 * (double) orbit;
}

static void
run_plain (double *ends)
{
  for (size_t orbit = 0; orbit < ORBITS; orbit++) {
    double u = start_of (orbit);
    double v = u;
    for (int k = 0; k < STEPS; k++) {
      double next = B + 2 * u - v - exp (u);
      v = u;
      u = next;
    }
    ends[orbit] = u;
  }
}

static void
run_skerry (const SkModel *model, double *ends)
{
  g_autoptr (SkStepper) stepper =
      sk_stepper_new (model->system, &B, (SkStepperOptions){ .lanes = ORBITS });
  for (size_t orbit = 0; orbit < ORBITS; orbit++)
    sk_stepper_start (stepper, orbit, (double[]){ start_of (orbit), start_of (orbit) });
  for (int k = 0; k < STEPS; k++)
    sk_stepper_step (stepper);
  for (size_t orbit = 0; orbit < ORBITS; orbit++)
    ends[orbit] = stepper->variables[orbit];
}

static void
compare (const SkModel *model, const SkKernel *kernel)
{
  g_autoptr (GArray) plain = timing_new_samples ();
  g_autoptr (GArray) skerry = timing_new_samples ();
  double expected[ORBITS];
  double ends[ORBITS];
  sk_kernel_prefer (kernel);
  for (int round = 0; round < ROUNDS; round++) {
    double before = timing_now (CLOCK_THREAD_CPUTIME_ID);
    run_plain (expected);
    double between = timing_now (CLOCK_THREAD_CPUTIME_ID);
    run_skerry (model, ends);
    timing_add (plain, between - before);
    timing_add (skerry, timing_now (CLOCK_THREAD_CPUTIME_ID) - between);
  }
  for (size_t orbit = 0; orbit < ORBITS; orbit++)
    g_assert_cmpfloat_with_epsilon (ends[orbit], expected[orbit], 1e-8);

  double theirs = timing_quantile (plain, 0) * 1e6 / (ORBITS * STEPS);
  double ours = timing_quantile (skerry, 0) * 1e6 / (ORBITS * STEPS);
  printf ("%-10s %8.2f %8.2f %7.1fx\n", kernel->name, theirs, ours, theirs / ours);
}

int
main (void)
{
  g_autoptr (SkModel) model = sk_catalogue_get ("conservative");
  printf ("ns an iterate, best of %d rounds\n%-10s %8s %8s %8s\n", ROUNDS, "kernel", "plain C",
          "Skerry", "ratio");
  for (const SkKernel *const *kernel = sk_kernel_list (); *kernel; kernel++)
    compare (model, *kernel);
  return 0;
}
