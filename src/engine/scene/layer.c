#include "engine/scene/layer.h"

#include <math.h>

enum { EFFORT = 2000 };

const SkLayerKind *const sk_layer_kinds[] = { &sk_spread_layer, &sk_orbits_layer, &sk_series_layer,
                                              NULL };

SkLayer *
sk_layer_new (const SkLayerKind *kind, const SkDocument *document, const SkViewport *viewport)
{
  SkLayer *layer = g_new (SkLayer, 1);
  *layer = (SkLayer){ .kind = kind,
                      .document = sk_document_ref (document),
                      .viewport = *viewport,
                      .curves = g_ptr_array_new_with_free_func ((GDestroyNotify) sk_curve_free),
                      .marks = g_array_new (false, false, sizeof (SkMark)),
                      .outcomes = g_array_new (false, false, sizeof (SkOutcome)),
                      .extent = { INFINITY, -INFINITY } };
  return layer;
}

void
sk_layer_free (SkLayer *layer)
{
  g_clear_pointer (&layer->work, layer->kind->free_work);
  g_clear_pointer (&layer->cloud, sk_cloud_free);
  g_ptr_array_unref (layer->curves);
  g_array_unref (layer->marks);
  g_array_unref (layer->outcomes);
  sk_document_unref (layer->document);
  g_free (layer);
}

SkJobState
sk_layer_advance (SkLayer *layer, const SkSlice *slice)
{
  SkJobState state;
  do
    state = layer->kind->advance (layer, slice->pool);
  while (state != SK_JOB_DONE && !sk_slice_is_over (slice));
  if (state == SK_JOB_DONE)
    layer->progress = 1;
  return state;
}

SkCurve *
sk_layer_add_curve (SkLayer *layer, SkCurveStyle style, SkInk ink)
{
  SkCurve *curve = sk_curve_new (&layer->viewport, style, ink);
  g_ptr_array_add (layer->curves, curve);
  return curve;
}

SkStepper *
sk_layer_new_stepper (const SkDocument *document, SkStepperOptions options)
{
  options.effort = EFFORT;
  return sk_stepper_new (document->model->system, document->parameters, options);
}

void
sk_layer_start_seed (const SkDocument *document, size_t index, SkStepper *stepper, size_t lane)
{
  double point[SK_MOST_STATES];
  sk_system_to_coordinates (document->model->system, sk_document_start (document, index), point);
  sk_stepper_start (stepper, lane, point);
}

char *
sk_outcome_describe (const SkOutcome *outcome, const SkModel *model)
{
  const char *phrase = sk_stop_describe (outcome->stop);
  if (model->system->continuous)
    /* Translators: as in "escapes at t = 15.8". */
    return g_strdup_printf (_ ("%s at t = %s"), phrase, sk_number_rounded (outcome->time, 7).text);

  unsigned long steps = (unsigned long) outcome->time;
  /* Translators: as in "escapes after 19 steps". */
  return g_strdup_printf (
      g_dngettext (GETTEXT_PACKAGE, "%s after %lu step", "%s after %lu steps", steps), phrase,
      steps);
}
