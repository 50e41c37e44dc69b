/* The coefficients of DOP853: Dormand and Prince's method of order 8, with error estimates of
 * orders 5 and 3 and dense output of order 7. Hairer, Nørsett and Wanner, Solving Ordinary
 * Differential Equations I, 2nd edition, section II.10. */
#pragma once

enum {
  SK_STAGES = 12,       /* of a step. Stage 12 is the slope at its end, so its row is the weights */
  SK_DENSE_STAGES = 16, /* with those for dense output */
  SK_DENSE_SUMS = 4,
};

typedef struct {
  double nodes[SK_DENSE_STAGES];
  double matrix[SK_DENSE_STAGES][SK_DENSE_STAGES];
  double error5[SK_DENSE_STAGES];
  double error3[SK_DENSE_STAGES];
  double dense[SK_DENSE_SUMS][SK_DENSE_STAGES];
} SkTableau;

extern const SkTableau sk_tableau;
