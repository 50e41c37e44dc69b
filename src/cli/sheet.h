/* The cells of a chart with what it takes to write them out, whole or as one shard of several. */
#pragma once

#include "engine/analysis/chart.h"

typedef struct {
  char *job; /* a digest of all that the cells depend on */
  char *names[2];
  SkChartAxis axes[2];
  SkMeasure measure;
  size_t shard, n_shards; /* it has every n_shards-th cell, from number `shard` */
  SkCell *cells;
} SkSheet;

/* With room for the cells. */
SkSheet sk_sheet_make (const SkChart *chart, size_t shard, size_t n_shards);
void sk_sheet_clear (SkSheet *sheet);

size_t sk_sheet_count_cells (const SkSheet *sheet);

/* The sheet must be whole. A NULL `path` is standard output. */
bool sk_sheet_save_table (SkSheet *sheet, const char *path, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SkSheet, sk_sheet_clear)
