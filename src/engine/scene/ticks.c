#include "engine/scene/ticks.h"

#include "engine/analysis/continuation.h"
#include "engine/analysis/field.h"
#include "engine/scene/survey.h"

enum { LONGEST_PERIOD = 5, DOUBLINGS = 2, MOST_TICKS = 8, SURVEY_SIDE = 400 };

/* The shares of the slider at which cycles are looked for. They avoid the round values where
 * bifurcations tend to lie. */
static const double SAMPLES[] = { 0.47, 0.03, 0.97, 0.23, 0.71 };

static const double SAME = 1e-7; /* two values, as a share of the slider */

/* Growth that counts as none. Where two multipliers meet, rounding errors part them by their
 * square root. */
static const double NEUTRAL_CYCLE = 1e-3;
static const double NEUTRAL_EQUILIBRIUM = 1e-6;

struct SkTickSearch {
  SkDocument *document;
  size_t index, sampled;
  double value; /* of the survey */
  SkSurvey *survey;
  SkAtlas *atlas; /* that it made */
  size_t taken;   /* of its landmarks */
  SkContinuation *continuation;
};

bool
sk_ticks_apply (const SkDocument *document, size_t index)
{
  const SkModel *model = document->model;
  return !model->parameters.items[index].options
         && (sk_system_is_map (model->system) || sk_system_has_field (model->system));
}

bool
sk_ticks_are_shared (const SkDocument *a, const SkDocument *b, size_t index)
{
  if (a->model != b->model || a->sliders[index].range.lo != b->sliders[index].range.lo
      || a->sliders[index].range.hi != b->sliders[index].range.hi)
    return false;
  for (size_t i = 0; i < a->model->parameters.count; i++)
    if (i != index && a->parameters[i] != b->parameters[i])
      return false;
  return true;
}

SkTickSearch *
sk_tick_search_new (const SkDocument *document, size_t index)
{
  SkSliderScale scale = document->sliders[index];
  SkTickSearch *search = g_new0 (SkTickSearch, 1);
  search->document = sk_document_ref (document);
  search->index = index;
  search->continuation = sk_continuation_new (
      &(SkSweep){ document->model, document->parameters, index, scale.range, scale.logarithmic },
      (SkContinuationOptions){ .flips = DOUBLINGS });
  return search;
}

void
sk_tick_search_free (SkTickSearch *search)
{
  g_clear_pointer (&search->survey, sk_survey_free);
  g_clear_pointer (&search->atlas, sk_atlas_unref);
  sk_continuation_free (search->continuation);
  sk_document_unref (search->document);
  g_free (search);
}

/* In the view that the model opens on, so that the ticks do not depend on where the user looks. */
static void
begin_survey (SkTickSearch *search)
{
  const SkModel *model = search->document->model;
  g_autoptr (SkDocument) sample = sk_document_new (model);
  for (size_t i = 0; i < model->parameters.count; i++)
    sample->parameters[i] = search->document->parameters[i];
  search->value = sample->parameters[search->index] = sk_slider_scale_value (
      search->document->sliders[search->index], SAMPLES[search->sampled++], 1e-6);
  SkViewport viewport =
      sk_viewport_make (&sample->views[SK_PANE_PORTRAIT], SURVEY_SIDE, SURVEY_SIDE, 1);
  search->survey = sk_survey_new (sample, &viewport, SK_DEPTH_DRAFT, NULL);
}

static int
compare_importance (const void *a, const void *b)
{
  const SkTick *one = a;
  const SkTick *other = b;
  if (one->period != other->period)
    return one->period < other->period ? -1 : 1;
  if (one->ratio[1] != other->ratio[1])
    return one->ratio[1] < other->ratio[1] ? -1 : 1;
  return (one->value > other->value) - (one->value < other->value);
}

/* Orbits show a bifurcation if nothing else makes its cycle unstable. Where a parameter ends, as
 * damping does at 0, a spiral only becomes a centre. */
static bool
is_worth_a_tick (const SkBifurcation *bifurcation, double value, SkRange limits)
{
  if (bifurcation->type == SK_BIFURCATION_RESONANCE)
    return bifurcation->waypoint->cycle->period == 1;
  const SkCycle *cycle = bifurcation->waypoint->cycle;
  return value != limits.lo && value != limits.hi && cycle->n_spectrum > 0
         && sk_cycle_growth (cycle, 0) < (cycle->period ? NEUTRAL_CYCLE : NEUTRAL_EQUILIBRIUM);
}

