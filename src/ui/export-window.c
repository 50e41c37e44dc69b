#include "ui/export-window.h"

#include "plot/figure.h"
#include "ui/dialogs.h"
#include "ui/errand.h"
#include "ui/feed.h"
#include "ui/template.h"

#include <math.h>

/* In the order of the template's list. */
static const char *const SUFFIXES[] = { ".png", ".svg", ".pdf" };

/* The first of each stage is what it offers. */
static const struct {
  const char *label;
  SkStage stage;
  bool has_main, has_strips;
} CONTENTS[] = {
  { N_ ("Portrait"), SK_STAGE_PORTRAIT, true, false },
  { N_ ("Portrait and series"), SK_STAGE_PORTRAIT, true, true },
  { N_ ("Time series"), SK_STAGE_PORTRAIT, false, true },
  { N_ ("Diagram and exponent"), SK_STAGE_DIAGRAM, true, true },
  { N_ ("Orbit diagram"), SK_STAGE_DIAGRAM, true, false },
  { N_ ("Chart"), SK_STAGE_CHART, true, false },
};

static const double PREVIEW_SIDE = 900; /* in logical pixels; it is shown smaller */
enum { PROGRESS_INTERVAL_MS = 100 };

/* Microseconds for each layer of a first preview, and of the second. A chart can take minutes. */
static const gint64 DRAFT_PATIENCE = 40000;
static const gint64 PREVIEW_PATIENCE = 3000000;

struct _SkExportWindow {
  AdwWindow parent;
  GtkPicture *preview;
  AdwComboRow *format, *content;
  GtkEditable *width, *height;
  GtkSwitch *caption, *seeds;
  GtkWidget *choices, *export;
  GtkProgressBar *progress;
  GtkLabel *problem;

  SkSession *session;
  SkRunner *runner;
  bool height_is_typed, is_suggesting;
  guint ticker;             /* while saving */
  _Atomic double completed; /* the worker writes it */
};

G_DEFINE_FINAL_TYPE (SkExportWindow, sk_export_window, ADW_TYPE_WINDOW)

static guint exported_signal;

typedef struct {
  SkErrand errand;
  SkFigureOptions options;
  char *path; /* NULL for a preview */
  double reduction;
  GdkTexture *texture;
} Export;

static void
clear_export (SkErrand *errand)
{
  g_free (((Export *) errand)->path);
  g_clear_object (&((Export *) errand)->texture);
}

static void
run_export (SkErrand *errand, const SkSlice *slice)
{
  Export *export = (Export *) errand;
  if (export->path)
    sk_figure_save (errand->document, &export->options, export->path, slice, &errand->error);
  else
    export->texture = sk_texture_new_take (
        sk_figure_preview (errand->document, &export->options, export->reduction, slice));
}

static gboolean
show_progress (gpointer data)
{
  SkExportWindow *self = data;
  gtk_progress_bar_set_fraction (self->progress, self->completed);
  return G_SOURCE_CONTINUE;
}

static void
set_saving (SkExportWindow *self, bool is_saving)
{
  g_clear_handle_id (&self->ticker, g_source_remove);
  self->completed = 0;
  show_progress (self);
  if (is_saving)
    self->ticker = g_timeout_add (PROGRESS_INTERVAL_MS, show_progress, self);
  gtk_widget_set_opacity (GTK_WIDGET (self->progress), is_saving);
  gtk_widget_set_sensitive (self->choices, !is_saving);
  gtk_widget_set_sensitive (self->export, !is_saving);
}

static void start (SkExportWindow *self, const SkFigureOptions *options, char *path);

static void
finish_export (SkErrand *errand, void *owner)
{
  SkExportWindow *self = owner;
  const Export *export = (Export *) errand;
  if (!export->path) {
    gtk_picture_set_paintable (self->preview, GDK_PAINTABLE (export->texture));
    SkFigureOptions thorough = export->options;
    thorough.patience = PREVIEW_PATIENCE;
    if (export->options.patience == DRAFT_PATIENCE)
      start (self, &thorough, NULL);
    return;
  }
  set_saving (self, false);
  sk_show_problem (self->problem, NULL, errand->error);
  if (errand->error)
    return;
  gtk_window_close (GTK_WINDOW (self));
  g_signal_emit (self, exported_signal, 0, export->path);
}

