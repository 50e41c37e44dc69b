#include "cli/command.h"
#include "engine/base/output.h"
#include "engine/lang/catalogue.h"

static bool
run (GOptionContext *context, GStrv *arguments, GError **error)
{
  g_autofree char *path = NULL;
  const GOptionEntry entries[] = {
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &path, N_ ("Write to this file"), N_ ("FILE") },
    G_OPTION_ENTRY_NULL,
  };
  g_option_context_add_main_entries (context, entries, GETTEXT_PACKAGE);
  if (!sk_command_parse (context, arguments, 0, error))
    return false;

  g_autoptr (GPtrArray) models = sk_catalogue_list ();
  g_autoptr (GString) text = g_string_new (NULL);
  for (size_t i = 0; i < models->len; i++) {
    const SkModel *model = models->pdata[i];
    g_string_append_printf (text, "%-22s %s\n", model->id, sk_translate (model->title));
  }
  return sk_output_save (path, text->str, text->len, error);
}

const SkCommand sk_models_command = { "models", "", N_ ("List the built-in models"), run };
