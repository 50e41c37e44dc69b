/* One measure of an orbit, over a grid of two parameters or initial states. Cells are numbered
 * along x first. A cell depends on nothing but its number, so any thread or machine may compute
 * any. */
#pragma once

#include "engine/analysis/campaign.h"

enum { SK_MOST_CELLS = 4096 * 4096, SK_MOST_BASINS = 64 };

typedef enum {
  SK_MEASURE_LYAPUNOV,
  SK_MEASURE_REGIME,
  SK_MEASURE_BASIN,
  SK_MEASURE_ESCAPE,
  SK_MEASURE_ROTATION,
  SK_MEASURE_DIAMOND,
  SK_N_MEASURES,
} SkMeasure;

/* For files, such as "lyapunov". It ends with NULL. */
extern const char *const sk_measure_keys[SK_N_MEASURES + 1];

/* For people, translated. */
const char *sk_measure_name (SkMeasure measure);

typedef struct {
  SkTrial trial;
  SkRuler axes[2];
  SkMeasure measure;
} SkChart;

typedef struct {
  double value;    /* NaN if there is none; a basin's comes from sk_basins_number */
  double means[2]; /* of the first two states on the attractor, as shares of their ranges */
  guint32 period;
  guint32 regime; /* an SkRegime */
} SkCell;

/* Refuses a measure that means nothing on these axes, whatever their ranges. */
bool sk_chart_check_meaning (const SkChart *chart, GError **error);

/* Refuses that, and ranges or sizes that will not do. */
bool sk_chart_check (const SkChart *chart, GError **error);

/* Item i is cell `first + i * stride`, or `order[i]` if there is an order. */
typedef struct {
  const SkChart *chart;
  size_t first, stride;
  const guint32 *order;
  const double *starts; /* optional: a state for each item, in place of the axes' values */
  SkCell *cells;        /* one for each item */
} SkChartTask;

/* An SkHireFunc for an SkChartTask. */
SkHand *sk_chart_hire (void *task, SkQueue *queue);

/* The attractors that have been met. Zeros are none. */
typedef struct {
  SkCell founders[SK_MOST_BASINS];
  size_t count;
} SkBasins;

/* Sets the cell's value to the number of its attractor, from 1 in the order met. */
void sk_basins_number (SkBasins *basins, SkCell *cell);