/* Mirror images of a cycle bifurcate together. */
static void
drop_repeats (GArray *ticks, SkSliderScale scale)
{
  for (guint i = ticks->len; i-- > 0;) {
    SkTick *tick = &g_array_index (ticks, SkTick, i);
    bool repeats = false;
    for (const SkTick *other = &g_array_index (ticks, SkTick, 0); other < tick; other++) {
      tick->is_further |= other->type == tick->type;
      repeats |= fabs (sk_slider_scale_fraction (scale, tick->value)
                       - sk_slider_scale_fraction (scale, other->value))
                 < SAME;
    }
    if (repeats)
      g_array_remove_index (ticks, i);
  }
}

static GArray *
choose_ticks (const SkTickSearch *search)
{
  const GArray *findings = search->continuation->findings;
  SkSliderScale scale = search->document->sliders[search->index];
  GArray *ticks = g_array_new (false, false, sizeof (SkTick));
  for (size_t i = 0; i < findings->len; i++) {
    const SkBifurcation *found = &g_array_index (findings, SkFinding, i).bifurcation;
    double value = found->waypoint->value;
    SkTick tick = { found->type,
                    found->waypoint->cycle->period,
                    { found->ratio[0], found->ratio[1] },
                    sk_number_tidy (value,
                                    1e-11 * fmax (fabs (value), sk_range_width (scale.range))) };
    if (is_worth_a_tick (found, tick.value,
                         search->document->model->parameters.items[search->index].limits))
      g_array_append_val (ticks, tick);
  }

  g_array_sort (ticks, compare_importance);
  drop_repeats (ticks, scale);
  return g_array_set_size (ticks, MIN (ticks->len, MOST_TICKS));
}

/* Each cycle is followed before the next is looked at, which may then prove to be on its curve. */
GArray *
sk_tick_search_advance (SkTickSearch *search)
{
  if (sk_continuation_advance (search->continuation))
    return NULL;

  if (search->atlas && search->taken < search->atlas->landmarks->len) {
    const SkCycle *cycle = sk_atlas_get (search->atlas, search->taken++)->cycle;
    if (cycle->period <= LONGEST_PERIOD && cycle->type != SK_CYCLE_DEGENERATE
        && cycle->type != SK_CYCLE_NO_LINEARISATION)
      sk_continuation_add (search->continuation, cycle, search->value);
  } else if (search->survey) {
    g_clear_pointer (&search->atlas, sk_atlas_unref);
    search->taken = 0;
    search->atlas = sk_survey_advance (search->survey);
    if (search->atlas)
      g_clear_pointer (&search->survey, sk_survey_free);
  } else if (search->sampled < G_N_ELEMENTS (SAMPLES)) {
    begin_survey (search);
  } else {
    return choose_ticks (search);
  }
  return NULL;
}

char *
sk_tick_make_label (const SkTick *tick)
{
  switch (tick->type) {
  case SK_BIFURCATION_FOLD:
    return tick->period > 1 ? g_strdup_printf (_ ("%zu-cycle born"), tick->period)
                            : g_strdup (_ ("fold"));
  case SK_BIFURCATION_BRANCH:
    return g_strdup (_ ("branch"));
  case SK_BIFURCATION_FLIP:
    return tick->is_further ? g_strdup_printf ("%zu→%zu", tick->period, 2 * tick->period)
                            : g_strdup (_ ("flip"));
  case SK_BIFURCATION_NEIMARK_SACKER:
    return g_strdup (_ ("circle born"));
  case SK_BIFURCATION_HOPF:
    return g_strdup (_ ("Hopf"));
  default:
    return g_strdup_printf ("%zu:%zu", tick->ratio[0], tick->ratio[1]);
  }
}

char *
sk_tick_describe (const SkTick *tick)
{
  switch (tick->type) {
  case SK_BIFURCATION_FOLD:
    return tick->period ? g_strdup_printf (
               _ ("Fold: two cycles of period %zu meet, and exist on one side only."), tick->period)
                        : g_strdup (_ ("Fold: two equilibria meet, and exist on one side only."));
  case SK_BIFURCATION_BRANCH:
    return tick->period
               ? g_strdup_printf (
                   _ ("Branch point: cycles of period %zu cross, and exchange their stability."),
                   tick->period)
               : g_strdup (_ ("Branch point: equilibria cross, and exchange their stability."));
  case SK_BIFURCATION_FLIP:
    return g_strdup_printf (_ ("Flip: the period doubles from %zu to %zu."), tick->period,
                            2 * tick->period);
  case SK_BIFURCATION_NEIMARK_SACKER:
    return g_strdup_printf (
        _ ("Neimark–Sacker point: an invariant circle branches from a cycle of period %zu."),
        tick->period);
  case SK_BIFURCATION_HOPF:
    return g_strdup (_ ("Hopf point: an oscillation branches from an equilibrium."));
  default:
    return g_strdup_printf (
        _ ("Resonance: orbits turn by %zu/%zu round the fixed point at each step."), tick->ratio[0],
        tick->ratio[1]);
  }
}
