#include "engine/scene/scout.h"

#include "engine/scene/layer.h"

SkScout *
sk_scout_new (const SkDocument *document, const SkViewport *viewport)
{
  SkScout *scout = g_new0 (SkScout, 1);
  scout->document = sk_document_ref (document);
  scout->dimension = document->model->system->dimension;
  scout->plane = sk_plane_new (document, viewport, SK_LANES);

  return scout;
}

void
sk_scout_free (SkScout *scout)
{
  g_clear_pointer (&scout->stepper, sk_stepper_free);
  sk_plane_free (scout->plane);
  sk_document_unref (scout->document);
  g_free (scout->spots);
  g_free (scout->lengths);
  g_free (scout);
}

/* Idle lanes cost as much as busy ones, so the stepper is only as wide as the run. */
static void
prepare (SkScout *scout, size_t count, size_t steps)
{
  size_t lanes = sk_rows_stride (CLAMP (count, 2, SK_LANES));
  if (!scout->stepper || scout->stepper->options.lanes != lanes) {
    g_clear_pointer (&scout->stepper, sk_stepper_free);
    scout->stepper = sk_layer_new_stepper (
        scout->document, (SkStepperOptions){ .lanes = lanes, .tolerance = SK_SCOUT_TOLERANCE });
  }
  scout->steps = steps;
  scout->spots = g_renew (SkPoint, scout->spots, (steps + 1) * count);
  scout->lengths = g_renew (size_t, scout->lengths, count);
}

/* Extends the trails that the lanes are on. Those that are whole end. */
static void
record (SkScout *scout, const size_t *trails)
{
  SkStepper *stepper = scout->stepper;
  const SkPlane plane = *scout->plane;
  sk_plane_project_lanes (scout->plane, stepper);
  for (size_t lane = 0; lane < stepper->options.lanes; lane++) {
    if (stepper->arrived[lane] == 0 || stepper->steps[lane] < (double) plane.span)
      continue;
    size_t length = (size_t) stepper->steps[lane] - plane.span;
    scout->spots[trails[lane] * (scout->steps + 1) + length] = sk_plane_spot (&plane, lane);
    scout->lengths[trails[lane]] = length + 1;
    if (length == scout->steps)
      sk_stepper_stop (stepper, lane, SK_STOP_IDLE);
  }
}

void
sk_scout_run (SkScout *scout, const double *points, size_t count, size_t steps)
{
  prepare (scout, count, steps);
  SkStepper *stepper = scout->stepper;
  size_t lanes = stepper->options.lanes;
  size_t trails[SK_LANES] = { 0 };
  for (size_t taken = 0; taken < count || stepper->n_running > 0; record (scout, trails)) {
    sk_stepper_advance (stepper);
    for (size_t lane = 0; taken < count && stepper->n_running < lanes && lane < lanes; lane++)
      if (stepper->stops[lane] != SK_STOP_NONE) {
        scout->lengths[trails[lane] = taken++] = 0;
        sk_stepper_start (stepper, lane, points + trails[lane] * scout->dimension);
      }
  }
}

SkTrail
sk_scout_get_trail (const SkScout *scout, size_t index)
{
  size_t length = scout->lengths[index];
  return (SkTrail){ scout->spots + index * (scout->steps + 1), length, length > scout->steps };
}
