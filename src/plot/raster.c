/* Where dots overlap, the most opaque wins, rather than all being blended. A curve made of dots is
 * then as smooth as a stroked one however often it is gone over, and order does not matter. */
#include "plot/raster.h"

#include <math.h>

enum {
  PHASES = 8,  /* positions of a dot within a pixel, along each side */
  LEVELS = 32, /* of opacity; more would not be seen, and would swell an embedded image */

};

/* A cell that was hit once is a little faint, so that density shows in a chaotic sea. */
static const unsigned WEIGHTS[] = { 0, 200, 225, 240, 256 };

typedef struct {
  int side, reach;
  uint8_t *coverage; /* PHASES² squares of side² levels */
  uint32_t pixels[SK_N_INKS][LEVELS];
} Stamps;

static void
cut_stamps (Stamps *stamps, double radius)
{
  stamps->reach = (int) ceil (radius);
  stamps->side = 2 * stamps->reach + 1;
  uint8_t *level = stamps->coverage =
      g_new (uint8_t, (size_t) (PHASES * PHASES * stamps->side * stamps->side));
  for (int phase_y = 0; phase_y < PHASES; phase_y++)
    for (int phase_x = 0; phase_x < PHASES; phase_x++)
      for (int y = -stamps->reach; y <= stamps->reach; y++)
        for (int x = -stamps->reach; x <= stamps->reach; x++) {
          double distance =
              hypot (x + 0.5 - (phase_x + 0.5) / PHASES, y + 0.5 - (phase_y + 0.5) / PHASES);
          *level++ = (uint8_t) lround (CLAMP (radius + 0.5 - distance, 0, 1) * (LEVELS - 1));
        }
}

/* Premultiplied, with alpha on top, so the greater number is the more opaque pixel. */
static void
mix_inks (Stamps *stamps, const SkTheme *theme)
{
  for (size_t ink = 0; ink < SK_N_INKS; ink++) {
    SkColour colour = sk_theme_ink (theme, (SkInk) ink);
    for (int level = 0; level < LEVELS; level++) {
      double alpha = 255 * colour.alpha * level / (LEVELS - 1);
      stamps->pixels[ink][level] = (uint32_t) alpha << 24 | (uint32_t) (alpha * colour.red) << 16
                                   | (uint32_t) (alpha * colour.green) << 8
                                   | (uint32_t) (alpha * colour.blue);
    }
  }
}

typedef struct {
  uint32_t *pixels;
  int width, height;
  ptrdiff_t stride;
} Canvas;

/* The centre is in PHASES-ths of a pixel. */
static void
stamp (const Canvas *canvas, const Stamps *stamps, unsigned centre_x, unsigned centre_y,
       SkCell cell)
{
  const uint32_t *pixels = stamps->pixels[cell.ink];
  unsigned weight = WEIGHTS[MIN (cell.count, G_N_ELEMENTS (WEIGHTS) - 1)];
  ptrdiff_t side = stamps->side;
  ptrdiff_t left = (ptrdiff_t) (centre_x / PHASES) - stamps->reach;
  ptrdiff_t top = (ptrdiff_t) (centre_y / PHASES) - stamps->reach;
  ptrdiff_t right = MIN (left + side, canvas->width);
  ptrdiff_t bottom = MIN (top + side, canvas->height);
  const uint8_t *coverage =
      stamps->coverage + (centre_y % PHASES * PHASES + centre_x % PHASES) * side * side;

  for (ptrdiff_t y = MAX (top, 0); y < bottom; y++) {
    uint32_t *row = canvas->pixels + y * canvas->stride;
    for (ptrdiff_t x = MAX (left, 0); x < right; x++) {
      uint32_t pixel = pixels[coverage[(y - top) * side + x - left] * weight >> 8];
      row[x] = MAX (row[x], pixel);
    }
  }
}

void
sk_raster_stamp (cairo_surface_t *image, double scale, const SkCloud *cloud, double radius,
                 const SkTheme *theme)
{
  Stamps stamps;
  cairo_surface_flush (image);
  Canvas canvas = { (uint32_t *) (void *) cairo_image_surface_get_data (image),
                    cairo_image_surface_get_width (image), cairo_image_surface_get_height (image),
                    cairo_image_surface_get_stride (image) / (int) sizeof (uint32_t) };
  if (!canvas.pixels)
    return;

  cut_stamps (&stamps, radius * scale);
  mix_inks (&stamps, theme);
  double pitch = PHASES * scale / cloud->density;
  for (size_t i = 0; i < cloud->touched->len; i++) {
    uint32_t index = g_array_index (cloud->touched, uint32_t, i);
    uint32_t row = index / (uint32_t) cloud->columns;
    uint32_t column = index % (uint32_t) cloud->columns;
    stamp (&canvas, &stamps, (unsigned) ((column + 0.5) * pitch), (unsigned) ((row + 0.5) * pitch),
           cloud->cells[index]);
  }
  g_free (stamps.coverage);
  cairo_surface_mark_dirty (image);
}
