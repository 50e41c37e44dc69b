#include "plot/figure.h"

#include "engine/base/output.h"
#include "plot/page.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <math.h>

/* Clouds in a vector file are images, at over 500 dpi when the figure fills two columns. If they
 * are so busy that the file would be too heavy for an editor, they are made coarser. */
static const double VECTOR_RESOLUTION = 4;
static const double LEAST_RESOLUTION = 0.5;
static const size_t HEAVIEST_VECTOR_FILE = 4500000;

/* A figure's pixel is a 192nd of an inch, so the usual figure is about two columns wide. */
static const double POINTS_IN_A_PIXEL = 72.0 / 192;

typedef cairo_status_t WriteFunc (const SkPage *page, const SkFigureOptions *options,
                                  double resolution, GByteArray *bytes);

static cairo_status_t
append_bytes (void *bytes, const unsigned char *data, unsigned length)
{
  g_byte_array_append (bytes, data, length);
  return CAIRO_STATUS_SUCCESS;
}

static cairo_status_t
draw (const SkPage *page, cairo_surface_t *surface, double scale, double resolution)
{
  cairo_t *cr = cairo_create (surface);
  cairo_scale (cr, scale, scale);
  sk_page_draw (page, cr, resolution);
  cairo_status_t status = cairo_status (cr);
  cairo_destroy (cr);
  return status;
}

static cairo_status_t
write_png (const SkPage *page, const SkFigureOptions *options, double resolution, GByteArray *bytes)
{
  cairo_surface_t *image =
      cairo_image_surface_create (CAIRO_FORMAT_RGB24, options->width, options->height);
  cairo_status_t status = draw (page, image, resolution, resolution);
  if (status == CAIRO_STATUS_SUCCESS)
    status = cairo_surface_write_to_png_stream (image, append_bytes, bytes);
  cairo_surface_destroy (image);
  return status;
}

static cairo_status_t
finish (const SkPage *page, cairo_surface_t *surface, double scale, double resolution)
{
  cairo_status_t status = draw (page, surface, scale, resolution);
  cairo_surface_finish (surface);
  if (status == CAIRO_STATUS_SUCCESS)
    status = cairo_surface_status (surface);
  cairo_surface_destroy (surface);
  return status;
}

static cairo_status_t
write_svg (const SkPage *page, const SkFigureOptions *options, double resolution, GByteArray *bytes)
{
  cairo_surface_t *surface =
      cairo_svg_surface_create_for_stream (append_bytes, bytes, options->width, options->height);
  cairo_svg_surface_set_document_unit (surface, CAIRO_SVG_UNIT_PX);
  return finish (page, surface, sk_page_scale (options), resolution);
}

static cairo_status_t
write_pdf (const SkPage *page, const SkFigureOptions *options, double resolution, GByteArray *bytes)
{
  cairo_surface_t *surface = cairo_pdf_surface_create_for_stream (
      append_bytes, bytes, options->width * POINTS_IN_A_PIXEL, options->height * POINTS_IN_A_PIXEL);
  return finish (page, surface, sk_page_scale (options) * POINTS_IN_A_PIXEL, resolution);
}

static WriteFunc *
find_writer (const char *path)
{
  static const struct {
    const char *suffix;
    WriteFunc *write;
  } FORMATS[] = { { ".png", write_png }, { ".svg", write_svg }, { ".pdf", write_pdf } };

  g_autofree char *lower = g_ascii_strdown (path, -1);
  for (size_t i = 0; i < G_N_ELEMENTS (FORMATS); i++)
    if (g_str_has_suffix (lower, FORMATS[i].suffix))
      return FORMATS[i].write;
  return NULL;
}

bool
sk_figure_knows_format (const char *path)
{
  return find_writer (path) != NULL;
}

bool
sk_figure_check_size (double width, double height, GError **error)
{
  SkRange allowed = { SK_SMALLEST_FIGURE, SK_LARGEST_FIGURE };
  if (sk_range_contains (allowed, width) && sk_range_contains (allowed, height))
    return true;
  return sk_refuse (error, _ ("Each side of a figure must be from %d to %d pixels."),
                    SK_SMALLEST_FIGURE, SK_LARGEST_FIGURE);
}

int
sk_figure_suggest_height (const SkDocument *document, const SkFigureOptions *options)
{
  const SkView *view = &document->views[SK_PANE_PORTRAIT];
  double shape = 0;
  int strips = 0;
  for (SkPaneKind pane = 0; pane < SK_N_PANES; pane++) {
    strips += options->panes[pane] && !sk_panes[pane].is_main;
    if (options->panes[pane] && sk_panes[pane].is_main)
      shape +=
          pane == SK_PANE_PORTRAIT && view->equal_scales
              ? CLAMP (sk_range_width (view->y.range) / sk_range_width (view->x.range), 0.55, 1.2)
          : pane == SK_PANE_DIAGRAM ? 0.65
                                    : 0.8;
  }
  shape = shape > 0 ? (1 + 0.35 * strips) * shape : 0.45 * strips;
  return (int) CLAMP (8 * round (shape * options->width / 8), SK_SMALLEST_FIGURE,
                      SK_LARGEST_FIGURE);
}

cairo_surface_t *
sk_figure_preview (const SkDocument *document, const SkFigureOptions *options, double reduction,
                   const SkSlice *slice)
{
  double resolution = reduction * sk_page_scale (options);
  g_autoptr (SkPage) page = sk_page_new (document, options, resolution, slice);
  if (!page)
    return NULL;

  cairo_surface_t *image =
      cairo_image_surface_create (CAIRO_FORMAT_ARGB32, (int) ceil (reduction * options->width),
                                  (int) ceil (reduction * options->height));
  draw (page, image, resolution, resolution);
  cairo_surface_flush (image);
  return image;
}

static bool
render (const SkDocument *document, const SkFigureOptions *options, WriteFunc *write,
        const SkSlice *slice, GByteArray *bytes, GError **error)
{
  bool is_vector = write != write_png;
  double resolution = is_vector ? VECTOR_RESOLUTION : sk_page_scale (options);
  g_autoptr (SkPage) page = sk_page_new (document, options, resolution, slice);
  if (!page) {
    g_set_error_literal (error, SK_ERROR, SK_ERROR_CANCELLED, _ ("The export was cancelled."));
    return false;
  }

  cairo_status_t status;
  do {
    g_byte_array_set_size (bytes, 0);
    status = write (page, options, resolution, bytes);
    resolution *= 0.7;
  } while (is_vector && bytes->len > HEAVIEST_VECTOR_FILE && resolution > LEAST_RESOLUTION);
  return status == CAIRO_STATUS_SUCCESS
         || sk_refuse (error, _ ("The figure cannot be drawn: %s."),
                       cairo_status_to_string (status));
}

bool
sk_figure_save (const SkDocument *document, const SkFigureOptions *options, const char *path,
                const SkSlice *slice, GError **error)
{
  g_autofree char *name = g_filename_display_name (path);
  if (!sk_figure_knows_format (path))
    return sk_refuse (error, _ ("The name “%s” must end in .png, .svg or .pdf."), name);
  if (!sk_figure_check_size (options->width, options->height, error))
    return false;

  /* Opened first, so that a bad path is reported before the work and not after it. */
  g_autoptr (SkOutput) output = sk_output_open (path, error);
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  if (!output || !render (document, options, find_writer (path), slice, bytes, error))
    return false;
  sk_output_write (output, bytes->data, bytes->len);
  return sk_output_commit (output, error);
}
