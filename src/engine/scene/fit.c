#include "engine/scene/fit.h"

#include "engine/scene/layer.h"
#include "engine/scene/survey.h"

#include <math.h>

enum {
  SIDE = 500, /* of the imagined surface, in pixels */
  TRIAL_STEPS = 1500,
  RAY_POINTS = 16,
};

static const double PADDING = 0.07;

/* The share of the model's own orbits that may stick out: one that lingers may yet escape. */
static const double OUTLIERS = 0.03;

/* The extent of each orbit that stays, along each axis. */
typedef struct {
  GArray *lows[2], *highs[2];
} Extents;

static SkRange
pad (SkRange extent, SkRange otherwise)
{
  if (!(extent.lo <= extent.hi))
    return otherwise;

  /* A single value is put in the middle of the present range's width. */
  double margin = PADDING * sk_range_width (extent);
  if (sk_range_width (extent) < 1e-6 * fabs (extent.hi) || !sk_range_is_usable (extent))
    margin = sk_range_width (otherwise) / 2;
  SkRange padded = { extent.lo - margin, extent.hi + margin };
  return sk_range_is_usable (padded) ? padded : otherwise;
}

/* Sets `extent` to that of a finished layer. */
static void
measure_layer (const SkLayerKind *kind, const SkDocument *document, const SkView *view,
               const SkSlice *slice, SkRange extent[2])
{
  SkViewport viewport = sk_viewport_make (view, SIDE, SIDE, 1);
  g_autoptr (SkLayer) layer = sk_layer_new (kind, document, &viewport);
  sk_layer_advance (layer, &(SkSlice){ slice->pool, G_MAXINT64, slice->cancelled });
  extent[0] = layer->extent[0];
  extent[1] = layer->extent[1];
}

static SkView
fit_series (const SkDocument *document, const SkSlice *slice)
{
  SkView view = document->views[SK_PANE_SERIES];
  SkRange extent[2];
  measure_layer (&sk_series_layer, document, &view, slice, extent);
  view.y.range = pad (extent[1], view.y.range);
  return view;
}

/* Starts that do not depend on the present view, which may show nothing: a thin grid over the one
 * that the model opens on, and a ray from each stable cycle found from there. */
static void
gather_starts (const SkDocument *document, GArray *starts)
{
  SkView opening = sk_document_opening_view (document->model, SK_PANE_PORTRAIT);
  SkViewport viewport = sk_viewport_make (&opening, SIDE, SIDE, 1);
  g_autoptr (SkScout) scout = sk_scout_new (document, &viewport);
  g_autoptr (SkSurvey) survey = sk_survey_new (scout);
  size_t n = scout->dimension;
  for (size_t i = 0; i < survey->count; i += survey->count / 300 + 1)
    if (!isnan (survey->points[i * n]))
      g_array_append_vals (starts, survey->points + i * n, 1);

  g_autofree double *points = g_new (double, RAY_POINTS *n);
  for (size_t i = 0; i < survey->centres->len; i++) {
    const SkCentre *centre = &g_array_index (survey->centres, SkCentre, i);
    SkPoint spots[RAY_POINTS];
    for (size_t k = 0; k < RAY_POINTS; k++)
      spots[k] = (SkPoint){ centre->spots[0].x + SIDE * pow (0.7, (double) k), centre->spots[0].y };
    sk_plane_lift (scout->plane, centre->cycle->points, spots, RAY_POINTS, points);
    g_array_append_vals (starts, points, RAY_POINTS);
  }
}

static void
note_extent (const SkScout *scout, SkTrail trail, Extents *extents)
{
  SkRange ranges[2] = { SK_EMPTY_RANGE, SK_EMPTY_RANGE };
  for (size_t k = (size_t) fmin (scout->document->skip, TRIAL_STEPS / 2.0); k < trail.length; k++) {
    SkPoint position = sk_viewport_to_plane (&scout->plane->viewport, trail.spots[k]);
    ranges[0] = sk_range_include (ranges[0], position.x);
    ranges[1] = sk_range_include (ranges[1], position.y);
  }
  for (int axis = 0; axis < 2; axis++)
    if (trail.is_whole && isfinite (sk_range_width (ranges[axis]))) {
      g_array_append_val (extents->lows[axis], ranges[axis].lo);
      g_array_append_val (extents->highs[axis], ranges[axis].hi);
    }
}

