#include "topology/outline.h"

/* A block's slots count (x + 1) + 3 (y + 1) + 9 (z + 1) for the cell at offset (x, y, z). The same
 * number stands for the side or edge of the middle cell that lies towards that cell. */
static const int slot_step[3] = {1, 3, 9};
enum { MIDDLE_SLOT = 13 };

/* The slots of sides and edges, by dimension. */
static const uint32_t rim_slots[4] = {0, 0, 0x15400, 0x2EBDEBA};

/* For each side, the slots that lie beyond it. */
static const uint32_t slots_beyond[6] = {0x1249249, 0x4924924, 0x01C0E07,
                                         0x70381C0, 0x00001FF, 0x7FC0000};

static bool same_cell(const hcmap_cell *a, const hcmap_cell *b) {
  return a->patch == b->patch && a->index[0] == b->index[0] && a->index[1] == b->index[1] &&
         a->index[2] == b->index[2];
}

static void fill_root_block(const hc_tree *tree, struct hc_block *block) {
  const hcmap_grid *grid = tree->grid;
  block->split = 0;
  for (int slot = 0; slot < 27; slot++) {
    hcmap_cell cell = block->cell;
    bool inside = true;
    for (int axis = 0; axis < 3; axis++) {
      const int64_t index = cell.index[axis] += slot / slot_step[axis] % 3 - 1;
      inside = inside && index >= 0 && index < hc_grid_spans(grid, 0, cell.patch, axis);
    }
    block->nodes[slot] = inside ? (hc_node)hc_grid_cell_id(grid, &cell) : -1;
    block->first_child[slot] = inside ? tree->first_child.items[block->nodes[slot]] : 0;
    block->split |= (uint32_t)(block->first_child[slot] != 0) << slot;
  }
}

/* Where a span lies in the block of the level before. */
typedef struct descent {
  int slot; /* this axis's share of the parent's slot */
  hc_node rank, siblings;
} descent;

static descent descend_to(const hcmap_grid *grid, const hcmap_cell *parent, int axis,
                          int64_t span) {
  const int level = parent->level;
  if (span < 0 || span >= hc_grid_spans(grid, level + 1, parent->patch, axis))
    return (descent){span < 0 ? 0 : 2 * slot_step[axis], 0, 0};
  const int64_t above = hc_grid_parent_span(grid, level + 1, parent->patch, axis, span);
  const int64_t first = hc_grid_first_child(grid, level, parent->patch, axis, above);
  const int64_t end = hc_grid_first_child(grid, level, parent->patch, axis, above + 1);
  return (descent){(int)(above - parent->index[axis] + 1) * slot_step[axis],
                   (hc_node)(span - first), (hc_node)(end - first)};
}

static inline void descend(const hc_tree *tree, const struct hc_block *parent, descent along[3][3],
                           struct hc_block *block) {
  const hc_node *first_child = tree->first_child.items;
  uint32_t split = 0;
  for (int k = 0, slot = 0; k < 3; k++)
    for (int j = 0; j < 3; j++)
      for (int i = 0; i < 3; i++, slot++) {
        const descent x = along[0][i];
        const descent y = along[1][j];
        const descent z = along[2][k];
        const int above = x.slot + y.slot + z.slot;
        const hc_node first = parent->first_child[above];
        const hc_node node = first + x.rank + x.siblings * (y.rank + y.siblings * z.rank);
        block->nodes[slot] = first ? node : parent->nodes[above];
        block->first_child[slot] = first ? first_child[node] : 0;
        if (block->first_child[slot])
          split |= 1U << slot;
      }
  block->split = split;
}

/* The usual case, which needs no questions to the grid. */
static inline void descend_to_octant(const hc_tree *tree, const struct hc_block *parent, int octant,
                                     struct hc_block *block) {
  descent along[3][3];
  for (int axis = 0; axis < 3; axis++)
    for (int i = 0; i < 3; i++) {
      const int half = i + 1 + (octant >> axis & 1);
      along[axis][i] = (descent){half / 2 * slot_step[axis], half % 2, 2};
    }
  descend(tree, parent, along, block);
}

static void fill_block(const hc_tree *tree, const struct hc_block *parent, struct hc_block *block) {
  const int64_t *index = block->cell.index;
  if (tree->grid->dimension == 3 && block->cell.level >= tree->grid->listed_levels) {
    descend_to_octant(tree, parent, (int)(index[0] % 2 + index[1] % 2 * 2 + index[2] % 2 * 4),
                      block);
    return;
  }
  descent along[3][3];
  for (int axis = 0; axis < 3; axis++)
    for (int i = 0; i < 3; i++)
      along[axis][i] = descend_to(tree->grid, &parent->cell, axis, index[axis] + i - 1);
  descend(tree, parent, along, block);
}

