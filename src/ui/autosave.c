#include "ui/autosave.h"

#include "engine/scene/document-file.h"
#include "ui/errand.h"

#include <glib/gstdio.h>

enum { DELAY_MS = 700 };

struct SkAutosave {
  SkSession *session;
  SkRunner *runner;
  guint timeout;
  bool is_behind, has_complained;
};

static char *
build_path (const char *name)
{
  return g_build_filename (g_get_user_state_dir (), "skerry", name, NULL);
}

static bool
save (const SkDocument *document, GError **error)
{
  g_autofree char *folder = build_path (NULL);
  g_autofree char *path = build_path ("last.skerry");
  g_mkdir_with_parents (folder, 0700);
  return sk_document_save (document, path, error);
}

static void
run_save (SkErrand *errand, const SkSlice *slice)
{
  save (errand->document, &errand->error);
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

static void
on_timeout (gpointer data)
{
  SkAutosave *autosave = data;
  SkErrand *errand = g_new (SkErrand, 1);
  *errand = (SkErrand){ .run = run_save,
                        .finish = finish_save,
                        .document = sk_document_ref (sk_session_get_document (autosave->session)) };
  autosave->timeout = 0;
  sk_runner_start (autosave->runner, errand);
}

static void
on_changed (SkAutosave *autosave)
{
  autosave->is_behind = true;
  if (!autosave->timeout)
    autosave->timeout = g_timeout_add_once (DELAY_MS, on_timeout, autosave);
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
    sk_session_commit (session, document);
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
  g_autoptr (GError) error = NULL;
  g_signal_handlers_disconnect_by_data (autosave->session, autosave);
  g_clear_handle_id (&autosave->timeout, g_source_remove);
  sk_runner_free (autosave->runner);
  if (autosave->is_behind && !save (sk_session_get_document (autosave->session), &error))
    g_printerr ("%s\n", error->message);
  g_free (autosave);
}
