#include "ui/dialogs.h"

#include "engine/base/translation.h"
#include "ui/application.h"
#include "ui/template.h"

typedef struct {
  GtkWindow *parent;
  void (*on_chosen) (GtkWindow *parent, const char *path);
} Question;

/* Where the last file went, so that a run of figures lands together. */
static GFile *last_folder;

static void
on_response (GtkNativeDialog *dialog, int response, Question *question)
{
  g_autoptr (GFile) file = response == GTK_RESPONSE_ACCEPT
                               ? gtk_file_chooser_get_file (GTK_FILE_CHOOSER (dialog))
                               : NULL;
  if (file && g_file_peek_path (file)) {
    g_clear_object (&last_folder);
    last_folder = g_file_get_parent (file);
    question->on_chosen (question->parent, g_file_peek_path (file));
  }
  g_object_unref (question->parent);
  g_free (question);
  g_object_unref (dialog);
}

void
sk_dialogs_choose_file (GtkWindow *parent, const char *title, const char *name,
                        void (*on_chosen) (GtkWindow *parent, const char *path))
{
  GtkFileChooserNative *dialog =
      gtk_file_chooser_native_new (title, parent, GTK_FILE_CHOOSER_ACTION_SAVE, _ ("_Save"), NULL);
  Question question = { g_object_ref (parent), on_chosen };
  if (last_folder)
    gtk_file_chooser_set_current_folder (GTK_FILE_CHOOSER (dialog), last_folder, NULL);
  gtk_file_chooser_set_current_name (GTK_FILE_CHOOSER (dialog), name);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (dialog), true);
  g_signal_connect (dialog, "response", G_CALLBACK (on_response),
                    g_memdup2 (&question, sizeof question));
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (dialog));
}

void
sk_dialogs_show_about (GtkWindow *parent)
{
  adw_show_about_window (parent, "application-name", "Skerry", "application-icon",
                         SK_APPLICATION_ID, "version", SK_VERSION, "comments",
                         _ ("Explore the phase portraits of population models."), "license-type",
                         GTK_LICENSE_GPL_3_0, NULL);
}

void
sk_dialogs_show_shortcuts (GtkWindow *parent)
{
  g_autoptr (GtkBuilder) builder = gtk_builder_new_from_resource (SK_TEMPLATE ("shortcuts"));
  GtkWindow *window = GTK_WINDOW (gtk_builder_get_object (builder, "shortcuts"));
  gtk_window_set_transient_for (window, parent);
  gtk_window_present (window);
}
