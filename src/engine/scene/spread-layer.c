/* The orbits that are seeded unasked, in three stages:
 *
 * 1. Rings: evenly spaced orbits round each stable cycle, out to the shore of its island. They are
 *    measured from the cycle, so they glide with it as a parameter changes.
 * 2. Dust: the points of orbits that linger and then leave, which outline the islands.
 * 3. Fill: orbits in whatever gaps remain, a few at a time, so that each finds out what the ones
 *    before have covered. This is what draws attractors, chaotic seas and close-ups. */
#include "engine/scene/survey.h"
#include "engine/scene/swarm.h"

#include <math.h>

enum {
  RINGS_ACROSS = 46, /* the shorter side of the viewport */
  LEAST_RINGS = 3,   /* an island with room for fewer gets them closer together */
  SOUNDINGS = 24,
  SCOUTED_STEPS = 240,
  LINGERING = 36, /* steps in sight */
  FILL_ROUNDS = 12,
  FILL_AT_ONCE = 8,
};

/* The soundings of an island start this near its centre, in ring spacings, and grow by a factor. */
static const double NEAREST_SOUNDING = 0.125;
static const double SOUNDING_RATIO = 1.3;

/* Drift of this much a season keeps a ring sharp over thousands of them. */
static const double TOLERANCE = 1e-8;

typedef enum { STAGE_SURVEY, STAGE_RINGS, STAGE_DUST, STAGE_FILL } Stage;

typedef struct {
  Stage stage;
  size_t done; /* centres, starts or rounds, as the stage has it */
  double spacing;
  SkScout *scout;
  SkSurvey *survey;
  GArray *stayers;       /* the survey's starts that may yet fill a gap, as size_t */
  GArray *points, *inks; /* of the next swarm */
  SkSwarm *swarm;
} Work;

static void
free_work (void *data)
{
  Work *work = data;
  g_clear_pointer (&work->swarm, sk_swarm_free);
  g_clear_pointer (&work->survey, sk_survey_free);
  sk_scout_free (work->scout);
  g_array_unref (work->stayers);
  g_array_unref (work->points);
  g_array_unref (work->inks);
  g_free (work);
}

static Work *
begin (SkLayer *layer)
{
  Work *work = g_new0 (Work, 1);
  work->spacing = fmin (layer->viewport.width, layer->viewport.height) / RINGS_ACROSS;
  work->scout = sk_scout_new (layer->document, &layer->viewport);
  work->stayers = g_array_new (false, false, sizeof (size_t));
  work->points = g_array_new (false, false, (guint) (work->scout->dimension * sizeof (double)));
  work->inks = g_array_new (false, false, sizeof (SkInk));
  layer->cloud = sk_cloud_new (&layer->viewport);
  return work;
}

static double *
add_points (Work *work, size_t count)
{
  guint before = work->points->len;
  g_array_set_size (work->points, before + (guint) count);
  return (double *) (void *) work->points->data + before * work->scout->dimension;
}

static void
launch (SkLayer *layer, Work *work)
{
  work->swarm =
      sk_swarm_new (layer, (SkSwarmOptions){ .points = (const double *) (void *) work->points->data,
                                             .inks = (const SkInk *) work->inks->data,
                                             .count = work->inks->len,
                                             .tolerance = TOLERANCE });
  g_array_set_size (work->points, 0);
  g_array_set_size (work->inks, 0);
}

/* The point of the cycle that rings are measured from. The choice must not depend on which point
 * the search happened to find first. */
static size_t
choose_anchor (const SkViewport *viewport, const SkCentre *centre)
{
  size_t best = 0;
  for (size_t k = 1; k < centre->cycle->period; k++) {
    SkPoint a = centre->spots[k];
    SkPoint b = centre->spots[best];
    int in_sight = sk_viewport_shows (viewport, a) - sk_viewport_shows (viewport, b);
    if (in_sight ? in_sight > 0 : a.x + 0.3 * a.y > b.x + 0.3 * b.y)
      best = k;
  }
  return best;
}

