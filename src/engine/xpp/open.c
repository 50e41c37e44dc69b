/* Opens a model of any origin. It is here since the language knows nothing of XPPAUT. */
#include "engine/base/text-file.h"
#include "engine/lang/catalogue.h"
#include "engine/xpp/ode.h"

#include <string.h>

SkModel *
sk_catalogue_open (const char *id_or_path, GError **error)
{
  SkModel *model = sk_catalogue_get (id_or_path);
  if (model)
    return model;

  g_autofree char *name = g_filename_display_name (id_or_path);
  if (!strchr (id_or_path, G_DIR_SEPARATOR) && !g_file_test (id_or_path, G_FILE_TEST_EXISTS)) {
    g_autofree char *suggestion = sk_catalogue_suggest (name);
    sk_refuse (error, _ ("“%s” is neither a built-in model nor a file.%s"), name, suggestion);
    return NULL;
  }

  /* Old .ode files have comments in any code page, and nothing but ASCII in their statements. */
  bool is_ode = sk_is_ode_path (id_or_path);
  g_autofree char *text =
      (is_ode ? sk_text_read_lossy : sk_text_read) (id_or_path, SK_LARGEST_MODEL_MIB, error);
  return text ? (is_ode ? sk_model_new_from_ode : sk_model_new) (name, text, error) : NULL;
}
