#include "plot/page.h"

#include "engine/scene/charting.h"
#include "plot/axes.h"
#include "plot/key.h"
#include "plot/legend.h"
#include "plot/markup.h"
#include "plot/paint.h"
#include "plot/signs.h"
#include "plot/text.h"

#include <math.h>

/* In logical pixels. Every figure has about this area, and at least these sides. */
static const double USUAL_AREA = 640 * 480;
static const SkPoint LEAST_SIDES = { 300, 220 };
static const double CAPTION_HEIGHT = 20;

static const double PLOT_HEIGHT = 0.43;       /* beside that of a portrait */
static const gint64 BETWEEN_REPORTS = 100000; /* microseconds */

struct SkPage {
  SkDocument *document;
  SkFigureOptions options;
  SkViewport viewports[SK_N_PANES];
  double tops[SK_N_PANES];
  GPtrArray *layers;
};

static double
weigh_pane (const SkFigureOptions *options, SkPaneKind pane)
{
  return options->panes[pane] * (sk_panes[pane].is_main ? 1 : PLOT_HEIGHT);
}

static double
weigh_panes (const SkFigureOptions *options)
{
  double total = 0;
  for (SkPaneKind pane = 0; pane < SK_N_PANES; pane++)
    total += weigh_pane (options, pane);
  return total;
}

double
sk_page_scale (const SkFigureOptions *options)
{
  double stacked = fmax (1, 1.1 * weigh_panes (options));
  double scale = sqrt ((double) options->width * options->height / USUAL_AREA);
  return fmin (scale,
               fmin (options->width / LEAST_SIDES.x, options->height / (stacked * LEAST_SIDES.y)));
}

static void
lay_out (SkPage *page, double resolution)
{
  const SkFigureOptions *options = &page->options;
  double scale = sk_page_scale (options);
  bool has_key = !options->panes[SK_PANE_PORTRAIT] && options->panes[SK_PANE_CHART];
  double top = options->caption ? CAPTION_HEIGHT + has_key * SK_MARGIN_TOP / 2.0 : 0;
  double height = options->height / scale - top;
  for (SkPaneKind pane = 0; pane < SK_N_PANES; pane++) {
    double own = height * weigh_pane (options, pane) / weigh_panes (options);
    page->tops[pane] = top + sk_key_get_height (pane);
    page->viewports[pane] = sk_axes_viewport (&page->document->views[pane], options->width / scale,
                                              own - sk_key_get_height (pane), resolution);
    top += own;
  }
}

static bool
compute (SkPage *page, const SkSlice *slice)
{
  const SkFigureOptions *options = &page->options;
  for (size_t i = 0; i < page->layers->len; i++) {
    SkLayer *layer = page->layers->pdata[i];
    gint64 deadline = options->patience ? g_get_monotonic_time () + options->patience : G_MAXINT64;
    for (SkJobState state = SK_JOB_PREPARING;
         state != SK_JOB_DONE && g_get_monotonic_time () < deadline;) {
      SkSlice part = { slice->pool, MIN (g_get_monotonic_time () + BETWEEN_REPORTS, deadline),
                       slice->cancelled };
      state = sk_layer_advance (layer, &part);
      if (sk_slice_is_cancelled (slice))
        return false;
      if (options->on_progress)
        options->on_progress (((double) i + layer->progress) / page->layers->len, options->data);
    }
  }
  return true;
}

SkPage *
sk_page_new (const SkDocument *document, const SkFigureOptions *options, double resolution,
             const SkSlice *slice)
{
  g_autoptr (SkPage) page = g_new0 (SkPage, 1);
  page->document = sk_document_ref (document);
  page->options = *options;
  page->layers = g_ptr_array_new_with_free_func ((GDestroyNotify) sk_layer_free);
  lay_out (page, resolution);
  for (const SkLayerKind *const *kind = sk_layer_kinds; *kind; kind++)
    if (options->panes[(*kind)->pane] && !(*kind)->is_unseen) {
      SkLayer *layer = sk_layer_new (*kind, document, &page->viewports[(*kind)->pane]);
      if (*kind == &sk_chart_layer && options->mosaic)
        layer->mosaic = sk_mosaic_copy (options->mosaic);
      g_ptr_array_add (page->layers, layer);
    }
  return compute (page, slice) ? g_steal_pointer (&page) : NULL;
}

void
sk_page_free (SkPage *page)
{
  g_ptr_array_unref (page->layers);
  sk_document_unref (page->document);
  g_free (page);
}

