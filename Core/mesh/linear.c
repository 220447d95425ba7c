/* The meshes of linear cells: conforming, of the elements, and of the boundary. */
#include "mesh/subdivisions.h"
#include "mesh/tracer.h"

/* A part of an element that has only its corners: a line, a quadrilateral or a hexahedron. */
static void add_plain(hc_tracer *tracer, const hc_place *part, hc_draft *draft) {
  const hc_lattice *lattice = tracer->lattice;
  static const hc_cell_type types[3] = {HC_VTK_LINE, HC_VTK_QUAD, HC_VTK_HEXAHEDRON};
  static const int corners[8] = {0, 1, 3, 2, 4, 5, 7, 6};
  const int dimension = lattice->grid->dimension;
  const int mirror = lattice->model->patches[part->patch].flipped;
  int64_t keys[8];
  for (int i = 0; i < 1 << dimension; i++) {
    hc_place vertex = *part;
    for (int axis = 0; axis < 3; axis++)
      vertex.at[axis] += 2 * ((corners[i] ^ mirror) >> axis & 1) - (axis < dimension);
    keys[i] = hc_tracer_key(tracer, vertex);
  }
  hc_draft_add(draft, types[dimension - 1], keys, 1 << dimension);
}

/* Adds a triangle or a quadrilateral, or the solid between that and an apex behind it. */
static void add_facet(const int64_t *keys, int count, const int64_t *apex, hc_draft *draft) {
  if (!apex) {
    hc_draft_add(draft, count == 3 ? HC_VTK_TRIANGLE : HC_VTK_QUAD, keys, count);
    return;
  }
  int64_t solid[5];
  for (int i = 0; i < count; i++)
    solid[i] = keys[count - 1 - i];
  solid[count] = *apex;
  hc_draft_add(draft, count == 3 ? HC_VTK_TETRA : HC_VTK_PYRAMID, solid, count + 1);
}

/* A face with hanging vertices is fanned about its middle, which reads the same from both sides. */
static void add_face(hc_tracer *tracer, hc_spot_face face, const int64_t *apex, hc_draft *draft) {
  const int64_t *keys = tracer->keys.items + face.first_edge;
  if (face.edge_count <= 4) {
    add_facet(keys, (int)face.edge_count, apex, draft);
    return;
  }
  const int64_t middle = hc_tracer_spot_key(tracer, &face.spot);
  for (int64_t i = 0; i < face.edge_count; i++) {
    const int64_t triangle[3] = {middle, keys[i], keys[i + 1 < face.edge_count ? i + 1 : 0]};
    add_facet(triangle, 3, apex, draft);
  }
}

static void add_faces(hc_tracer *tracer, const int64_t *apex, hc_draft *draft) {
  for (int64_t i = 0; i < tracer->faces.count; i++)
    add_face(tracer, tracer->faces.items[i], apex, draft);
}

/* Traces a face so that it looks up the axis normal to it, or down, once the patch is unflipped. */
static void trace_face(hc_tracer *tracer, const hc_place *face, int normal, bool up) {
  const bool flipped = tracer->lattice->model->patches[face->patch].flipped;
  const int u = (normal + (up != flipped ? 1 : 2)) % 3;
  hc_tracer_add_face(tracer, face, 2 * normal + up, u, 3 - normal - u);
}

static bool is_hexahedron(const hc_tracer *tracer) {
  unsigned sides = 0;
  for (int64_t i = 0; i < tracer->faces.count; i++)
    sides |= (unsigned)(tracer->faces.items[i].edge_count == 4) << tracer->faces.items[i].side;
  return tracer->faces.count == 6 && hc_count_bits(sides) == 6;
}

static void add_transition(hc_tracer *tracer, hc_place part, hc_draft *draft) {
  const hc_lattice *lattice = tracer->lattice;
  hc_tracer_clear(tracer);
  if (lattice->grid->dimension == 2) {
    trace_face(tracer, &part, 2, true);
    add_faces(tracer, NULL, draft);
    return;
  }
  const uint8_t *collapsed = lattice->model->patches[part.patch].collapsed;
  for (int side = 0; side < 6; side++) {
    hc_place face = part;
    face.at[side / 2] += side % 2 ? 1 : -1;
    if (!collapsed[side] || !(hc_place_sides(lattice->grid, &face) >> side & 1))
      trace_face(tracer, &face, side / 2, side % 2);
  }
  if (is_hexahedron(tracer)) {
    add_plain(tracer, &part, draft);
  } else {
    const int64_t centre = hc_place_identify(lattice->grid, &part);
    add_faces(tracer, &centre, draft);
  }
}

