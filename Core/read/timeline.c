#include "read/timeline.h"

#include "support/number.h"

#include <inttypes.h>
#include <math.h>

static double number_in(const char *path) {
  const hc_slice step = hc_step_in_path(path);
  char digits[64] = "";
  memcpy(digits, step.text, step.length < sizeof digits ? step.length : 0);
  double number = 0;
  return hc_parse_real(digits, &number) ? number : NAN;
}

static int compare_moments(const void *first, const void *second) {
  const hc_moment *a = first;
  const hc_moment *b = second;
  if (a->time < b->time || a->time > b->time)
    return a->time < b->time ? -1 : 1;
  return (a->rank > b->rank) - (a->rank < b->rank);
}

static bool add_moment(hc_track *track, const char *path, double time) {
  return HC_PUSH(&track->moments, (hc_moment){path, time, track->moments.count});
}

/* Of those with one time, keeps the last. */
static void sort_moments(hc_track *track) {
  hc_moment *moments = track->moments.items;
  qsort(moments, (size_t)track->moments.count, sizeof *moments, compare_moments);
  int64_t kept = 0;
  for (int64_t i = 0; i < track->moments.count; i++) {
    kept -= kept > 0 && moments[kept - 1].time == moments[i].time;
    moments[kept++] = moments[i];
  }
  track->moments.count = kept;
}

/* Gives a track of one file the times of that file's includes, if they have any. */
static hcmap_status list_includes(hc_track *track, hc_file_cache *cache, hc_stage stage,
                                  hcmap_error *error) {
  const char *path = track->moments.items->path;
  hc_catalogue names = {0};
  hc_bundle bundle = {.cache = cache, .time = &(double){NAN}};
  hcmap_status status = hc_bundle_read(&bundle, path, stage, &names, NULL, error);
  track->has_includes = bundle.times.count > 0;
  track->moments.count = !track->has_includes;
  for (int64_t i = 0; status == HCMAP_OK && i < bundle.times.count; i++)
    status = add_moment(track, path, bundle.times.items[i]) ? HCMAP_OK : HC_NO_MEMORY(error);
  hc_bundle_free(&bundle);
  hc_catalogue_free(&names);
  return status;
}

/* The track of the files of which `path` is one more, or else a new one. Null if memory is out. */
static hc_track *track_for(hc_timeline *timeline, const char *path, bool may_be_a_step) {
  for (int64_t i = 1; may_be_a_step && i < timeline->tracks.count; i++)
    if (hc_are_steps_of_one_series(timeline->tracks.items[i].moments.items->path, path))
      return &timeline->tracks.items[i];
  return HC_PUSH(&timeline->tracks, (hc_track){0})
             ? &timeline->tracks.items[timeline->tracks.count - 1]
             : NULL;
}

static hcmap_status list_tracks(hc_timeline *timeline, const double *times, hc_file_cache *cache,
                                hc_stage stage, hcmap_error *error) {
  hc_track *first = track_for(timeline, NULL, false);
  for (int64_t i = 0; i < timeline->paths.count; i++)
    if (!first || !add_moment(first, timeline->paths.items[i], times ? times[i] : (double)i))
      return HC_NO_MEMORY(error);
  if (timeline->paths.count == 1 && !times)
    HC_TRY(list_includes(first, cache, hc_stage_part(stage, 0, 0.5), error));
  sort_moments(first);
  /* Beside a single model, u_1.xml and u_2.xml are two fields. */
  const bool has_steps = first->moments.count > 1;

  for (int64_t i = 0; i < timeline->extra.count; i++) {
    const char *path = timeline->extra.items[i];
    hc_track *track = track_for(timeline, path, has_steps);
    if (!track || !add_moment(track, path, number_in(path)))
      return HC_NO_MEMORY(error);
  }
  const int64_t count = timeline->tracks.count;
  for (int64_t i = 1; i < count; i++) {
    hc_track *track = &timeline->tracks.items[i];
    if (track->moments.count == 1)
      HC_TRY(list_includes(track, cache, hc_stage_share(stage, count - 2 + i, 2 * (count - 1)),
                           error));
    sort_moments(track);
  }
  return HCMAP_OK;
}