/* Brings the blocks up to date from the finest ancestor that the last element had too. */
static void fill_blocks(hc_outline *outline, const hcmap_cell *element) {
  struct hc_block *blocks = outline->blocks;
  int level = element->level;
  for (hcmap_cell cell = *element;; cell = hc_grid_parent(outline->tree->grid, cell), level--) {
    if (level < outline->known_levels && same_cell(&blocks[level].cell, &cell))
      break;
    blocks[level].cell = cell;
    if (level == 0) {
      fill_root_block(outline->tree, &blocks[0]);
      break;
    }
  }
  for (; level < element->level; level++)
    fill_block(outline->tree, &blocks[level], &blocks[level + 1]);
  outline->known_levels = element->level + 1;
}

static const struct hc_block *focus(const hc_outline *outline) {
  return &outline->blocks[outline->known_levels - 1];
}

static bool cell_is_split(void *context, const hcmap_cell *cell, const hc_place *place) {
  (void)place;
  const hc_outline *outline = context;
  hcmap_cell found = *cell;
  return !hc_tree_is_leaf(outline->tree, hc_tree_find(outline->tree, &found));
}

/* The slots of the sides and edges that the cell in a slot touches. */
static uint32_t slots_touched_from(int slot) {
  for (int side = 0; side < 6; side++)
    if (slot == hc_slot_of_side(side))
      return slots_beyond[side];
  return 1U << slot;
}

/* Whether a split cell of another patch touches the edge that a glued side has with another side.
 * `facing` is the cell across the glued one. */
static bool edge_is_divided(hc_outline *outline, int glued, int side, const hcmap_cell *facing) {
  const hcmap_grid *grid = outline->tree->grid;
  const hcmap_cell *element = &focus(outline)->cell;
  const int step = side % 2 ? 1 : -1;
  if (hc_outline_neighbour(outline, side) < 0) { /* any number of patches may meet there */
    hc_place edge = hc_place_of_side(grid, element, glued);
    edge.at[side / 2] += step;
    return hc_place_visit_cells(grid, &edge, cell_is_split, outline);
  }
  const hc_link *link = hc_grid_link(grid, element->patch, glued);
  hcmap_cell beside = *facing;
  beside.index[link->axis[side / 2]] += link->reversed[side / 2] ? -step : step;
  return cell_is_split(outline, &beside, NULL);
}

static void look_across_side(hc_outline *outline, int glued) {
  const hcmap_grid *grid = outline->tree->grid;
  hcmap_cell facing;
  if (!hc_cell_across(grid, &focus(outline)->cell, glued, &facing, NULL))
    return;
  outline->meets_interface = true;
  if (cell_is_split(outline, &facing, NULL))
    outline->divided |= slots_beyond[glued] & rim_slots[grid->dimension];
  for (int side = 0; side < 6 && grid->dimension == 3; side++) {
    if (side / 2 == glued / 2)
      continue;
    const uint32_t edge = slots_beyond[glued] & slots_beyond[side] & rim_slots[3];
    if (!(outline->divided & edge) && edge_is_divided(outline, glued, side, &facing))
      outline->divided |= edge;
  }
}

bool hc_outline_focus(hc_outline *outline, const hcmap_cell *element) {
  fill_blocks(outline, element);
  outline->divided = 0;
  outline->meets_interface = false;
  if (element->level == outline->tree->finest_level)
    return true;
  const uint32_t rims = rim_slots[outline->tree->grid->dimension];
  for (uint32_t split = focus(outline)->split & rims; split; split &= split - 1)
    outline->divided |= slots_touched_from(hc_trailing_zeros(split)) & rims;
  for (int side = 0; side < 2 * outline->tree->grid->dimension; side++)
    if (hc_outline_neighbour(outline, side) < 0)
      look_across_side(outline, side);
  return outline->divided == 0;
}

