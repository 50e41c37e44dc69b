#include "engine/xpp/lines.h"

#include "engine/lang/model.h"
#include "engine/xpp/arrays.h"
#include "engine/xpp/statement.h"

#include <string.h>

typedef struct {
  SkOde *ode;
  const char *rest;
  int lines_taken;
  size_t expanded; /* bytes that arrays have come to */
  bool is_done;
} Reader;

typedef struct {
  int number; /* of its first line in the file */
  const char *code;
} Line;

static bool
goes_on (const Reader *reader)
{
  return !reader->is_done && !sk_ode_has_failed (reader->ode);
}

/* Spaces of all kinds become plain ones, and invisible marks are dropped. */
static char *
take_line (Reader *reader)
{
  GString *line = g_string_new (NULL);
  for (; *reader->rest && !sk_is_line_end (reader->rest);
       reader->rest = g_utf8_next_char (reader->rest)) {
    gunichar c = g_utf8_get_char (reader->rest);
    if (g_unichar_type (c) != G_UNICODE_FORMAT && c != '\x1a') /* DOS ends a file with Ctrl+Z */
      g_string_append_unichar (line, g_unichar_isspace (c) ? ' ' : c);
  }
  if (*reader->rest)
    reader->rest = g_utf8_next_char (reader->rest);
  reader->lines_taken++;
  return g_strchomp (g_string_free (line, false));
}

static void
keep_comment (SkOde *ode, const char *text)
{
  if (g_str_has_prefix (text, "#include "))
    sk_ode_refuse (ode, "#include", SK_ODE_LACKS_INCLUDES);
  g_autofree char *comment = g_strconcat ("#", text + 1, NULL);
  sk_ode_add_comment (ode, comment);
}

/* Appends the code of a line, and returns whether a backslash carries it on. */
static bool
append_code (SkOde *ode, GString *code, const char *line)
{
  size_t length = strcspn (line, "#\\");
  const char *comment = strchr (line + length, '#');
  g_string_append_len (code, line, (gssize) length);
  if (comment)
    keep_comment (ode, comment);
  return line[length] == '\\';
}

/* The code of the result is empty for a comment. */
static Line
take_statement (Reader *reader)
{
  SkOde *ode = reader->ode;
  Line line = { reader->lines_taken + 1, "" };
  sk_ode_move_to (ode, line.number);
  g_autofree char *first = g_strchug (take_line (reader));
  bool marks_block = *first == '%' && (first[1] == '[' || !first[1]);
  if (!*first)
    sk_ode_add_comment (ode, "");
  else if (strchr ("#\"%", *first) && !marks_block)
    keep_comment (ode, first);
  else {
    g_autoptr (GString) code = g_string_new (NULL);
    for (bool continues = append_code (ode, code, first); continues && *reader->rest;) {
      g_autofree char *next = take_line (reader);
      continues = append_code (ode, code, next);
    }
    line.code = sk_ode_intern (ode, g_strstrip (code->str));
  }
  return line;
}

/* Reads `lines` once for each index of the range. */
static void
read_repeatedly (Reader *reader, const Line *lines, size_t count, SkOdeIndices indices)
{
  SkOde *ode = reader->ode;
  int step = indices.first <= indices.last ? 1 : -1;
  for (int j = indices.first; count > 0 && j != indices.last + step && goes_on (reader); j += step)
    for (size_t i = 0; i < count && goes_on (reader); i++) {
      sk_ode_move_to (ode, lines[i].number);
      g_autofree char *code = sk_ode_fill_indices (ode, lines[i].code, &j);
      reader->expanded += strlen (lines[i].code) + 1;
      if (reader->expanded > (size_t) SK_LARGEST_MODEL_MIB << 20)
        sk_ode_fail (ode, _ ("The arrays expand past the limit of %d MiB."), SK_LARGEST_MODEL_MIB);
      bool has_range = sk_ode_find_indices (lines[i].code, &(SkOdeIndices){ 0 });
      reader->is_done = code && !sk_ode_read_statement (ode, code, has_range);
    }
}

static void
read_block (Reader *reader, Line opening, SkOdeIndices indices)
{
  g_autoptr (GArray) lines = g_array_new (false, false, sizeof (Line));
  while (*reader->rest && goes_on (reader)) {
    Line line = take_statement (reader);
    if (g_str_equal (line.code, "%")) {
      read_repeatedly (reader, (Line *) (void *) lines->data, lines->len, indices);
      return;
    }
    if (*line.code)
      g_array_append_val (lines, line);
  }
  sk_ode_move_to (reader->ode, opening.number);
  sk_ode_fail (reader->ode, _ ("This block is never closed by a line with “%%”."));
}

static void
read_line (Reader *reader, Line line)
{
  SkOdeIndices indices;
  bool has_range = sk_ode_find_indices (line.code, &indices);
  if (has_range && *line.code == '%')
    read_block (reader, line, indices);
  else if (has_range)
    read_repeatedly (reader, &line, 1, indices);
  else if (*line.code && !g_str_equal (line.code, "%")) {
    g_autofree char *code = sk_ode_fill_indices (reader->ode, line.code, NULL);
    reader->is_done = code && !sk_ode_read_statement (reader->ode, code, false);
  }
}

void
sk_ode_read_lines (SkOde *ode, const char *text)
{
  Reader reader = { .ode = ode, .rest = text };
  while (*reader.rest && goes_on (&reader))
    read_line (&reader, take_statement (&reader));
}