/* Gives each step the last moment that is not after its own, which is its time or else the number
 * of its file. Returns whether all have their very own. */
static bool pair_by_value(hc_track *track, const hc_track *lead, bool by_time) {
  bool is_exact = true;
  for (int64_t step = 0; step < lead->moments.count; step++) {
    const hc_moment *own = &lead->moments.items[step];
    const double wanted = by_time ? own->time : number_in(own->path);
    const double rounding = 1e-9 * fabs(wanted);
    int64_t found = track->moments.count - 1;
    while (found > 0 && !(track->moments.items[found].time <= wanted + rounding))
      found--;
    track->moment_of[step] = found;
    is_exact &= fabs(track->moments.items[found].time - wanted) <= rounding;
  }
  return is_exact;
}

static hcmap_status pair_with_steps(hc_timeline *timeline, hc_track *track, const hc_track *lead,
                                    bool has_real_times, hcmap_error *error) {
  const int64_t steps = lead->moments.count;
  const int64_t count = track->moments.count;
  track->moment_of = hc_allocate_zeros(steps, sizeof *track->moment_of);
  if (!track->moment_of)
    return HC_NO_MEMORY(error);
  const bool by_time = track->has_includes && has_real_times;
  const bool by_number = !track->has_includes && !lead->has_includes &&
                         !isnan(track->moments.items->time + number_in(lead->moments.items->path));
  const bool has_values = track != lead && (by_time || by_number);
  if (count == 1 || (has_values && pair_by_value(track, lead, by_time)))
    return HCMAP_OK;
  const bool in_order = count == steps || !has_values;
  for (int64_t step = 0; in_order && step < steps; step++)
    track->moment_of[step] = step < count ? step : count - 1;
  if (count == steps && !has_values)
    return HCMAP_OK;
  return hc_warn(&timeline->warnings, error,
                 "%s: the %" PRId64 " steps of this series are not the %" PRId64
                 " of %s, so %s; give each step its own, or rename files that are no steps",
                 track->moments.items->path, count, steps, lead->moments.items->path,
                 in_order ? "they are paired in order" : "each takes the last one before it");
}

hcmap_status hc_timeline_build(hc_timeline *timeline, const double *times, hc_file_cache *cache,
                               hc_stage stage, hcmap_error *error) {
  HC_TRY(list_tracks(timeline, times, cache, stage, error));
  const hc_track *lead = timeline->tracks.items;
  for (int64_t i = 0; i < timeline->tracks.count && !timeline->has_times; i++) {
    const hc_track *track = &timeline->tracks.items[i];
    timeline->has_times = times || track->has_includes || track->moments.count > 1;
    lead = timeline->has_times ? track : lead;
  }
  for (int64_t step = 0; step < lead->moments.count; step++)
    if (!HC_PUSH(&timeline->times, lead->moments.items[step].time))
      return HC_NO_MEMORY(error);
  for (int64_t i = 0; i < timeline->tracks.count; i++)
    HC_TRY(pair_with_steps(timeline, &timeline->tracks.items[i], lead, times || lead->has_includes,
                           error));
  return HCMAP_OK;
}

void hc_timeline_free(hc_timeline *timeline) {
  for (int64_t i = 0; i < timeline->tracks.count; i++) {
    free(timeline->tracks.items[i].moments.items);
    free(timeline->tracks.items[i].moment_of);
  }
  free(timeline->tracks.items);
  free(timeline->times.items);
  hc_names_free(&timeline->paths);
  hc_names_free(&timeline->extra);
  hc_warnings_free(&timeline->warnings);
}

hc_input hc_track_input(const hc_track *track, int64_t step) {
  const hc_moment *moment = &track->moments.items[track->moment_of[step]];
  return (hc_input){moment->path, track->has_includes ? &moment->time : NULL,
                    .changes = !track->has_includes && track->moments.count > 1};
}
