#include "engine/scene/document-file.h"

#include "engine/base/output.h"
#include "engine/base/text-file.h"
#include "engine/lang/catalogue.h"
#include "engine/lang/evaluate.h"

#include <math.h>
#include <string.h>

enum { FORMAT = 1, LARGEST_DOCUMENT_MIB = 16 };

static const char *const PANE_GROUPS[SK_N_PANES] = { "Portrait", "Series" };
static const double MOST_STEPS = 1e15;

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

static void
walk_axis (Walk *walk, const SkModel *model, const char *name, SkAxis *axis)
{
  g_autofree char *range_key = g_strconcat (name, "-range", NULL);
  g_autofree char *scale_key = g_strconcat (name, "-logarithmic", NULL);
  walk_range (walk, range_key, &axis->range);
  if (axis->quantity == SK_AXIS_TIME)
    return;

  walk_flag (walk, scale_key, &axis->logarithmic);
  g_autofree char *quantity =
      exchange (walk, name, g_strdup (model->quantities.items[axis->quantity].name));
  int index = quantity ? sk_quantities_find (model->quantities, quantity) : (int) axis->quantity;
  if (index < 0)
    refuse_key (walk, name);
  else
    axis->quantity = (size_t) index;
}

static void
walk_seed (Walk *walk, SkDocument *document, size_t index)
{
  SkQuantities states = sk_model_states (document->model);
  SkSeed *seed = &document->seeds[index];
  for (size_t i = 0; i < states.count; i++) {
    g_autofree char *key = g_strconcat ("start-", states.items[i].name, NULL);
    walk_value (walk, key, &states.items[i], sk_document_start (document, index) + i);
  }
  seed->colour = (unsigned) walk_count (walk, "colour", seed->colour, SK_SEED_COLOURS - 1);
  walk_flag (walk, "hidden", &seed->hidden);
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
walk_document (Walk *walk, SkDocument *document)
{
  for (size_t i = 0; i < document->model->parameters.count; i++)
    walk_parameter (walk, document, i);
  for (SkPaneKind pane = 0; pane < SK_N_PANES; pane++) {
    walk->group = PANE_GROUPS[pane];
    walk_axis (walk, document->model, "x", &document->views[pane].x);
    walk_axis (walk, document->model, "y", &document->views[pane].y);
  }
  walk_seeds (walk, document);

  walk->group = PANE_GROUPS[SK_PANE_PORTRAIT];
  walk_flag (walk, "equal-scales", &document->views[SK_PANE_PORTRAIT].equal_scales);
  for (SkFeature feature = 0; feature < SK_N_FEATURES; feature++)
    walk_flag (walk, sk_features[feature].key, &document->features[feature]);
  document->steps = walk_count (walk, "steps", document->steps, MOST_STEPS);

  walk->group = PANE_GROUPS[SK_PANE_SERIES];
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
