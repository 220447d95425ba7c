/* The edges of the elements and of the patches, as polylines. */
#include "mesh/subdivisions.h"
#include "mesh/tracer.h"
#include "spline/domain.h"

/* A cell's claim to draw one of its edges. */
typedef struct edge_claim {
  const hc_tree *tree;
  const hc_place *edge;
  hc_node node;
  bool is_on_joint; /* where other forms are other members, and have their say later */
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
  if (claim->is_on_joint && !hc_place_same_form(place, claim->edge))
    return false;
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

/* The question whether a member of a joint has a line to draw on one of its edges. */
typedef struct line_search {
  const hcmap_model *model;
  hc_box edge;
  bool of_patches;
} line_search;

static bool has_edge(void *context, const hc_tile *tile) {
  const line_search *search = context;
  const hcmap_model *model = search->model;
  const hc_box box = search->of_patches ? hc_domain(model->grid, &model->breaks, tile->cell.patch)
                                        : hc_cell_box(model->grid, &model->breaks, &tile->cell);
  const unsigned sides = hc_sides_holding(&box, &search->edge) & ((1U << 2 * model->dimension) - 1);
  return hc_count_bits(sides) == model->dimension - 1;
}

/* Of the members that have a line there, the first draws it. */
static bool is_drawn_before(const hc_lattice *lattice, hc_spot edge, bool of_patches) {
  while (edge.member >= 0 &&
         edge.member > hc_joint_of(lattice->overlay, edge.member)->first_member) {
    edge.member--;
    line_search search = {lattice->model, hc_spot_box(lattice->overlay, &edge), of_patches};
    const hc_box inside = hc_box_interior(search.edge);
    if (hc_tiling_visit(&lattice->overlay->tiling, &inside, has_edge, &search))
      return true;
  }
  return false;
}

/* Draws so many parts up an axis, from the first, with every vertex that hangs on them. */
static void draw_parts(hc_tracer *tracer, hc_place part, int64_t count, bool of_patches,
                       hc_draft *draft) {
  const int axis = axis_of(&part);
  tracer->spots.edges.count = 0;
  for (int64_t i = 0; i < count; i++, part.at[axis] += 2)
    hc_tracer_add_edge(tracer, part, axis);
  part.at[axis]--;
  for (int64_t i = 0; i < tracer->spots.edges.count; i++) {
    const hc_spot_edge *edge = &tracer->spots.edges.items[i];
    const bool is_drawn = !is_drawn_before(tracer->lattice, edge->spot, of_patches);
    if (is_drawn || tracer->keys.count > 0)
      hc_tracer_add_key(tracer, hc_tracer_spot_key(tracer, &edge->tail));
    if (!is_drawn && tracer->keys.count > 0)
      add_polyline(tracer, draft);
  }
  if (tracer->keys.count == 0)
    return;
  hc_tracer_add_key(tracer, hc_tracer_key(tracer, part));
  add_polyline(tracer, draft);
}

typedef enum joint_relation { OFF_JOINTS, ON_JOINT, ROUND_JOINT } joint_relation;

/* On a collapsed side many edges are in one member, and the first stands for all. */
static joint_relation relation_of(const hc_tracer *tracer, const hc_place *edge) {
  const hc_overlay *overlay = tracer->lattice->overlay;
  if (tracer->spots.nearby.count == 0)
    return OFF_JOINTS;
  const hc_site middle = hc_middle_of(&tracer->lattice->model->breaks, edge);
  const hc_spot spot = hc_spot_at(overlay, &tracer->spots.nearby, &middle);
  if (spot.member < 0)
    return OFF_JOINTS;
  const hc_box box = hc_spot_box(overlay, &spot);
  for (int axis = 0; axis < 3; axis++)
    if (axis != axis_of(edge) && overlay->members[spot.member].dimension < 2 &&
        box.low[axis] != middle.u[axis])
      return ROUND_JOINT;
  return ON_JOINT;
}

static void add_element_edges(void *context, int thread, const hcmap_cell *element,
                              hc_draft *draft) {
  const hc_lattice *lattice = context;
  const hc_tree *tree = &lattice->model->tree;
  hc_tracer *tracer = &lattice->tracers[thread];
  hcmap_cell leaf = *element;
  const hc_node node = hc_tree_find(tree, &leaf);
  tracer->is_special = hc_spot_outline_focus(&tracer->spots, element) || tracer->near_pole;
  for (int number = 0; number < hc_edge_count(tree->grid); number++) {
    const hc_place edge = hc_place_of_edge(tree->grid, element, number);
    const joint_relation relation = relation_of(tracer, &edge);
    edge_claim claim = {tree, &edge, node, relation == ON_JOINT};
    if (relation == ROUND_JOINT ||
        hc_place_visit_cells(tree->grid, &edge, has_better_claim, &claim))
      continue;
    if (relation == ON_JOINT)
      draw_parts(tracer, hc_lattice_first_part(lattice, edge), lattice->scale, false, draft);
    if (relation == ON_JOINT || !stands_for_its_line(tracer, edge))
      continue;
    const int axis = axis_of(&edge);
    hc_place vertex = hc_lattice_first_part(lattice, edge);
    vertex.at[axis]--;
    for (int i = 0; i <= lattice->scale; i++, vertex.at[axis] += 2)
      hc_tracer_add_key(tracer, hc_tracer_key(tracer, vertex));
    add_polyline(tracer, draft);
  }
  draft->failed = draft->failed || hc_tracer_failed(tracer);
}

/* An element has about as many edges to itself as it has axes. */
static int count_own_edges(const hcmap_model *model, const hcmap_cell *cell) {
  (void)cell;
  return model->dimension;
}

static hc_recipe elements_recipe(const hcmap_model *model, int scale) {
  return (hc_recipe){.layers = 1,
                     .layer_size = (int64_t)model->dimension * (scale + 1),
                     .add_cells = add_element_edges};
}

hcmap_status hc_wireframe_elements(const hc_request *request, hcmap_dataset *dataset,
                                   hcmap_error *error) {
  dataset->dimension = 1;
  return hc_assemble_subdivided(request, count_own_edges, elements_recipe, dataset, error);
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
    const hc_box domain = hc_domain(tree->grid, &lattice->model->breaks, root.patch);
    const hc_site start = hc_middle_of(&lattice->model->breaks, &edge);
    const hc_box whole = hc_box_through(&start, &domain, axis);
    tracer->failed |= !hc_overlay_find_nearby(lattice->overlay, &whole, &tracer->spots.nearby);
    const joint_relation relation = relation_of(tracer, &edge);
    if (relation == ON_JOINT ||
        (relation == OFF_JOINTS &&
         !hc_place_visit_cells(tree->grid, &edge, has_earlier_form, &edge) &&
         stands_for_its_line(tracer, edge)))
      draw_parts(tracer, hc_lattice_first_part(lattice, edge),
                 hc_grid_spans(lattice->grid, 0, root.patch, axis), true, draft);
  }
  draft->failed = draft->failed || hc_tracer_failed(tracer);
}

static hc_recipe patches_recipe(const hcmap_model *model, int scale) {
  (void)model;
  return (hc_recipe){.filter = count_patch_edges,
                     .layers = 1,
                     .layer_size = 4 * (int64_t)scale,
                     .add_cells = add_patch_edges};
}

hcmap_status hc_wireframe_patches(const hc_request *request, hcmap_dataset *dataset,
                                  hcmap_error *error) {
  dataset->dimension = 1;
  return hc_assemble_subdivided(request, count_patch_edges, patches_recipe, dataset, error);
}
