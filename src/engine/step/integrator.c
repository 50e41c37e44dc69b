#include "engine/step/integrator.h"
#include "engine/step/norm.h"

#include <float.h>

/* The controller aims a little under the tolerance, and changes the step within these bounds. */
static const double SAFETY = 0.9;
static const double LEAST_FACTOR = 0.1;
static const double GREATEST_FACTOR = 6;

/* Times the eighth root of the tolerance, the share of a span that is a likely first step. */
static const double FIRST_STEP = 5.7;

/* A step that nearly fills its room is stretched to do so, rather than leave a sliver. */
static const double STRETCH = 1.05;

/* A step that vanishes while a state is this many times its typical size has met a blow-up. */
static const double ENORMOUS = 1e8;

/* A step that is longer than a delay needs its own result, so it is repeated on a guess of that
 * until the guess holds. That pays only for a step of several delays. */
static const double OVERLAP_THAT_PAYS = 4;
enum { MOST_PASSES = 10 };
static const double UNSETTLED = 100; /* the error, in tolerances, of a step that needs more */

typedef struct {
  double proposal;
  unsigned passes; /* over the present step, if it overlaps a delay */
} Control;

struct SkIntegrator {
  SkScheme *scheme;
  SkNorm norm;
  Control *controls;
  double *guesses; /* the increments of each lane's last pass */
  double *piece;   /* the memory of the last piece */
};

SkIntegrator *
sk_integrator_new (SkStepper *stepper, bool is_dense, SkHistory **histories)
{
  const SkSchemeType *type = stepper->system->is_stiff ? &sk_implicit_scheme : &sk_explicit_scheme;
  size_t n = stepper->system->variables->len;
  SkNorm norm = sk_norm_make (stepper);
  SkScheme *scheme = g_malloc0 (type->size);
  *scheme = (SkScheme){ type,
                        stepper,
                        n,
                        is_dense,
                        histories,
                        sk_rows_new (1, stepper->stride),
                        norm.increment,
                        { norm.errors[0], norm.errors[1] } };
  type->init (scheme);

  SkIntegrator *integrator = g_new (SkIntegrator, 1);
  *integrator = (SkIntegrator){ scheme, norm, g_new0 (Control, stepper->options.lanes),
                                g_new0 (double, n * stepper->options.lanes),
                                g_new (double, (SK_PIECE_TERMS + 2) * n) };
  return integrator;
}

void
sk_integrator_free (SkIntegrator *integrator)
{
  SkScheme *scheme = integrator->scheme;
  scheme->type->clear (scheme);
  g_aligned_free (scheme->length);
  sk_norm_clear (&integrator->norm);
  g_free (scheme);
  g_free (integrator->controls);
  g_free (integrator->guesses);
  g_free (integrator->piece);
  g_free (integrator);
}

/* By square roots, which are exact on every machine. */
static double
eighth_root (double x)
{
  return sqrt (sqrt (sqrt (x)));
}

void
sk_integrator_restart (SkIntegrator *integrator, size_t lane, double span)
{
  double share = FIRST_STEP * eighth_root (integrator->scheme->stepper->options.tolerance);
  integrator->controls[lane] = (Control){ .proposal = share * span };
}

void
sk_integrator_limit_next_step (SkIntegrator *integrator, size_t lane, double length)
{
  integrator->controls[lane].proposal = fmin (integrator->controls[lane].proposal, length);
}

static double
shortest_lag (const SkScheme *scheme, size_t lane)
{
  return scheme->histories ? sk_history_get_shortest_lag (scheme->histories[lane]) : INFINITY;
}

void
sk_integrator_try (SkIntegrator *integrator, const double *room)
{
  SkScheme *scheme = integrator->scheme;
  for (size_t lane = 0; lane < scheme->stepper->width; lane++) {
    double proposal = integrator->controls[lane].proposal;
    double length = room[lane] <= STRETCH * proposal ? room[lane] : proposal;
    double lag = shortest_lag (scheme, lane);
    scheme->length[lane] = length > lag && length < OVERLAP_THAT_PAYS * lag ? lag : length;
  }
  scheme->type->try (scheme);
  sk_norm_measure (&integrator->norm, scheme->stepper);
}

