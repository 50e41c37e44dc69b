#include "engine/scene/swarm.h"

#include "engine/scene/plane.h"

#include <math.h>

enum {
  BLOCK_LANES = 64, /* half a full block, so that a typical picture has work for two threads */
  BUFFERED_HITS = 4096,
};

static const gint64 MOMENT = 1000; /* microseconds */

typedef struct {
  SkStepper *stepper;
  SkPlane *plane;
  SkInk inks[BLOCK_LANES];
  size_t wanted[BLOCK_LANES]; /* how many more points each orbit should have in sight */
  size_t rounds;
} Block;

struct SkSwarm {
  SkCloud *cloud;
  SkRange steps; /* after which a point is drawn */
  size_t points_in_sight;
  size_t n_blocks;
  Block blocks[];
};

SkSwarm *
sk_swarm_new (SkLayer *layer, SkSwarmOptions options)
{
  const SkDocument *document = layer->document;
  const SkSystem *system = document->model->system;
  size_t n_blocks = (options.count + BLOCK_LANES - 1) / BLOCK_LANES;
  double length = sk_document_get_length (document);
  double first =
      document->skip + (double) sk_view_get_span (&layer->viewport.view, document->model);
  SkSwarm *swarm = g_malloc0 (sizeof *swarm + n_blocks * sizeof (Block));
  if (!layer->cloud)
    layer->cloud = sk_cloud_new (&layer->viewport);
  swarm->cloud = layer->cloud;
  swarm->n_blocks = n_blocks;
  swarm->steps = (SkRange){ first, first + (length > 0 ? length : (double) options.most_steps) };
  swarm->points_in_sight = length > 0 ? (size_t) length + 1 : options.in_sight;

  for (size_t i = 0; i < options.count; i++) {
    Block *block = &swarm->blocks[i / BLOCK_LANES];
    size_t lane = i % BLOCK_LANES;
    if (lane == 0) {
      size_t lanes = MIN (options.count - i, BLOCK_LANES);
      block->stepper = sk_stepper_new (system, document->parameters,
                                       (SkStepperOptions){ .lanes = lanes,
                                                           .tolerance = options.tolerance,
                                                           .effort = options.effort });
      block->plane = sk_plane_new (document, &layer->viewport, lanes);
    }
    block->inks[lane] = options.inks[i];
    block->wanted[lane] = swarm->points_in_sight;
    sk_stepper_start_on_ramp (block->stepper, lane, options.points + i * system->dimension,
                              options.ramps ? options.ramps[i] : (SkRamp){ 0 });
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

/* Writes a hit for each lane that has arrived in sight, and returns how many. */
static size_t
plot_lanes (const SkSwarm *swarm, Block *block, SkHit *hits)
{
  /* Copies, which the compiler knows that the stores below leave alone. */
  const SkPlane plane = *block->plane;
  const SkCloud cloud = { .columns = swarm->cloud->columns, .density = swarm->cloud->density };
  const SkRange drawn = swarm->steps;
  SkStepper *stepper = block->stepper;
  const double *arrived = stepper->arrived;
  const double *steps = stepper->steps;
  size_t count = 0;

  sk_plane_project_lanes (block->plane, stepper);
  for (size_t lane = 0; lane < stepper->width; lane++) {
    SkPoint spot = sk_plane_spot (&plane, lane);
    if (arrived[lane] == 0 || steps[lane] < drawn.lo)
      continue;
    if (sk_viewport_shows (&plane.viewport, spot)) {
      hits[count++] = sk_cloud_hit (&cloud, spot, block->inks[lane]);
      block->wanted[lane]--;
    }
    if (block->wanted[lane] == 0 || steps[lane] >= drawn.hi)
      sk_stepper_stop (stepper, lane, SK_STOP_IDLE);
  }
  return count;
}

static void
advance_block (size_t index, void *data)
{
  SkSwarm *swarm = data;
  Block *block = &swarm->blocks[index];
  SkHit hits[BUFFERED_HITS];
  size_t count = 0;
  gint64 deadline = g_get_monotonic_time () + MOMENT;
  size_t rounds_between_looks = block->stepper->system->continuous ? 4 : 64;

  while (block->stepper->n_running > 0) {
    if (block->rounds++ > 0)
      sk_stepper_advance (block->stepper);
    count += plot_lanes (swarm, block, hits + count);
    if (count + BLOCK_LANES > BUFFERED_HITS) {
      sk_cloud_add (swarm->cloud, hits, count);
      count = 0;
    }
    if ((block->rounds & (rounds_between_looks - 1)) == 0 && g_get_monotonic_time () > deadline)
      break;
  }
  sk_cloud_add (swarm->cloud, hits, count);
}

static double
measure_progress (const SkSwarm *swarm, const Block *block)
{
  const SkStepper *stepper = block->stepper;
  double progress = 1;
  for (size_t lane = 0; lane < stepper->options.lanes; lane++)
    if (stepper->stops[lane] == SK_STOP_NONE)
      progress = fmin (progress,
                       fmax (stepper->steps[lane] / (swarm->steps.hi + 1),
                             1 - (double) block->wanted[lane] / (double) swarm->points_in_sight));
  return progress;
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
