#include "fused.h"

#include "engine/lang/exponential.h"

#include <string.h>

#ifndef FUSED
#define FUSED fused_portable
#endif

void
FUSED (double growth, double *u, size_t count, int steps)
{
  for (size_t first = 0; first < count; first += (size_t) SIDE_BY_SIDE * WIDTH) {
    Vector now[SIDE_BY_SIDE];
    Vector before[SIDE_BY_SIDE];
    memcpy (now, u + first, sizeof now);
    memcpy (before, u + first, sizeof before);
    for (int k = 0; k < steps; k++) {
      Vector powers[SIDE_BY_SIDE];
      exponentials (powers, now, SIDE_BY_SIDE);
      FOR_EACH_VECTOR (i, SIDE_BY_SIDE)
      {
        Vector next = multiply_add (all (2), now[i], all (growth)) - before[i] - powers[i];
        before[i] = now[i];
        now[i] = next;
      }
    }
    memcpy (u + first, now, sizeof now);
  }
}
