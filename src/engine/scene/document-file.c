#include "engine/scene/document-file.h"

#include "engine/analysis/cycle.h"
#include "engine/base/output.h"
#include "engine/base/text-file.h"
#include "engine/lang/catalogue.h"
#include "engine/lang/evaluate.h"
#include "engine/scene/overlay.h"

#include <math.h>
#include <string.h>

enum { FORMAT = 1, LARGEST_DOCUMENT_MIB = 16 };

/* Writing and reading are one walk over the document, so that they cannot drift apart. */
typedef struct {
  GKeyFile *file;
  bool reading;
  const char *group;
  GError *error;
} Walk;

/* Writes `text` and frees it, or returns the text read. NULL if there is none to read. */
static char *
exchange (Walk *walk, const char *key, char *text)
{
  g_autofree char *written = text;
  if (!walk->reading)
    g_key_file_set_string (walk->file, walk->group, key, written);
  if (!walk->reading || walk->error || !g_key_file_has_key (walk->file, walk->group, key, NULL))
    return NULL;

  char *read = g_key_file_get_string (walk->file, walk->group, key, &walk->error);
  return read ? g_strstrip (read) : NULL;
}

static void
refuse_key (Walk *walk, const char *key)
{
  if (!walk->error)
    sk_refuse (&walk->error, _ ("“%s” in [%s] has a value that cannot be used."), key, walk->group);
}

static void
walk_flag (Walk *walk, const char *key, bool *flag)
{
  g_autofree char *text = exchange (walk, key, g_strdup (*flag ? "true" : "false"));
  if (text && !(*flag = g_str_equal (text, "true")) && !g_str_equal (text, "false"))
    refuse_key (walk, key);
}

static size_t
walk_count (Walk *walk, const char *key, size_t count, double most)
{
  g_autofree char *text = exchange (walk, key, g_strdup_printf ("%zu", count));
  guint64 read = count;
  if (text && !g_ascii_string_to_unsigned (text, 10, 0, (guint64) most, &read, NULL))
    refuse_key (walk, key);
  return read;
}

static double
walk_number (Walk *walk, const char *key, double number)
{
  g_autofree char *text = exchange (walk, key, g_strdup (sk_number_exact (number).text));
  if (text && !sk_evaluate (text, &number, NULL))
    refuse_key (walk, key);
  return number;
}

static size_t
walk_name (Walk *walk, const char *key, SkQuantities quantities, size_t index)
{
  g_autofree char *name = exchange (walk, key, g_strdup (quantities.items[index].name));
  int found = name ? sk_quantities_find (quantities, name) : (int) index;
  if (found < 0)
    refuse_key (walk, key);
  return found < 0 ? index : (size_t) found;
}

/* An empty name is −1. */
static void
walk_link (Walk *walk, const char *key, SkQuantities quantities, int *link)
{
  g_autofree char *name =
      exchange (walk, key, g_strdup (*link < 0 ? "" : quantities.items[*link].name));
  if (name && (*link = sk_quantities_find (quantities, name)) < 0 && *name)
    refuse_key (walk, key);
}

/* `keys` end with NULL. */
static unsigned
walk_choice (Walk *walk, const char *key, const char *const *keys, unsigned choice)
{
  g_autofree char *text = exchange (walk, key, g_strdup (keys[choice]));
  for (unsigned i = 0; text && keys[i]; i++)
    if (g_str_equal (text, keys[i]))
      return i;
  if (text)
    refuse_key (walk, key);
  return choice;
}

static void
walk_range (Walk *walk, const char *key, SkRange *range)
{
  g_autofree char *text = exchange (walk, key,
                                    g_strconcat (sk_number_exact (range->lo).text, " .. ",
                                                 sk_number_exact (range->hi).text, NULL));
  g_auto (GStrv) ends = text ? g_strsplit (text, "..", 2) : NULL;
  if (ends
      && (g_strv_length (ends) != 2 || !sk_evaluate (ends[0], &range->lo, NULL)
          || !sk_evaluate (ends[1], &range->hi, NULL) || !sk_range_is_usable (*range)))
    refuse_key (walk, key);
}

static void
walk_value (Walk *walk, const char *key, const SkQuantity *quantity, double *value)
{
  g_autofree char *text = exchange (walk, key, sk_quantity_format (quantity, *value));
  if (text)
    sk_quantity_parse (quantity, text, value, &walk->error);
}

