/* The user's orbits in the portrait: their seeds, a point for each step, and on request their paths
 * between impulses, for as long as the time series shows. */
#include "engine/scene/plane.h"
#include "engine/scene/swarm.h"
#include "engine/scene/tracer.h"

#include <math.h>

/* More seasons than this would cover the portrait with lines. */
static const double LONGEST_PATH = 1000;

typedef struct {
  GArray *shown; /* the index of each seed that is not hidden, as size_t */
  size_t n_traced;
  SkTracer *tracer;
  SkSwarm *swarm;
} Work;

static void
free_work (void *data)
{
  Work *work = data;
  g_clear_pointer (&work->tracer, sk_tracer_free);
  sk_swarm_free (work->swarm);
  g_array_unref (work->shown);
  g_free (work);
}

static Work *
begin (SkLayer *layer)
{
  const SkDocument *document = layer->document;
  const SkSystem *system = document->model->system;
  g_autoptr (SkPlane) plane = sk_plane_new (document, &layer->viewport, 1);
  g_autofree double *points = g_new (double, document->n_seeds * system->dimension);
  g_autofree SkInk *inks = g_new (SkInk, document->n_seeds);
  Work *work = g_new0 (Work, 1);
  work->shown = g_array_new (false, false, sizeof (size_t));

  for (size_t i = 0; i < document->n_seeds; i++) {
    const SkSeed *seed = &document->seeds[i];
    if (seed->hidden)
      continue;
    double *point = points + work->shown->len * system->dimension;
    sk_system_to_coordinates (system, sk_document_start (document, i), point);
    SkInk ink = inks[work->shown->len] = (SkInk) (SK_INK_SEED + seed->colour);
    SkMark mark = { SK_MARK_SEED, sk_plane_project (plane, point), ink, seed->id };
    g_array_append_val (layer->marks, mark);
    g_array_append_val (work->shown, i);
  }
  work->swarm = sk_swarm_new (layer, points, inks, work->shown->len, SK_DEFAULT_TOLERANCE);
  return work;
}

static bool
has_paths (const SkDocument *document)
{
  return sk_document_shows (document, SK_FEATURE_PATHS);
}

static SkRange
path_times (const SkDocument *document)
{
  SkRange times = document->views[SK_PANE_SERIES].x.range;
  times.hi = fmin (times.hi, fmax (times.lo, 0) + LONGEST_PATH);
  return times;
}

static void
trace (SkLayer *layer, Work *work)
{
  if (!work->tracer)
    work->tracer = sk_tracer_new (layer, g_array_index (work->shown, size_t, work->n_traced),
                                  path_times (layer->document));
  if (sk_tracer_advance (work->tracer) < 1)
    return;
  g_clear_pointer (&work->tracer, sk_tracer_free);
  work->n_traced++;
}

static void
note_outcomes (SkLayer *layer, const Work *work)
{
  g_array_set_size (layer->outcomes, 0);
  for (size_t i = 0; i < work->shown->len; i++) {
    SkMark *mark = &g_array_index (layer->marks, SkMark, i);
    SkOutcome outcome = sk_swarm_get_outcome (work->swarm, i);
    outcome.seed = mark->seed;
    if (outcome.stop != SK_STOP_NONE) {
      mark->shape = SK_MARK_LOST_SEED;
      g_array_append_val (layer->outcomes, outcome);
    }
  }
}

static SkJobState
advance (SkLayer *layer, SkPool *pool)
{
  Work *work = layer->work ? layer->work : (layer->work = begin (layer));
  if (has_paths (layer->document) && work->n_traced < work->shown->len) {
    trace (layer, work);
    return SK_JOB_REFINING;
  }

  layer->progress = sk_swarm_advance (work->swarm, pool);
  note_outcomes (layer, work);
  return layer->progress < 1 ? SK_JOB_REFINING : SK_JOB_DONE;
}

static bool
same_inputs (const SkDocument *a, const SkDocument *b)
{
  if (a->n_seeds != b->n_seeds || a->steps != b->steps || has_paths (a) != has_paths (b))
    return false;
  if (has_paths (a)
      && (path_times (a).lo != path_times (b).lo || path_times (a).hi != path_times (b).hi))
    return false;
  for (size_t i = 0; i < a->n_seeds; i++)
    if (a->seeds[i].id != b->seeds[i].id || a->seeds[i].hidden != b->seeds[i].hidden
        || !sk_document_same_seed (a, i, b, i))
      return false;
  return true;
}

const SkLayerKind sk_orbits_layer = {
  .pane = SK_PANE_PORTRAIT,
  .dot_radius = 1.15,
  .same_inputs = same_inputs,
  .advance = advance,
  .free_work = free_work,
};