/* False only if no cell that touches the element is more than one level finer. */
static bool may_be_divided_twice(const hc_outline *outline) {
  const hc_tree *tree = outline->tree;
  if (outline->meets_interface || focus(outline)->cell.level + 1 < tree->grid->listed_levels)
    return true;
  for (uint32_t split = focus(outline)->split & outline->divided; split; split &= split - 1) {
    const hc_node first = focus(outline)->first_child[hc_trailing_zeros(split)];
    for (int child = 0; child < 1 << tree->grid->dimension; child++)
      if (!hc_tree_is_leaf(tree, first + child))
        return true;
  }
  return false;
}

typedef struct tracer {
  hc_outline *outline;
  const hcmap_grid *grid;
  hc_place element;
  bool deep;
} tracer;

static bool is_divided(const tracer *trace, const hc_place *place) {
  if (place->level > trace->element.level)
    return trace->deep && hc_place_visit_cells(trace->grid, place, cell_is_split, trace->outline);
  int slot = MIDDLE_SLOT;
  for (int axis = 0; axis < 3; axis++)
    slot += (int)(place->at[axis] - trace->element.at[axis]) * slot_step[axis];
  return trace->outline->divided >> slot & 1;
}

/* The first and last of the parts that a place has at the next level. */
static void divide(const hcmap_grid *grid, const hc_place *place, hc_place *first, hc_place *last) {
  *first = *last = (hc_place){place->level + 1, place->patch, {0, 0, 0}};
  for (int axis = 0; axis < grid->dimension; axis++) {
    const int64_t span = place->at[axis] >> 1;
    const int64_t odd = place->at[axis] & 1;
    first->at[axis] = 2 * hc_grid_first_child(grid, place->level, place->patch, axis, span) + odd;
    last->at[axis] =
        2 * hc_grid_first_child(grid, place->level, place->patch, axis, span + odd) - odd;
  }
}

static bool add_edges(const tracer *trace, hc_outline_edge edge) {
  if (!is_divided(trace, &edge.place))
    return HC_PUSH(&trace->outline->edges, edge);
  hc_place first;
  hc_place last;
  divide(trace->grid, &edge.place, &first, &last);
  const int64_t length = last.at[edge.axis] - first.at[edge.axis];
  edge.place = edge.forward ? first : last;
  for (int64_t step = 0; step <= length; step += 2) {
    if (!add_edges(trace, edge))
      return false;
    edge.place.at[edge.axis] += edge.forward ? 2 : -2;
  }
  return true;
}

/* Runs anticlockwise in the plane of the axes u and v. */
static bool add_face(const tracer *trace, const hc_place *place, int side, int u, int v) {
  hc_outline *outline = trace->outline;
  hc_face face = {*place, side, outline->edges.count, 0};
  for (int rim = 0; rim < 4; rim++) {
    hc_outline_edge edge = {*place, (uint8_t)(rim % 2 ? v : u), rim < 2, (uint8_t)rim};
    edge.place.at[rim % 2 ? u : v] += rim == 1 || rim == 2 ? 1 : -1;
    if (!add_edges(trace, edge))
      return false;
  }
  face.edge_count = outline->edges.count - face.first_edge;
  return HC_PUSH(&outline->faces, face);
}

static bool add_faces(const tracer *trace, const hc_place *place, int side) {
  const int u = (side / 2 + (side % 2 ? 1 : 2)) % 3;
  const int v = 3 - side / 2 - u;
  if (!is_divided(trace, place))
    return add_face(trace, place, side, u, v);
  hc_place first;
  hc_place last;
  divide(trace->grid, place, &first, &last);
  for (hc_place part = first; part.at[v] <= last.at[v]; part.at[v] += 2)
    for (part.at[u] = first.at[u]; part.at[u] <= last.at[u]; part.at[u] += 2)
      if (!add_faces(trace, &part, side))
        return false;
  return true;
}

bool hc_outline_trace(hc_outline *outline) {
  const hcmap_grid *grid = outline->tree->grid;
  const hcmap_cell *element = &focus(outline)->cell;
  const tracer trace = {outline, grid, hc_place_of_cell(grid, element),
                        outline->divided && may_be_divided_twice(outline)};
  outline->faces.count = outline->edges.count = 0;
  if (grid->dimension == 2)
    return add_face(&trace, &trace.element, -1, 0, 1);
  for (int side = 0; side < 6 && grid->dimension == 3; side++) {
    const hc_place place = hc_place_of_side(grid, element, side);
    if (!add_faces(&trace, &place, side))
      return false;
  }
  return true;
}

void hc_outline_free(hc_outline *outline) {
  free(outline->faces.items);
  free(outline->edges.items);
  *outline = (hc_outline){0};
}