/* Lifts the spots at `distances` to the right of the centre's anchor. */
static void
lift_ray (Work *work, const SkCentre *centre, const double *distances, size_t count, double *points)
{
  SkScout *scout = work->scout;
  size_t anchor = choose_anchor (&scout->plane->viewport, centre);
  g_autofree SkPoint *spots = g_new (SkPoint, count);
  for (size_t i = 0; i < count; i++)
    spots[i] = (SkPoint){ centre->spots[anchor].x + distances[i], centre->spots[anchor].y };
  sk_plane_lift (scout->plane, centre->cycle->points + anchor * scout->dimension, spots, count,
                 points);
}

static double
sounding (const Work *work, size_t index)
{
  return work->spacing * NEAREST_SOUNDING * pow (SOUNDING_RATIO, (double) index);
}

static void
add_rings (Work *work, const SkCentre *centre, double shore)
{
  double spacing = work->spacing;
  while (shore < LEAST_RINGS * spacing && spacing > sounding (work, 0))
    spacing /= 2;

  size_t count = (size_t) (shore / spacing);
  g_autofree double *distances = g_new (double, count);
  for (size_t k = 0; k < count; k++) {
    distances[k] = (double) (k + 1) * spacing;
    SkInk ink = sk_ink_for_cycle (centre->cycle->period, distances[k] / (12 * work->spacing));
    g_array_append_val (work->inks, ink);
  }
  lift_ray (work, centre, distances, count, add_points (work, count));
}

/* Sounds as many islands as one run of the scout can hold, and seeds their rings. */
static void
sound_islands (Work *work)
{
  const GArray *centres = work->survey->centres;
  const SkCentre *first = &g_array_index (centres, SkCentre, work->done);
  size_t count = MIN (centres->len - work->done, SK_LANES / SOUNDINGS);
  size_t block = SOUNDINGS * work->scout->dimension;
  g_autofree double *points = g_new (double, count *block);
  double distances[SOUNDINGS];
  for (size_t k = 0; k < SOUNDINGS; k++)
    distances[k] = sounding (work, k);
  for (size_t i = 0; i < count; i++)
    lift_ray (work, first + i, distances, SOUNDINGS, points + i * block);
  sk_scout_run (work->scout, points, count * SOUNDINGS, SCOUTED_STEPS);

  for (size_t i = 0; i < count; i++) {
    size_t k = 0;
    while (
        k < SOUNDINGS
        && sk_survey_find_home (work->survey, sk_scout_get_trail (work->scout, i * SOUNDINGS + k))
               == first + i)
      k++;
    if (k > 0)
      add_rings (work, first + i, distances[k - 1]);
  }
  work->done += count;
}

static void
scatter_dust (SkLayer *layer, SkTrail trail)
{
  SkHit hits[SCOUTED_STEPS + 1];
  size_t count = 0;
  for (size_t k = 0; k < trail.length; k++)
    if (sk_viewport_shows (&layer->viewport, trail.spots[k]))
      hits[count++] = sk_cloud_hit (layer->cloud, trail.spots[k], SK_INK_DUST);
  if (count >= LINGERING && layer->document->skip == 0)
    sk_cloud_add (layer->cloud, hits, count);
}

/* Runs the survey's starts `indices`, all of which are states. */
static void
scout_starts (Work *work, const size_t *indices, size_t count)
{
  size_t n = work->scout->dimension;
  g_array_set_size (work->points, 0);
  for (size_t i = 0; i < count; i++)
    g_array_append_vals (work->points, work->survey->points + indices[i] * n, 1);
  sk_scout_run (work->scout, (const double *) (void *) work->points->data, count, SCOUTED_STEPS);
}

/* Parts the next of the survey's starts into those that stay and those that leave dust. */
static void
sift_starts (SkLayer *layer, Work *work)
{
  size_t indices[SK_LANES] = { 0 };
  size_t count = 0;
  for (; work->done < work->survey->count && count < SK_LANES; work->done++)
    if (!isnan (work->survey->points[work->done * work->scout->dimension]))
      indices[count++] = work->done;

  scout_starts (work, indices, count);
  for (size_t i = 0; i < count; i++) {
    SkTrail trail = sk_scout_get_trail (work->scout, i);
    if (trail.is_whole)
      g_array_append_val (work->stayers, indices[i]);
    else
      scatter_dust (layer, trail);
  }
}

