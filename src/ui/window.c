#include "ui/window.h"

#include "ui/dialogs.h"
#include "ui/export-window.h"
#include "ui/model-chooser.h"
#include "ui/overlay-editor.h"
#include "ui/pane.h"
#include "ui/sidebar.h"
#include "ui/status-bar.h"
#include "ui/sweep-bar.h"
#include "ui/template.h"

enum { PROBLEM_SECONDS = 10 };

static const double SWEEP_SHARE = 0.56; /* of the width that it shares with the portrait */

struct _SkWindow {
  AdwApplicationWindow parent;
  AdwToastOverlay *toasts;
  GtkMenuButton *model_button;
  SkModelChooser *chooser;
  SkOverlayEditor *overlay;
  SkSidebar *sidebar;
  SkPane *portrait, *series, *rotation, *diagram, *exponent, *chart;
  SkSweepBar *diagram_bar, *chart_bar;
  GtkPaned *beside;
  GtkStack *sweeps;
  GSimpleAction *stage;
  SkStatusBar *status;
  SkSession *session;
  SkExportWindow *export;
  AdwToast *toast; /* the last one shown */
};

G_DEFINE_FINAL_TYPE (SkWindow, sk_window, ADW_TYPE_APPLICATION_WINDOW)

/* A new toast replaces the last, which would otherwise hold it up. */
static AdwToast *
show_toast (SkWindow *self, const char *text)
{
  if (self->toast)
    adw_toast_dismiss (self->toast);
  g_clear_object (&self->toast);

  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", text, "wrap", true, "wrap-mode",
                                   PANGO_WRAP_WORD_CHAR, "max-width-chars", 80, NULL);
  self->toast = g_object_new (ADW_TYPE_TOAST, "custom-title", label, NULL);
  adw_toast_overlay_add_toast (self->toasts, g_object_ref (self->toast));
  return self->toast;
}

static void
on_problem (SkWindow *self, const char *message)
{
  adw_toast_set_timeout (show_toast (self, message), PROBLEM_SECONDS);
}

static void
on_drastic_change (SkWindow *self, const char *message)
{
  AdwToast *toast = show_toast (self, message);
  adw_toast_set_button_label (toast, _ ("_Undo"));
  g_signal_connect_object (toast, "button-clicked", G_CALLBACK (sk_session_take_back),
                           self->session, G_CONNECT_SWAPPED);
}

static void
on_exported (SkWindow *self, const char *path)
{
  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *text = g_strdup_printf (_ ("Saved “%s”"), name);
  show_toast (self, text);
}

static void
on_model_chosen (SkWindow *self, const SkModel *model)
{
  sk_session_switch_model (self->session, model);
}

static void
show_stage (SkWindow *self, SkStage stage)
{
  GtkWidget *sweeps = GTK_WIDGET (self->sweeps);
  g_simple_action_set_state (self->stage, g_variant_new_string (sk_stage_keys[stage]));
  if (stage != SK_STAGE_PORTRAIT)
    gtk_stack_set_visible_child_name (self->sweeps, sk_stage_keys[stage]);
  gtk_widget_set_visible (sweeps, stage != SK_STAGE_PORTRAIT);
}

/* The first time that there is a width to share. */
static void
on_room_changed (SkWindow *self)
{
  int most;
  gboolean is_set;
  g_object_get (self->beside, "max-position", &most, "position-set", &is_set, NULL);
  if (!is_set && most < G_MAXINT && gtk_widget_get_visible (GTK_WIDGET (self->sweeps)))
    gtk_paned_set_position (self->beside,
                            (int) (SWEEP_SHARE * gtk_widget_get_width (GTK_WIDGET (self->beside))));
}

static void
update (SkWindow *self)
{
  const SkDocument *document = sk_session_get_document (self->session);
  const char *title = sk_translate (document->model->title);
  if (g_strcmp0 (title, gtk_menu_button_get_label (self->model_button)) != 0)
    gtk_menu_button_set_label (self->model_button, title);
  show_stage (self, document->stage);
}

static void
on_stage_chosen (SkWindow *self, GVariant *key)
{
  g_autoptr (SkDocument) document = sk_session_edit (self->session);
  for (SkStage stage = 0; stage < SK_N_STAGES; stage++)
    if (g_str_equal (g_variant_get_string (key, NULL), sk_stage_keys[stage]))
      document->stage = stage;
  sk_session_commit (self->session, document);
}

static void
on_diagram_axis_chosen (SkWindow *self)
{
  sk_pane_fit (self->diagram);
  sk_pane_fit (self->exponent);
}

static void
on_export (GtkWidget *widget, const char *action, GVariant *parameter)
{
  SkWindow *self = SK_WINDOW (widget);
  if (!self->export) {
    self->export = sk_export_window_new (GTK_WINDOW (self), self->session);
    g_signal_connect_swapped (self->export, "exported", G_CALLBACK (on_exported), self);
  }
  gtk_window_present (GTK_WINDOW (self->export));
}

static void
on_choose_model (GtkWidget *widget, const char *action, GVariant *parameter)
{
  gtk_menu_button_popup (SK_WINDOW (widget)->model_button);
}

static void
on_reset_model (GtkWidget *widget, const char *action, GVariant *parameter)
{
  SkSession *session = SK_WINDOW (widget)->session;
  g_autoptr (SkDocument) document = sk_document_new (sk_session_get_document (session)->model);
  sk_session_commit_drastic (session, document, _ ("Parameters, orbits and views reset"));
}

