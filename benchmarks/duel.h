/* A piece of work done by a peer and by Skerry in turns, and reported as a row of a table. */
#pragma once

#include <stddef.h>

/* Does the work once and writes its answers. Returns the nanoseconds that a unit of it took. */
typedef double Side (double *answers);

typedef struct {
  const char *work, *peer;
  Side *theirs, *ours;
  double bar; /* for their time over ours; 0 if there is none */
  int rounds;

  /* The benchmark fails if more than `strays` of the answers differ by more than `tolerance`. */
  size_t n_answers;
  double tolerance;
  size_t strays;

  /* Optional: better answers than the peer's, to be compared instead. The benchmark also fails if
   * Skerry is farther from them than the peer is. */
  Side *exact;
} Duel;

void duel_print_heading (void);
void duel_print_row (const char *work, const char *peer, const char *kernel, double theirs,
                     double ours, double bar);

/* Prints a row for each vector kernel that the processor has, with each side's best round. */
void duel_fight (const Duel *duel);

/* The groups of rows. */
void duel_orbits (void);
void duel_portrait (void);
void duel_chart (void);
void duel_threads (void);
void duel_seasons (void);
void duel_delays (void);
