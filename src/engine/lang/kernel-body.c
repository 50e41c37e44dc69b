/* The kernel, compiled once for each instruction set of vector.h. */
#include "engine/lang/exponential.h"
#include "engine/lang/kernel.h"
#include "engine/lang/logarithm.h"

/* A vector that keeps less than this share of its length has only rounding errors left. */
static const double COLLAPSED = 1e-14;

/* Rows are aligned for the widest vectors. */
static inline Vector *
as_vectors (double *row)
{
  return (void *) row;
}

/* An undefined operand must give an undefined result, or an orbit would hide its failure. */
static inline Vector
pick_defined (Mask mask, Vector a, Vector b)
{
  return pick (mask | is_nan (a), a, b);
}

static ALWAYS_INLINE void
run_exp (Vector *result, const Vector *x, size_t count)
{
  size_t i = 0;
  for (; i + SIDE_BY_SIDE <= count; i += SIDE_BY_SIDE)
    exponentials (result + i, x + i, SIDE_BY_SIDE);
  for (; i + 2 <= count; i += 2)
    exponentials (result + i, x + i, 2);
  if (i < count)
    exponentials (result + i, x + i, 1);
}

/* The function and its first derivative, which nearly all tapes stop at, have their series' terms
 * worked out by the compiler. */
static void
run_exprel (Vector *result, const Vector *x, int order, const Vector *powers, size_t count)
{
  for (size_t i = 0; i < count; i++)
    result[i] = order == 0   ? exprel (x[i], powers[i], 0)
                : order == 1 ? exprel (x[i], powers[i], 1)
                             : exprel (x[i], powers[i], order);
}

#define EACH(op, expression)                                                                       \
  case op:                                                                                         \
    FOR_EACH_VECTOR (i, count)                                                                     \
    result[i] = (expression);                                                                      \
    break

static ALWAYS_INLINE void
execute (const SkInstruction *instruction, double *rows, size_t stride, size_t count)
{
  Vector *result = as_vectors (rows + instruction->result * stride);
  const Vector *a = as_vectors (rows + instruction->operands[0] * stride);
  const Vector *b = as_vectors (rows + instruction->operands[1] * stride);
  const Vector *c = as_vectors (rows + instruction->operands[2] * stride);

  switch (instruction->op) {
    EACH (SK_OP_COPY, a[i]);
    EACH (SK_OP_NEGATE, -a[i]);
    EACH (SK_OP_ABS, magnitude (a[i]));
    EACH (SK_OP_FLOOR, FLOOR (a[i]));
    EACH (SK_OP_SQRT, SQRT (a[i]));

    EACH (SK_OP_EXPM1, SLEEF (expm1) (a[i]));
    EACH (SK_OP_LN, logarithm (a[i], all (0)));
    EACH (SK_OP_LOG1P, logarithm_of_1_plus (a[i]));
    EACH (SK_OP_SIN, SLEEF (sin) (a[i]));
    EACH (SK_OP_COS, SLEEF (cos) (a[i]));
    EACH (SK_OP_TAN, SLEEF (tan) (a[i]));
    EACH (SK_OP_ASIN, SLEEF (asin) (a[i]));
    EACH (SK_OP_ACOS, SLEEF (acos) (a[i]));
    EACH (SK_OP_ATAN, SLEEF (atan) (a[i]));
    EACH (SK_OP_SINH, SLEEF (sinh) (a[i]));
    EACH (SK_OP_COSH, SLEEF (cosh) (a[i]));
    EACH (SK_OP_TANH, SLEEF (tanh) (a[i]));
    EACH (SK_OP_ERF, SLEEF (erf) (a[i]));
    EACH (SK_OP_ADD, a[i] + b[i]);
    EACH (SK_OP_SUBTRACT, a[i] - b[i]);
    EACH (SK_OP_MULTIPLY, a[i] * b[i]);
    EACH (SK_OP_DIVIDE, a[i] / b[i]);
    EACH (SK_OP_POWER, SLEEF (pow) (a[i], b[i]));
    EACH (SK_OP_ATAN2, SLEEF (atan2) (a[i], b[i]));

    EACH (SK_OP_MIN, pick_defined (a[i] <= b[i], a[i], b[i]));
    EACH (SK_OP_MAX, pick_defined (a[i] >= b[i], a[i], b[i]));
    EACH (SK_OP_LESS, truth (a[i] < b[i]));
    EACH (SK_OP_LESS_EQUAL, truth (a[i] <= b[i]));
    EACH (SK_OP_EQUAL, truth (a[i] == b[i]));
    EACH (SK_OP_SELECT, pick (a[i] != 0, b[i], c[i]));
    EACH (SK_OP_SUM_PLUS, a[i] + b[i] + c[i]);
    EACH (SK_OP_SUM_MINUS, a[i] + b[i] - c[i]);
    EACH (SK_OP_SUM_TIMES, (a[i] + b[i]) * c[i]);
    EACH (SK_OP_DIFFERENCE_PLUS, a[i] - b[i] + c[i]);
    EACH (SK_OP_DIFFERENCE_MINUS, a[i] - b[i] - c[i]);
    EACH (SK_OP_DIFFERENCE_TIMES, (a[i] - b[i]) * c[i]);
    EACH (SK_OP_PRODUCT_PLUS, a[i] * b[i] + c[i]);
    EACH (SK_OP_PRODUCT_MINUS, a[i] * b[i] - c[i]);
    EACH (SK_OP_PRODUCT_TIMES, a[i] * b[i] * c[i]);
    EACH (SK_OP_MINUS_PRODUCT, c[i] - a[i] * b[i]);
    EACH (SK_OP_ABS_ABOVE, truth (c[i] < magnitude (a[i])));
  case SK_OP_EXP:
    run_exp (result, a, count);
    break;
  case SK_OP_EXPREL:
    run_exprel (result, a, (int) *(const double *) b, c, count);
    break;
  default: /* leaves are rows, not instructions */
    break;
  }
}

