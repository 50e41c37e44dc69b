/* The key to a portrait's lines, in its top right corner. It is there only if they need one. */
#pragma once

#include "plot/theme.h"

/* The origin of `cr` is the viewport's top left corner. */
void sk_legend_draw (cairo_t *cr, const SkDocument *document, bool has_manifolds,
                     const SkViewport *viewport, const SkTheme *theme);
