/* The steps of an extraction: for each isovalue, list the cells, trace them and prune the surface.
 */
#include "levelset/level_set.h"

#include "cells/arrays.h"
#include "field/component.h"
#include "levelset/march.h"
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

typedef struct extraction {
  hcmap_level_set_options options;
  hc_contour contour;
  hc_evaluator *evaluators; /* for each thread */
  hc_surface *surfaces;     /* for each isovalue */
  int64_t begin, end;       /* the piece's elements */
  hcmap_dataset *dataset;
} extraction;

static hcmap_status find_active_cells(const extraction *work, hc_active_cells *active,
                                      hc_stage stage, hcmap_error *error) {
  const hc_contour *contour = &work->contour;
  HC_TRY(hc_active_cells_select(active, work->evaluators, error));
  /* Which component is nearest cannot be told from one piece. */
  if (work->options.piece_count > 1 && work->options.search == HCMAP_SEARCH_ALL)
    HC_TRY(hc_active_cells_confine(active, contour, work->begin, work->end, error));
  if (contour->exact)
    HC_TRY(hc_active_cells_refine(active, work->evaluators, stage, error));
  HC_TRY(hc_active_cells_untangle(active, contour, error));
  if (active->tree == &active->copy) {
    active->overlay = &active->own_overlay;
    HC_TRY(hc_model_overlay(contour->model, active->tree, contour->model->grid, 1,
                            hc_stage_part(stage, 1, 1), &active->own_overlay, error));
  }
  return contour->exact || active->tree == &active->copy ? hc_active_cells_descend(active, error)
                                                         : HCMAP_OK;
}

/* Makes one surface of what the cells have left apart at poles and jumps. */
static bool knit(const hc_contour *contour, hc_surface *surface) {
  const bool jumps = hc_contour_jumps(contour);
  if (jumps || contour->model->has_poles) {
    hc_welding welding = {0};
    bool fits = hc_welding_start(&welding, surface);
    if (fits && jumps)
      fits = hc_mend(contour, &welding, surface);
    else if (fits)
      hc_welding_apply(&welding, surface);
    hc_welding_free(&welding);
    if (!fits || !hc_surface_drop_collapsed(surface))
      return false;
  }
  return (!jumps && hc_overlay_is_empty(&contour->model->overlay)) ||
         hc_surface_part_sheets(contour, surface);
}

static hcmap_status trace_active_cells(const extraction *work, hc_active_cells *active,
                                       hc_stage stage, hc_surface *surface, hcmap_error *error) {
  const hcmap_level_set_options *options = &work->options;
  const hc_vector seed = {options->seed[0], options->seed[1], options->seed[2]};
  const bool is_seeded = options->search == HCMAP_SEARCH_SEED;
  /* A flood follows the level set alone, and so would stop at a cap, a pole or a jump. */
  if (is_seeded && options->cap == HCMAP_CAP_NONE && !work->contour.model->has_poles &&
      !hc_contour_jumps(&work->contour))
    HC_TRY(hc_march_from(active, work->evaluators, seed, stage, surface, error));
  else
    HC_TRY(hc_march_all(active, work->evaluators, stage, surface, error));

  const bool fits =
      knit(&work->contour, surface) && (!is_seeded || hc_surface_keep_nearest(surface, seed)) &&
      (options->piece_count == 1 || hc_surface_keep_elements(surface, work->begin, work->end));
  return fits ? HCMAP_OK : HC_NO_MEMORY(error);
}

static hcmap_status warn_of_limits(const extraction *work, const hc_active_cells *active,
                                   hcmap_error *error) {
  if (!active->hit_size_limit && !active->hit_depth_limit)
    return HCMAP_OK;
  const char *limit = active->hit_size_limit ? "size" : "depth";
  if (work->contour.resolved.count > 1)
    return hc_warn(
        &work->dataset->warnings, error,
        "refinement hit its %s limit: the result is watertight, but in places too coarse "
        "for the tolerance or the fields; try a larger tolerance, or fewer fields",
        limit);
  return hc_warn(&work->dataset->warnings, error,
                 "refinement at the value %g hit its %s limit: the result is watertight, but in "
                 "places coarser than the tolerance; try a larger tolerance, or another value if "
                 "the field is flat at this one",
                 work->contour.isovalue, limit);
}

static hcmap_status extract_contour(extraction *work, int index, hc_stage stage,
                                    hcmap_error *error) {
  hc_contour_set_isovalue(&work->contour, work->options.values[index]);
  const double planning = work->contour.exact ? 0.5 : 0;
  hc_active_cells active = {0};
  hcmap_status status = find_active_cells(work, &active, hc_stage_part(stage, 0, planning), error);
  if (status == HCMAP_OK)
    status = trace_active_cells(work, &active, hc_stage_part(stage, planning, 1),
                                &work->surfaces[index], error);
  if (status == HCMAP_OK)
    status = warn_of_limits(work, &active, error);
  hc_active_cells_free(&active);
  return status;
}

static hc_interval range_of(hc_evaluator *evaluator) {
  const hc_interval span = evaluator->contour->scalar->span;
  if (span.low != 0 || span.high != 0)
    return span;
  hc_interval whole = {INFINITY, -INFINITY};
  hc_walk roots;
  for (hc_walk_start(&roots, &evaluator->contour->model->tree); !roots.done;
       hc_walk_next(&roots, false)) {
    const hc_interval range = hc_evaluator_bounds(evaluator, &roots);
    whole = hc_widen(hc_widen(whole, range.low), range.high);
  }
  return whole;
}

static hcmap_status extract_contours(extraction *work, hcmap_error *error) {
  const hc_stage whole = hc_stage_whole(work->options.progress);
  const int count = work->options.value_count;
  const double tracing = 0.9;
  HC_TRY(hc_stage_report(whole, 0, error));
  hc_contour_set_range(&work->contour, range_of(work->evaluators));
  for (int i = 0; i < count; i++)
    HC_TRY(extract_contour(
        work, i, hc_stage_part(whole, tracing * i / count, tracing * (i + 1) / count), error));

  hc_counts spent = {0, 0};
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

static hcmap_status extract(extraction *work, const hcmap_model *model, const hc_scalar *scalar,
                            hcmap_error *error) {
  const hcmap_level_set_options *options = &work->options;
  HC_TRY(hc_contour_init(&work->contour, model, scalar, options, error));
  work->begin = hc_model_piece_begin(model, options->piece, options->piece_count);
  work->end = hc_model_piece_begin(model, options->piece + 1, options->piece_count);
  work->evaluators = hc_evaluators_create(&work->contour, hc_thread_count());
  work->surfaces = hc_allocate_zeros(options->value_count, sizeof *work->surfaces);
  work->dataset = hc_dataset_create(hc_contour_dimension(&work->contour));
  return work->evaluators && work->surfaces && work->dataset ? extract_contours(work, error)
                                                             : HC_NO_MEMORY(error);
}

hcmap_status hc_level_set_of(const hcmap_model *model, const hc_scalar *scalar,
                             const hcmap_level_set_options *options, hcmap_dataset **level_set,
                             hcmap_error *error) {
  extraction work = {.options = *options};
  const hcmap_status status = extract(&work, model, scalar, error);
  hc_evaluators_destroy(work.evaluators, hc_thread_count());
  hc_splines_free(&work.contour.resolved);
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
  const hc_component component =
      hc_component_of(&model->fields.items[given.field], given.component);
  return hc_level_set_of(model, &component.scalar, &given, level_set, error);
}
