/** A model that changes with time, read one step at a time.
 *
 *  The steps come from several `paths`, one for each, or from the `<xmlfile time=...>` elements of
 *  a file. The `extra` files join every step, but those among them that differ only in a number,
 *  as u_0.xml and u_1.xml do, are a series too and pair up with the steps. Files that stay the same
 *  are read once. A series is not for threads to share; its models are, and may outlast it. */
#ifndef HCMAP_SERIES_H
#define HCMAP_SERIES_H

#include <hcmap/model.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct hcmap_series hcmap_series;

/** `times` has one for each path, in any order, or is null for 0, 1, 2... The options hold for
 * every step, except for their progress. */
HCMAP_API hcmap_status hcmap_series_open(const char *const *paths, const double *times,
                                         int path_count, const char *const *extra, int extra_count,
                                         const hcmap_read_options *options, hcmap_series **series,
                                         hcmap_error *error);
HCMAP_API void hcmap_series_destroy(hcmap_series **series);

HCMAP_API int hcmap_series_step_count(const hcmap_series *series);
/** The rising times of the steps. Null if nothing gives the one step a time. */
HCMAP_API const double *hcmap_series_times(const hcmap_series *series);
/** The last step that is not later than a time, or else the first. */
HCMAP_API int hcmap_series_step_at(const hcmap_series *series, double time);
/** The one of `paths` that a step reads; null if there is no such step. */
HCMAP_API const char *hcmap_series_path(const hcmap_series *series, int step);

/** Reads a step. `progress` may be null. */
HCMAP_API hcmap_status hcmap_series_read(hcmap_series *series, int step,
                                         const hcmap_progress *progress, hcmap_model **model,
                                         hcmap_error *error);

/** What hcmap_model_read makes of a step's path and all the extra files, with the fields of all
 *  times side by side: "T", "T_2"... For callers that are asked for a `field` which the step lacks.
 *  Fails with HCMAP_ERROR_ARGUMENT unless merging gives rise to that name. */
HCMAP_API hcmap_status hcmap_series_read_merged(hcmap_series *series, int step, const char *field,
                                                const hcmap_progress *progress, hcmap_model **model,
                                                hcmap_error *error);

#ifdef __cplusplus
}
#endif

#endif