static void
walk_parameter (Walk *walk, SkDocument *document, size_t index)
{
  const SkQuantity *parameter = &document->model->parameters.items[index];
  SkSliderScale *slider = &document->sliders[index];
  g_autofree char *group = g_strconcat ("Parameter ", parameter->name, NULL);
  walk->group = group;
  walk_value (walk, "value", parameter, &document->parameters[index]);
  if (parameter->options)
    return;

  walk_range (walk, "slider", &slider->range);
  walk_flag (walk, "logarithmic", &slider->logarithmic);
  if (slider->logarithmic && slider->range.lo <= 0)
    refuse_key (walk, "slider");
}

/* No parameter has a state's name, so the name tells the kind. */
static void
walk_axis (Walk *walk, const SkModel *model, SkPaneKind pane, bool vertical, SkAxis *axis)
{
  g_autoptr (GArray) choices = sk_pane_list_axes (pane, vertical, model);
  g_autofree const char **names = g_new0 (const char *, choices->len + 1);
  unsigned chosen = 0;
  for (unsigned i = 0; i < choices->len; i++) {
    const SkAxis *choice = &g_array_index (choices, SkAxis, i);
    names[i] = sk_axis_get_quantity (choice, model)->name;
    chosen = choice->kind == axis->kind && choice->quantity == axis->quantity ? i : chosen;
  }
  walk_range (walk, vertical ? "y-range" : "x-range", &axis->range);
  if (choices->len == 0)
    return;

  walk_flag (walk, vertical ? "y-logarithmic" : "x-logarithmic", &axis->logarithmic);
  chosen = walk_choice (walk, vertical ? "y" : "x", names, chosen);
  axis->kind = g_array_index (choices, SkAxis, chosen).kind;
  axis->quantity = g_array_index (choices, SkAxis, chosen).quantity;
}

static void
walk_form (Walk *walk, const SkModel *model, SkView *view)
{
  if (walk->reading)
    sk_view_suggest_form (view, model);
  g_autofree char *key = exchange (walk, "y-form", g_strdup (sk_forms[view->form].key));
  if (key && !sk_view_set_form (view, model, key, NULL))
    refuse_key (walk, "y-form");
  if (sk_forms[view->form].has_shift
      && !sk_view_set_shift (view, model, walk_number (walk, "y-shift", view->shift), NULL))
    refuse_key (walk, "y-shift");
}

static void
walk_span (Walk *walk, const char *key, const SkDocument *document, double *span)
{
  *span = walk_number (walk, key, *span);
  if (!sk_document_check_span (document, *span, NULL))
    refuse_key (walk, key);
}

static void
walk_ramp (Walk *walk, SkQuantities states, SkRamp *ramp)
{
  ramp->state = walk_name (walk, "ramp-state", states, ramp->state);
  ramp->lag = walk_number (walk, "ramp-lag", ramp->lag);
  ramp->rise = walk_number (walk, "ramp-rise", ramp->rise);
  if (ramp->rise != 0 && ramp->lag <= 0)
    refuse_key (walk, "ramp-lag");
}

static void
walk_state (Walk *walk, const char *prefix, SkQuantities states, double *state)
{
  for (size_t i = 0; i < states.count; i++) {
    g_autofree char *key = g_strconcat (prefix, states.items[i].name, NULL);
    walk_value (walk, key, &states.items[i], state + i);
  }
}

static void
walk_seed (Walk *walk, SkDocument *document, size_t index)
{
  SkQuantities states = sk_model_states (document->model);
  SkSeed *seed = &document->seeds[index];
  walk_state (walk, "start-", states, sk_document_start (document, index));
  seed->colour = (unsigned) walk_count (walk, "colour", seed->colour, SK_SEED_COLOURS - 1);
  walk_flag (walk, "hidden", &seed->hidden);
  if (document->model->system->has_delays)
    walk_ramp (walk, states, &seed->ramp);
}