SkPiece
sk_integrator_get_piece (SkIntegrator *integrator, size_t lane, double end)
{
  const SkScheme *scheme = integrator->scheme;
  const SkStepper *stepper = scheme->stepper;
  double *from = integrator->piece;
  double *to = from + scheme->n;
  double *terms = scheme->is_dense ? to + scheme->n : NULL;
  for (size_t i = 0; i < scheme->n; i++) {
    from[i] = stepper->variables[i * stepper->stride + lane];
    to[i] = from[i] + scheme->increment[i * stepper->stride + lane];
  }
  if (terms)
    scheme->type->get_terms (scheme, lane, terms);
  return (SkPiece){ stepper->time[lane],
                    end,
                    false,
                    scheme->n,
                    from,
                    to,
                    terms,
                    1,
                    scheme->histories ? scheme->histories[lane] : NULL };
}

static SkStop
explain_vanishing_step (const SkStepper *stepper, size_t lane, double error)
{
  for (size_t i = 0; i < stepper->system->dimension; i++) {
    const SkVariable *variable = sk_system_variable (stepper->system, i);
    double value = stepper->variables[i * stepper->stride + lane];
    double size = variable->kind == SK_VARIABLE_LOGARITHM ? exp (value) : fabs (value);
    if (size > ENORMOUS * variable->scale)
      return SK_STOP_OVERFLOW;
  }
  return isnan (error) ? SK_STOP_UNDEFINED : SK_STOP_STALLED;
}

/* Returns how far this pass is from the last, in units of the tolerance, and makes it the guess. */
static double
compare_passes (SkIntegrator *integrator, size_t lane)
{
  const SkScheme *scheme = integrator->scheme;
  const SkStepper *stepper = scheme->stepper;
  double *guess = integrator->guesses + lane * scheme->n;
  double difference = integrator->controls[lane].passes++ > 0 ? 0 : INFINITY;
  for (size_t i = 0; i < scheme->n; i++) {
    double increment = scheme->increment[i * stepper->stride + lane];
    difference = fmax (difference, integrator->norm.weights[i * stepper->stride + lane]
                                       * fabs (increment - guess[i]));
    guess[i] = increment;
  }
  SkPiece piece =
      sk_integrator_get_piece (integrator, lane, stepper->time[lane] + scheme->length[lane]);
  sk_history_add (piece.history, &piece, true);
  return difference / stepper->options.tolerance;
}

double
sk_integrator_judge (SkIntegrator *integrator, size_t lane, double clock)
{
  const SkScheme *scheme = integrator->scheme;
  Control *control = &integrator->controls[lane];
  double length = scheme->length[lane];
  double error = integrator->norm.size[lane];
  double growth = integrator->norm.growth[lane];
  double greatest = GREATEST_FACTOR;
  if (length > shortest_lag (scheme, lane) * (1 + DBL_EPSILON) && !isnan (error)) {
    double doubt = compare_passes (integrator, lane);
    if (doubt > 1 && control->passes < MOST_PASSES)
      return 0;
    if (doubt > 1 && error < UNSETTLED) {
      error = UNSETTLED;
      growth = 1 / eighth_root (error);
    }
    greatest = control->passes < MOST_PASSES - 2 ? 2 : 1;
  }
  control->passes = 0;
  if (scheme->histories)
    sk_history_drop_guess (scheme->histories[lane]);

  double factor = isnan (error) ? LEAST_FACTOR : SAFETY * growth;
  double next = length * CLAMP (factor, LEAST_FACTOR, greatest);

  /* A good step that was cut short says little against the size proposed before. */
  control->proposal =
      error <= 1 && length < control->proposal ? MAX (next, control->proposal) : next;
  if (control->proposal > 4 * DBL_EPSILON * clock + DBL_MIN)
    return error <= 1 ? length : 0;
  sk_stepper_stop (scheme->stepper, lane, explain_vanishing_step (scheme->stepper, lane, error));
  return 0;
}
