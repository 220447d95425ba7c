/* The public functions: they check the options and choose the mesher. */
#include "cells/arrays.h"
#include "cells/splines.h"
#include "mesh/request.h"
#include "support/options.h"

static const hcmap_mesh_options mesh_defaults = {.struct_size = sizeof mesh_defaults,
                                                 .piece_count = 1,
                                                 .split_jumps = true,
                                                 .accuracy = HC_ACCURACY,
                                                 .cell_budget = 250000};
static const hcmap_wireframe_options wireframe_defaults = {.struct_size = sizeof wireframe_defaults,
                                                           .piece_count = 1};

void hcmap_mesh_options_init(hcmap_mesh_options *options, size_t size) {
  hc_options_init(options, size, &mesh_defaults, sizeof mesh_defaults);
}

void hcmap_wireframe_options_init(hcmap_wireframe_options *options, size_t size) {
  hc_options_init(options, size, &wireframe_defaults, sizeof wireframe_defaults);
}

static hcmap_status clear_result(const hcmap_model *model, hcmap_dataset **result,
                                 hcmap_error *error) {
  if (result)
    *result = NULL;
  if (!model || !result)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "the model and the result must not be null");
  return HCMAP_OK;
}

static hcmap_status answer(const hc_request *request, hc_mesher *mesher, hcmap_dataset **result,
                           hcmap_error *error) {
  if (request->piece < 0 || request->piece >= request->piece_count)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "there is no piece %d of %d: they count from 0",
                   request->piece, request->piece_count);
  if (request->ghost_levels < 0)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "the ghost levels must be 0 or more, not %d",
                   request->ghost_levels);
  if (request->subdivisions < 0)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "the subdivisions must be 0 or more, not %d",
                   request->subdivisions);
  if (!(request->accuracy > 0) || request->cell_budget < 0)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                   "the accuracy must be positive, and the cell budget 0 or more");
  *result = hc_dataset_create(request->model->dimension);
  hcmap_status status = *result ? mesher(request, *result, error) : HC_NO_MEMORY(error);
  if (status == HCMAP_OK)
    status = hc_offer_vectors(request->model, *result, error);
  if (status == HCMAP_OK)
    status = hc_stage_report(request->stage, 1, error);
  if (status != HCMAP_OK)
    hcmap_dataset_destroy(result);
  return status;
}

hcmap_status hcmap_mesh_extract(const hcmap_model *model, const hcmap_mesh_options *options,
                                hcmap_dataset **mesh, hcmap_error *error) {
  static hc_mesher *const meshers[] = {[HCMAP_MESH_CONFORMING] = hc_mesh_conforming,
                                       [HCMAP_MESH_ELEMENTS] = hc_mesh_elements,
                                       [HCMAP_MESH_BEZIER] = hc_mesh_bezier,
                                       [HCMAP_MESH_BOUNDARY] = hc_mesh_boundary};
  hcmap_mesh_options given = mesh_defaults;
  HC_TRY(clear_result(model, mesh, error));
  HC_TRY(hc_options_take(&given, sizeof given, options, error));
  if ((size_t)given.type >= sizeof meshers / sizeof *meshers)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "there is no mesh type %d", (int)given.type);
  const hc_request request = {.model = model,
                              .leaves = &model->overlay,
                              .fields = given.fields,
                              .piece = given.piece,
                              .piece_count = given.piece_count,
                              .ghost_levels = given.ghost_levels,
                              .subdivisions = given.subdivisions,
                              .accuracy = given.accuracy,
                              .cell_budget = given.cell_budget,
                              .split_jumps = given.split_jumps,
                              .stage = hc_stage_whole(given.progress)};
  return answer(&request, meshers[given.type], mesh, error);
}

hcmap_status hcmap_wireframe_extract(const hcmap_model *model,
                                     const hcmap_wireframe_options *options,
                                     hcmap_dataset **wireframe, hcmap_error *error) {
  static hc_mesher *const meshers[] = {[HCMAP_LINES_ELEMENTS] = hc_wireframe_elements,
                                       [HCMAP_LINES_PATCHES] = hc_wireframe_patches,
                                       [HCMAP_LINES_CONTROL_NET] = hc_wireframe_control_net,
                                       [HCMAP_LINES_SEAMS] = hc_wireframe_seams};
  hcmap_wireframe_options given = wireframe_defaults;
  HC_TRY(clear_result(model, wireframe, error));
  HC_TRY(hc_options_take(&given, sizeof given, options, error));
  if ((size_t)given.lines >= sizeof meshers / sizeof *meshers)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "there is no kind of lines %d", (int)given.lines);
  const hc_request request = {.model = model,
                              .leaves = &model->overlay,
                              .fields = given.fields,
                              .piece = given.piece,
                              .piece_count = given.piece_count,
                              .accuracy = mesh_defaults.accuracy,
                              .cell_budget = mesh_defaults.cell_budget,
                              .stage = hc_stage_whole(given.progress)};
  return answer(&request, meshers[given.lines], wireframe, error);
}
