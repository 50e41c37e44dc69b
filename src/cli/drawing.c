#include "cli/drawing.h"

#include "cli/terminal.h"
#include "engine/lang/evaluate.h"

#include <string.h>

void
sk_drawing_add_options (SkDrawing *drawing, GOptionContext *context)
{
  const GOptionEntry entries[] = {
    { "size", 0, 0, G_OPTION_ARG_FILENAME, &drawing->size, N_ ("The size of a figure in pixels"),
      "WxH" },
    { "bare", 0, 0, G_OPTION_ARG_NONE, &drawing->is_bare,
      N_ ("Draw no continued branches or curves on it"), NULL },
    G_OPTION_ENTRY_NULL,
  };
  g_option_context_add_main_entries (context, entries, GETTEXT_PACKAGE);
}

void
sk_drawing_clear (SkDrawing *drawing)
{
  g_free (drawing->size);
}

bool
sk_drawing_is_wanted (const char *path)
{
  return path && sk_figure_knows_format (path);
}

static bool
read_size (const char *text, SkFigureOptions *options, GError **error)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_auto (GStrv) parts = g_regex_split_simple ("^(-?[0-9]+)[xX×](-?[0-9]+)$", valid, 0, 0);
  if (g_strv_length (parts) < 3)
    return sk_refuse (error, _ ("--size must be like 1280x960, not “%s”."), valid);

  double width = g_ascii_strtod (parts[1], NULL);
  double height = g_ascii_strtod (parts[2], NULL);
  if (!sk_figure_check_size (width, height, error))
    return false;
  options->width = (int) width;
  options->height = (int) height;
  return true;
}

static void
show_progress (double share, void *data)
{
  sk_terminal_show_progress (share);
}

bool
sk_drawing_read_options (const char *size, SkFigureOptions *options, GError **error)
{
  *options = (SkFigureOptions){ .width = SK_USUAL_FIGURE_WIDTH,
                                .caption = true,
                                .on_progress = show_progress };
  return !size || read_size (size, options, error);
}

bool
sk_drawing_read_axis (const SkModel *model, const char *text, SkAxis *axis, bool *has_range,
                      GError **error)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  bool logarithmic = g_str_has_suffix (valid, ":log");
  if (logarithmic)
    valid[strlen (valid) - strlen (":log")] = '\0';
  g_auto (GStrv) parts = g_strsplit_set (valid, "=:", -1);
  *has_range = g_strv_length (parts) == 3;
  if (!*has_range && g_strv_length (parts) != 1)
    return sk_refuse (error, _ ("An axis must be like u, u=-1:2 or z=0.1:10:log, not “%s”."),
                      valid);

  int index = sk_quantities_require (model->quantities, parts[0],
                                     _ ("The model has no state or output “%s”."), error);
  if (index < 0)
    return false;
  SkRange values = model->quantities.items[index].range;
  if (*has_range
      && (!sk_evaluate (parts[1], &values.lo, error) || !sk_evaluate (parts[2], &values.hi, error)
          || !sk_range_check (values, logarithmic, error)))
    return false;
  *axis = sk_axis_make ((size_t) index, values, logarithmic);
  return true;
}

bool
sk_drawing_save (const SkDocument *document, SkFigureOptions options, const char *path,
                 const SkSlice *slice, GError **error)
{
  if (options.height == 0)
    options.height = sk_figure_suggest_height (document, &options);
  return sk_figure_save (document, &options, path, slice, error);
}