static void
run (const SkInstruction *code, size_t length, double *rows, size_t stride, size_t lanes)
{
  /* With constant arguments the compiler drops the loops over lanes: the scalar path. */
  if (WIDTH == 1 && stride == 1)
    for (size_t i = 0; i < length; i++)
      execute (&code[i], rows, 1, 1);
  else
    for (size_t i = 0; i < length; i++)
      execute (&code[i], rows, stride, (lanes + WIDTH - 1) / WIDTH);
}

static inline Vector
load (const double *row)
{
  return *(const Vector *) (const void *) row;
}

/* `count` vectors side by side, whose sums do not wait for each other. */
static ALWAYS_INLINE void
combine_some (double *result, const double *base, const double *scale, const SkTerm *terms,
              size_t n_terms, size_t at, size_t count)
{
  Vector sums[SIDE_BY_SIDE] = { 0 };
  for (size_t j = 0; j < n_terms; j++)
    FOR_EACH_VECTOR (k, count)
  sums[k] += terms[j].weight * load (terms[j].row + at + k * WIDTH);
  FOR_EACH_VECTOR (k, count)
  {
    Vector sum = sums[k] * load (scale + k * WIDTH);
    if (base)
      sum += load (base + at + k * WIDTH);
    *as_vectors (result + at + k * WIDTH) = sum;
  }
}

static void
combine (double *result, const double *base, const double *scale, const SkTerm *terms,
         size_t n_terms, size_t n_rows, size_t stride, size_t lanes)
{
  const size_t end = (lanes + WIDTH - 1) / WIDTH * WIDTH;
  const size_t span = (size_t) SIDE_BY_SIDE * WIDTH;
  const size_t pair = (size_t) 2 * WIDTH;
  for (size_t row = 0; row < n_rows; row++) {
    size_t lane = 0;
    for (; lane + span <= end; lane += span)
      combine_some (result, base, scale + lane, terms, n_terms, row * stride + lane, SIDE_BY_SIDE);
    for (; lane + pair <= end; lane += pair)
      combine_some (result, base, scale + lane, terms, n_terms, row * stride + lane, 2);
    if (lane < end)
      combine_some (result, base, scale + lane, terms, n_terms, row * stride + lane, 1);
  }
}

/* x − x is 0 unless x is infinite or NaN, and 0 has no bits set. */
static bool
any_ended (const double *running, const double *escaped, const double *values, size_t lanes)
{
  Bits ended = { 0 };
  FOR_EACH_VECTOR (i, (lanes + WIDTH - 1) / WIDTH)
  {
    Vector x = load (values + i * WIDTH);
    ended |= (bits_of (load (escaped + i * WIDTH)) | bits_of (x + -x))
             & bits_of (load (running + i * WIDTH));
  }
  return any (from_bits (ended) != 0);
}

static inline Vector
dot (const double *a, const double *b, size_t count, size_t stride)
{
  Vector sum = all (0);
  for (size_t i = 0; i < count; i++)
    sum += load (a + i * stride) * load (b + i * stride);
  return sum;
}

/* Makes vector `j` orthonormal to those before it, and returns the length that it had left. */
static ALWAYS_INLINE Vector
straighten_one (SkBasis basis, size_t j, Mask is_chosen, size_t stride)
{
  size_t span = basis.size * stride;
  double *own = basis.rows + j * span;
  Vector before = dot (own, own, basis.measured, stride);
  for (size_t k = 0; k < j; k++) {
    const double *other = basis.rows + k * span;
    Vector share = dot (own, other, basis.measured, stride);
    for (size_t i = 0; i < basis.size; i++)
      *as_vectors (own + i * stride) -=
          pick (is_chosen, share * load (other + i * stride), all (0));
  }

  Vector square = j ? dot (own, own, basis.measured, stride) : before;
  Mask has_collapsed = square <= COLLAPSED * COLLAPSED * before;
  Vector length = SQRT (square);
  Vector factor = 1 / pick (is_chosen, pick (has_collapsed, all (INFINITY), length), all (1));
  for (size_t i = 0; i < basis.size; i++)
    *as_vectors (own + i * stride) *= factor;
  return pick (is_chosen, pick (has_collapsed, all (0), length), all (1));
}

static ALWAYS_INLINE bool
straighten_all (SkBasis basis, const double *chosen, double *products, size_t stride, size_t lanes)
{
  Mask is_odd = { 0 };
#pragma GCC unroll 2
  for (size_t j = 0; j < basis.count; j++)
    for (size_t lane = 0; lane < lanes; lane += WIDTH) {
      SkBasis part = { basis.rows + lane, basis.count, basis.size, basis.measured };
      Vector product = *as_vectors (products + j * stride + lane) *=
          straighten_one (part, j, load (chosen + lane) != 0, stride);
      is_odd |= (product > SK_LARGE_PRODUCT) | (product < 1 / SK_LARGE_PRODUCT) | is_nan (product);
    }
  return any (is_odd);
}

/* Planar maps are the usual case, and with constant sizes the compiler drops the short loops. */
static bool
straighten (SkBasis basis, const double *chosen, double *products, size_t stride, size_t lanes)
{
  return basis.count == 2 && basis.size == 2 && basis.measured == 2
             ? straighten_all ((SkBasis){ basis.rows, 2, 2, 2 }, chosen, products, stride, lanes)
             : straighten_all (basis, chosen, products, stride, lanes);
}

const SkKernel KERNEL = { KERNEL_NAME, run, combine, any_ended, straighten };
