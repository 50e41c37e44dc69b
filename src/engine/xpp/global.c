#include "engine/xpp/global.h"

#include "engine/xpp/grammar.h"

#include <string.h>

static void
read_change (SkOde *ode, SkOdeItem *global, const char *code)
{
  SkOdeItem change = sk_ode_parse_equation (ode, code);
  if (change.kind != SK_ODE_FIXED)
    sk_ode_fail (ode, _ ("Write a change as “name=formula”."));
  if (sk_ode_has_failed (ode))
    return;
  if (sk_ode_same (change.name, "arret"))
    sk_ode_refuse (ode, "arret", SK_ODE_LACKS_HALTS);
  if (sk_ode_same (change.name, "out_put") || sk_ode_same (change.name, "no_interp"))
    return; /* they steer XPPAUT's output and its search for the crossing */

  change.kind = SK_ODE_CHANGE;
  change.previous = global->previous;
  global->previous = sk_ode_keep (ode, change);
}

static SkOdeItem *
find_global (SkOde *ode, int sign, const char *condition)
{
  g_autoptr (GString) key = g_string_new (NULL);
  g_string_printf (key, "%d:", sign);
  for (const char *c = condition; *c; c++)
    if (*c != ' ')
      g_string_append_c (key, g_ascii_tolower (*c));

  SkOdeItem *global = g_hash_table_lookup (ode->globals, key->str);
  if (global)
    return global;
  global = sk_ode_add (ode, (SkOdeItem){ SK_ODE_GLOBAL, .number = sign,
                                         .value = sk_ode_parse_formula (ode, condition) });
  g_hash_table_insert (ode->globals, g_strdup (key->str), global);
  return global;
}

void
sk_ode_read_global (SkOde *ode, const char *rest)
{
  char *after_sign;
  gint64 sign = g_ascii_strtoll (rest, &after_sign, 10);
  const char *opening = strrchr (rest, '{');
  if (after_sign == rest || sign < -1 || sign > 1 || !opening || !g_str_has_suffix (rest, "}")) {
    sk_ode_fail (ode, _ ("Write an impulse as in “global 1 x-1 {x=0; y=y+1}”."));
    return;
  }

  g_autofree char *condition = g_strndup (after_sign, (size_t) (opening - after_sign));
  SkOdeItem *global = find_global (ode, (int) sign, g_strdelimit (condition, "{}", ' '));
  g_autofree char *list = g_strndup (opening + 1, strlen (opening) - 2);
  g_auto (GStrv) changes = g_strsplit (list, ";", -1);
  for (char **change = changes; *change; change++)
    if (*g_strstrip (*change))
      read_change (ode, global, *change);
}
