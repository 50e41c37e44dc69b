#include "ui/readout.h"

#include "plot/axes.h"
#include "plot/markup.h"

#include <math.h>

/* With as many digits as tell one pixel from the next. */
static void
append_coordinate (GString *markup, const SkModel *model, const SkView *view, bool vertical,
                   double position, double pixels)
{
  const SkAxis *axis = vertical ? &view->y : &view->x;
  double value = sk_axis_value (axis, position);
  double pixel =
      fabs (sk_axis_value (axis, position + sk_range_width (axis->range) / pixels) - value);
  int digits = (int) CLAMP (floor (log10 (fabs (value))) - floor (log10 (pixel)) + 1, 1, DBL_DIG);
  if (axis->kind == SK_AXIS_TIME && !model->system->continuous) {
    value = round (value);
    digits = DBL_DIG;
  }
  if (fabs (value) < pixel / 2)
    value = 0;

  g_autofree char *symbol = sk_axes_symbol (model, view, vertical);
  g_autofree char *number = sk_markup_number (sk_number_rounded (value, digits).text);
  g_string_append_printf (markup, "%s = %s     ", symbol, number);
}

char *
sk_readout_compose (const SkDocument *document, const SkViewport *viewport, SkPoint spot,
                    const SkFrame *preview)
{
  GString *markup = g_string_new (NULL);
  SkPoint position = sk_viewport_to_plane (viewport, spot);
  append_coordinate (markup, document->model, &viewport->view, false, position.x, viewport->width);
  append_coordinate (markup, document->model, &viewport->view, true, position.y, viewport->height);

  if (preview && preview->outcomes->len > 0) {
    g_autofree char *phrase =
        sk_outcome_describe (&g_array_index (preview->outcomes, SkOutcome, 0), document->model);
    g_autofree char *escaped = g_markup_escape_text (phrase, -1);
    g_string_append (markup, escaped);
  }
  return g_string_free (markup, false);
}
