#include "ui/autosave.h"

#include "engine/base/output.h"
#include "engine/scene/document-file.h"
#include "ui/errand.h"

#include <glib/gstdio.h>
#include <string.h>

enum { DELAY_MS = 700 };

struct SkAutosave {
  SkSession *session;
  SkRunner *runner;
  guint timeout;
  bool is_behind, has_complained;
};

typedef struct {
  SkErrand errand;
  char *uri; /* of the document's file, or NULL */
  SkDocument *saved;
} Save;

static char *
build_path (const char *name)
{
  return g_build_filename (g_get_user_state_dir (), "skerry", name, NULL);
}

static void
clear_save (SkErrand *errand)
{
  g_free (((Save *) errand)->uri);
  sk_document_unref (((Save *) errand)->saved);
}

static void
run_save (SkErrand *errand, const SkSlice *slice)
{
  const Save *save = (Save *) errand;
  g_autoptr (GKeyFile) file = sk_document_to_key_file (errand->document);
  g_key_file_set_string (file, SK_ORIGIN_GROUP, "file", save->uri ? save->uri : "");
  g_key_file_set_boolean (file, SK_ORIGIN_GROUP, "changed",
                          !sk_document_equal (errand->document, save->saved));

  g_autofree char *text = g_key_file_to_data (file, NULL, NULL);
  g_autofree char *folder = build_path (NULL);
  g_autofree char *path = build_path ("last.skerry");
  g_mkdir_with_parents (folder, 0700);
  sk_output_save (path, text, strlen (text), &errand->error);
}

static void
finish_save (SkErrand *errand, void *owner)
{
  SkAutosave *autosave = owner;
  autosave->is_behind = errand->error || autosave->timeout;
  if (errand->error && !autosave->has_complained)
    sk_session_report (autosave->session, errand->error);
  autosave->has_complained = errand->error;
}

static SkErrand *
make_save (SkSession *session)
{
  const SkOrigin *origin = sk_session_get_origin (session);
  Save *save = g_new (Save, 1);
  *save = (Save){ { run_save, finish_save, clear_save,
                    sk_document_ref (sk_session_get_document (session)) },
                  origin->path ? g_filename_to_uri (origin->path, NULL, NULL) : NULL,
                  sk_document_ref (origin->saved) };
  return &save->errand;
}

static void
on_timeout (gpointer data)
{
  SkAutosave *autosave = data;

  autosave->timeout = 0;
  sk_runner_start (autosave->runner, make_save (autosave->session));
}

static void
on_changed (SkAutosave *autosave)
{
  autosave->is_behind = true;
  if (!autosave->timeout)
    autosave->timeout = g_timeout_add_once (DELAY_MS, on_timeout, autosave);
}

/* A file that had no unsaved changes is opened as it is now. One that has gone, or cannot be read,
 * is not saved over. */
static void
resume (SkSession *session, const SkDocument *last, const char *state_path)
{
  g_autoptr (GKeyFile) state = g_key_file_new ();
  g_key_file_load_from_file (state, state_path, G_KEY_FILE_NONE, NULL);
  g_autofree char *uri = g_key_file_get_string (state, SK_ORIGIN_GROUP, "file", NULL);
  g_autofree char *path = uri ? g_filename_from_uri (uri, NULL, NULL) : NULL;
  g_autoptr (SkDocument) saved = path ? sk_document_load (path, NULL) : NULL;
  g_autoptr (SkDocument) blank = sk_document_new (last->model);
  bool is_changed = g_key_file_get_boolean (state, SK_ORIGIN_GROUP, "changed", NULL);

  if (saved)
    sk_session_open (session, is_changed ? last : saved, path, saved);
  else
    sk_session_open (session, last, NULL, is_changed || path ? blank : last);
  sk_session_forget_past (session);
  if (saved && is_changed) {
    g_autofree char *name = g_filename_display_basename (path);
    g_autofree char *news = g_strdup_printf (_ ("Unsaved changes to “%s” were recovered"), name);
    sk_session_tell (session, news);
  }
}

/* A file that cannot be read is set aside, since the next save would replace it. */
static void
restore (SkSession *session)
{
  g_autofree char *path = build_path ("last.skerry");
  if (!g_file_test (path, G_FILE_TEST_EXISTS))
    return;

  g_autoptr (GError) error = NULL;
  g_autoptr (SkDocument) document = sk_document_load (path, &error);
  if (document) {
    resume (session, document, path);
    return;
  }
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  g_autofree char *name = g_date_time_format (now, "unread-%F-%H%M%S.skerry");
  g_autofree char *aside = build_path (name);
  if (g_rename (path, aside) == 0)
    g_prefix_error (&error, _ ("The last state could not be restored, and is kept as %s. "), name);
  sk_session_report (session, error);
}

SkAutosave *
sk_autosave_new (SkSession *session)
{
  SkAutosave *autosave = g_new0 (SkAutosave, 1);
  autosave->session = session;
  autosave->runner = sk_runner_new (sk_session_get_pool (session), autosave);
  restore (session);
  g_signal_connect_swapped (session, "changed", G_CALLBACK (on_changed), autosave);
  return autosave;
}

void
sk_autosave_free (SkAutosave *autosave)
{
  g_signal_handlers_disconnect_by_data (autosave->session, autosave);
  g_clear_handle_id (&autosave->timeout, g_source_remove);
  sk_runner_free (autosave->runner);
  if (autosave->is_behind) {
    SkErrand *errand = make_save (autosave->session);
    run_save (errand, NULL);
    if (errand->error)
      g_printerr ("%s\n", errand->error->message);
    sk_errand_free (errand);
  }
  g_free (autosave);
}