/* A parameter has no one value if every pane sweeps it. */
static char *
compose_caption (const SkPage *page)
{
  const SkDocument *document = page->document;
  SkQuantities all = document->model->parameters;
  g_autofree SkQuantity *items = g_new (SkQuantity, all.count);
  g_autofree double *values = g_new (double, all.count);
  size_t count = 0;
  for (size_t i = 0; i < all.count; i++) {
    bool is_fixed = false;
    for (SkPaneKind pane = 0; pane < SK_N_PANES; pane++)
      is_fixed |= page->options.panes[pane]
                  && !sk_view_spans (&document->views[pane], SK_AXIS_PARAMETER, i);
    items[count] = all.items[i];
    values[count] = document->parameters[i];
    count += is_fixed;
  }
  return sk_markup_state ((SkQuantities){ items, count }, values, 10);
}

static void
draw_caption (const SkPage *page, cairo_t *cr)
{
  static const double SIZE = 13;
  double width = page->viewports[0].width;
  g_autofree char *caption = compose_caption (page);
  double needed = sk_text_measure (caption, SIZE);

  sk_set_colour (cr, sk_colour_from_rgb (sk_theme_paper.text, 1));
  sk_text_draw (cr, caption, SIZE * fmin (1, width / needed),
                (SkPoint){ SK_MARGIN_LEFT + width / 2, CAPTION_HEIGHT - 3 }, (SkPoint){ 0.5, 0.5 });
}

static void
draw_marks (const SkPage *page, cairo_t *cr, const SkLayer *layer)
{
  for (size_t i = 0; i < layer->marks->len; i++) {
    const SkMark *mark = &g_array_index (layer->marks, SkMark, i);
    if (mark->shape == SK_MARK_END) {
      g_autofree char *reason = sk_outcome_describe (&g_array_index (layer->outcomes, SkOutcome, 0),
                                                     page->document->model);
      sk_paint_end (cr, mark, reason, &layer->viewport, &sk_theme_paper);
    } else if (sk_mark_is_seed (mark) && page->options.seeds
               && sk_viewport_shows (&layer->viewport, mark->spot))
      sk_paint_seed (cr, mark, false, &sk_theme_paper);
  }
}

static void
draw_key (const SkPage *page, cairo_t *cr, SkPaneKind pane)
{
  SkKey key = { 0 };
  for (size_t i = 0; i < page->layers->len; i++) {
    const SkLayer *layer = page->layers->pdata[i];
    if (layer->kind->pane == pane && layer->mosaic)
      key = sk_key_join (key, layer->mosaic->key);
  }
  cairo_save (cr);
  cairo_translate (cr, 0, -sk_key_get_height (pane) - SK_MARGIN_TOP / 3.0);
  sk_key_draw (cr, page->document, pane, &key, page->viewports[pane].width, &sk_theme_paper);
  cairo_restore (cr);
}

static void
draw_pane (const SkPage *page, cairo_t *cr, SkPaneKind pane, double resolution)
{
  /* On a whole pixel, so that an image is copied rather than resampled. */
  cairo_save (cr);
  cairo_translate (cr, round (SK_MARGIN_LEFT * resolution) / resolution,
                   round ((page->tops[pane] + SK_MARGIN_TOP) * resolution) / resolution);
  sk_axes_draw (cr, page->document->model, &page->viewports[pane], &sk_theme_paper);
  for (size_t i = 0; i < page->layers->len; i++) {
    const SkLayer *layer = page->layers->pdata[i];
    if (layer->kind->pane == pane) {
      sk_paint_layer (cr, layer, &sk_theme_paper, resolution);
      draw_marks (page, cr, layer);
    }
  }

  bool has_manifolds = false;
  for (size_t i = 0; i < page->layers->len; i++) {
    const SkLayer *layer = page->layers->pdata[i];
    if (layer->kind->pane == pane)
      sk_signs_draw (cr, layer, &sk_theme_paper);
    has_manifolds |= sk_layer_has_manifolds (layer);
  }
  if (pane == SK_PANE_PORTRAIT)
    sk_legend_draw (cr, page->document, has_manifolds, &page->viewports[pane], &sk_theme_paper);
  if (sk_pane_has_key (pane))
    draw_key (page, cr, pane);
  if (sk_pane_sweeps (pane) && page->options.seeds)
    sk_paint_cursor (cr, sk_charting_find_cursor (page->document, &page->viewports[pane]),
                     &page->viewports[pane], &sk_theme_paper);
  cairo_restore (cr);
}

void
sk_page_draw (const SkPage *page, cairo_t *cr, double resolution)
{
  sk_set_colour (cr, sk_colour_from_rgb (sk_theme_paper.background, 1));
  cairo_paint (cr);
  if (page->options.caption)
    draw_caption (page, cr);
  for (SkPaneKind pane = 0; pane < SK_N_PANES; pane++)
    if (page->options.panes[pane])
      draw_pane (page, cr, pane, resolution);
}