static void
walk_seeds (Walk *walk, SkDocument *document)
{
  double start[SK_MOST_STATES];
  if (walk->reading) {
    memcpy (start, document->starts, document->model->system->dimension * sizeof *start);
    sk_document_remove_seed (document, 0);
  }
  for (size_t i = 0; !walk->error; i++) {
    g_autofree char *group = g_strdup_printf ("Orbit %zu", i + 1);
    walk->group = group;
    if (walk->reading && g_key_file_has_group (walk->file, group))
      sk_document_add_seed (document, start, &walk->error);
    if (i == document->n_seeds)
      break;
    walk_seed (walk, document, i);
  }
}

static void
walk_requests (Walk *walk, SkDocument *document)
{
  for (size_t i = 0; i < SK_MOST_REQUESTS; i++) {
    g_autofree char *group = g_strdup_printf ("Cycle %zu", i + 1);
    SkRequest *request = &document->requests[i];
    walk->group = group;
    document->n_requests += walk->reading && g_key_file_has_group (walk->file, group);
    if (i == document->n_requests)
      break;
    request->period = walk_count (walk, "period", request->period, SK_LONGEST_PERIOD);
    request->turns = walk_count (walk, "turns", request->turns, (double) request->period / 2);
    walk_flag (walk, "near", &request->has_state);
    if (request->has_state)
      walk_state (walk, "near-", sk_model_states (document->model), request->state);
    if (request->period == 0)
      refuse_key (walk, "period");
  }
}

static void
walk_structure (Walk *walk, SkDocument *document)
{
  walk->group = sk_panes[SK_PANE_PORTRAIT].key;
  g_autofree char *key =
      exchange (walk, "colouring", g_strdup (sk_colourings[document->colouring].key));
  if (key && !sk_colouring_parse (key, &document->colouring, NULL))
    refuse_key (walk, "colouring");
  document->manifold_length = walk_number (walk, "manifold-length", document->manifold_length);
  if (!(document->manifold_length > 0))
    refuse_key (walk, "manifold-length");
  document->manifold_period =
      walk_count (walk, "manifold-period", document->manifold_period, SK_LONGEST_PERIOD);

  SkSegment *segment = &document->segment;
  walk->group = "Segment";
  walk_flag (walk, "drawn", &segment->is_drawn);
  segment->images = walk_count (walk, "images", segment->images, SK_MOST_IMAGES);
  for (int end = 0; end < 2 && segment->is_drawn; end++)
    walk_state (walk, end ? "to-" : "from-", sk_model_states (document->model), segment->ends[end]);
  walk_requests (walk, document);
}

static void
walk_charting (Walk *walk, SkDocument *document)
{
  SkCharting *charting = &document->charting;
  walk->group = "Sweep";
  document->stage = walk_choice (walk, "shown", sk_stage_keys, document->stage);
  walk_span (walk, "skip", document, &charting->skip);
  walk_span (walk, "length", document, &charting->length);
  if (charting->length == 0)
    refuse_key (walk, "length");

  walk->group = sk_panes[SK_PANE_DIAGRAM].key;
  charting->carry = walk_choice (walk, "carry", sk_carry_keys, charting->carry);
  charting->columns = walk_count (walk, "columns", charting->columns, SK_MOST_COLUMNS);
  walk_flag (walk, "branches", &charting->has_branches);

  walk->group = sk_panes[SK_PANE_CHART].key;
  charting->measure = walk_choice (walk, "measure", sk_measure_keys, charting->measure);
  charting->cell = walk_count (walk, "cell", charting->cell, SK_LARGEST_CELL);
  if (charting->cell == 0)
    refuse_key (walk, "cell");
  walk_flag (walk, "curves", &charting->has_borders);
  walk_link (walk, "third", document->model->parameters, &charting->third);
}

static void
walk_overlay_parameter (Walk *walk, SkDocument *document, size_t index)
{
  SkOverlay *overlay = &document->overlay;
  SkQuantities leaders = document->model->parameters;
  const SkQuantity *parameter = &overlay->model->parameters.items[index];
  g_autofree char *value_key = g_strconcat ("value-", parameter->name, NULL);
  g_autofree char *link_key = g_strconcat ("link-", parameter->name, NULL);
  walk_value (walk, value_key, parameter, &overlay->parameters[index]);
  walk_link (walk, link_key, leaders, &overlay->links[index]);
}

