#include "cli/terminal.h"

#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <unistd.h>

static const gint64 BETWEEN_REPORTS = 300000; /* microseconds */

static gint64 last_report;
static bool progress_is_shown;
static atomic_bool interrupted;
static volatile sig_atomic_t caught;

void
sk_terminal_say (const char *message)
{
  sk_terminal_hide_progress ();
  fprintf (stderr, "skerry-cli: %s\n", message);
}

void
sk_terminal_show_progress (double share)
{
  gint64 now = g_get_monotonic_time ();
  if (last_report == 0)
    last_report = now;
  if (now - last_report < BETWEEN_REPORTS)
    return;

  last_report = now;
  progress_is_shown = isatty (STDERR_FILENO);
  if (progress_is_shown)
    fprintf (stderr, "\r%3d%%", (int) (100 * share));
}

void
sk_terminal_hide_progress (void)
{
  if (progress_is_shown)
    fputs ("\r    \r", stderr);
  progress_is_shown = false;
}

static void
on_progress (double share, void *data)
{
  sk_terminal_show_progress (share);
}

SkWatch
sk_terminal_watch (const SkSlice *slice)
{
  return (SkWatch){ *slice, on_progress };
}

static void
on_signal (int number)
{
  caught = number;
  interrupted = true;
}

const atomic_bool *
sk_terminal_catch_interrupts (void)
{
  struct sigaction action = { .sa_handler = on_signal, .sa_flags = (int) SA_RESETHAND };
  sigaction (SIGINT, &action, NULL);
  sigaction (SIGTERM, &action, NULL);
  return &interrupted;
}

void
sk_terminal_pass_on_interrupt (void)
{
  if (caught)
    raise (caught);
}
