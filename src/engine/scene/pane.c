#include "engine/scene/pane.h"

#include "engine/scene/form.h"

const char *const sk_stage_keys[SK_N_STAGES + 1] = { "portrait", "diagram", "chart" };

const SkPaneInfo sk_panes[SK_N_PANES] = {
  [SK_PANE_PORTRAIT] = { "Portrait", N_ ("Phase portrait"), SK_STAGE_PORTRAIT, true },
  [SK_PANE_SERIES] = { "Series", N_ ("Time series"), SK_STAGE_PORTRAIT, false },
  [SK_PANE_ROTATION] = { "Rotation", N_ ("Rotation number"), SK_STAGE_PORTRAIT, false },
  [SK_PANE_DIAGRAM] = { "Diagram", N_ ("Orbit diagram"), SK_STAGE_DIAGRAM, true },
  [SK_PANE_EXPONENT] = { "Exponent", N_ ("Lyapunov exponent"), SK_STAGE_DIAGRAM, false },
  [SK_PANE_CHART] = { "Chart", N_ ("Chart"), SK_STAGE_CHART, true },
};

static void
append_axes (GArray *axes, SkAxisKind kind, SkQuantities quantities)
{
  for (size_t i = 0; i < quantities.count; i++) {
    SkAxis axis = sk_axis_make (i, quantities.items[i].range, quantities.items[i].logarithmic);
    axis.kind = kind;
    if (!quantities.items[i].options)
      g_array_append_val (axes, axis);
  }
}

GArray *
sk_pane_list_axes (SkPaneKind pane, bool vertical, const SkModel *model)
{
  GArray *axes = g_array_new (false, false, sizeof (SkAxis));
  if (pane == SK_PANE_CHART || (sk_pane_sweeps (pane) && !vertical)) {
    append_axes (axes, SK_AXIS_PARAMETER, model->parameters);
    append_axes (axes, SK_AXIS_START, sk_model_states (model));
  } else if (pane == SK_PANE_DIAGRAM) {
    append_axes (axes, SK_AXIS_SETTLED, model->quantities);
  } else if (pane == SK_PANE_PORTRAIT || (pane == SK_PANE_SERIES && vertical)) {
    append_axes (axes, SK_AXIS_QUANTITY, model->quantities);
  }
  return axes;
}

static SkAxis
open_axis (const SkOpeningAxis *opening)
{
  return sk_axis_make (opening->quantity, opening->range, opening->logarithmic);
}

static SkView
make_portrait (const SkModel *model)
{
  SkView view = { .x = open_axis (&model->opening.x), .y = open_axis (&model->opening.y) };
  sk_view_suggest_form (&view, model);
  view.equal_scales = view.form == SK_FORM_VALUE && view.x.logarithmic == view.y.logarithmic
                      && !model->system->has_delays
                      && sk_range_width (view.x.range) == sk_range_width (view.y.range);
  return view;
}

static SkView
make_sweep (SkPaneKind pane, const SkModel *model)
{
  g_autoptr (GArray) axes = sk_pane_list_axes (pane, false, model);
  SkView view = { g_array_index (axes, SkAxis, 0), g_array_index (axes, SkAxis, axes->len > 1) };
  if (pane == SK_PANE_EXPONENT)
    view.y = (SkAxis){ .kind = SK_AXIS_EXPONENT, .range = { -1, 1 } };
  if (pane == SK_PANE_DIAGRAM) {
    view.y = open_axis (&model->opening.series);
    view.y.kind = SK_AXIS_SETTLED;
  }
  return view;
}

SkView
sk_pane_make_view (SkPaneKind pane, const SkModel *model)
{
  if (pane == SK_PANE_SERIES)
    return (SkView){ .x = { .kind = SK_AXIS_TIME, .range = { 0, model->opening.series_length } },
                     .y = open_axis (&model->opening.series) };
  if (pane == SK_PANE_ROTATION)
    return (SkView){ .x = { .kind = SK_AXIS_RAY, .range = { 0, 1 } },
                     .y = { .kind = SK_AXIS_ROTATION, .range = { 0, 0.5 } } };
  return pane == SK_PANE_PORTRAIT ? make_portrait (model) : make_sweep (pane, model);
}