static void
walk_overlay (Walk *walk, SkDocument *document)
{
  const SkOverlay *overlay = &document->overlay;
  walk->group = "Overlay";
  if (!walk->reading && !overlay->model)
    return;

  g_autofree char *id =
      exchange (walk, "model", overlay->model ? g_strdup (overlay->model->id) : NULL);
  g_autoptr (SkModel) model = id ? sk_catalogue_get (id) : NULL;
  if (model)
    sk_overlay_set_model (document, model);
  else if (id)
    refuse_key (walk, "model");
  for (size_t i = 0; overlay->model && i < overlay->model->parameters.count; i++)
    walk_overlay_parameter (walk, document, i);
}

static void
walk_document (Walk *walk, SkDocument *document)
{
  for (size_t i = 0; i < document->model->parameters.count; i++)
    walk_parameter (walk, document, i);
  for (SkPaneKind pane = 0; pane < SK_N_PANES; pane++) {
    walk->group = sk_panes[pane].key;
    if (pane != SK_PANE_EXPONENT)
      walk_axis (walk, document->model, pane, false, &document->views[pane].x);
    walk_axis (walk, document->model, pane, true, &document->views[pane].y);
  }
  sk_document_set_view (document, SK_PANE_DIAGRAM, document->views[SK_PANE_DIAGRAM]);
  walk_charting (walk, document);
  walk_seeds (walk, document);
  walk_overlay (walk, document);
  walk_structure (walk, document);

  walk->group = sk_panes[SK_PANE_PORTRAIT].key;
  walk_flag (walk, "equal-scales", &document->views[SK_PANE_PORTRAIT].equal_scales);
  for (SkFeature feature = 0; feature < SK_N_FEATURES; feature++)
    walk_flag (walk, sk_features[feature].key, &document->features[feature]);
  walk_form (walk, document->model, &document->views[SK_PANE_PORTRAIT]);
  walk_span (walk, "skip", document, &document->skip);
  walk_span (walk, "length", document, &document->length);

  walk->group = sk_panes[SK_PANE_SERIES].key;
  int selected = sk_document_find_seed (document, document->selected);
  size_t number = walk_count (walk, "orbit", (size_t) selected + 1, (double) document->n_seeds);
  document->selected = number ? document->seeds[number - 1].id : 0;
}

bool
sk_document_save (const SkDocument *document, const char *path, GError **error)
{
  g_autoptr (GKeyFile) file = g_key_file_new ();
  g_autoptr (SkDocument) copy = sk_document_copy (document);
  g_key_file_set_integer (file, "Skerry", "format", FORMAT);
  g_key_file_set_string (file, "Skerry", "model", document->model->id);
  walk_document (&(Walk){ .file = file }, copy);

  gsize length;
  g_autofree char *text = g_key_file_to_data (file, &length, NULL);
  return sk_output_save (path, text, length, error);
}

static SkDocument *
read_document (const char *text, GError **error)
{
  g_autoptr (GKeyFile) file = g_key_file_new ();
  if (!g_key_file_load_from_data (file, text, strlen (text), G_KEY_FILE_NONE, error))
    return NULL;

  int format = g_key_file_get_integer (file, "Skerry", "format", NULL);
  g_autofree char *id = g_key_file_get_string (file, "Skerry", "model", NULL);
  g_autoptr (SkModel) model = id ? sk_catalogue_get (g_strstrip (id)) : NULL;
  if (format > FORMAT)
    sk_refuse (error, _ ("It was saved by a newer version of Skerry."));
  else if (format < 1 || !id)
    sk_refuse (error, _ ("It is not a Skerry document."));
  else if (!model)
    sk_refuse (error, _ ("There is no built-in model “%s”."), id);
  if (format != FORMAT || !model)
    return NULL;

  g_autoptr (SkDocument) document = sk_document_new (model);
  Walk walk = { .file = file, .reading = true };
  walk_document (&walk, document);
  if (!walk.error)
    return g_steal_pointer (&document);
  g_propagate_error (error, walk.error);
  return NULL;
}

SkDocument *
sk_document_load (const char *path, GError **error)
{
  g_autofree char *text = sk_text_read (path, LARGEST_DOCUMENT_MIB, error);
  if (!text)
    return NULL;

  g_autofree char *name = g_filename_display_name (path);
  SkDocument *document = read_document (text, error);
  if (!document)
    g_prefix_error (error, "%s: ", name);
  return document;
}