static int
compare_numbers (gconstpointer a, gconstpointer b)
{
  return (*(const double *) a > *(const double *) b) - (*(const double *) a < *(const double *) b);
}

/* Widens `ranges` to hold the orbits from `starts` that stay, but for a share of `outliers`. */
static void
enclose (SkScout *scout, const GArray *starts, double outliers, const SkSlice *slice,
         SkRange ranges[2])
{
  Extents extents;
  for (int axis = 0; axis < 2; axis++) {
    extents.lows[axis] = g_array_new (false, false, sizeof (double));
    extents.highs[axis] = g_array_new (false, false, sizeof (double));
  }
  for (size_t first = 0; first < starts->len && !sk_slice_is_cancelled (slice); first += SK_LANES) {
    size_t count = MIN (SK_LANES, starts->len - first);
    sk_scout_run (scout, (const double *) (void *) starts->data + first * scout->dimension, count,
                  TRIAL_STEPS);
    for (size_t i = 0; i < count; i++)
      note_extent (scout, sk_scout_get_trail (scout, i), &extents);
  }

  for (int axis = 0; axis < 2; axis++) {
    g_autoptr (GArray) lows = extents.lows[axis];
    g_autoptr (GArray) highs = extents.highs[axis];
    size_t skipped = (size_t) (outliers * lows->len);
    if (lows->len == 0)
      continue;
    g_array_sort (lows, compare_numbers);
    g_array_sort (highs, compare_numbers);
    ranges[axis].lo = fmin (ranges[axis].lo, g_array_index (lows, double, skipped));
    ranges[axis].hi =
        fmax (ranges[axis].hi, g_array_index (highs, double, highs->len - 1 - skipped));
  }
}

static void
measure_steps (const SkDocument *document, const SkSlice *slice, SkRange ranges[2])
{
  const SkSystem *system = document->model->system;
  SkViewport unit = { document->views[SK_PANE_PORTRAIT], 1, 1, 1 };
  unit.view.x.range = unit.view.y.range = (SkRange){ 0, 1 };
  g_autoptr (SkScout) scout = sk_scout_new (document, &unit);
  g_autoptr (GArray) starts =
      g_array_new (false, false, (guint) (system->dimension * sizeof (double)));

  for (size_t i = 0; i < document->n_seeds; i++) {
    double point[SK_MOST_STATES];
    sk_system_to_coordinates (system, sk_document_start (document, i), point);
    if (!document->seeds[i].hidden)
      g_array_append_vals (starts, point, 1);
  }
  enclose (scout, starts, 0, slice, ranges);
  if (sk_document_shows (document, SK_FEATURE_SPREAD)) {
    g_array_set_size (starts, 0);
    gather_starts (document, starts);
    enclose (scout, starts, OUTLIERS, slice, ranges);
  }
}

static SkView
fit_portrait (const SkDocument *document, const SkSlice *slice)
{
  SkView view = document->views[SK_PANE_PORTRAIT];
  SkRange ranges[2] = { SK_EMPTY_RANGE, SK_EMPTY_RANGE };
  if (sk_system_is_discrete (document->model->system))
    measure_steps (document, slice, ranges);
  else
    measure_layer (&sk_orbits_layer, document, &view, slice, ranges);

  if (sk_view_has_cobweb (&view, document->model) && view.x.logarithmic == view.y.logarithmic)
    ranges[0] = ranges[1] = sk_range_join (ranges[0], ranges[1]);
  view.x.range = pad (ranges[0], view.x.range);
  view.y.range = pad (ranges[1], view.y.range);
  return view;
}

SkView
sk_fit_view (const SkDocument *document, SkPaneKind pane, const SkSlice *slice)
{
  return pane == SK_PANE_SERIES ? fit_series (document, slice) : fit_portrait (document, slice);
}
