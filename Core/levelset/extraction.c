/* The steps for one isovalue: list the cells, refine and trace them, and tidy the surface. */
#include "levelset/extraction.h"

#include "levelset/march.h"
#include "levelset/plateau.h"
#include "levelset/seed.h"
#include "levelset/tidy/tidy.h"

#include <inttypes.h>

/* After cells have been split. */
static hcmap_status settle_cells(const hc_contour *contour, hc_active_cells *active, hc_stage stage,
                                 hcmap_error *error) {
  HC_TRY(hc_active_cells_untangle(active, contour, error));
  if (active->tree == &active->copy) {
    hc_overlay_free(&active->own_overlay);
    active->overlay = &active->own_overlay;
    HC_TRY(hc_model_overlay(contour->model, active->tree, contour->model->grid, 1,
                            hc_stage_part(stage, 0, 0), &active->own_overlay, error));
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

static bool has_exact_triangles(const hc_contour *contour) {
  return contour->exact && contour->triangulate && hc_contour_dimension(contour) == 2;
}

static hcmap_status trace_afresh(const hc_extraction *work, hc_active_cells *active, hc_stage stage,
                                 hc_surface *surface, hcmap_error *error) {
  const hc_contour *contour = &work->contour;
  if (contour->exact) {
    HC_TRY(hc_active_cells_refine(active, work->evaluators, hc_stage_part(stage, 0, 0.5), error));
    stage = hc_stage_part(stage, 0.5, 1);
  }
  HC_TRY(settle_cells(contour, active, stage, error));
  HC_TRY(hc_march(active, work->evaluators, stage, surface, error));

  const bool joins =
      has_exact_triangles(contour) || (contour->exact && hc_contour_dimension(contour) == 1);
  const bool fits = knit(contour, surface) &&
                    (!joins || hc_surface_join_near_misses(work->evaluators, surface)) &&
                    (work->options.search == HCMAP_SEARCH_ALL ||
                     hc_surface_keep_nearest(surface, hc_to_vector(work->options.seed, 3)));
  return fits ? HCMAP_OK : HC_NO_MEMORY(error);
}

/* Keeps the surface of the round in which the fewest facets cross. A piece that is confined may
 * split no more cells, as its neighbours would not know of that. */
static hcmap_status trace_without_crossings(const hc_extraction *work, hc_active_cells *active,
                                            hc_stage stage, hc_surface *surface,
                                            hcmap_error *error) {
  if (!has_exact_triangles(&work->contour) || work->contour.model->dimension < 3)
    return trace_afresh(work, active, stage, surface, error);
  hc_uncrossing state = {.may_split = !work->is_confined};
  do {
    hc_surface next = {0};
    hcmap_status status = trace_afresh(work, active, hc_stage_part(stage, 0, 0.8), &next, error);
    if (status == HCMAP_OK)
      status = hc_uncross(&state, work->evaluators, &next, active, error);
    hc_surface_free(state.idle_rounds ? &next : surface);
    *surface = state.idle_rounds ? *surface : next;
    HC_TRY(status);
    stage = hc_stage_part(stage, 0.8, 1);
  } while (state.may_split);
  if (state.fewest == 0)
    return HCMAP_OK;
  return hc_warn(
      &work->dataset->warnings, error,
      "the surface is watertight, but %" PRId64 " of its facets cross others; try another "
      "value or tolerance, and see by the formula \"jacobian\" whether the geometry folds",
      state.fewest);
}

static hcmap_status warn_of_limits(const hc_extraction *work, const hc_active_cells *active,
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

static hcmap_status remesh(const hc_extraction *work, const int64_t elements[2],
                           hc_surface *surface, hc_stage stage, hcmap_error *error) {
  const double share = work->options.edge_length;
  const hc_remeshing wanted = {share > 0 ? share * work->contour.model->diagonal : INFINITY,
                               elements[0], elements[1]};
  int64_t too_long = 0;
  HC_TRY(hc_surface_remesh(work->evaluators, surface, wanted, stage, &too_long, error));
  if (too_long == 0)
    return HCMAP_OK;
  return hc_warn(&work->dataset->warnings, error,
                 "%" PRId64 " triangles could not be split down to the edge length; try another "
                 "value, or a smaller tolerance",
                 too_long);
}

/* Gives the piece's first element, and the next one's. False if memory is out. */
static bool find_share(const hc_extraction *work, const hc_active_cells *active,
                       int64_t elements[2]) {
  const int piece = work->options.piece;
  const int count = work->options.piece_count;
  if (work->options.balance && count > 1)
    return hc_active_cells_balance(active, work->evaluators, piece, count, elements);
  for (int end = 0; end < 2; end++)
    elements[end] = hc_model_piece_begin(work->contour.model, piece + end, count);
  return true;
}

/* Frees the cells if it succeeds. */
static hcmap_status make_surface(const hc_extraction *work, hc_active_cells *active,
                                 hc_surface *surface, hc_stage stage, hcmap_error *error) {
  const hc_contour *contour = &work->contour;
  const bool remeshes = work->options.remesh && has_exact_triangles(contour);
  const double traced = remeshes ? 0.1 : 1;
  int64_t elements[2];
  if (!find_share(work, active, elements))
    return HC_NO_MEMORY(error);
  if (contour->exact)
    hc_active_cells_share_limit(active);
  if (work->is_confined)
    HC_TRY(hc_active_cells_confine(active, contour, elements[0], elements[1], error));
  HC_TRY(trace_without_crossings(work, active, hc_stage_part(stage, 0, traced), surface, error));
  HC_TRY(warn_of_limits(work, active, error));
  hc_active_cells_free(active);
  if (remeshes)
    return remesh(work, elements, surface, hc_stage_part(stage, traced, 1), error);
  if (work->options.remesh && !contour->exact)
    HC_TRY(hc_warn(&work->dataset->warnings, error,
                   "the Linear method's points are not on the true surface, so it is not remeshed; "
                   "choose Exact"));
  const bool fits =
      work->options.piece_count == 1 || hc_surface_keep_elements(surface, elements[0], elements[1]);
  return fits ? HCMAP_OK : HC_NO_MEMORY(error);
}

static hcmap_status make_plateau(const hc_extraction *work, const hc_plateau *plateau,
                                 hc_surface *surface, hc_stage stage, hcmap_error *error) {
  hc_extraction lowered = *work;
  lowered.contour.scalar = &plateau->scalar;
  lowered.evaluators = hc_evaluators_create(&lowered.contour, hc_thread_count());
  hc_active_cells active = {0};
  hcmap_status status = lowered.evaluators
                            ? hc_active_cells_select(&active, lowered.evaluators, false,
                                                     hc_stage_part(stage, 0, 0), error)
                            : HC_NO_MEMORY(error);
  if (status == HCMAP_OK)
    status = make_surface(&lowered, &active, surface, stage, error);
  if (status == HCMAP_OK)
    hc_plateau_restore(work->evaluators, lowered.evaluators, surface);
  hc_active_cells_free(&active);
  hc_evaluators_destroy(lowered.evaluators, hc_thread_count());
  return status;
}

static hcmap_status trace_all(const hc_extraction *work, hc_active_cells *active,
                              hc_surface *surface, hc_stage stage, hcmap_error *error) {
  HC_TRY(hc_active_cells_select(active, work->evaluators, work->is_confined,
                                hc_stage_part(stage, 0, 0.1), error));
  stage = hc_stage_part(stage, 0.1, 1);
  hc_plateau plateau = {0};
  const hcmap_status status =
      work->contour.exact && !hc_plateau_find(&plateau, &active->jobs, work->evaluators)
          ? HC_NO_MEMORY(error)
      : plateau.is_lowered ? make_plateau(work, &plateau, surface, stage, error)
                           : make_surface(work, active, surface, stage, error);
  free(plateau.is_lowered);
  return status;
}

static hcmap_status trace_near_seed(const hc_extraction *work, hc_seed_search *search,
                                    hc_active_cells *active, hc_surface *surface, hc_stage stage,
                                    hcmap_error *error) {
  HC_TRY(
      hc_seed_search_start(search, work->evaluators, hc_to_vector(work->options.seed, 3), error));
  for (surface->distance = INFINITY;; stage = hc_stage_part(stage, 0.8, 1)) {
    HC_TRY(hc_seed_search_next(search, surface->distance, active, error));
    if (search->clumps.count == 0)
      return HCMAP_OK;
    /* A plateau ends in walls, as at a jump. */
    if (work->contour.exact && hc_plateau_is_among(&active->jobs, work->evaluators)) {
      hc_active_cells_free(active);
      hc_surface_free(surface);
      return trace_all(work, active, surface, stage, error);
    }
    hc_surface next = {0};
    const hcmap_status status =
        make_surface(work, active, &next, hc_stage_part(stage, 0, 0.8), error);
    const bool is_nearer = status == HCMAP_OK && next.distance < surface->distance;
    hc_surface_free(is_nearer ? surface : &next);
    *surface = is_nearer ? next : *surface;
    HC_TRY(status);
  }
}

hcmap_status hc_extract_contour(hc_extraction *work, int index, hc_stage stage,
                                hcmap_error *error) {
  hc_contour_set_isovalue(&work->contour, work->options.values[index]);
  hc_surface *surface = &work->surfaces[index];
  hc_active_cells active = {0};
  hc_seed_search search = {0};
  /* A wall at a jump may go on where cells touch only in an edge. */
  const hcmap_status status =
      work->options.search == HCMAP_SEARCH_SEED && !hc_contour_jumps(&work->contour)
          ? trace_near_seed(work, &search, &active, surface, stage, error)
          : trace_all(work, &active, surface, stage, error);
  hc_seed_search_free(&search);
  hc_active_cells_free(&active);
  return status;
}