static void
on_add_orbit (GtkWidget *widget, const char *action, GVariant *parameter)
{
  sk_sidebar_add_orbit (SK_WINDOW (widget)->sidebar);
}

static void
on_show_shortcuts (GtkWidget *widget, const char *action, GVariant *parameter)
{
  sk_dialogs_show_shortcuts (GTK_WINDOW (widget));
}

static void
on_about (GtkWidget *widget, const char *action, GVariant *parameter)
{
  sk_dialogs_show_about (GTK_WINDOW (widget));
}

static void
dispose (GObject *object)
{
  SkWindow *self = SK_WINDOW (object);
  if (self->export)
    gtk_window_destroy (GTK_WINDOW (g_steal_pointer (&self->export)));
  g_clear_object (&self->toast);
  G_OBJECT_CLASS (sk_window_parent_class)->dispose (object);
  g_clear_object (&self->session);
}

static void
sk_window_class_init (SkWindowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  G_OBJECT_CLASS (class)->dispose = dispose;

  g_type_ensure (sk_model_chooser_get_type ());
  g_type_ensure (sk_sweep_bar_get_type ());
  g_type_ensure (sk_overlay_editor_get_type ());
  g_type_ensure (sk_pane_get_type ());
  g_type_ensure (sk_sidebar_get_type ());
  g_type_ensure (sk_status_bar_get_type ());
  gtk_widget_class_set_template_from_resource (widget_class, SK_TEMPLATE ("window"));
  gtk_widget_class_bind_template_child (widget_class, SkWindow, toasts);
  gtk_widget_class_bind_template_child (widget_class, SkWindow, model_button);
  gtk_widget_class_bind_template_child (widget_class, SkWindow, chooser);
  gtk_widget_class_bind_template_child (widget_class, SkWindow, overlay);
  gtk_widget_class_bind_template_child (widget_class, SkWindow, sidebar);
  gtk_widget_class_bind_template_child (widget_class, SkWindow, rotation);
  gtk_widget_class_bind_template_child (widget_class, SkWindow, diagram);
  gtk_widget_class_bind_template_child (widget_class, SkWindow, exponent);
  gtk_widget_class_bind_template_child (widget_class, SkWindow, chart);
  gtk_widget_class_bind_template_child (widget_class, SkWindow, diagram_bar);
  gtk_widget_class_bind_template_child (widget_class, SkWindow, chart_bar);
  gtk_widget_class_bind_template_child (widget_class, SkWindow, beside);
  gtk_widget_class_bind_template_child (widget_class, SkWindow, sweeps);
  gtk_widget_class_bind_template_child (widget_class, SkWindow, portrait);
  gtk_widget_class_bind_template_child (widget_class, SkWindow, series);
  gtk_widget_class_bind_template_child (widget_class, SkWindow, status);
  gtk_widget_class_bind_template_callback (widget_class, on_model_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_diagram_axis_chosen);
  gtk_widget_class_install_action (widget_class, "win.export", NULL, on_export);
  gtk_widget_class_install_action (widget_class, "win.choose-model", NULL, on_choose_model);
  gtk_widget_class_install_action (widget_class, "win.reset-model", NULL, on_reset_model);
  gtk_widget_class_install_action (widget_class, "win.add-orbit", NULL, on_add_orbit);
  gtk_widget_class_install_action (widget_class, "win.show-shortcuts", NULL, on_show_shortcuts);
  gtk_widget_class_install_action (widget_class, "win.about", NULL, on_about);
}

static void
sk_window_init (SkWindow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  g_autoptr (GSimpleAction) stage =
      g_simple_action_new_stateful ("stage", G_VARIANT_TYPE_STRING, g_variant_new_string (""));
  self->stage = stage;
  g_action_map_add_action (G_ACTION_MAP (self), G_ACTION (stage));
  g_signal_connect_swapped (stage, "change-state", G_CALLBACK (on_stage_chosen), self);
  g_signal_connect_swapped (self->beside, "notify::max-position", G_CALLBACK (on_room_changed),
                            self);
}

SkWindow *
sk_window_new (GtkApplication *application, SkSession *session)
{
  SkWindow *self = g_object_new (sk_window_get_type (), "application", application, NULL);
  self->session = g_object_ref (session);
  sk_model_chooser_set_models (self->chooser, sk_session_get_models (session));
  sk_overlay_editor_bind (self->overlay, session);
  sk_sidebar_bind (self->sidebar, session);

  SkPane *panes[SK_N_PANES] = { self->portrait, self->series,   self->rotation,
                                self->diagram,  self->exponent, self->chart };
  SkCanvas *canvases[SK_N_PANES];
  for (SkPaneKind kind = 0; kind < SK_N_PANES; kind++) {
    sk_pane_bind (panes[kind], session, kind);
    canvases[kind] = sk_pane_get_canvas (panes[kind]);
  }
  sk_sweep_bar_bind (self->diagram_bar, session, SK_PANE_DIAGRAM);
  sk_sweep_bar_bind (self->chart_bar, session, SK_PANE_CHART);
  sk_status_bar_bind (self->status, session, canvases);
  gtk_window_set_focus (GTK_WINDOW (self), GTK_WIDGET (sk_pane_get_canvas (self->portrait)));

  sk_session_watch (session, G_CALLBACK (update), self);
  g_signal_connect_object (session, "problem", G_CALLBACK (on_problem), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "drastic-change", G_CALLBACK (on_drastic_change), self,
                           G_CONNECT_SWAPPED);
  return self;
}