/* Drops the stayers that have been drawn over, and takes a few that are far apart in the grid. */
static size_t
choose_gaps (const SkLayer *layer, Work *work, size_t *chosen)
{
  size_t *stayers = (size_t *) (void *) work->stayers->data;
  size_t left = 0;
  for (size_t i = 0; i < work->stayers->len; i++) {
    SkPoint spot = work->survey->spots[stayers[i]];
    if (sk_viewport_shows (&layer->viewport, spot)
        && !sk_cloud_is_drawn_near (layer->cloud, spot, 0.75 * work->spacing))
      stayers[left++] = stayers[i];
  }
  g_array_set_size (work->stayers, (guint) left);

  size_t count = MIN (FILL_AT_ONCE, (left + 7) / 8);
  for (size_t i = 0; i < count; i++)
    chosen[i] = stayers[(size_t) (((double) i + 0.382) * (double) left / (double) count)];
  return count;
}

/* Returns false if there are none. */
static bool
fill_gaps (SkLayer *layer, Work *work)
{
  size_t chosen[FILL_AT_ONCE];
  size_t count = choose_gaps (layer, work, chosen);
  if (count == 0)
    return false;

  scout_starts (work, chosen, count);
  for (size_t i = 0; i < count; i++) {
    const SkCentre *home = sk_survey_find_home (work->survey, sk_scout_get_trail (work->scout, i));
    size_t period = home ? home->cycle->period : 1;
    SkInk ink = sk_ink_for_cycle (period, period == 1 ? 1 : 0.4);
    g_array_append_val (work->inks, ink);
  }
  launch (layer, work);
  return true;
}

/* Returns false once there is nothing more to seed. */
static bool
seed (SkLayer *layer, Work *work)
{
  Stage before = work->stage;
  switch (work->stage) {
  case STAGE_SURVEY:
    work->survey = sk_survey_new (work->scout);
    work->stage++;
    break;
  case STAGE_RINGS:
    if (work->done < work->survey->centres->len)
      sound_islands (work);
    else {
      launch (layer, work);
      work->stage++;
    }
    break;
  case STAGE_DUST:
    sift_starts (layer, work);
    work->stage += work->done == work->survey->count;
    break;
  case STAGE_FILL:
    return work->done++ < FILL_ROUNDS && fill_gaps (layer, work);
  }
  if (work->stage != before)
    work->done = 0;
  return true;
}

static SkJobState
advance (SkLayer *layer, SkPool *pool)
{
  if (!sk_document_shows (layer->document, SK_FEATURE_SPREAD)
      || !sk_system_is_discrete (layer->document->model->system))
    return SK_JOB_DONE;

  Work *work = layer->work ? layer->work : (layer->work = begin (layer));
  if (work->swarm) {
    double share = sk_swarm_advance (work->swarm, pool);
    layer->progress = work->stage < STAGE_FILL
                          ? share / 2
                          : 0.5 + ((double) work->done - 1 + share) / (2 * FILL_ROUNDS);
    if (share == 1)
      g_clear_pointer (&work->swarm, sk_swarm_free);
  } else if (!seed (layer, work))
    return SK_JOB_DONE;
  return layer->cloud->touched->len > 0 ? SK_JOB_REFINING : SK_JOB_PREPARING;
}

static bool
same_inputs (const SkDocument *a, const SkDocument *b)
{
  return a->features[SK_FEATURE_SPREAD] == b->features[SK_FEATURE_SPREAD]
         && sk_document_same_stretch (a, b);
}

const SkLayerKind sk_spread_layer = {
  .pane = SK_PANE_PORTRAIT,
  .dot_radius = 0.62,
  .same_inputs = same_inputs,
  .advance = advance,
  .free_work = free_work,
};
