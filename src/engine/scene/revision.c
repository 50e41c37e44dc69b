#include "engine/scene/revision.h"

#include "engine/scene/charting.h"
#include "engine/scene/form.h"
#include "engine/scene/overlay.h"
#include "engine/scene/study.h"

#include <string.h>

static bool
same_range (SkRange a, SkRange b)
{
  return a.lo == b.lo && a.hi == b.hi;
}

/* Whether a value that the user chose for `before` still stands for `after`. */
static bool
keeps_value (const SkQuantity *before, const SkQuantity *after, double value)
{
  return before->value == after->value && !before->options == !after->options
         && sk_quantity_check (after, value, NULL);
}

static void
carry_parameters (const SkDocument *old, SkDocument *new)
{
  for (size_t i = 0; i < new->model->parameters.count; i++) {
    const SkQuantity *after = &new->model->parameters.items[i];
    int found = sk_quantities_find (old->model->parameters, after->name);
    if (found < 0)
      continue;
    const SkQuantity *before = &old->model->parameters.items[found];
    if (same_range (before->range, after->range) && same_range (before->limits, after->limits)
        && before->logarithmic == after->logarithmic)
      new->sliders[i] = old->sliders[found];
    sk_document_set_parameter (new, i,
                               keeps_value (before, after, old->parameters[found])
                                   ? old->parameters[found]
                                   : after->value);
  }
}

/* An edit of a state's start moves the first orbit alone. */
static void
carry_seeds (const SkDocument *old, SkDocument *new)
{
  SkQuantities before = sk_model_states (old->model);
  SkQuantities after = sk_model_states (new->model);
  sk_document_remove_seed (new, 0);
  for (size_t k = 0; k < old->n_seeds; k++) {
    double start[SK_MOST_STATES];
    for (size_t i = 0; i < after.count; i++) {
      int found = sk_quantities_find (before, after.items[i].name);
      double value = found < 0 ? NAN : sk_document_start (old, k)[found];
      bool stands = found >= 0
                    && (k > 0 ? sk_quantity_check (&after.items[i], value, NULL)
                              : keeps_value (&before.items[found], &after.items[i], value));
      start[i] = stands ? value : after.items[i].value;
    }
    if (!sk_document_add_seed (new, start, NULL))
      continue;

    SkSeed *seed = &new->seeds[new->n_seeds - 1];
    *seed = old->seeds[k];
    int tilted = sk_quantities_find (after, before.items[seed->ramp.state].name);
    seed->ramp = tilted >= 0 && new->model->system->has_delays
                     ? (SkRamp){ (size_t) tilted, seed->ramp.lag, seed->ramp.rise }
                     : (SkRamp){ 0 };
  }
  new->selected = sk_document_find_seed (new, old->selected) < 0 ? 0 : old->selected;
}

/* Returns false if the new model has no such quantity. */
static bool
carry_axis (const SkModel *before, const SkModel *after, SkAxis *axis)
{
  if (axis->kind != SK_AXIS_PARAMETER && axis->kind != SK_AXIS_START
      && axis->kind != SK_AXIS_QUANTITY && axis->kind != SK_AXIS_SETTLED)
    return true;
  SkQuantities among = axis->kind == SK_AXIS_PARAMETER ? after->parameters
                       : axis->kind == SK_AXIS_START   ? sk_model_states (after)
                                                       : after->quantities;
  int found = sk_quantities_find (among, sk_axis_get_quantity (axis, before)->name);
  axis->quantity = (size_t) MAX (found, 0);
  return found >= 0 && !among.items[found].options;
}

static bool
carry_view (const SkModel *before, const SkModel *after, SkView *view)
{
  return carry_axis (before, after, &view->x) && carry_axis (before, after, &view->y)
         && sk_form_applies (view->form, after);
}

static void
carry_views (const SkDocument *old, SkDocument *new)
{
  for (SkPaneKind pane = 0; pane < SK_N_PANES; pane++) {
    SkView opening = sk_pane_make_view (pane, old->model);
    SkView view = old->views[pane];
    bool is_edited = pane <= SK_PANE_SERIES
                     && !(carry_view (old->model, new->model, &opening)
                          && sk_view_equal (&opening, &new->views[pane]));
    if (!is_edited && sk_panes[pane].stage != SK_STAGE_DATA
        && carry_view (old->model, new->model, &view))
      new->views[pane] = view;
  }
  sk_document_set_view (new, SK_PANE_DIAGRAM, new->views[SK_PANE_DIAGRAM]);
}

/* Lengths, shifts and cycles mean something else once steps become time, or time steps. */
static void
carry_settings (const SkDocument *old, SkDocument *new)
{
  if (old->model->opening.skip == new->model->opening.skip
      && old->model->opening.length == new->model->opening.length) {
    new->skip = old->skip;
    new->length = old->length;
  }
  new->charting = old->charting;
  new->charting.third = -1;
  SkAxis third = old->views[SK_PANE_DOUBLE_HOPF].x;
  if (old->charting.third >= 0 && carry_axis (old->model, new->model, &third))
    sk_charting_set_third (new, (int) third.quantity);

  for (size_t i = 0; i < old->n_requests; i++)
    sk_document_add_request (new, &(SkRequest){ old->requests[i].period, old->requests[i].turns });
  new->manifold_period = old->manifold_period;
  carry_views (old, new);
}

static void
carry_overlay (const SkDocument *old, SkDocument *new)
{
  const SkOverlay *overlay = &old->overlay;
  sk_overlay_set_model (new, overlay->model);
  for (size_t i = 0; overlay->model && i < overlay->model->parameters.count; i++) {
    int link = overlay->links[i];
    new->overlay.parameters[i] = overlay->parameters[i];
    new->overlay.links[i] = link < 0 ? -1
                                     : sk_quantities_find (new->model->parameters,
                                                           old->model->parameters.items[link].name);
  }
}

SkDocument *
sk_document_revise (const SkDocument *document, const SkModel *model)
{
  SkDocument *revised = sk_document_new (model);
  for (SkWords which = 0; which < SK_N_WORDS; which++)
    sk_document_set_words (revised, which, document->words[which]);
  memcpy (revised->features, document->features, sizeof document->features);
  revised->colouring = document->colouring;
  revised->manifold_length = document->manifold_length;
  revised->stage = document->stage;
  revised->camera = document->camera;
  revised->n_slices = document->n_slices;
  revised->layout = document->layout;

  carry_parameters (document, revised);
  carry_seeds (document, revised);
  carry_overlay (document, revised);
  sk_study_carry (document, revised);
  if (sk_system_is_discrete (model->system) == sk_system_is_discrete (document->model->system))
    carry_settings (document, revised);
  return revised;
}
