/* Runs a long task on all threads, with progress on a terminal. */
#pragma once

#include "engine/analysis/hand.h"
#include "engine/scene/channel.h"

/* `is_serial` allows one hand only. Returns false after an interrupt. */
bool sk_workforce_run (const SkSlice *slice, SkHireFunc *hire, void *task, size_t count,
                       bool is_serial);
