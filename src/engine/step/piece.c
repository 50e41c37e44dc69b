#include "engine/step/piece.h"

#include "engine/step/history.h"

static double
time_at (const SkPiece *piece, double fraction)
{
  return fraction == 1 ? piece->end : piece->start + fraction * (piece->end - piece->start);
}

void
sk_piece_sample (const SkPiece *piece, double fraction, size_t count, double *row, size_t stride)
{
  double *variables = row + stride;
  *row = time_at (piece, fraction);
  for (size_t i = 0; i < count; i++)
    if (piece->is_jump)
      variables[i * stride] = fraction < 1 ? piece->from[i] : piece->to[i];
    else
      variables[i * stride] =
          piece->from[i]
          + sk_piece_sum_terms (piece->terms + i * SK_PIECE_TERMS, fraction * piece->reach);
  if (piece->history && !piece->is_jump)
    sk_history_fill_delayed (piece->history, *row, fraction > 0.5, count, variables, stride);
}

void
sk_piece_recall (const SkPiece *piece, double fraction, double lag, size_t count, double *row,
                 size_t stride)
{
  *row = time_at (piece, fraction) - lag;
  sk_history_fill_all (piece->history, *row, fraction > 0.5, count, row + stride, stride);
}
