#include "engine/base/translation.h"

#include <locale.h>

void
sk_translation_init (void)
{
  setlocale (LC_ALL, "");
  bindtextdomain (GETTEXT_PACKAGE, SK_LOCALE_DIR);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);
}

const char *
sk_translate (const char *text)
{
  return *text ? g_dgettext (GETTEXT_PACKAGE, text) : text;
}
