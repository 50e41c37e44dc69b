/* The panes of a figure, laid out and computed, ready to be drawn on any surface. */
#pragma once

#include "plot/figure.h"

typedef struct SkPage SkPage;

/* How many of the figure's pixels make a logical one. */
double sk_page_scale (const SkFigureOptions *options);

/* `resolution` is the most pixels in a logical one that it will be drawn with. NULL if cancelled.
 */
SkPage *sk_page_new (const SkDocument *document, const SkFigureOptions *options, double resolution,
                     const SkSlice *slice);
void sk_page_free (SkPage *page);

/* Draws in logical pixels, with clouds as images of that resolution. */
void sk_page_draw (const SkPage *page, cairo_t *cr, double resolution);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkPage, sk_page_free)
