#include "engine/scene/scout.h"

#include "engine/scene/layer.h"

SkScout *
sk_scout_new (const SkDocument *document, const SkViewport *viewport)
{
  SkScout *scout = g_new0 (SkScout, 1);
  scout->document = sk_document_ref (document);
  scout->dimension = document->model->system->dimension;
  scout->plane = sk_plane_new (document, viewport, SK_LANES);
  sk_plane_get_origin (scout->plane, scout->origin);
  return scout;
}

void
sk_scout_free (SkScout *scout)
{
  g_clear_pointer (&scout->stepper, sk_stepper_free);
  sk_plane_free (scout->plane);
  sk_document_unref (scout->document);
  g_free (scout->spots);
  g_free (scout);
}

/* Idle lanes cost as much as busy ones, so the stepper is only as wide as the run. */
static void
prepare (SkScout *scout, size_t count, size_t steps)
{
  size_t lanes = sk_rows_stride (MAX (count, 2));
  if (!scout->stepper || scout->stepper->options.lanes != lanes) {
    g_clear_pointer (&scout->stepper, sk_stepper_free);
    scout->stepper = sk_layer_new_stepper (
        scout->document, (SkStepperOptions){ .lanes = lanes, .tolerance = SK_SCOUT_TOLERANCE });
  }
  for (size_t lane = 0; lane < lanes; lane++)
    sk_stepper_stop (scout->stepper, lane, SK_STOP_IDLE);
  scout->steps = steps;
  scout->spots = g_renew (SkPoint, scout->spots, (steps + 1) * count);
}

void
sk_scout_run (SkScout *scout, const double *points, size_t count, size_t steps)
{
  prepare (scout, count, steps);
  SkStepper *stepper = scout->stepper;
  const SkViewport viewport = scout->plane->viewport;
  for (size_t lane = 0; lane < count; lane++) {
    sk_stepper_start (stepper, lane, points + lane * scout->dimension);
    scout->lengths[lane] = 0;
  }

  for (size_t k = 0; k <= steps && stepper->n_running > 0; k++) {
    if (k > 0)
      sk_stepper_step (stepper);
    sk_plane_project_lanes (scout->plane, stepper);
    for (size_t lane = 0; lane < count; lane++)
      if (stepper->stops[lane] == SK_STOP_NONE)
        scout->spots[lane * (steps + 1) + scout->lengths[lane]++] =
            sk_viewport_to_surface (&viewport, sk_plane_position (scout->plane, lane));
  }
}

SkTrail
sk_scout_get_trail (const SkScout *scout, size_t index)
{
  size_t length = scout->lengths[index];
  return (SkTrail){ scout->spots + index * (scout->steps + 1), length, length > scout->steps };
}
