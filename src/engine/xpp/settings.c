#include "engine/xpp/settings.h"

#include <string.h>

static const char *
take_until (SkOde *ode, const char **rest, const char *ends)
{
  size_t length = strcspn (*rest, ends);
  *rest += length;
  return g_string_chunk_insert_len (ode->source->strings, *rest - length, (gssize) length);
}

bool
sk_ode_take_setting (SkOde *ode, const char **rest, SkOdeSetting *setting)
{
  *rest += strspn (*rest, " ,");
  if (!**rest)
    return false;

  *setting = (SkOdeSetting){ take_until (ode, rest, " ,="), "" };
  *rest += strspn (*rest, " ");
  if (**rest == '=') {
    *rest += 1 + strspn (*rest + 1, " ");
    setting->value = take_until (ode, rest, " ,");
  }
  if (*setting->value && **rest == ',' && g_ascii_isdigit ((*rest)[1]))
    sk_ode_fail (ode, _ ("Write %s.%.*s, with a decimal point."), setting->value,
                 (int) strcspn (*rest + 1, " ,"), *rest + 1);
  return !sk_ode_has_failed (ode);
}

double
sk_ode_read_number (SkOde *ode, SkOdeSetting setting, bool *is_whole)
{
  g_autoptr (GString) plain = g_string_new (setting.value);
  g_string_replace (plain, "−", "-", 0);
  char *end;
  double number = g_ascii_strtod (plain->str, &end);
  if (!isfinite (number) || (*setting.value && end == plain->str) || strchr (end, '=')
      || !g_str_is_ascii (end))
    sk_ode_fail (ode, _ ("The value of “%s” must be a number, not “%s”."), setting.name,
                 setting.value);
  if (is_whole)
    *is_whole = !*end;
  return number;
}
