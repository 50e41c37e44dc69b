#include "engine/step/tangents.h"

#include "engine/step/history.h"

enum { PAST_SAMPLES = 24, SMALL = 64 };

/* A vector that keeps less than this share of its length has only rounding errors left. */
static const double COLLAPSED = 1e-14;

void
sk_tangents_mix (double *vectors, size_t stride, size_t size, size_t count, const double *mixture)
{
  for (size_t j = count; j-- > 0;)
    for (size_t i = 0; i < size; i++) {
      double sum = 0;
      for (size_t k = 0; k <= j; k++)
        sum += mixture[j * count + k] * vectors[(k * size + i) * stride];
      vectors[(j * size + i) * stride] = sum;
    }
}

/* Writes each tangent as `samples` values of each coordinate, from now back. */
static void
sample (const SkStepper *stepper, size_t lane, size_t samples, double *vectors)
{
  size_t n = stepper->system->dimension;
  size_t total = stepper->system->variables->len;
  g_autofree double *past = samples > 1 ? g_new (double, total) : NULL;
  for (size_t k = 0; k < samples; k++) {
    if (k > 0) {
      SkHistory *history = stepper->histories[lane];
      sk_history_fill_all (history,
                           stepper->time[lane]
                               - sk_history_get_longest_lag (history) * (double) k
                                     / (double) (samples - 1),
                           false, total, past, 1);
    }
    for (size_t j = 0; j < stepper->options.tangents; j++)
      for (size_t i = 0; i < n; i++) {
        size_t variable = (j + 1) * stepper->tangent_offset + i;
        vectors[(j * samples + k) * n + i] =
            k ? past[variable] : stepper->variables[variable * stepper->stride + lane];
      }
  }
}

static double
dot (const double *a, const double *b, size_t size)
{
  double sum = 0;
  for (size_t i = 0; i < size; i++)
    sum += a[i] * b[i];
  return sum;
}

/* Makes vector `j` orthonormal to those before it, and row `j` of the mixture the way there. */
static double
straighten (double *vectors, size_t size, size_t count, size_t j, double *mixture)
{
  double *vector = vectors + j * size;
  double *row = mixture + j * count;
  double before = sqrt (dot (vector, vector, size));
  for (size_t k = 0; k <= j; k++)
    row[k] = k == j;
  for (size_t k = 0; k < j; k++) {
    double share = dot (vector, vectors + k * size, size);
    for (size_t i = 0; i < size; i++)
      vector[i] -= share * vectors[k * size + i];
    for (size_t i = 0; i <= k; i++)
      row[i] -= share * mixture[k * count + i];
  }

  double length = j ? sqrt (dot (vector, vector, size)) : before;
  double factor = length > COLLAPSED * before ? 1 / length : 0;
  for (size_t i = 0; i < size; i++)
    vector[i] *= factor;
  for (size_t k = 0; k <= j; k++)
    row[k] *= factor;
  return factor > 0 || isnan (length) ? length : 0;
}

/* With delays, the new vector is a jump now, which no earlier one has. */
static void
renew (SkStepper *stepper, size_t lane, size_t j)
{
  double *vector = stepper->variables + (j + 1) * stepper->tangent_offset * stepper->stride + lane;
  for (size_t i = 0; i < stepper->system->dimension; i++)
    vector[i * stepper->stride] =
        fmod (0.618034 * (double) ((i + 1) * (j + 2) * (i + j + 1)), 1) - 0.4;
  if (stepper->histories)
    sk_history_add_jump (stepper->histories[lane], stepper->time[lane]);
}

void
sk_stepper_orthonormalise (SkStepper *stepper, size_t lane, double *stretches)
{
  size_t count = stepper->options.tangents;
  size_t samples = stepper->histories ? PAST_SAMPLES : 1;
  size_t size = samples * stepper->system->dimension;
  double small[SMALL];
  g_autofree double *large =
      count * (size + count) > SMALL ? g_new (double, count *(size + count)) : NULL;
  double *vectors = large ? large : small;
  double *mixture = vectors + count * size;
  sample (stepper, lane, samples, vectors);
  for (size_t j = 0; j < count; j++)
    stretches[j] = straighten (vectors, size, count, j, mixture);

  size_t offset = stepper->tangent_offset;
  sk_tangents_mix (stepper->variables + offset * stepper->stride + lane, stepper->stride, offset,
                   count, mixture);
  if (stepper->histories)
    sk_history_mix (stepper->histories[lane], offset, count, mixture);
  for (size_t j = 0; j < count; j++)
    if (stretches[j] == 0) {
      renew (stepper, lane, j);
      if (stepper->histories)
        break;
    }
}
