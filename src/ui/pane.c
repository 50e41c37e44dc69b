#include "ui/pane.h"

#include "ui/axis-editor.h"
#include "ui/navigation.h"
#include "ui/pointer.h"
#include "ui/template.h"

struct _SkPane {
  GtkBox parent;
  SkCanvas *canvas;
  SkAxisEditor *horizontal, *vertical;
  GtkCheckButton *equal_scales;
  GtkWidget *zoom_buttons, *empty;
  GActionMap *actions;
};

G_DEFINE_FINAL_TYPE (SkPane, sk_pane, GTK_TYPE_BOX)

static const SkDocument *
get_document (SkPane *self)
{
  return sk_session_get_document (sk_canvas_get_session (self->canvas));
}

static void
update (SkPane *self)
{
  SkPaneKind kind = sk_canvas_get_pane (self->canvas);
  gtk_check_button_set_active (self->equal_scales, get_document (self)->views[kind].equal_scales);
  gtk_widget_set_visible (self->empty, kind == SK_PANE_SERIES && !get_document (self)->selected);
  if (kind != SK_PANE_ROTATION)
    return;

  /* Rotation numbers lie close together, so the plot is fitted the first time that it is shown. */
  SkView opening = sk_document_opening_view (get_document (self)->model, kind);
  bool is_shown = sk_document_shows (get_document (self), SK_FEATURE_ROTATION);
  if (is_shown && !gtk_widget_get_visible (GTK_WIDGET (self))
      && sk_view_equal (&get_document (self)->views[kind], &opening))
    gtk_widget_activate_action (GTK_WIDGET (self), "view.fit", NULL);
  gtk_widget_set_visible (GTK_WIDGET (self), is_shown);
}

/* Letting the scales differ changes nothing in sight until a range is changed. */
static void
on_equal_scales_toggled (SkPane *self)
{
  SkView view = sk_canvas_get_viewport (self->canvas).view;
  if (view.equal_scales == gtk_check_button_get_active (self->equal_scales))
    return;
  view.equal_scales = !view.equal_scales;
  sk_navigation_go_to (self->canvas, view);
}

void
sk_pane_bind (SkPane *self, SkSession *session, SkPaneKind kind)
{
  static const char *const NAMES[SK_N_PANES] = { N_ ("Phase portrait"), N_ ("Time series"),
                                                 N_ ("Rotation number") };
  bool is_portrait = kind == SK_PANE_PORTRAIT;
  sk_canvas_bind (self->canvas, session, kind);
  sk_navigation_attach (self->canvas, self->actions);
  sk_pointer_attach (self->canvas);
  sk_axis_editor_bind (self->horizontal, session, kind, false);
  sk_axis_editor_bind (self->vertical, session, kind, true);
  sk_set_accessible_name (self->canvas, _ (NAMES[kind]));
  gtk_widget_set_visible (GTK_WIDGET (self->equal_scales), is_portrait);
  gtk_widget_set_visible (self->zoom_buttons, is_portrait);
  sk_session_watch (session, G_CALLBACK (update), self);
}

SkCanvas *
sk_pane_get_canvas (SkPane *self)
{
  return self->canvas;
}

static void
sk_pane_class_init (SkPaneClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  g_type_ensure (sk_canvas_get_type ());
  g_type_ensure (sk_axis_editor_get_type ());
  gtk_widget_class_set_template_from_resource (widget_class, SK_TEMPLATE ("pane"));
  gtk_widget_class_bind_template_child (widget_class, SkPane, canvas);
  gtk_widget_class_bind_template_child (widget_class, SkPane, horizontal);
  gtk_widget_class_bind_template_child (widget_class, SkPane, vertical);
  gtk_widget_class_bind_template_child (widget_class, SkPane, equal_scales);
  gtk_widget_class_bind_template_child (widget_class, SkPane, zoom_buttons);
  gtk_widget_class_bind_template_child (widget_class, SkPane, empty);
  gtk_widget_class_bind_template_callback (widget_class, on_equal_scales_toggled);
}

static void
sk_pane_init (SkPane *self)
{
  /* Before the buttons are made, or they would not see the group. */
  g_autoptr (GSimpleActionGroup) actions = g_simple_action_group_new ();
  gtk_widget_insert_action_group (GTK_WIDGET (self), "view", G_ACTION_GROUP (actions));
  self->actions = G_ACTION_MAP (actions);
  gtk_widget_init_template (GTK_WIDGET (self));
}
