#include "cli/setup.h"

#include "cli/terminal.h"
#include "engine/lang/catalogue.h"
#include "engine/lang/evaluate.h"

#include <math.h>
#include <string.h>

static const double LARGEST_COUNT = 1e15; /* doubles count exactly up to here */
static const double MOST_THREADS = 1024;

GStrv
sk_setup_split (const char *list)
{
  g_autofree char *text = g_utf8_make_valid (list, -1);
  int depth = 0;
  for (char *c = text; *c; c++) {
    depth += (*c == '(') - (*c == ')');

    /* A comma between digits is a decimal comma, which gets its own message later. */
    if (*c == ',' && depth <= 0 && !(c > text && g_ascii_isdigit (c[-1]) && g_ascii_isdigit (c[1])))
      *c = '\n';
  }
  return g_strsplit (text, "\n", -1);
}

static bool
assign_one (char *assignment, SkQuantities quantities, const char *unknown, double *values,
            GError **error)
{
  char *equals = strchr (assignment, '=');
  if (!equals)
    return sk_refuse (error, _ ("“%s” is not of the form name=value."), assignment);

  *equals = '\0';
  int index = sk_quantities_require (quantities, g_strstrip (assignment), unknown, error);
  return index >= 0
         && sk_quantity_parse (&quantities.items[index], equals + 1, &values[index], error);
}

bool
sk_setup_assign (GStrv lists, SkQuantities quantities, const char *unknown, double *values,
                 GError **error)
{
  for (char **list = lists; list && *list; list++) {
    g_auto (GStrv) assignments = sk_setup_split (*list);
    for (char **assignment = assignments; *assignment; assignment++)
      if (*g_strstrip (*assignment)
          && !assign_one (*assignment, quantities, unknown, values, error))
        return false;
  }
  return true;
}

bool
sk_setup_read_amount (const char *option, const char *text, SkAmountRules rules, double *value,
                      GError **error)
{
  if (!text)
    return true;
  if (!sk_evaluate (text, value, error)) {
    g_prefix_error (error, "%s: ", option);
    return false;
  }

  SkNumberText given = sk_number_exact (*value);
  if (rules & SK_AMOUNT_POSITIVE && *value <= 0)
    return sk_refuse (error, _ ("%s must be above 0, not %s."), option, given.text);
  if (*value < 0)
    return sk_refuse (error, _ ("%s must be at least %s, not %s."), option, "0", given.text);
  if (rules & SK_AMOUNT_WHOLE && *value != floor (*value))
    return sk_refuse (error, _ ("%s must be a whole number, not %s."), option, given.text);
  if (*value > LARGEST_COUNT)
    return sk_refuse (error, _ ("%s must be at most %s, not %s."), option,
                      sk_number_exact (LARGEST_COUNT).text, given.text);
  return true;
}

static void
add_entries (SkSetup *setup, GOptionContext *context, const GOptionEntry *own)
{
  const GOptionEntry shared[] = {
    { "parameters", 'p', 0, G_OPTION_ARG_FILENAME_ARRAY, &setup->parameters, N_ ("Set parameters"),
      "a=1,b=2" },
    { "initial", 'i', 0, G_OPTION_ARG_FILENAME_ARRAY, &setup->start, N_ ("Set the initial state"),
      "x=1,z=2" },
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &setup->output, N_ ("Write to this file"),
      N_ ("FILE") },
    { "threads", 0, 0, G_OPTION_ARG_FILENAME, &setup->threads,
      N_ ("Use this many threads (default: one for each core)"), "N" },
    G_OPTION_ENTRY_NULL,
  };
  g_option_context_add_main_entries (context, shared, GETTEXT_PACKAGE);
  g_option_context_add_main_entries (context, own, GETTEXT_PACKAGE);
}

bool
sk_setup_init (SkSetup *setup, GOptionContext *context, const GOptionEntry *entries,
               GStrv *arguments, GError **error)
{
  double threads = g_get_num_processors ();
  add_entries (setup, context, entries);
  if (!sk_command_parse (context, arguments, 1, error)
      || !sk_setup_read_amount ("--threads", setup->threads, SK_AMOUNT_WHOLE | SK_AMOUNT_POSITIVE,
                                &threads, error))
    return false;

  g_autoptr (SkModel) model = sk_catalogue_open ((*arguments)[1], error);
  if (!model)
    return false;
  SkDocument *document = setup->document = sk_document_new (model);
  setup->slice = (SkSlice){ sk_pool_new ((size_t) fmin (threads, MOST_THREADS) - 1), G_MAXINT64,
                            sk_terminal_catch_interrupts () };
  return sk_setup_assign (setup->parameters, model->parameters,
                          _ ("The model has no parameter “%s”."), document->parameters, error)
         && sk_setup_assign (setup->start, sk_model_states (model),
                             _ ("The model has no state “%s”."), document->starts, error);
}

void
sk_setup_clear (SkSetup *setup)
{
  g_clear_pointer (&setup->slice.pool, sk_pool_free);
  g_clear_pointer (&setup->document, sk_document_unref);
  g_strfreev (setup->parameters);
  g_strfreev (setup->start);
  g_free (setup->threads);
  g_free (setup->output);
}
