/* Which files, and which of their includes, make each time step. */
#ifndef HC_READ_TIMELINE_H
#define HC_READ_TIMELINE_H

#include "read/read.h"
#include "source/names.h"

/* A file, or the includes that have one time in a file. */
typedef struct hc_moment {
  const char *path;
  double time;  /* or, for a file among others, the number in its name; NaN if it has none */
  int64_t rank; /* in the order given */
} hc_moment;

/* What stands in one place of the list of files as time goes on: a file that stays the same, one
 * with timed includes, or several files. */
typedef struct hc_track {
  HC_LIST(hc_moment) moments; /* by rising time */
  bool has_includes;
  int64_t *moment_of; /* each step */
} hc_track;

/* Starts as {0} but for the first two members, which own their strings. */
typedef struct hc_timeline {
  hc_names paths, extra;

  HC_LIST(hc_track) tracks; /* that of `paths` first */
  HC_LIST(double) times;    /* of the steps */
  bool has_times;
  hc_warnings warnings;
} hc_timeline;

/* `times` is as for hcmap_series_open. Free the timeline after a failure too. */
hcmap_status hc_timeline_build(hc_timeline *timeline, const double *times, hc_file_cache *cache,
                               hc_stage stage, hcmap_error *error);
void hc_timeline_free(hc_timeline *timeline);

hc_input hc_track_input(const hc_track *track, int64_t step);

#endif
