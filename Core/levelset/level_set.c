/* From a request, through the surface of each isovalue, to a dataset. */
#include "levelset/level_set.h"

#include "cells/arrays.h"
#include "field/component.h"
#include "levelset/extraction.h"
#include "levelset/output.h"
#include "support/options.h"

static const hcmap_level_set_options defaults = {.struct_size = sizeof defaults,
                                                 .component = HCMAP_MAGNITUDE,
                                                 .tolerance = 1e-3,
                                                 .triangulate = true,
                                                 .piece_count = 1};

void hcmap_level_set_options_init(hcmap_level_set_options *options, size_t size) {
  hc_options_init(options, size, &defaults, sizeof defaults);
}

static hc_interval range_of(hc_evaluator *evaluator) {
  const hc_interval span = evaluator->contour->scalar->span;
  if (span.low != 0 || span.high != 0)
    return span;
  hc_interval whole = {INFINITY, -INFINITY};
  hc_walk roots;
  for (hc_walk_start(&roots, &evaluator->contour->model->tree); !roots.done;
       hc_walk_next(&roots, false)) {
    const hc_interval range = hc_evaluator_bounds(evaluator, roots.node, &roots.cell);
    whole = hc_widen(hc_widen(whole, range.low), range.high);
  }
  return whole;
}

static hcmap_status extract_contours(hc_extraction *work, hcmap_error *error) {
  const hc_stage whole = hc_stage_whole(work->options.progress);
  const int count = work->options.value_count;
  const double tracing = 0.9;
  HC_TRY(hc_stage_report(whole, 0, error));
  hc_contour_set_range(&work->contour, range_of(work->evaluators));
  for (int i = 0; i < count; i++)
    HC_TRY(hc_extract_contour(
        work, i, hc_stage_part(whole, tracing * i / count, tracing * (i + 1) / count), error));

  hc_counts spent = {hc_contour_count_used(&work->contour), 0};
  for (int thread = 0; thread < hc_thread_count(); thread++) {
    spent.field += work->evaluators[thread].evaluations.field;
    spent.position += work->evaluators[thread].evaluations.position;
  }
  HC_TRY(hc_level_set_output(&work->contour, &work->options, work->surfaces, spent,
                             hc_stage_part(whole, tracing, 1), work->dataset, error));
  HC_TRY(hc_offer_vectors(work->contour.model, work->dataset, error));
  HC_TRY(hc_check_single_precision(&work->contour, work->dataset, error));
  return hc_stage_report(whole, 1, error);
}

static hcmap_status extract(hc_extraction *work, const hcmap_model *model, const hc_scalar *scalar,
                            hcmap_error *error) {
  const hcmap_level_set_options *options = &work->options;
  HC_TRY(hc_contour_init(&work->contour, model, scalar, options, error));
  /* One piece cannot tell which component is nearest, nor what crosses it where a volume is curved
   * or the surface has walls. */
  const bool may_cross = work->contour.exact && model->dimension == 3;
  work->is_confined = options->piece_count > 1 && options->search == HCMAP_SEARCH_ALL &&
                      !(may_cross && (hc_contour_jumps(&work->contour) || !work->contour.affine));
  work->evaluators = hc_evaluators_create(&work->contour, hc_thread_count());
  work->surfaces = hc_allocate_zeros(options->value_count, sizeof *work->surfaces);
  work->dataset = hc_dataset_create(hc_contour_dimension(&work->contour));
  return work->evaluators && work->surfaces && work->dataset ? extract_contours(work, error)
                                                             : HC_NO_MEMORY(error);
}

hcmap_status hc_level_set_of(const hcmap_model *model, const hc_scalar *scalar,
                             const hcmap_level_set_options *options, hcmap_dataset **level_set,
                             hcmap_error *error) {
  hc_extraction work = {.options = *options};
  const hcmap_status status = extract(&work, model, scalar, error);
  hc_evaluators_destroy(work.evaluators, hc_thread_count());
  hc_contour_free(&work.contour);
  for (int i = 0; work.surfaces && i < work.options.value_count; i++)
    hc_surface_free(&work.surfaces[i]);
  free(work.surfaces);
  if (status == HCMAP_OK)
    *level_set = work.dataset;
  else
    hcmap_dataset_destroy(&work.dataset);
  return status;
}

hcmap_status hcmap_level_set_extract(const hcmap_model *model,
                                     const hcmap_level_set_options *options,
                                     hcmap_dataset **level_set, hcmap_error *error) {
  if (level_set)
    *level_set = NULL;
  if (!model || !level_set)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "the model or the address for the result is null");
  hcmap_level_set_options given = defaults;
  HC_TRY(hc_options_take(&given, sizeof given, options, error));
  if (model->fields.count == 0)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                   "the model has no field to take a level set of; read the field's file with it");
  if (given.field == HCMAP_GEOMETRY)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "there is no field %d", given.field);
  const hc_spline *spline = NULL;
  HC_TRY(hc_model_spline(model, given.field, given.component, &spline, error));
  hc_component component = hc_component_of(&model->fields.items[given.field], given.component);
  if (given.method == HCMAP_METHOD_LINEAR && !hc_component_keep_values(&component))
    return HC_NO_MEMORY(error);
  return hc_level_set_of(model, &component.scalar, &given, level_set, error);
}
