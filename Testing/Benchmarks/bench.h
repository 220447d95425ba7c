/* What the benchmarks share: the best time of several runs, and rows of a Markdown table. */
#ifndef HC_BENCH_H
#define HC_BENCH_H

#include <hcmap/hcmap.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#ifdef _OPENMP
#include <omp.h>
#endif

/* Ends the program if a call that was given `&error` fails. */
#define BENCH_OK(call) bench_require((call) == HCMAP_OK, error.message)

static inline void bench_require(bool condition, const char *message) {
  if (!condition) {
    fprintf(stderr, "%s\n", message);
    exit(EXIT_FAILURE);
  }
}

/* Never returns null. */
static inline void *bench_allocate(int64_t count, size_t size) {
  void *block = calloc((size_t)count + 1, size);
  bench_require(block, "out of memory");
  return block;
}

static inline double bench_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* False if the build has no threads. */
static inline bool bench_use_threads(int count) {
#ifdef _OPENMP
  omp_set_num_threads(count);
  return true;
#else
  return count == 1;
#endif
}

typedef void bench_step(void *context);

/* The seconds of the quickest run of `work`. `undo`, which may be null, follows each, untimed. */
static inline double bench_best(int runs, bench_step *work, bench_step *undo, void *context) {
  double best = INFINITY;
  for (int run = 0; run < runs; run++) {
    const double start = bench_seconds();
    work(context);
    best = fmin(best, bench_seconds() - start);
    if (undo)
      undo(context);
  }
  return best;
}

static inline void bench_print_header(void) {
  printf("| Work | Ours | Peer | Ratio | Target |\n|---|---|---|---|---|\n");
}

/* Three significant digits, or all those before the point. */
static inline void bench_print_figure(double figure) {
  printf(figure < 100 ? "%.3g" : "%.0f", figure);
}

/* `peer` is NAN if there is none or it is not installed, and so is `target`, the highest ratio of
 * ours to the peer's that will do. */
static inline void bench_print_row(const char *work, const char *unit, double ours,
                                   const char *peer_name, double peer, double target) {
  printf("| %s | ", work);
  bench_print_figure(ours);
  printf(" %s | ", unit);
  if (isnan(peer)) {
    printf("%s%s | |", peer_name ? peer_name : "", peer_name ? ": not installed" : "");
  } else {
    printf("%s: ", peer_name);
    bench_print_figure(peer);
    printf(" %s | %.2gx |", unit, ours / peer);
  }
  if (!isnan(target))
    printf(" at most %.3gx%s", target, ours / peer > target ? " (missed)" : "");
  printf(" |\n");
  fflush(stdout);
}

#endif
