#include "engine/scene/survey.h"

#include "engine/scene/layer.h"

#include <math.h>

enum {
  MAP_STARTS = 3500,
  SEASON_STARTS = 900,
  LONGEST_PERIOD = 12,
  MOST_GUESSES = 12, /* for each period */
};

/* A start that comes back no nearer than this many pitches is no guess at a cycle. */
static const double NEAR_RETURN = 4;

/* The starts in rows, and how near each comes back after every number of steps. */
typedef struct {
  SkSurvey *survey;
  size_t columns, rows;
  float *misses[LONGEST_PERIOD + 1];
} Grid;

static double
squared_distance (SkPoint a, SkPoint b)
{
  return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

/* A shift within a cell that depends on nothing but the cell. A regular grid would show in the
 * orbits' first points. */
static double
jitter (double column, double row)
{
  double noise =
      fmod (fabs (column * row * 0.7548776662 + column * 0.5698402910 + row * 0.618034), 1);
  return 0.2 + 0.6 * noise;
}

/* The cells are fixed to the plane, so the starts stay where they are as the view is panned. */
static void
lay_grid (Grid *grid, SkScout *scout)
{
  const SkViewport *viewport = &scout->plane->viewport;
  SkSurvey *survey = grid->survey;
  double wanted = scout->document->model->system->continuous ? SEASON_STARTS : MAP_STARTS;
  double pitch = survey->pitch = sqrt (viewport->width * viewport->height / wanted);
  SkPoint zero = sk_viewport_to_surface (viewport, (SkPoint){ 0, 0 });
  SkPoint shift = { fmod (zero.x, pitch), fmod (zero.y, pitch) };
  SkPoint first = { fmod (round ((shift.x - zero.x) / pitch), 1e4),
                    fmod (round ((shift.y - zero.y) / pitch), 1e4) };

  grid->columns = (size_t) (viewport->width / pitch) + 1;
  grid->rows = (size_t) (viewport->height / pitch) + 1;
  survey->count = grid->columns * grid->rows;
  survey->spots = g_new (SkPoint, survey->count);
  survey->points = g_new (double, survey->count * scout->dimension);
  for (size_t i = 0; i < survey->count; i++) {
    size_t whole_rows = i / grid->columns;
    double column = (double) (i % grid->columns);
    double row = (double) whole_rows;
    survey->spots[i] =
        (SkPoint){ shift.x + pitch * (column - 0.5 + jitter (first.x + column, first.y + row)),
                   shift.y + pitch * (row - 0.5 + jitter (first.y + row, first.x + column + 7)) };
  }
  sk_plane_lift (scout->plane, NULL, survey->spots, survey->count, survey->points);
}

static void
measure_returns (Grid *grid, SkScout *scout)
{
  SkSurvey *survey = grid->survey;
  sk_scout_run (scout, survey->points, survey->count, LONGEST_PERIOD);
  for (size_t i = 0; i < survey->count; i++) {
    SkTrail trail = sk_scout_get_trail (scout, i);
    for (size_t q = 1; q <= LONGEST_PERIOD; q++)
      grid->misses[q][i] =
          trail.is_whole ? (float) squared_distance (trail.spots[0], trail.spots[q]) : INFINITY;
    if (!trail.is_whole)
      survey->points[i * scout->dimension] = NAN;
  }
}

static bool
is_local_minimum (const Grid *grid, const float *misses, size_t index)
{
  size_t column = index % grid->columns;
  size_t row = index / grid->columns;
  for (size_t r = MAX (row, 1) - 1; r < MIN (row + 2, grid->rows); r++)
    for (size_t c = MAX (column, 1) - 1; c < MIN (column + 2, grid->columns); c++)
      if (misses[r * grid->columns + c] < misses[index])
        return false;
  return true;
}

static int
compare_misses (gconstpointer a, gconstpointer b, gpointer data)
{
  const float *misses = data;
  float difference = misses[*(const size_t *) a] - misses[*(const size_t *) b];
  return (difference > 0) - (difference < 0);
}

static void
add_guesses (const Grid *grid, size_t period, size_t dimension, GArray *guesses)
{
  const SkSurvey *survey = grid->survey;
  float *misses = grid->misses[period];
  double near = period == 1 ? DBL_MAX : pow (NEAR_RETURN * survey->pitch, 2);
  g_autoptr (GArray) minima = g_array_new (false, false, sizeof (size_t));
  for (size_t i = 0; i < survey->count; i++)
    if (misses[i] < near && is_local_minimum (grid, misses, i))
      g_array_append_val (minima, i);

  g_array_sort_with_data (minima, compare_misses, misses);
  for (size_t i = 0; i < MIN (minima->len, MOST_GUESSES); i++) {
    SkGuess guess = { period, survey->points + g_array_index (minima, size_t, i) * dimension };
    g_array_append_val (guesses, guess);
  }
}

static void
find_centres (const Grid *grid, SkScout *scout)
{
  g_autoptr (GArray) guesses = g_array_new (false, false, sizeof (SkGuess));
  for (size_t period = 1; period <= LONGEST_PERIOD; period++)
    add_guesses (grid, period, scout->dimension, guesses);

  SkStepperOptions options = { .lanes = CLAMP (guesses->len, 1, SK_LANES / 2),
                               .tangents = scout->dimension,
                               .tolerance = SK_SCOUT_TOLERANCE };
  g_autoptr (SkStepper) stepper = sk_layer_new_stepper (scout->document, options);
  g_autoptr (GPtrArray) cycles =
      sk_cycles_find (stepper, (const SkGuess *) (void *) guesses->data, guesses->len);

  for (size_t i = 0; i < cycles->len; i++) {
    if (!sk_cycle_is_stable (cycles->pdata[i]))
      continue;
    SkCycle *cycle = g_ptr_array_steal_index (cycles, (guint) i--);
    SkCentre centre = { cycle, g_new (SkPoint, cycle->period) };
    for (size_t k = 0; k < cycle->period; k++)
      centre.spots[k] = sk_plane_project (scout->plane, cycle->points + k * scout->dimension);
    g_array_append_val (grid->survey->centres, centre);
  }
}

static void
clear_centre (void *data)
{
  SkCentre *centre = data;
  sk_cycle_free (centre->cycle);
  g_free (centre->spots);
}

SkSurvey *
sk_survey_new (SkScout *scout)
{
  Grid grid = { .survey = g_new0 (SkSurvey, 1) };
  grid.survey->centres = g_array_new (false, false, sizeof (SkCentre));
  g_array_set_clear_func (grid.survey->centres, clear_centre);
  lay_grid (&grid, scout);

  g_autofree float *misses = g_new (float, LONGEST_PERIOD *grid.survey->count);
  for (size_t q = 1; q <= LONGEST_PERIOD; q++)
    grid.misses[q] = misses + (q - 1) * grid.survey->count;
  measure_returns (&grid, scout);
  if (sk_system_is_map (scout->document->model->system))
    find_centres (&grid, scout);
  return grid.survey;
}

void
sk_survey_free (SkSurvey *survey)
{
  g_array_unref (survey->centres);
  g_free (survey->spots);
  g_free (survey->points);
  g_free (survey);
}

static size_t
nearest_point (const SkCentre *centre, SkPoint spot)
{
  size_t nearest = 0;
  for (size_t k = 1; k < centre->cycle->period; k++)
    if (squared_distance (spot, centre->spots[k]) < squared_distance (spot, centre->spots[nearest]))
      nearest = k;
  return nearest;
}

/* Whether the trail, seen once a period, keeps to one point of the cycle and surrounds or nears it.
 * Keeping to it is not enough, since near a resonance every orbit drifts slowly. */
static bool
belongs (const SkCentre *centre, SkTrail trail)
{
  size_t own = nearest_point (centre, trail.spots[0]);
  SkPoint middle = centre->spots[own];
  SkPoint spot = trail.spots[0];
  unsigned sides = 0;
  for (size_t k = 0; k < trail.length; k += centre->cycle->period) {
    spot = trail.spots[k];
    if (nearest_point (centre, spot) != own)
      return false;
    sides |= (spot.x < middle.x ? 1U : 2U) | (spot.y < middle.y ? 4U : 8U);
  }
  return sides == 15
         || 100 * squared_distance (spot, middle) < squared_distance (trail.spots[0], middle);
}

const SkCentre *
sk_survey_find_home (const SkSurvey *survey, SkTrail trail)
{
  for (size_t i = survey->centres->len; trail.is_whole && i-- > 0;)
    if (belongs (&g_array_index (survey->centres, SkCentre, i), trail))
      return &g_array_index (survey->centres, SkCentre, i);
  return NULL;
}
