/* Draws layers. The origin of `cr` is the viewport's top left corner, in logical pixels. */
#pragma once

#include "engine/scene/layer.h"
#include "plot/theme.h"

/* The cloud, mosaic, curves and steps of a layer as an ARGB32 image at the viewport's scale, or
 * NULL if it has none. This is the slow part, so the window has its workers do it. */
cairo_surface_t *sk_paint_image (const SkLayer *layer, const SkTheme *theme);

/* The same on any surface: the curves as vectors, and the cloud or mosaic as an image with
 * `resolution` pixels in a logical one. */
void sk_paint_layer (cairo_t *cr, const SkLayer *layer, const SkTheme *theme, double resolution);

#define SK_ORBIT_WIDTH 1.5 /* in logical pixels */

/* Sets up `cr` for such a curve, and strokes one with whatever pen `cr` has. */
void sk_paint_choose_pen (cairo_t *cr, SkCurveStyle style, SkInk ink, const SkTheme *theme);
void sk_paint_stroke (cairo_t *cr, const SkCurve *curve);

/* The start of an orbit: a ring, or a cross if the orbit ends. */
void sk_paint_seed (cairo_t *cr, const SkMark *mark, bool is_selected, const SkTheme *theme);

/* Where the document stands in a chart, or in a diagram if `spot` has no height. */
void sk_paint_cursor (cairo_t *cr, SkPoint spot, const SkViewport *viewport, const SkTheme *theme);

/* Where the keys act. It stays within this many logical pixels of its spot. */
enum { SK_CROSSHAIR_REACH = 18 };
void sk_paint_crosshair (cairo_t *cr, SkPoint spot, const SkTheme *theme);

/* The line at which a time series ends, with the `reason` beside it. */
void sk_paint_end (cairo_t *cr, const SkMark *mark, const char *reason, const SkViewport *viewport,
                   const SkTheme *theme);
