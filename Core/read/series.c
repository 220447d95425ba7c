#include "read/timeline.h"

#include <hcmap/series.h>
#include <math.h>

struct hcmap_series {
  hc_timeline timeline;
  hcmap_read_options options; /* with a copy of the geometry's name */
  hc_file_cache cache;        /* what the last step was made of */
};

static bool copy_paths(const char *const *paths, int count, hc_names *copies) {
  if (!HC_RESERVE(copies, count))
    return false;
  for (int i = 0; i < count; i++) {
    copies->items[copies->count] = hc_copy_string(paths[i]);
    if (!copies->items[copies->count++])
      return false;
  }
  return true;
}

hcmap_status hcmap_series_open(const char *const *paths, const double *times, int path_count,
                               const char *const *extra, int extra_count,
                               const hcmap_read_options *options, hcmap_series **series,
                               hcmap_error *error) {
  if (!series)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "there is no place for the series");
  *series = NULL;
  hcmap_read_options chosen;
  HC_TRY(hc_read_options_take(&chosen, options, error));
  HC_TRY(hc_check_paths(paths, path_count, error));
  if (extra_count != 0)
    HC_TRY(hc_check_paths(extra, extra_count, error));
  for (int i = 0; times && i < path_count; i++)
    if (!isfinite(times[i]))
      return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "%s: its time is not a finite number", paths[i]);

  hcmap_series *self = hc_allocate_zeros(1, sizeof *self);
  if (!self)
    return HC_NO_MEMORY(error);
  self->options = chosen;
  self->options.geometry = hc_copy_string(chosen.geometry ? chosen.geometry : "");
  const hcmap_status status = self->options.geometry &&
                                      copy_paths(paths, path_count, &self->timeline.paths) &&
                                      copy_paths(extra, extra_count, &self->timeline.extra)
                                  ? hc_timeline_build(&self->timeline, times, &self->cache,
                                                      hc_stage_whole(chosen.progress), error)
                                  : HC_NO_MEMORY(error);
  if (status != HCMAP_OK)
    hcmap_series_destroy(&self);
  *series = self;
  return status;
}

void hcmap_series_destroy(hcmap_series **series) {
  if (!series || !*series)
    return;
  hc_timeline_free(&(*series)->timeline);
  hc_file_cache_free(&(*series)->cache);
  free((void *)(*series)->options.geometry);
  free(*series);
  *series = NULL;
}

int hcmap_series_step_count(const hcmap_series *series) {
  return (int)series->timeline.times.count;
}

const double *hcmap_series_times(const hcmap_series *series) {
  return series->timeline.has_times ? series->timeline.times.items : NULL;
}

int hcmap_series_step_at(const hcmap_series *series, double time) {
  int step = hcmap_series_step_count(series) - 1;
  while (step > 0 && !(series->timeline.times.items[step] <= time))
    step--;
  return step;
}

const char *hcmap_series_path(const hcmap_series *series, int step) {
  return step >= 0 && step < hcmap_series_step_count(series)
             ? hc_track_input(series->timeline.tracks.items, step).path
             : NULL;
}

/* Whether hcmap_model_read would make more of the files than one step has. */
static bool can_merge(const hc_timeline *timeline) {
  for (int64_t i = 0; i < timeline->tracks.count; i++) {
    const hc_track *track = &timeline->tracks.items[i];
    if (track->moments.count > 1 && (i > 0 || track->has_includes))
      return true;
  }
  return false;
}

/* A name that a label gives belongs to some other step, and would be out of place in this one. */
static bool is_label_of_field(const hc_catalogue *catalogue, const char *name) {
  for (int64_t i = 0; i < catalogue->objects.count; i++) {
    const hc_object *object = &catalogue->objects.items[i];
    if (hc_same(hc_whole(object->label), hc_whole(name)) && !hc_geometry_hint(object))
      return true;
  }
  return false;
}

/* What to read. */
typedef struct request {
  int step;
  bool is_merged;
  const char *field; /* that merging must give rise to; may be null */
  hc_stage stage;
} request;

