/* The scheme for stiff systems: GSL's implicit Bulirsch-Stoer method of Bader and Deuflhard, with
 * the symbolic Jacobian, one lane after another. It has no dense output, so where that is wanted a
 * step is taken in parts, and a polynomial is laid through their ends. */
#include "engine/lang/derivative.h"
#include "engine/step/scheme.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_odeiv2.h>
#include <string.h>

/* The last term adds at most about this share of itself to what a lower degree would give. */
static const double LAST_TERM_SHARE = 1.0 / 4096;

typedef struct {
  SkScheme scheme;
  SkEvaluator *field;
  SkEvaluator *jacobian; /* by rows, and then the derivatives by time */
  gsl_odeiv2_step *step;
  double *values, *error; /* of the lane in hand */
  double *errors;         /* summed over its parts */
  double *terms;          /* of each lane, one after another */

  double shares[SK_PIECE_TERMS]; /* of a step, at which its parts end */
  double fit[SK_PIECE_TERMS * SK_PIECE_TERMS];
  size_t order[SK_PIECE_TERMS];
} Implicit;

/* GSL takes NaN for success, so this does not. */
static int
evaluate (SkEvaluator *evaluator, size_t n, double time, const double *values, size_t n_results)
{
  evaluator->time[0] = time;
  memcpy (evaluator->variables, values, n * sizeof *values);
  sk_evaluator_run (evaluator, 1);
  for (size_t i = 0; i < n_results; i++)
    if (!isfinite (evaluator->results[i]))
      return GSL_EDOM;
  return GSL_SUCCESS;
}

static int
get_rates (double time, const double *values, double *rates, void *data)
{
  const Implicit *self = data;
  size_t n = self->scheme.n;
  int status = evaluate (self->field, n, time, values, n);
  memcpy (rates, self->field->results, n * sizeof *rates);
  return status;
}

static int
get_jacobian (double time, const double *values, double *by_values, double *by_time, void *data)
{
  const Implicit *self = data;
  size_t n = self->scheme.n;
  int status = evaluate (self->jacobian, n, time, values, (n + 1) * n);
  memcpy (by_values, self->jacobian->results, n * n * sizeof *by_values);
  memcpy (by_time, self->jacobian->results + n * n, n * sizeof *by_time);
  return status;
}

/* The parts end on Chebyshev points, where interpolation is well conditioned. */
static void
prepare_fit (Implicit *self)
{
  for (size_t i = 0; i < SK_PIECE_TERMS; i++) {
    self->shares[i] = (1 - cos (G_PI * (double) (i + 1) / SK_PIECE_TERMS)) / 2;
    for (size_t k = 0; k < SK_PIECE_TERMS; k++) {
      double terms[SK_PIECE_TERMS] = { 0 };
      terms[k] = 1;
      self->fit[i * SK_PIECE_TERMS + k] = sk_piece_sum_terms (terms, self->shares[i]);
    }
  }
  int sign;
  gsl_matrix_view fit = gsl_matrix_view_array (self->fit, SK_PIECE_TERMS, SK_PIECE_TERMS);
  gsl_linalg_LU_decomp (&fit.matrix, &(gsl_permutation){ SK_PIECE_TERMS, self->order }, &sign);
}

static void
init (SkScheme *scheme)
{
  Implicit *self = (Implicit *) scheme;
  const SkSystem *system = scheme->stepper->system;
  SkGraph *graph = system->graph;
  size_t n = scheme->n;
  size_t lanes = scheme->stepper->options.lanes;
  g_autofree const SkNode **rates = g_new (const SkNode *, n);
  g_autofree const SkNode **slopes = g_new (const SkNode *, (n + 1) * n);
  for (size_t i = 0; i < n; i++) {
    rates[i] = sk_system_variable (system, i)->motion;
    for (size_t j = 0; j < n; j++)
      slopes[i * n + j] =
          sk_graph_partial (graph, rates[i], sk_graph_leaf (graph, SK_OP_VARIABLE, j));
    slopes[n * n + i] = sk_graph_partial (graph, rates[i], sk_graph_leaf (graph, SK_OP_TIME, 0));
  }
  self->field = sk_evaluator_new (graph, sk_system_signature (system, rates, n), 1);
  self->jacobian = sk_evaluator_new (graph, sk_system_signature (system, slopes, (n + 1) * n), 1);
  self->step = gsl_odeiv2_step_alloc (gsl_odeiv2_step_bsimp, n);
  self->values = g_new (double, (3 + lanes * SK_PIECE_TERMS) * n);
  self->error = self->values + n;
  self->errors = self->error + n;
  self->terms = self->errors + n;
  prepare_fit (self);
}

