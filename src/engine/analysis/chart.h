/* One measure of an orbit, over a grid of two parameters or initial states. Cells are numbered
 * along x first. A cell depends on nothing but its number, so any thread or machine may compute
 * any. */
#pragma once

#include "engine/analysis/campaign.h"

enum { SK_MOST_CELLS = 4096 * 4096 };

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

typedef struct {
  bool is_state;
  size_t index; /* among the states or the parameters */
  SkRange range;
  size_t count;
} SkChartAxis;

typedef struct {
  SkTrial trial;
  SkChartAxis axes[2];
  SkMeasure measure;
} SkChart;

typedef struct {
  double value;    /* NaN if there is none; a basin's comes from sk_cells_number_basins */
  double means[2]; /* of the first two states on the attractor, as shares of their ranges */
  guint32 period;
  guint32 regime; /* an SkRegime */
} SkCell;

const SkQuantity *sk_chart_get_quantity (const SkChart *chart, size_t axis);

/* Refuses a chart that means nothing, or is too large. */
bool sk_chart_check (const SkChart *chart, GError **error);

/* Computes `count` cells into `cells`, from number `first` on in steps of `stride`. */
void sk_chart_compute (const SkChart *chart, size_t first, size_t stride, size_t count,
                       SkCell *cells, const atomic_bool *cancelled);

/* Sets each value to the number of the cell's attractor, from 1 in the order met. */
void sk_cells_number_basins (SkCell *cells, size_t count);
