#include "engine/scene/cloud.h"

#include <math.h>

/* Finer cells than these would place a dot no better for the eye, in print either. */
static const double CELLS_IN_A_PIXEL = 2;
static const double GREATEST_DENSITY = 4;
static const double MOST_CELLS = 6e7;

SkCloud *
sk_cloud_new (const SkViewport *viewport)
{
  SkCloud *cloud = g_new (SkCloud, 1);
  cloud->density = fmin (CLAMP (viewport->scale + 1, CELLS_IN_A_PIXEL, GREATEST_DENSITY),
                         sqrt (MOST_CELLS / (viewport->width * viewport->height)));
  cloud->columns = (size_t) (viewport->width * cloud->density) + 1;
  cloud->rows = (size_t) (viewport->height * cloud->density) + 1;
  cloud->cells = g_new0 (SkSpeck, cloud->columns * cloud->rows);
  cloud->touched = g_array_new (false, false, sizeof (uint32_t));
  pthread_mutex_init (&cloud->lock, NULL);
  return cloud;
}

void
sk_cloud_free (SkCloud *cloud)
{
  pthread_mutex_destroy (&cloud->lock);
  g_array_unref (cloud->touched);
  g_free (cloud->cells);
  g_free (cloud);
}

void
sk_cloud_add (SkCloud *cloud, const SkHit *hits, size_t count)
{
  pthread_mutex_lock (&cloud->lock);
  guint length = cloud->touched->len;
  g_array_set_size (cloud->touched, length + (guint) count);
  uint32_t *touched = (uint32_t *) (void *) cloud->touched->data;

  for (size_t i = 0; i < count; i++) {
    SkSpeck *cell = &cloud->cells[hits[i].cell];
    touched[length] = hits[i].cell;
    length += cell->count == 0;
    cell->ink = MAX (cell->ink, hits[i].ink);
    cell->count = (uint8_t) MIN (cell->count + 1, UINT8_MAX);
  }
  g_array_set_size (cloud->touched, length);
  pthread_mutex_unlock (&cloud->lock);
}

static size_t
cell_at (const SkCloud *cloud, double position, size_t limit)
{
  return (size_t) CLAMP (position * cloud->density, 0, (double) limit);
}

bool
sk_cloud_is_drawn_near (const SkCloud *cloud, SkPoint spot, double reach)
{
  size_t left = cell_at (cloud, spot.x - reach, cloud->columns);
  size_t right = cell_at (cloud, spot.x + reach, cloud->columns);
  size_t bottom = cell_at (cloud, spot.y + reach, cloud->rows);
  for (size_t row = cell_at (cloud, spot.y - reach, cloud->rows); row < bottom; row++)
    for (size_t column = left; column < right; column++)
      if (cloud->cells[row * cloud->columns + column].ink > SK_INK_DUST)
        return true;
  return false;
}
