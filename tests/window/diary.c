#include "diary.h"

#include <string.h>
#include <unistd.h>

static char diary[40][120];
static unsigned n_entries;

void
diary_note (const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  g_vsnprintf (diary[n_entries++ % G_N_ELEMENTS (diary)], sizeof *diary, format, arguments);
  va_end (arguments);
}

void
diary_recall (void)
{
  for (size_t i = 0; i < G_N_ELEMENTS (diary); i++) {
    const char *entry = diary[(n_entries + i) % G_N_ELEMENTS (diary)];
    if (*entry
        && (write (STDERR_FILENO, entry, strlen (entry)) < 0 || write (STDERR_FILENO, "\n", 1) < 0))
      return;
  }
}
