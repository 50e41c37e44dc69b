/* The map from a model's points to a viewport's surface, and back. One thread at a time. */
#pragma once

#include "engine/scene/document.h"
#include "engine/step/stepper.h"

typedef struct {
  SkViewport viewport;
  SkModel *model;

  /* Write the time and the coordinates here, or let sk_plane_project_lanes do it. */
  SkEvaluator *positions;

  /* Private */
  double *parameters;
  SkEvaluator *slopes;
} SkPlane;

SkPlane *sk_plane_new (const SkDocument *document, const SkViewport *viewport, size_t lanes);
void sk_plane_free (SkPlane *plane);

/* Projects each lane of a stepper that has no more than the plane. */
void sk_plane_project_lanes (SkPlane *plane, const SkStepper *stepper);

/* Where a lane was last projected to, in the plane and on the surface. */
static inline SkPoint
sk_plane_position (const SkPlane *plane, size_t lane)
{
  const SkEvaluator *positions = plane->positions;
  return (SkPoint){ positions->results[lane], positions->results[positions->stride + lane] };
}

static inline SkPoint
sk_plane_spot (const SkPlane *plane, size_t lane)
{
  return sk_viewport_to_surface (&plane->viewport, sk_plane_position (plane, lane));
}

/* Where one point lies on the surface at time 0. */
SkPoint sk_plane_project (SkPlane *plane, const double *point);

/* Finds, by Newton's method, the points that lie at `count` spots of the surface and differ least
 * from `near`. Where the model has no state at a spot, that point's first coordinate is NaN. */
void sk_plane_lift (SkPlane *plane, const double *near, const SkPoint *spots, size_t count,
                    double *points);

/* The point that lifts start from when there is no better: the model's default start. */
void sk_plane_get_origin (const SkPlane *plane, double *point);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkPlane, sk_plane_free)
