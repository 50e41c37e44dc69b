/* Turns a cloud into pixels: an anti-aliased dot for each cell that was hit. Any thread. */
#pragma once

#include "engine/scene/cloud.h"
#include "plot/theme.h"

/* Stamps the dots on a cleared ARGB32 `image` that has `scale` pixels in a logical one. */
void sk_raster_stamp (cairo_surface_t *image, double scale, const SkCloud *cloud, double radius,
                      const SkTheme *theme);