/* A layer is a slab of parts across the element's last axis. */
static void add_conforming(void *context, int thread, const hcmap_cell *element, hc_draft *draft) {
  const hc_lattice *lattice = context;
  hc_tracer *tracer = &lattice->tracers[thread];
  const int dimension = lattice->grid->dimension;
  const int last = lattice->scale - 1;
  const int layer = draft->next.layer;
  const bool plain = hc_tracer_focus(tracer, element);
  hc_place first = hc_lattice_first_part(lattice, hc_place_of_cell(lattice->grid, element));
  first.at[dimension - 1] += 2 * (int64_t)layer;
  for (int64_t j = 0; j <= (dimension > 2 ? last : 0); j++)
    for (int64_t i = 0; i <= (dimension > 1 ? last : 0); i++) {
      const hc_place part = {
          first.level, first.patch, {first.at[0] + 2 * i, first.at[1] + 2 * j, first.at[2]}};
      if (plain || (layer > 0 && layer < last && i > 0 && i < last &&
                    (dimension == 2 || (j > 0 && j < last))))
        add_plain(tracer, &part, draft);
      else
        add_transition(tracer, part, draft);
    }
  draft->failed = draft->failed || hc_tracer_failed(tracer);
}

static hc_recipe conforming_recipe(const hcmap_model *model, int scale) {
  hc_recipe recipe = {.layers = scale, .layer_size = 2, .add_cells = add_conforming};
  for (int axis = 1; axis < model->dimension; axis++)
    recipe.layer_size *= 2 * (int64_t)scale;
  return recipe;
}

hcmap_status hc_mesh_conforming(const hc_request *request, hcmap_dataset *dataset,
                                hcmap_error *error) {
  return hc_assemble_subdivided(request, NULL, conforming_recipe, dataset, error);
}

static void add_element(void *context, int thread, const hcmap_cell *element, hc_draft *draft) {
  const hc_lattice *lattice = context;
  hc_tracer *tracer = &lattice->tracers[thread];
  const hc_place whole = hc_place_of_cell(lattice->grid, element);
  hc_tracer_focus_on_corners(tracer, element);
  add_plain(tracer, &whole, draft);
  draft->failed = draft->failed || hc_tracer_failed(tracer);
}

hcmap_status hc_mesh_elements(const hc_request *request, hcmap_dataset *dataset,
                              hcmap_error *error) {
  const hc_recipe recipe = {
      .layers = 1, .layer_size = 1 << request->model->dimension, .add_cells = add_element};
  return hc_lattice_assemble(request, 1, recipe, dataset, error);
}

static int count_outer_sides(const hcmap_model *model, const hcmap_cell *cell) {
  return hc_count_bits(hc_outer_sides_of(model, cell).open);
}

static void add_outer_sides(void *context, int thread, const hcmap_cell *element, hc_draft *draft) {
  const hc_lattice *lattice = context;
  hc_tracer *tracer = &lattice->tracers[thread];
  hc_tracer_focus(tracer, element);
  hc_tracer_clear(tracer);
  const hc_outer_sides outer = hc_outer_sides_of(lattice->model, element);
  for (int side = 0; side < 6; side++) {
    if (!(outer.open >> side & 1))
      continue;
    /* A side is cut into rows, one for each layer. */
    const hc_place whole = hc_place_of_side(lattice->grid, element, side);
    hc_place face = hc_lattice_first_part(lattice, whole);
    face.at[(side / 2 + 2) % 3] += 2 * (int64_t)draft->next.layer;
    for (int i = 0; i < lattice->scale; i++, face.at[(side / 2 + 1) % 3] += 2)
      trace_face(tracer, &face, side / 2, side % 2);
  }
  for (int64_t i = 0; i < tracer->faces.count; i++) {
    const hc_spot_face *face = &tracer->faces.items[i];
    draft->next.side = (uint16_t)face->side;
    if (hc_face_is_open(lattice->overlay, face, outer))
      add_face(tracer, *face, NULL, draft);
  }
  draft->failed = draft->failed || hc_tracer_failed(tracer);
}

static hc_recipe boundary_recipe(const hcmap_model *model, int scale) {
  (void)model;
  return (hc_recipe){.filter = count_outer_sides,
                     .layers = scale,
                     .layer_size = 8 * (int64_t)scale,
                     .has_sides = true,
                     .add_cells = add_outer_sides};
}

hcmap_status hc_mesh_boundary(const hc_request *request, hcmap_dataset *dataset,
                              hcmap_error *error) {
  if (request->model->dimension < 3)
    return hc_mesh_conforming(request, dataset, error);
  dataset->dimension = 2;
  return hc_assemble_subdivided(request, count_outer_sides, boundary_recipe, dataset, error);
}
