#include "engine/scene/swarm.h"

#include "engine/scene/plane.h"

#include <math.h>

enum {
  BLOCK_LANES = 64, /* half a full block, so that a typical picture has work for two threads */
  BUFFERED_HITS = 4096,
  POINTS_IN_SIGHT = 6000,
  MOST_MAP_STEPS = 600000,
  MOST_SEASONS = 60000,
};

static const gint64 MOMENT = 1000; /* microseconds */

typedef struct {
  SkStepper *stepper;
  SkPlane *plane;
  SkInk inks[BLOCK_LANES];
  size_t wanted[BLOCK_LANES]; /* how many more points each orbit should have in sight */
  size_t points;              /* that each running orbit has had so far, its start included */
} Block;

struct SkSwarm {
  SkCloud *cloud;
  size_t most_points, points_in_sight;
  size_t n_blocks;
  Block blocks[];
};

SkSwarm *
sk_swarm_new (SkLayer *layer, const double *points, const SkInk *inks, size_t count,
              double tolerance)
{
  const SkDocument *document = layer->document;
  const SkSystem *system = document->model->system;
  size_t n_blocks = (count + BLOCK_LANES - 1) / BLOCK_LANES;
  SkSwarm *swarm = g_malloc0 (sizeof *swarm + n_blocks * sizeof (Block));
  if (!layer->cloud)
    layer->cloud = sk_cloud_new (&layer->viewport);
  swarm->cloud = layer->cloud;
  swarm->n_blocks = n_blocks;
  swarm->most_points = system->continuous ? MOST_SEASONS : MOST_MAP_STEPS;
  swarm->points_in_sight = POINTS_IN_SIGHT;
  if (document->steps)
    swarm->most_points = swarm->points_in_sight = document->steps + 1;

  for (size_t i = 0; i < count; i++) {
    Block *block = &swarm->blocks[i / BLOCK_LANES];
    size_t lane = i % BLOCK_LANES;
    if (lane == 0) {
      SkStepperOptions options = { .lanes = MIN (count - i, BLOCK_LANES), .tolerance = tolerance };
      block->stepper = sk_layer_new_stepper (document, options);
      block->plane = sk_plane_new (document, &layer->viewport, options.lanes);
    }
    block->inks[lane] = inks[i];
    block->wanted[lane] = swarm->points_in_sight;
    sk_stepper_start (block->stepper, lane, points + i * system->dimension);
  }
  return swarm;
}

void
sk_swarm_free (SkSwarm *swarm)
{
  for (size_t i = 0; i < swarm->n_blocks; i++) {
    sk_stepper_free (swarm->blocks[i].stepper);
    sk_plane_free (swarm->blocks[i].plane);
  }
  g_free (swarm);
}

/* Writes a hit for each running lane that is in sight, and returns how many. */
static size_t
plot_lanes (const SkCloud *shared, Block *block, SkHit *hits)
{
  /* Copies, which the compiler knows that the stores below leave alone. */
  const SkViewport viewport = block->plane->viewport;
  const SkCloud cloud = { .columns = shared->columns, .density = shared->density };
  SkStepper *stepper = block->stepper;
  size_t count = 0;

  sk_plane_project_lanes (block->plane, stepper);
  for (size_t lane = 0; lane < stepper->options.lanes; lane++) {
    SkPoint spot = sk_viewport_to_surface (&viewport, sk_plane_position (block->plane, lane));
    if (stepper->stops[lane] != SK_STOP_NONE || !sk_viewport_shows (&viewport, spot))
      continue;
    hits[count++] = sk_cloud_hit (&cloud, spot, block->inks[lane]);
    if (--block->wanted[lane] == 0)
      sk_stepper_stop (stepper, lane, SK_STOP_IDLE);
  }
  return count;
}

static bool
is_running (const SkSwarm *swarm, const Block *block)
{
  return block->stepper->n_running > 0 && block->points < swarm->most_points;
}

static void
advance_block (size_t index, void *data)
{
  SkSwarm *swarm = data;
  Block *block = &swarm->blocks[index];
  SkHit hits[BUFFERED_HITS];
  size_t count = 0;
  gint64 deadline = g_get_monotonic_time () + MOMENT;
  size_t steps_between_looks = block->stepper->system->continuous ? 1 : 64;

  while (is_running (swarm, block)) {
    if (block->points++ > 0)
      sk_stepper_step (block->stepper);
    count += plot_lanes (swarm->cloud, block, hits + count);
    if (count + BLOCK_LANES > BUFFERED_HITS) {
      sk_cloud_add (swarm->cloud, hits, count);
      count = 0;
    }
    if ((block->points & (steps_between_looks - 1)) == 0 && g_get_monotonic_time () > deadline)
      break;
  }
  sk_cloud_add (swarm->cloud, hits, count);
}

static double
measure_progress (const SkSwarm *swarm, const Block *block)
{
  if (!is_running (swarm, block))
    return 1;

  size_t wanted = 0;
  for (size_t lane = 0; lane < block->stepper->options.lanes; lane++)
    if (block->stepper->stops[lane] == SK_STOP_NONE)
      wanted = MAX (wanted, block->wanted[lane]);
  return fmax ((double) block->points / (double) swarm->most_points,
               1 - (double) wanted / (double) swarm->points_in_sight);
}

double
sk_swarm_advance (SkSwarm *swarm, SkPool *pool)
{
  double progress = 1;
  sk_pool_for (pool, swarm->n_blocks, advance_block, swarm);
  for (size_t i = 0; i < swarm->n_blocks; i++)
    progress = fmin (progress, measure_progress (swarm, &swarm->blocks[i]));
  return progress;
}

SkOutcome
sk_swarm_get_outcome (const SkSwarm *swarm, size_t index)
{
  const SkStepper *stepper = swarm->blocks[index / BLOCK_LANES].stepper;
  SkStop stop = stepper->stops[index % BLOCK_LANES];
  return (SkOutcome){ .stop = stop == SK_STOP_IDLE ? SK_STOP_NONE : stop,
                      .time = stepper->last_times[index % BLOCK_LANES] };
}
