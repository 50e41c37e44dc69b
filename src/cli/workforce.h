/* Shares a long job out among the threads, and shows its progress. */
#pragma once

#include "engine/scene/channel.h"

typedef void SkTaskFunc (size_t first, size_t count, const atomic_bool *cancelled, void *data);

/* Calls `task` for runs of at most `size` of the `count` items. A slice whose pool has no threads
 * takes them in order. Returns false after an interrupt. */
bool sk_workforce_run (const SkSlice *slice, size_t count, size_t size, SkTaskFunc *task,
                       void *data);
