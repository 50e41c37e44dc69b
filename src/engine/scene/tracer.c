#include "engine/scene/tracer.h"

#include "engine/scene/plane.h"

#include <math.h>

enum {
  PARTS = 7, /* of a stretch, so that their ends fill one vector */
  DEEPEST = 14,
  STEPS_IN_A_MOMENT = 32,
};

/* The most that three points in a row may bend, in pixels. A chord sags an eighth of that. */
static const double SMOOTH = 0.6;

struct SkTracer {
  SkLayer *layer;
  SkRange times;
  SkStepper *stepper;
  SkPlane *plane;
  SkCurve *path, *jumps;
};

static void
project (SkTracer *tracer, size_t count, SkPoint *spots)
{
  SkRange *extent = &tracer->layer->extent;
  sk_evaluator_run (tracer->plane->positions, count);
  for (size_t lane = 0; lane < count; lane++) {
    double height = sk_plane_position (tracer->plane, lane).y;
    spots[lane] = sk_plane_spot (tracer->plane, lane);
    if (isfinite (height))
      *extent = (SkRange){ fmin (extent->lo, height), fmax (extent->hi, height) };
  }
}

static double
bend (const SkPoint *middle)
{
  return fabs (middle[-1].x - 2 * middle->x + middle[1].x)
         + fabs (middle[-1].y - 2 * middle->y + middle[1].y);
}

/* Whether an arc that strays up to `slack` from the chord from `a` to `b` can be in sight. */
static bool
may_show (const SkViewport *viewport, SkPoint a, SkPoint b, double slack)
{
  return fmax (a.x, b.x) > -slack && fmin (a.x, b.x) < viewport->width + slack
         && fmax (a.y, b.y) > -slack && fmin (a.y, b.y) < viewport->height + slack;
}

static void
draw_stretch (SkTracer *tracer, const SkPiece *piece, SkRange fractions, int depth)
{
  SkEvaluator *positions = tracer->plane->positions;
  SkPoint spots[PARTS + 1];
  for (size_t k = 0; k <= PARTS; k++) {
    double fraction = sk_range_at (fractions, (double) k / PARTS);
    sk_piece_sample (piece, fraction, tracer->stepper->system->dimension, positions->time + k,
                     positions->stride);
  }
  project (tracer, PARTS + 1, spots);
  if (isnan (tracer->path->last.x))
    sk_curve_move_to (tracer->path, spots[0]);

  for (size_t k = 0; k < PARTS; k++) {
    double slack = fmax (bend (&spots[MAX (k, 1)]), bend (&spots[MIN (k + 1, PARTS - 1)]));
    SkRange part = { sk_range_at (fractions, (double) k / PARTS),
                     sk_range_at (fractions, (double) (k + 1) / PARTS) };
    if (slack > SMOOTH && isfinite (slack) && depth < DEEPEST && part.hi - part.lo > 1e-11
        && may_show (&tracer->layer->viewport, spots[k], spots[k + 1], slack))
      draw_stretch (tracer, piece, part, depth + 1);
    else
      sk_curve_line_to (tracer->path, spots[k + 1]);
  }
}

static void
draw_jump (SkTracer *tracer, const SkPiece *piece)
{
  SkEvaluator *positions = tracer->plane->positions;
  SkPoint ends[2];
  positions->time[0] = positions->time[1] = piece->start;
  for (size_t i = 0; i < tracer->stepper->system->dimension; i++) {
    positions->variables[i * positions->stride] = piece->from[i];
    positions->variables[i * positions->stride + 1] = piece->to[i];
  }
  project (tracer, 2, ends);
  if (ends[0].x == ends[1].x && ends[0].y == ends[1].y)
    return;

  sk_curve_move_to (tracer->jumps, ends[0]);
  sk_curve_line_to (tracer->jumps, ends[1]);
  sk_curve_move_to (tracer->path, ends[1]);
}

static void
on_piece (size_t lane, const SkPiece *piece, void *data)
{
  SkTracer *tracer = data;
  SkRange span = { piece->start, piece->end };
  if (span.hi < tracer->times.lo || span.lo > tracer->times.hi)
    return;

  if (piece->is_jump)
    draw_jump (tracer, piece);
  else
    draw_stretch (tracer, piece,
                  (SkRange){ fmax (sk_range_fraction (span, tracer->times.lo), 0),
                             fmin (sk_range_fraction (span, tracer->times.hi), 1) },
                  0);
}

SkTracer *
sk_tracer_new (SkLayer *layer, size_t index, SkRange times)
{
  const SkDocument *document = layer->document;
  SkInk ink = (SkInk) (SK_INK_SEED + document->seeds[index].colour);
  SkTracer *tracer = g_new (SkTracer, 1);
  *tracer = (SkTracer){
    .layer = layer,
    .times = times,
    .stepper =
        sk_layer_new_stepper (document, (SkStepperOptions){ .on_piece = on_piece, .data = tracer }),
    .plane = sk_plane_new (document, &layer->viewport, PARTS + 1),
  };
  tracer->jumps = sk_layer_add_curve (layer, SK_CURVE_JUMP, ink);
  tracer->path = sk_layer_add_curve (layer, SK_CURVE_PATH, ink);
  sk_layer_start_seed (document, index, tracer->stepper, 0);
  return tracer;
}

void
sk_tracer_free (SkTracer *tracer)
{
  sk_stepper_free (tracer->stepper);
  sk_plane_free (tracer->plane);
  g_free (tracer);
}

double
sk_tracer_advance (SkTracer *tracer)
{
  SkStepper *stepper = tracer->stepper;
  for (int i = 0; i < STEPS_IN_A_MOMENT; i++) {
    if (stepper->n_running == 0 || stepper->time[0] >= tracer->times.hi)
      return 1;
    sk_stepper_step (stepper);
  }
  return fmin (stepper->time[0] / tracer->times.hi, 0.999);
}

const SkStepper *
sk_tracer_get_stepper (const SkTracer *tracer)
{
  return tracer->stepper;
}
