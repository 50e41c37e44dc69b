#include "cli/workforce.h"

#include "cli/terminal.h"

typedef struct {
  const SkSlice *slice;
  size_t count, size;
  SkTaskFunc *task;
  void *data;
  GThread *speaker; /* the one that shows progress */
  atomic_size_t done;
} Work;

static void
run_task (size_t index, void *data)
{
  Work *work = data;
  size_t first = index * work->size;
  size_t count = MIN (work->size, work->count - first);
  if (sk_slice_is_cancelled (work->slice))
    return;
  work->task (first, count, work->slice->cancelled, work->data);
  size_t done = atomic_fetch_add (&work->done, count) + count;
  if (g_thread_self () == work->speaker)
    sk_terminal_show_progress ((double) done / (double) work->count);
}

bool
sk_workforce_run (const SkSlice *slice, size_t count, size_t size, SkTaskFunc *task, void *data)
{
  Work work = { slice, count, size, task, data, g_thread_self () };
  sk_pool_for (slice->pool, (count + size - 1) / size, run_task, &work);
  sk_terminal_hide_progress ();
  return !sk_slice_is_cancelled (slice);
}
