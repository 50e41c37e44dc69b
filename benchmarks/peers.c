/* The engine beside XPPAUT, GSL and plain C. Arguments name the groups of rows to run. */
#include "duel.h"

#include <glib.h>

static const struct {
  const char *name;
  void (*run) (void);
} GROUPS[] = {
  { "orbits", duel_orbits },   { "portrait", duel_portrait }, { "chart", duel_chart },
  { "seasons", duel_seasons }, { "delays", duel_delays },     { "threads", duel_threads },
};

int
main (int argc, char **argv)
{
  duel_print_heading ();
  for (size_t i = 0; i < G_N_ELEMENTS (GROUPS); i++)
    if (argc == 1 || g_strv_contains ((const char *const *) argv + 1, GROUPS[i].name))
      GROUPS[i].run ();
  return 0;
}
