#include "cli/sheet.h"

#include "cli/csv.h"
#include "engine/scene/charting.h"

bool
sk_sheet_init (SkSheet *sheet, const SkDocument *document, const SkRuler *axes, size_t shard,
               size_t n_shards, GError **error)
{
  const SkCharting *charting = &document->charting;
  SkTrial trial = { document->model, document->parameters, document->starts, charting->skip,
                    charting->length };
  *sheet = (SkSheet){
    sk_document_ref (document), { trial, { axes[0], axes[1] }, charting->measure }, shard, n_shards
  };
  if (!sk_chart_check (&sheet->chart, error))
    return false;
  sheet->cells = g_new0 (SkCell, sk_sheet_count_cells (sheet));
  return true;
}

void
sk_sheet_clear (SkSheet *sheet)
{
  g_clear_pointer (&sheet->document, sk_document_unref);
  g_free (sheet->cells);
}

size_t
sk_sheet_count_cells (const SkSheet *sheet)
{
  return (sheet->chart.axes[0].count * sheet->chart.axes[1].count + sheet->n_shards - 1
          - sheet->shard)
         / sheet->n_shards;
}

static bool
save_table (SkSheet *sheet, const char *path, GError **error)
{
  g_auto (SkCsv) csv = { 0 };
  if (!sk_csv_open (&csv, path, error))
    return false;
  size_t count = sk_sheet_count_cells (sheet);
  bool has_value = sheet->chart.measure != SK_MEASURE_REGIME;
  bool has_regime = sheet->chart.measure != SK_MEASURE_DIAMOND;
  SkBasins basins = { 0 };
  for (size_t i = 0; sheet->chart.measure == SK_MEASURE_BASIN && i < count; i++)
    sk_basins_number (&basins, &sheet->cells[i]);

  const SkRuler *axes = sheet->chart.axes;
  for (size_t i = 0; i < 2; i++)
    sk_csv_add_word (&csv, sk_ruler_get_quantity (&axes[i], sheet->document->model)->name);
  if (has_value)
    sk_csv_add_word (&csv, sk_measure_keys[sheet->chart.measure]);
  if (has_regime) {
    sk_csv_add_word (&csv, "regime");
    sk_csv_add_word (&csv, "period");
  }
  for (size_t i = 0; sk_csv_end_row (&csv) && i < count; i++) {
    const SkCell *cell = &sheet->cells[i];
    sk_csv_add_number (&csv, sk_ruler_get_value (&axes[0], i % axes[0].count));
    sk_csv_add_number (&csv, sk_ruler_get_value (&axes[1], i / axes[0].count));
    if (has_value)
      sk_csv_add_number (&csv, cell->value);
    if (has_regime) {
      sk_csv_add_word (&csv, sk_regime_key (cell->regime));
      sk_csv_add_number (&csv, cell->period ? (double) cell->period : NAN);
    }
  }
  return sk_csv_commit (&csv, error);
}

bool
sk_sheet_check_destination (const char *path, const SkDrawing *drawing, GError **error)
{
  SkFigureOptions options;
  return sk_drawing_read_options (drawing->size, &options, error)
         && sk_csv_check_destination (path, error);
}

bool
sk_sheet_save (SkSheet *sheet, const char *path, const SkDrawing *drawing, const SkSlice *slice,
               GError **error)
{
  SkFigureOptions options;
  if (!sk_drawing_is_wanted (path))
    return save_table (sheet, path, error);
  if (!sk_drawing_read_options (drawing->size, &options, error))
    return false;

  g_autofree SkMosaic *mosaic = sk_mosaic_new_from_cells (&sheet->chart, sheet->cells);
  g_autoptr (SkDocument) document = sk_document_copy (sheet->document);
  document->views[SK_PANE_CHART] = (SkView){ sk_ruler_make_axis (&sheet->chart.axes[0]),
                                             sk_ruler_make_axis (&sheet->chart.axes[1]) };
  document->charting.has_borders = !drawing->is_bare;
  options.panes[SK_PANE_CHART] = true;
  options.mosaic = mosaic;
  return sk_drawing_save (document, options, path, slice, error);
}