static void
clear (SkScheme *scheme)
{
  Implicit *self = (Implicit *) scheme;
  sk_evaluator_free (self->field);
  sk_evaluator_free (self->jacobian);
  gsl_odeiv2_step_free (self->step);
  g_free (self->values);
}

static void
fit_terms (Implicit *self, double *terms, double *errors)
{
  gsl_matrix_view fit = gsl_matrix_view_array (self->fit, SK_PIECE_TERMS, SK_PIECE_TERMS);
  for (size_t i = 0; i < self->scheme.n; i++, terms += SK_PIECE_TERMS) {
    double change = terms[SK_PIECE_TERMS - 1];
    gsl_vector_view changes = gsl_vector_view_array (terms, SK_PIECE_TERMS);
    gsl_linalg_LU_svx (&fit.matrix, &(gsl_permutation){ SK_PIECE_TERMS, self->order },
                       &changes.vector);
    terms[0] = change;
    errors[i] += LAST_TERM_SHARE * fabs (terms[SK_PIECE_TERMS - 1]);
  }
}

static void
try_lane (Implicit *self, size_t lane)
{
  const SkScheme *scheme = &self->scheme;
  const SkStepper *stepper = scheme->stepper;
  size_t n = scheme->n;
  gsl_odeiv2_system system = { get_rates, get_jacobian, n, self };
  double *errors = self->errors;
  double *terms = self->terms + lane * n * SK_PIECE_TERMS;
  sk_stepper_get_variables (stepper, lane, self->values);
  memset (errors, 0, n * sizeof *errors);

  double done = 0;
  for (size_t part = scheme->is_dense ? 0 : SK_PIECE_TERMS - 1; part < SK_PIECE_TERMS; part++) {
    double end = self->shares[part] * scheme->length[lane];
    int status = gsl_odeiv2_step_apply (self->step, stepper->time[lane] + done, end - done,
                                        self->values, self->error, NULL, NULL, &system);
    done = end;
    for (size_t i = 0; i < n; i++) {
      size_t at = i * stepper->stride + lane;

      /* A population of 0 has the logarithm −∞ throughout. */
      bool is_still = self->values[i] == stepper->variables[at];
      scheme->increment[at] = terms[i * SK_PIECE_TERMS + part] =
          is_still ? 0 : self->values[i] - stepper->variables[at];
      errors[i] += status == GSL_SUCCESS ? fabs (self->error[i]) : NAN;
    }
  }
  if (scheme->is_dense)
    fit_terms (self, terms, errors);
  for (size_t i = 0; i < n; i++)
    scheme->errors[0][i * stepper->stride + lane] = errors[i];
}

static void
try (SkScheme *scheme)
{
  Implicit *self = (Implicit *) scheme;
  for (size_t lane = 0; lane < scheme->stepper->width; lane++)
    if (scheme->length[lane] > 0) {
      const double *parameters = sk_stepper_get_parameters (scheme->stepper, lane);
      sk_evaluator_set_parameters (self->field, SK_ALL_LANES, parameters);
      sk_evaluator_set_parameters (self->jacobian, SK_ALL_LANES, parameters);
      try_lane (self, lane);
    }
}

static void
get_terms (const SkScheme *scheme, size_t lane, double *terms)
{
  size_t count = scheme->n * SK_PIECE_TERMS;
  memcpy (terms, ((const Implicit *) scheme)->terms + lane * count, count * sizeof *terms);
}

const SkSchemeType sk_implicit_scheme = {
  .size = sizeof (Implicit),
  .init = init,
  .clear = clear,
  .try = try,

  .get_terms = get_terms,
};
