#include "ui/model-chooser.h"

#include "engine/lang/catalogue.h"
#include "ui/template.h"

struct _SkModelChooser {
  GtkPopover parent;
  GtkSearchEntry *search;
  GtkListBox *list;
  const GPtrArray *models;
};

G_DEFINE_FINAL_TYPE (SkModelChooser, sk_model_chooser, GTK_TYPE_POPOVER)

static guint chosen_signal;

static const SkModel *
get_model (SkModelChooser *self, GtkListBoxRow *row)
{
  return self->models->pdata[gtk_list_box_row_get_index (row)];
}

static gboolean
matches (GtkListBoxRow *row, gpointer data)
{
  SkModelChooser *self = data;
  return sk_catalogue_matches (get_model (self, row),
                               gtk_editable_get_text (GTK_EDITABLE (self->search)));
}

static void
update_header (GtkListBoxRow *row, GtkListBoxRow *before, gpointer self)
{
  const char *group = get_model (self, row)->group;
  GtkWidget *header = NULL;
  if (!before || !g_str_equal (group, get_model (self, before)->group))
    header = g_object_new (GTK_TYPE_LABEL, "label", sk_translate (group), "xalign", 0.0,
                           "css-classes", (const char *[]){ "heading", "group", NULL }, NULL);
  gtk_list_box_row_set_header (row, header);
}

static void
on_row_activated (SkModelChooser *self, GtkListBoxRow *row)
{
  gtk_popover_popdown (GTK_POPOVER (self));
  g_signal_emit (self, chosen_signal, 0, get_model (self, row));
}

/* Enter takes the first match, unless what was typed is a model's id. */
static void
on_search_activated (SkModelChooser *self)
{
  GtkListBoxRow *best = NULL;
  for (int i = (int) self->models->len; i-- > 0;) {
    GtkListBoxRow *row = gtk_list_box_get_row_at_index (self->list, i);
    best = matches (row, self) ? row : best;
    if (g_str_equal (get_model (self, row)->id,
                     gtk_editable_get_text (GTK_EDITABLE (self->search))))
      break;
  }
  if (best)
    on_row_activated (self, best);
}

static void
on_shown (SkModelChooser *self)
{
  gtk_editable_set_text (GTK_EDITABLE (self->search), "");
}

void
sk_model_chooser_set_models (SkModelChooser *self, const GPtrArray *models)
{
  self->models = models;
  for (size_t i = 0; i < models->len; i++) {
    const SkModel *model = models->pdata[i];
    g_autofree char *markup = g_markup_printf_escaped (
        "%s  <span size='small' alpha='60%%'>%s</span>", sk_translate (model->title), model->id);
    gtk_list_box_append (self->list,
                         g_object_new (GTK_TYPE_LABEL, "use-markup", true, "label", markup,
                                       "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END,
                                       "tooltip-text", sk_translate (model->about), NULL));
  }
  gtk_list_box_set_filter_func (self->list, matches, self, NULL);
  gtk_list_box_set_header_func (self->list, update_header, self, NULL);
}

static void
sk_model_chooser_class_init (SkModelChooserClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  gtk_widget_class_set_template_from_resource (widget_class, SK_TEMPLATE ("model-chooser"));
  gtk_widget_class_bind_template_child (widget_class, SkModelChooser, search);
  gtk_widget_class_bind_template_child (widget_class, SkModelChooser, list);
  gtk_widget_class_bind_template_callback (widget_class, on_row_activated);
  gtk_widget_class_bind_template_callback (widget_class, on_search_activated);
  gtk_widget_class_bind_template_callback (widget_class, on_shown);
  gtk_widget_class_bind_template_callback (widget_class, gtk_list_box_invalidate_filter);
  gtk_widget_class_bind_template_callback (widget_class, gtk_popover_popdown);
  chosen_signal = g_signal_new ("chosen", G_TYPE_FROM_CLASS (class), G_SIGNAL_RUN_LAST, 0, NULL,
                                NULL, NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
}

static void
sk_model_chooser_init (SkModelChooser *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_search_entry_set_key_capture_widget (self->search, GTK_WIDGET (self->list));
}
