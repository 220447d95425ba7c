/* The shell: 8 x 8 x 8 cells of the unit cube, refined five times near a sphere. */
#ifndef HC_BENCH_SHELL_H
#define HC_BENCH_SHELL_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

enum { SHELL_ROOT_DEPTH = 3, SHELL_REFINEMENTS = 5 };

static inline bool shell_refines(int level, int64_t i, int64_t j, int64_t k) {
  const double width = ldexp(1, -SHELL_ROOT_DEPTH - level);
  const double x = ((double)i + 0.5) * width - 0.5;
  const double y = ((double)j + 0.5) * width - 0.5;
  const double z = ((double)k + 0.5) * width - 0.5;
  return level < SHELL_REFINEMENTS && fabs(sqrt(x * x + y * y + z * z) - 0.33) < 0.87 * width;
}

/* What p4est takes on the shell once it is balanced. */
typedef struct peer_figures {
  int64_t elements;
  double mesh_seconds, lnodes_seconds;
} peer_figures;

peer_figures measure_p4est(int runs);

#endif
