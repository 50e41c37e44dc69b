#include "engine/base/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

struct SkOutput {
  FILE *file;
  char *name;      /* for messages; NULL for standard output */
  char *target;    /* with symbolic links followed, so that they survive */
  char *temporary; /* NULL when writing directly */
  int failure;     /* the first errno */
};

static bool
report (const SkOutput *output, GError **error)
{
  const char *cause = g_strerror (output->failure);
  if (output->name)
    g_set_error (error, SK_ERROR, SK_ERROR_FILE, _ ("Cannot write “%s”: %s."), output->name, cause);
  else
    g_set_error (error, SK_ERROR, SK_ERROR_FILE, _ ("Cannot write the output: %s."), cause);
  return false;
}

static bool
check (SkOutput *output, bool succeeded)
{
  if (!succeeded && !output->failure)
    output->failure = errno ? errno : EIO;
  return !output->failure;
}

static FILE *
open_temporary (SkOutput *output, const char *path, const struct stat *existing)
{
  if (existing && access (path, W_OK) != 0)
    return NULL;

  output->target = existing ? realpath (path, NULL) : g_strdup (path);
  if (!output->target)
    return NULL;
  g_autofree char *folder = g_path_get_dirname (output->target);
  g_autofree char *temporary = g_build_filename (folder, ".skerry-XXXXXX", NULL);
  int descriptor = g_mkstemp_full (temporary, O_WRONLY | O_CLOEXEC, 0666);
  if (descriptor < 0)
    return NULL;

  output->temporary = g_steal_pointer (&temporary);
  if (existing)
    fchmod (descriptor, existing->st_mode & 0777);
  return fdopen (descriptor, "wb");
}

SkOutput *
sk_output_open (const char *path, GError **error)
{
  g_autoptr (SkOutput) output = g_new0 (SkOutput, 1);
  struct stat status;
  if (!path) {
    output->file = stdout;
    return g_steal_pointer (&output);
  }

  output->name = g_filename_display_name (path);
  bool exists = stat (path, &status) == 0;
  if (exists && !S_ISREG (status.st_mode))
    output->file = fopen (path, "wbe");
  else
    output->file = open_temporary (output, path, exists ? &status : NULL);

  if (!check (output, output->file != NULL)) {
    report (output, error);
    return NULL;
  }
  return g_steal_pointer (&output);
}

bool
sk_output_write (SkOutput *output, const void *bytes, size_t length)
{
  return !output->failure && check (output, fwrite (bytes, 1, length, output->file) == length);
}

bool
sk_output_commit (SkOutput *output, GError **error)
{
  if (!check (output, fflush (output->file) == 0))
    return report (output, error);
  if (!output->temporary)
    return true;

  if (!check (output, fsync (fileno (output->file)) == 0)
      || !check (output, rename (output->temporary, output->target) == 0))
    return report (output, error);
  g_clear_pointer (&output->temporary, g_free);
  return true;
}

void
sk_output_free (SkOutput *output)
{
  if (output->file && output->file != stdout)
    fclose (output->file);
  if (output->temporary)
    unlink (output->temporary);
  g_free (output->temporary);
  g_free (output->target);
  g_free (output->name);
  g_free (output);
}

bool
sk_output_save (const char *path, const void *bytes, size_t length, GError **error)
{
  g_autoptr (SkOutput) output = sk_output_open (path, error);
  if (!output)
    return false;
  sk_output_write (output, bytes, length);
  return sk_output_commit (output, error);
}
