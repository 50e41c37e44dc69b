/* The key to a portrait's lines. It is there only if they need one. */
#pragma once

#include "plot/theme.h"

/* For the screen: a box in the top right corner. The origin of `cr` is the viewport's top left
 * corner. */
void sk_legend_draw (cairo_t *cr, const SkDocument *document, bool has_manifolds,
                     const SkViewport *viewport, const SkTheme *theme);

/* For paper, where nothing may be covered: a row above the plot. Its height is set aside before
 * anyone knows whether there will be manifolds. The origin of `cr` is the row's top left corner. */
double sk_legend_measure_row (const SkDocument *document);
void sk_legend_draw_row (cairo_t *cr, const SkDocument *document, bool has_manifolds, double width,
                         const SkTheme *theme);
