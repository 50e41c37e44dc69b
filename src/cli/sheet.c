#include "cli/sheet.h"

#include "cli/csv.h"

static void
digest_numbers (GChecksum *digest, const double *numbers, size_t count)
{
  for (size_t i = 0; i < count; i++) {
    g_checksum_update (digest, (const guchar *) sk_number_exact (numbers[i]).text, -1);
    g_checksum_update (digest, (const guchar *) " ", 1);
  }
}

static char *
digest_job (const SkChart *chart)
{
  const SkTrial *trial = &chart->trial;
  g_autoptr (GChecksum) digest = g_checksum_new (G_CHECKSUM_SHA256);
  g_checksum_update (digest, (const guchar *) SK_VERSION, -1);
  g_checksum_update (digest, (const guchar *) trial->model->text, -1);
  digest_numbers (digest, trial->parameters, trial->model->parameters.count);
  digest_numbers (digest, trial->start, trial->model->system->dimension);
  digest_numbers (digest, (double[]){ trial->skip, trial->length, chart->measure }, 3);
  for (const SkChartAxis *axis = chart->axes; axis < chart->axes + 2; axis++)
    digest_numbers (digest,
                    (double[]){ axis->is_state, (double) axis->index, axis->range.lo,
                                axis->range.hi, (double) axis->count },
                    5);
  return g_strdup (g_checksum_get_string (digest));
}

SkSheet
sk_sheet_make (const SkChart *chart, size_t shard, size_t n_shards)
{
  SkSheet sheet = { digest_job (chart),
                    { g_strdup (sk_chart_get_quantity (chart, 0)->name),
                      g_strdup (sk_chart_get_quantity (chart, 1)->name) },
                    { chart->axes[0], chart->axes[1] },
                    chart->measure,
                    shard,
                    n_shards };
  sheet.cells = g_new0 (SkCell, sk_sheet_count_cells (&sheet));
  return sheet;
}

void
sk_sheet_clear (SkSheet *sheet)
{
  g_free (sheet->job);
  g_free (sheet->names[0]);
  g_free (sheet->names[1]);
  g_free (sheet->cells);
}

size_t
sk_sheet_count_cells (const SkSheet *sheet)
{
  return (sheet->axes[0].count * sheet->axes[1].count + sheet->n_shards - 1 - sheet->shard)
         / sheet->n_shards;
}

bool
sk_sheet_save_table (SkSheet *sheet, const char *path, GError **error)
{
  g_auto (SkCsv) csv = { 0 };
  if (!sk_csv_open (&csv, path, error))
    return false;
  size_t count = sk_sheet_count_cells (sheet);
  bool has_value = sheet->measure != SK_MEASURE_REGIME;
  bool has_regime = sheet->measure != SK_MEASURE_DIAMOND;
  if (sheet->measure == SK_MEASURE_BASIN)
    sk_cells_number_basins (sheet->cells, count);

  sk_csv_add_word (&csv, sheet->names[0]);
  sk_csv_add_word (&csv, sheet->names[1]);
  if (has_value)
    sk_csv_add_word (&csv, sk_measure_keys[sheet->measure]);
  if (has_regime) {
    sk_csv_add_word (&csv, "regime");
    sk_csv_add_word (&csv, "period");
  }
  const SkChartAxis *axes = sheet->axes;
  for (size_t i = 0; sk_csv_end_row (&csv) && i < count; i++) {
    const SkCell *cell = &sheet->cells[i];
    sk_csv_add_number (&csv, sk_range_sample (axes[0].range, i % axes[0].count, axes[0].count));
    sk_csv_add_number (&csv, sk_range_sample (axes[1].range, i / axes[0].count, axes[1].count));
    if (has_value)
      sk_csv_add_number (&csv, cell->value);
    if (has_regime) {
      sk_csv_add_word (&csv, sk_regime_key (cell->regime));
      sk_csv_add_number (&csv, cell->period ? (double) cell->period : NAN);
    }
  }
  return sk_csv_commit (&csv, error);
}
