/* A document as a figure on white paper. Its layers are computed afresh at the figure's own size,
 * so all this takes a while: call it on a worker. A slice only lends its pool and can cancel. */
#pragma once

#include "engine/scene/layer.h"

#include <cairo.h>

enum { SK_SMALLEST_FIGURE = 64, SK_USUAL_FIGURE_WIDTH = 1280, SK_LARGEST_FIGURE = 16384 };

typedef struct {
  int width, height;      /* in pixels; type and lines grow with them */
  bool panes[SK_N_PANES]; /* from the top down; at least one */
  bool caption;           /* the values of the parameters */
  bool seeds;             /* mark where the user's orbits start, and where the sliders stand */
  const SkMosaic *mosaic; /* optional: that of the chart, computed elsewhere */
  gint64 patience; /* microseconds after which a layer is drawn as it is; 0 waits for its end */
  void (*on_progress) (double share, void *data); /* optional */
  void *data;
} SkFigureOptions;

bool sk_figure_check_size (double width, double height, GError **error);

/* A height that suits the options' width and panes, and the shape of the portrait. */
int sk_figure_suggest_height (const SkDocument *document, const SkFigureOptions *options);

/* The figure as an image, `reduction` times the size of the options'. NULL if cancelled. */
cairo_surface_t *sk_figure_preview (const SkDocument *document, const SkFigureOptions *options,
                                    double reduction, const SkSlice *slice);

/* Whether `path` ends in .png, .svg or .pdf. */
bool sk_figure_knows_format (const char *path);

/* Writes the format that `path` ends in, whole or not at all. */
bool sk_figure_save (const SkDocument *document, const SkFigureOptions *options, const char *path,
                     const SkSlice *slice, GError **error);
