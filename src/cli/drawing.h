/* What the commands that draw figures share. */
#pragma once

#include "cli/setup.h"
#include "plot/figure.h"

/* The options --size and --bare, as given. */
typedef struct {
  char *size;
  gboolean is_bare;
} SkDrawing;

/* Adds them, for a diagram or a chart. */
void sk_drawing_add_options (SkDrawing *drawing, GOptionContext *context);
void sk_drawing_clear (SkDrawing *drawing);

/* Whether `path`, which may be NULL, asks for a figure and not for a table. */
bool sk_drawing_is_wanted (const char *path);

/* Options without panes, of the size WxH. With no `size` the height is 0. */
bool sk_drawing_read_options (const char *size, SkFigureOptions *options, GError **error);

/* Reads NAME, NAME=LO:HI, or either with ":log" after it. */
bool sk_drawing_read_axis (const SkModel *model, const char *text, SkAxis *axis, bool *has_range,
                           GError **error);

/* Shows its progress. A height of 0 is chosen to suit. */
bool sk_drawing_save (const SkDocument *document, SkFigureOptions options, const char *path,
                      const SkSlice *slice, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SkDrawing, sk_drawing_clear)