static void
note_progress (double share, void *data)
{
  ((SkExportWindow *) data)->completed = share;
}

static void
start (SkExportWindow *self, const SkFigureOptions *options, char *path)
{
  Export *export = g_new (Export, 1);
  *export = (Export){ .errand = { run_export, finish_export, clear_export,
                                  sk_document_ref (sk_session_get_document (self->session)) },
                      .options = *options,
                      .path = path,
                      .reduction = PREVIEW_SIDE * gtk_widget_get_scale_factor (GTK_WIDGET (self))
                                   / MAX (options->width, options->height) };
  sk_runner_start (self->runner, &export->errand);
}

static bool
read_side (SkExportWindow *self, GtkEditable *entry, int *side)
{
  g_autofree char *text = g_strstrip (g_strdup (gtk_editable_get_text (entry)));
  g_autoptr (GError) error = NULL;
  gint64 value = 0;
  g_ascii_string_to_signed (text, 10, 0, G_MAXINT, &value, NULL);
  sk_figure_check_size ((double) value, (double) value, &error);
  sk_show_problem (self->problem, entry, error);
  *side = (int) value;
  return !error;
}

/* Until the user types a height, it follows the width and the contents. */
static bool
read_options (SkExportWindow *self, SkFigureOptions *options)
{
  guint content = MIN (adw_combo_row_get_selected (self->content), G_N_ELEMENTS (CONTENTS) - 1);
  *options = (SkFigureOptions){ .caption = gtk_switch_get_active (self->caption),
                                .seeds = gtk_switch_get_active (self->seeds),
                                .on_progress = note_progress,
                                .data = self };
  for (SkPaneKind pane = 0; pane < SK_N_PANES; pane++)
    options->panes[pane] =
        sk_panes[pane].stage == CONTENTS[content].stage
        && (sk_panes[pane].is_main ? CONTENTS[content].has_main : CONTENTS[content].has_strips);
  options->panes[SK_PANE_ROTATION] &=
      sk_document_shows (sk_session_get_document (self->session), SK_FEATURE_ROTATION);
  if (!read_side (self, self->width, &options->width))
    return false;
  if (!self->height_is_typed) {
    g_autofree char *height = g_strdup_printf (
        "%d", sk_figure_suggest_height (sk_session_get_document (self->session), options));
    self->is_suggesting = true;
    sk_set_entry_text (self->height, height);
    self->is_suggesting = false;
  }
  return read_side (self, self->height, &options->height);
}

static void
on_choice_changed (SkExportWindow *self)
{
  if (!gtk_widget_get_mapped (GTK_WIDGET (self)) || self->is_suggesting)
    return;
  SkFigureOptions options;
  bool is_sound = read_options (self, &options);
  gtk_widget_set_sensitive (self->export, is_sound);
  options.patience = DRAFT_PATIENCE;
  if (is_sound)
    start (self, &options, NULL);
}

static void
on_height_changed (SkExportWindow *self)
{
  self->height_is_typed |= !self->is_suggesting;
  on_choice_changed (self);
}

static const char *
get_suffix (SkExportWindow *self)
{
  return SUFFIXES[adw_combo_row_get_selected (self->format)];
}

/* A name that ends in a format gets that format. One that gains an ending here has not been
 * checked by the file chooser, so it may replace nothing. */
static void
on_file_chosen (GtkWindow *window, const char *chosen)
{
  SkExportWindow *self = SK_EXPORT_WINDOW (window);
  SkFigureOptions options;
  if (!self->runner || !read_options (self, &options))
    return;

  g_autofree char *path =
      g_strconcat (chosen, sk_figure_knows_format (chosen) ? "" : get_suffix (self), NULL);
  if (!g_str_equal (path, chosen) && g_file_test (path, G_FILE_TEST_EXISTS)) {
    g_autofree char *name = g_filename_display_basename (path);
    g_autoptr (GError) error = NULL;
    sk_refuse (&error, _ ("“%s” exists already; choose it by its full name to replace it."), name);
    sk_show_problem (self->problem, NULL, error);
    return;
  }
  set_saving (self, true);
  start (self, &options, g_steal_pointer (&path));
}

