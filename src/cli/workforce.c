#include "cli/workforce.h"

#include "cli/terminal.h"
#include "engine/scene/crew.h"

/* In microseconds: long enough that threads hardly wait for each other at its end. */
static const gint64 SPELL = 100000;

bool
sk_workforce_run (const SkSlice *slice, SkHireFunc *hire, void *task, size_t count, bool is_serial)
{
  g_autoptr (SkCrew) crew =
      sk_crew_new (hire, task, count, is_serial ? 1 : sk_pool_get_width (slice->pool));
  while (!sk_slice_is_cancelled (slice) && sk_crew_advance (crew, slice->pool, SPELL))
    sk_terminal_show_progress (sk_crew_get_progress (crew));
  sk_terminal_hide_progress ();
  return !sk_slice_is_cancelled (slice);
}
