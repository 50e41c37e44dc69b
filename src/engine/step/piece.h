/* A stretch of a continuous orbit: one step of the integrator, or one impulse. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { SK_PIECE_TERMS = 7 };

typedef struct {
  double start, end; /* times; they are equal for a jump */
  bool is_jump;
  size_t n_variables;
  const double *from, *to; /* the variables at its ends */
  const double *terms;     /* SK_PIECE_TERMS for each variable; NULL for a jump */
} SkPiece;

/* Receives the pieces of each lane in order. A piece is valid only during the call. */
typedef void SkPieceFunc (size_t lane, const SkPiece *piece, void *data);

/* Variable `index` a `fraction` of the way through a piece that is no jump. */
static inline double
sk_piece_value (const SkPiece *piece, size_t index, double fraction)
{
  const double *terms = piece->terms + index * SK_PIECE_TERMS;
  double sum = 0;
  for (int k = SK_PIECE_TERMS - 1; k >= 0; k--)
    sum = (sum + terms[k]) * (k % 2 ? 1 - fraction : fraction);
  return piece->from[index] + sum;
}