static void
on_export_clicked (SkExportWindow *self)
{
  g_autofree char *name =
      g_strconcat (sk_session_get_document (self->session)->model->id, get_suffix (self), NULL);
  sk_dialogs_choose_file (GTK_WINDOW (self), _ ("Save Figure"), name, on_file_chosen);
}

static void
on_shown (SkExportWindow *self)
{
  SkStage stage = sk_session_get_document (self->session)->stage;
  guint content = adw_combo_row_get_selected (self->content);
  if (CONTENTS[content].stage != stage)
    for (content = 0; CONTENTS[content].stage != stage;)
      content++;
  adw_combo_row_set_selected (self->content, content);
  on_choice_changed (self);
}

static void
on_hidden (SkExportWindow *self)
{
  sk_runner_start (self->runner, NULL);
  set_saving (self, false);
  gtk_picture_set_paintable (self->preview, NULL);
}

static void
dispose (GObject *object)
{
  SkExportWindow *self = SK_EXPORT_WINDOW (object);
  g_signal_handlers_disconnect_by_func (self, on_hidden, NULL);
  g_clear_handle_id (&self->ticker, g_source_remove);
  g_clear_pointer (&self->runner, sk_runner_free);
  g_clear_object (&self->session);
  G_OBJECT_CLASS (sk_export_window_parent_class)->dispose (object);
}

static void
sk_export_window_class_init (SkExportWindowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  G_OBJECT_CLASS (class)->dispose = dispose;
  gtk_widget_class_set_template_from_resource (widget_class, SK_TEMPLATE ("export-window"));
  gtk_widget_class_bind_template_child (widget_class, SkExportWindow, preview);
  gtk_widget_class_bind_template_child (widget_class, SkExportWindow, format);
  gtk_widget_class_bind_template_child (widget_class, SkExportWindow, content);
  gtk_widget_class_bind_template_child (widget_class, SkExportWindow, width);
  gtk_widget_class_bind_template_child (widget_class, SkExportWindow, height);
  gtk_widget_class_bind_template_child (widget_class, SkExportWindow, caption);
  gtk_widget_class_bind_template_child (widget_class, SkExportWindow, seeds);
  gtk_widget_class_bind_template_child (widget_class, SkExportWindow, choices);
  gtk_widget_class_bind_template_child (widget_class, SkExportWindow, export);
  gtk_widget_class_bind_template_child (widget_class, SkExportWindow, progress);
  gtk_widget_class_bind_template_child (widget_class, SkExportWindow, problem);
  gtk_widget_class_bind_template_callback (widget_class, on_choice_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_height_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_export_clicked);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  exported_signal = g_signal_new ("exported", G_TYPE_FROM_CLASS (class), G_SIGNAL_RUN_LAST, 0, NULL,
                                  NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void
sk_export_window_init (SkExportWindow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  g_autoptr (GtkStringList) labels = gtk_string_list_new (NULL);
  for (size_t i = 0; i < G_N_ELEMENTS (CONTENTS); i++)
    gtk_string_list_append (labels, _ (CONTENTS[i].label));
  adw_combo_row_set_model (self->content, G_LIST_MODEL (labels));
}

SkExportWindow *
sk_export_window_new (GtkWindow *parent, SkSession *session)
{
  SkExportWindow *self = g_object_new (sk_export_window_get_type (), "transient-for", parent, NULL);
  self->session = g_object_ref (session);
  self->runner = sk_runner_new (sk_session_get_pool (session), self);
  g_signal_connect_after (self, "map", G_CALLBACK (on_shown), NULL);
  g_signal_connect (self, "hide", G_CALLBACK (on_hidden), NULL);
  return self;
}
