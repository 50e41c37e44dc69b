/* A flag by which one thread asks another to give up. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>

/* Work without a flag is never cancelled. */
static inline bool
sk_is_cancelled (const atomic_bool *flag)
{
  return flag && atomic_load_explicit (flag, memory_order_relaxed);
}
