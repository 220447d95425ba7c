/* The edges of the elements and of the patches, as polylines. */
#include "mesh/subdivisions.h"
#include "mesh/tracer.h"

/* A cell's claim to draw one of its edges. */
typedef struct edge_claim {
  const hc_tree *tree;
  const hc_place *edge;
  hc_node node;
} edge_claim;

/* Orders the ways in which patches see one edge by the patch edges that they lie on, so that all
 * spans of a patch edge go to the same patch. */
static int64_t compare_forms(const hc_place *a, const hc_place *b) {
  int64_t order = a->patch - b->patch;
  for (int axis = 0; axis < 3 && order == 0; axis++)
    order = (a->at[axis] & 1 ? -1 : a->at[axis]) - (b->at[axis] & 1 ? -1 : b->at[axis]);
  return order;
}

static bool has_earlier_form(void *context, const hcmap_cell *cell, const hc_place *place) {
  (void)cell;
  return compare_forms(place, context) < 0;
}

/* Of the elements that have an edge, the least draws it; none does if finer ones have its parts. */
static bool has_better_claim(void *context, const hcmap_cell *cell, const hc_place *place) {
  const edge_claim *claim = context;
  hcmap_cell found = *cell;
  const hc_node node = hc_tree_find(claim->tree, &found);
  if (!hc_tree_is_leaf(claim->tree, node))
    return true;
  return found.level == cell->level &&
         (node < claim->node || (node == claim->node && compare_forms(place, claim->edge) < 0));
}

/* On a collapsed side, an edge has no length or is one of many along the same line. */
static bool stands_for_its_line(hc_tracer *tracer, hc_place edge) {
  const hcmap_grid *grid = tracer->lattice->model->grid;
  const int64_t pole =
      tracer->lattice->model->has_poles ? hc_pole_key(&tracer->poles, grid, &edge) : HC_NO_POLE;
  return pole == HC_NO_POLE || pole == hc_place_identify(grid, &edge);
}

static int axis_of(const hc_place *edge) {
  return edge->at[0] & 1 ? 0 : edge->at[1] & 1 ? 1 : 2;
}

static void add_polyline(hc_tracer *tracer, hc_draft *draft) {
  if (hc_tracer_failed(tracer))
    draft->failed = true;
  else
    hc_draft_add(draft, HC_VTK_POLY_LINE, tracer->keys.items, tracer->keys.count);
  hc_tracer_clear(tracer);
}

static void add_element_edges(void *context, int thread, const hcmap_cell *element,
                              hc_draft *draft) {
  const hc_lattice *lattice = context;
  const hc_tree *tree = &lattice->model->tree;
  hc_tracer *tracer = &lattice->tracers[thread];
  hcmap_cell leaf = *element;
  const hc_node node = hc_tree_find(tree, &leaf);
  for (int number = 0; number < hc_edge_count(tree->grid); number++) {
    const hc_place edge = hc_place_of_edge(tree->grid, element, number);
    edge_claim claim = {tree, &edge, node};
    if (hc_place_visit_cells(tree->grid, &edge, has_better_claim, &claim) ||
        !stands_for_its_line(tracer, edge))
      continue;
    const int axis = axis_of(&edge);
    hc_place vertex = hc_lattice_first_part(lattice, edge);
    vertex.at[axis]--;
    for (int i = 0; i <= lattice->scale; i++, vertex.at[axis] += 2)
      hc_tracer_add_vertex(tracer, vertex);
    add_polyline(tracer, draft);
  }
  draft->failed = draft->failed || hc_tracer_failed(tracer);
}

/* An element has about as many edges to itself as it has axes. */
static int count_own_edges(const hcmap_model *model, const hcmap_cell *cell) {
  (void)cell;
  return model->dimension;
}

hcmap_status hc_wireframe_elements(const hc_request *request, hcmap_dataset *dataset,
                                   hcmap_error *error) {
  dataset->dimension = 1;
  int scale = 1;
  HC_TRY(hc_choose_subdivisions(request, count_own_edges, dataset, &scale, error));
  const hc_recipe recipe = {.layers = 1,
                            .layer_size = (int64_t)request->model->dimension * (scale + 1),
                            .add_cells = add_element_edges};
  return hc_lattice_assemble(request, scale, recipe, dataset, error);
}

static bool is_on_patch_edge(const hcmap_grid *grid, const hc_place *edge) {
  return hc_count_bits(hc_place_sides(grid, edge)) == grid->dimension - 1;
}

static int count_patch_edges(const hcmap_model *model, const hcmap_cell *cell) {
  int count = 0;
  for (int number = 0; number < hc_edge_count(model->grid); number++) {
    const hc_place edge = hc_place_of_edge(model->grid, cell, number);
    count += is_on_patch_edge(model->grid, &edge);
  }
  return count;
}

/* The edge of a patch is drawn in one go, by the element at which it starts. */
static void add_patch_edges(void *context, int thread, const hcmap_cell *element, hc_draft *draft) {
  const hc_lattice *lattice = context;
  const hc_tree *tree = &lattice->model->tree;
  hc_tracer *tracer = &lattice->tracers[thread];
  hcmap_cell root = *element;
  while (root.level > 0)
    root = hc_grid_parent(tree->grid, root);
  for (int number = 0; number < hc_edge_count(tree->grid); number++) {
    const hc_place own = hc_place_of_edge(tree->grid, element, number);
    const int axis = axis_of(&own);
    if (own.at[axis] != 1 || !is_on_patch_edge(tree->grid, &own))
      continue;
    hc_place edge = hc_place_of_edge(tree->grid, &root, number);
    if (hc_place_visit_cells(tree->grid, &edge, has_earlier_form, &edge) ||
        !stands_for_its_line(tracer, edge))
      continue;
    hc_place part = hc_lattice_first_part(lattice, edge);
    for (; part.at[axis] < 2 * hc_grid_spans(lattice->grid, 0, root.patch, axis);
         part.at[axis] += 2)
      hc_tracer_add_edge(tracer, part, axis);
    part.at[axis]--;
    hc_tracer_add_vertex(tracer, part);
    add_polyline(tracer, draft);
  }
  draft->failed = draft->failed || hc_tracer_failed(tracer);
}

hcmap_status hc_wireframe_patches(const hc_request *request, hcmap_dataset *dataset,
                                  hcmap_error *error) {
  dataset->dimension = 1;
  int scale = 1;
  HC_TRY(hc_choose_subdivisions(request, count_patch_edges, dataset, &scale, error));
  const hc_recipe recipe = {.filter = count_patch_edges,
                            .layers = 1,
                            .layer_size = 4 * (int64_t)scale,
                            .add_cells = add_patch_edges};
  return hc_lattice_assemble(request, scale, recipe, dataset, error);
}
