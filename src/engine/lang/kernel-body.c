/* The kernel, compiled once for each instruction set of vector.h. */
#include "engine/lang/exponential.h"
#include "engine/lang/kernel.h"

enum { EXPREL_TERMS = 20 }; /* 1/20! is below the rounding error */

/* Rows are aligned for the widest vectors. */
static inline Vector *
as_vectors (double *row)
{
  return (void *) row;
}

/* Derivative number n of (eˣ − 1)/x, which is Eₙ = ∫₀¹ sⁿ e^(xs) ds. Integration by parts gives
 * Eₙ = (eˣ − n Eₙ₋₁)/x, which cancels near 0; there the series Σ xᵏ/(k! (n + k + 1)) takes over. */
static inline Vector
exprel (Vector x, int order)
{
  Vector rise = SLEEF (expm1) (x);
  Vector far = rise / x;
  if (order == 0)
    return pick (x == 0, all (1), far);

  for (int n = 1; n <= order; n++)
    far = (rise + 1 - (double) n * far) / x;
  Vector near = all (0);
  for (int k = EXPREL_TERMS; k >= 0; k--)
    near = 1.0 / (order + k + 1) + near * x * (1.0 / (k + 1));
  return pick (magnitude (x) < 1, near, far);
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
    EACH (SK_OP_LN, SLEEF (log) (a[i]));
    EACH (SK_OP_LOG1P, SLEEF (log1p) (a[i]));
    EACH (SK_OP_SIN, SLEEF (sin) (a[i]));
    EACH (SK_OP_COS, SLEEF (cos) (a[i]));
    EACH (SK_OP_TAN, SLEEF (tan) (a[i]));
    EACH (SK_OP_ASIN, SLEEF (asin) (a[i]));
    EACH (SK_OP_ACOS, SLEEF (acos) (a[i]));
    EACH (SK_OP_ATAN, SLEEF (atan) (a[i]));
    EACH (SK_OP_SINH, SLEEF (sinh) (a[i]));
    EACH (SK_OP_COSH, SLEEF (cosh) (a[i]));
    EACH (SK_OP_TANH, SLEEF (tanh) (a[i]));
    EACH (SK_OP_ADD, a[i] + b[i]);
    EACH (SK_OP_SUBTRACT, a[i] - b[i]);
    EACH (SK_OP_MULTIPLY, a[i] * b[i]);
    EACH (SK_OP_DIVIDE, a[i] / b[i]);
    EACH (SK_OP_POWER, SLEEF (pow) (a[i], b[i]));
    EACH (SK_OP_ATAN2, SLEEF (atan2) (a[i], b[i]));
    EACH (SK_OP_EXPREL, exprel (a[i], (int) *(const double *) b));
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

const SkKernel KERNEL = { KERNEL_NAME, run, combine, any_ended };