static hcmap_status read_catalogue(hcmap_series *series, const request *asked,
                                   hc_catalogue *catalogue, hc_warnings *warnings,
                                   hcmap_error *error) {
  const hc_timeline *timeline = &series->timeline;
  const int64_t count = asked->is_merged ? 1 + timeline->extra.count : timeline->tracks.count;
  hc_input *inputs = hc_allocate(count, sizeof *inputs);
  if (!inputs)
    return HC_NO_MEMORY(error);
  for (int64_t i = 0; i < count; i++)
    inputs[i] = asked->is_merged && i > 0 ? (hc_input){.path = timeline->extra.items[i - 1]}
                                          : hc_track_input(&timeline->tracks.items[i], asked->step);
  inputs->time = asked->is_merged ? NULL : inputs->time;
  const hcmap_status status = hc_catalogue_read(
      inputs, (int)count, asked->is_merged ? NULL : &series->cache,
      hc_stage_part(asked->stage, 0, HC_CATALOGUE_SHARE), catalogue, warnings, error);
  free(inputs);
  if (timeline->times.count == 1)
    hc_file_cache_free(&series->cache);
  else if (status == HCMAP_OK && !asked->is_merged)
    hc_file_cache_trim(&series->cache);
  return status;
}

static hcmap_status refuse_field(const char *field, hcmap_error *error) {
  return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "merging the steps gives no field \"%s\"", field);
}

static hcmap_status read_step(hcmap_series *series, request asked, hcmap_model **model,
                              hcmap_error *error) {
  const hc_warnings *pairing = &series->timeline.warnings;
  hc_catalogue catalogue = {0};
  hc_warnings warnings = {0};
  hcmap_status status = read_catalogue(series, &asked, &catalogue, &warnings, error);
  for (int i = 0; status == HCMAP_OK && !asked.is_merged && i < pairing->count; i++)
    status = hc_warn(&warnings, error, "%s", pairing->items[i]);
  if (status == HCMAP_OK && asked.field && is_label_of_field(&catalogue, asked.field))
    status = refuse_field(asked.field, error);
  if (status == HCMAP_OK)
    status = hc_catalogue_to_model(&catalogue, &series->options,
                                   hc_stage_part(asked.stage, HC_CATALOGUE_SHARE, 1), &warnings,
                                   model, error);
  hc_warnings_free(&warnings);
  hc_catalogue_free(&catalogue);
  return status;
}

static hcmap_status check_step(const hcmap_series *series, int step, hcmap_model **model,
                               hcmap_error *error) {
  if (model)
    *model = NULL;
  if (!series || !model)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "the series or the place for the model is null");
  if (!hcmap_series_path(series, step))
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "there is no step %d; the steps are 0 to %d", step,
                   hcmap_series_step_count(series) - 1);
  return HCMAP_OK;
}

static hc_stage stage_of(const hcmap_progress *progress) {
  return progress ? hc_stage_whole(*progress) : (hc_stage){0};
}

hcmap_status hcmap_series_read(hcmap_series *series, int step, const hcmap_progress *progress,
                               hcmap_model **model, hcmap_error *error) {
  HC_TRY(check_step(series, step, model, error));
  const hcmap_status status =
      read_step(series, (request){step, false, NULL, stage_of(progress)}, model, error);
  /* The geometry, too, may go by a name that only merging gives. */
  if (status == HCMAP_ERROR_ARGUMENT && can_merge(&series->timeline) &&
      read_step(series, (request){.step = step, .is_merged = true}, model, NULL) == HCMAP_OK)
    return HCMAP_OK;
  return status;
}

hcmap_status hcmap_series_read_merged(hcmap_series *series, int step, const char *field,
                                      const hcmap_progress *progress, hcmap_model **model,
                                      hcmap_error *error) {
  HC_TRY(check_step(series, step, model, error));
  const hc_slice name = hc_whole(field);
  /* Merging tells fields apart by numbers, and makes one of each later geometry. */
  if (!name.length || !can_merge(&series->timeline) ||
      !(hc_is_digit(name.text[name.length - 1]) ||
        hc_geometry_hint(&(hc_object){.origin.file = field})))
    return refuse_field(name.text, error);
  HC_TRY(read_step(series, (request){step, true, field, stage_of(progress)}, model, error));
  int number = 0;
  if (hcmap_model_find_field(*model, field, &number, NULL) == HCMAP_OK)
    return HCMAP_OK;
  hcmap_model_destroy(model);
  return refuse_field(field, error);
}
