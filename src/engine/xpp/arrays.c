#include "engine/xpp/arrays.h"

#include <string.h>

enum { LARGEST_INDEX = 1000 * 1000 };

static bool
accept (const char **at, const char *word)
{
  *at += strspn (*at, " ");
  bool found = g_ascii_strncasecmp (*at, word, strlen (word)) == 0;
  *at += found ? strlen (word) : 0;
  return found;
}

static bool
accept_number (const char **at, int *number)
{
  char *end;
  gint64 value = g_ascii_strtoll (*at, &end, 10);
  if (end == *at || value < -LARGEST_INDEX || value > LARGEST_INDEX)
    return false;
  *at = end;
  *number = (int) value;
  return true;
}

static bool
is_range (const char *inside, SkOdeIndices *indices)
{
  return accept_number (&inside, &indices->first) && accept (&inside, "..")
         && accept_number (&inside, &indices->last) && accept (&inside, "]");
}

bool
sk_ode_find_indices (const char *code, SkOdeIndices *indices)
{
  for (const char *at = strchr (code, '['); at; at = strchr (at + 1, '['))
    if (is_range (at + 1, indices))
      return true;
  return false;
}

/* XPPAUT misreads all other forms, such as [2*j], without a word. */
static bool
evaluate (const char *inside, const int *j, gint64 *index)
{
  int number = 0;
  if (j && is_range (inside, &(SkOdeIndices){ 0 })) {
    *index = *j;
    return true;
  }
  bool has_j = j && accept (&inside, "j");
  bool is_product = has_j && accept (&inside, "*");
  int sign = has_j && !is_product && accept (&inside, "-") ? -1 : 1;
  bool has_number = !has_j || is_product || sign < 0 || accept (&inside, "+");
  if (has_number && !accept_number (&inside, &number))
    return false;
  *index = is_product ? (gint64) *j * number : (has_j ? *j : 0) + sign * number;
  return accept (&inside, "]");
}

/* The brackets of int[0.5]{…} hold the power of a kernel. */
static bool
is_kernel (const char *closing)
{
  return accept (&closing, "]") && accept (&closing, "{");
}

char *
sk_ode_fill_indices (SkOde *ode, const char *code, const int *j)
{
  g_autoptr (GString) filled = g_string_new (NULL);
  for (const char *opening; (opening = strchr (code, '['));) {
    const char *closing = opening + strcspn (opening, "]");
    gint64 index;
    if (evaluate (opening + 1, j, &index))
      g_string_append_printf (g_string_append_len (filled, code, opening - code),
                              "%" G_GINT64_FORMAT, index);
    else if (is_kernel (closing))
      g_string_append_len (filled, code, closing + 1 - code);
    else
      return sk_ode_fail (ode,
                          _ ("“%.*s” is no subscript. Write [3] or a range such as [1..9], and "
                             "with a range [j], [j+1], [j-1] or [j*2]."),
                          (int) (closing - opening) + (*closing != '\0'), opening);
    code = closing + 1;
  }
  return g_strconcat (filled->str, code, NULL);
}
