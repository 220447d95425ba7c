#include "seams/tiling.h"

#include "spline/domain.h"

/* Where a level splits spans off their centres, even parts of a coarse span would be out of order
 * with those of its children. So the parts are even in the finest such level. */
double hc_tiling_parameter(const hc_tiling *tiling, int level, int32_t patch, int axis,
                           int64_t vertex) {
  const hc_breaks *breaks = tiling->breaks;
  if (tiling->scale == 1)
    return hc_breaks_at(breaks, level, patch, axis, vertex);
  for (; level + 1 < breaks->listed_levels; level++)
    vertex = hc_grid_first_child(tiling->grid, level, patch, axis, vertex);
  const int64_t span = vertex / tiling->scale;
  const int64_t part = vertex % tiling->scale;
  const double low = hc_breaks_at(breaks, level, patch, axis, span);
  if (part == 0)
    return low;
  const double high = hc_breaks_at(breaks, level, patch, axis, span + 1);
  return low + (high - low) * ((double)part / tiling->scale);
}

hc_box hc_tiling_box(const hc_tiling *tiling, const hc_place *place) {
  if (tiling->scale == 1)
    return hc_breaks_box(tiling->breaks, place);
  hc_box box = {.patch = place->patch};
  for (int axis = 0; axis < tiling->grid->dimension; axis++) {
    const int64_t at = place->at[axis];
    box.low[axis] = hc_tiling_break(tiling, place->level, place->patch, axis, at >> 1);
    box.high[axis] = at & 1 ? hc_tiling_break(tiling, place->level, place->patch, axis, at / 2 + 1)
                            : box.low[axis];
  }
  return box;
}

/* Those of a family that touch a box, which touches the family. Each of its cells is `width` parts
 * wide. */
static hc_family touching(const hc_tiling *tiling, hc_family family, int width, const hc_box *box) {
  hcmap_cell *first = &family.first;
  for (int axis = 0; axis < tiling->grid->dimension; axis++) {
    int64_t ends[2] = {first->index[axis], first->index[axis]};
    for (int end = 0; end < 2; end++)
      for (int64_t count = family.size[axis]; count > 1; count -= count / 2) {
        const double u = hc_tiling_break(tiling, first->level, first->patch, axis,
                                         (ends[end] + count / 2) * width);
        ends[end] += (end ? u <= box->high[axis] : u < box->low[axis]) ? count / 2 : 0;
      }
    first->index[axis] = ends[0];
    family.size[axis] = ends[1] + 1 - ends[0];
  }
  return family;
}

double hc_tiling_snap(const hc_tiling *tiling, int32_t patch, int axis, double u) {
  const hc_box domain = hc_domain(tiling->tree->grid, tiling->breaks, patch);
  const double tolerance = HC_KNOT_TOLERANCE * (domain.high[axis] - domain.low[axis]);
  if (u == domain.low[axis] || u == domain.high[axis])
    return u;
  hc_box point = {patch, {u, u, u}, {u, u, u}};
  for (hc_family family = hc_family_of_patch(tiling->grid, patch);;) {
    const hcmap_cell part = touching(tiling, family, 1, &point).first;
    const double low = hc_tiling_break(tiling, part.level, patch, axis, part.index[axis]);
    const double high = hc_tiling_break(tiling, part.level, patch, axis, part.index[axis] + 1);
    const double nearest = u - low < high - u ? low : high;
    /* Among fine breaks, one is always near. */
    if (fabs(nearest - u) <= (high - low > 64 * tolerance ? tolerance : 1e-5 * tolerance))
      return nearest;
    if (high - low < tolerance / 8 || part.level + 1 >= tiling->grid->level_limit)
      return u;
    family = hc_grid_children(tiling->grid, &part);
  }
}

static bool add_breaks(const hc_tiling *tiling, const hc_family *family, hc_node first,
                       const hc_box *box, int axis, hc_break_list *breaks) {
  const hc_tree *tree = tiling->tree;
  const hc_family met = touching(tiling, *family, tiling->scale, box);
  const int level = met.first.level;
  const int halves = level >= tiling->breaks->listed_levels; /* so the parent has the even ones */
  const int64_t begin = met.first.index[axis] * tiling->scale;
  for (int64_t vertex = begin + (halves && begin % 2 == 0);
       vertex <= begin + met.size[axis] * tiling->scale; vertex += 1 + halves) {
    const double u = hc_tiling_break(tiling, level, box->patch, axis, vertex);
    if (u > box->low[axis] && u < box->high[axis] && !HC_PUSH(breaks, (hc_break){u, vertex, level}))
      return false;
  }
  for (int64_t i = 0; level < tree->finest_level && i < hc_family_count(&met); i++) {
    const hcmap_cell cell = hc_family_child(&met, i);
    const hc_node child = tree->first_child.items[first + hc_family_rank(family, &cell)];
    if (!child)
      continue;
    const hc_family children = hc_grid_children(tree->grid, &cell);
    if (!add_breaks(tiling, &children, child, box, axis, breaks))
      return false;
  }
  return true;
}

bool hc_tiling_add_breaks(const hc_tiling *tiling, const hc_box *box, int axis,
                          hc_break_list *breaks) {
  const hcmap_grid *grid = tiling->tree->grid;
  const hc_family roots = hc_family_of_patch(grid, box->patch);
  return add_breaks(tiling, &roots, (hc_node)grid->patch_first_cell[box->patch], box, axis, breaks);
}

typedef struct visiting {
  const hc_tiling *tiling;
  const hc_box *box;
  hc_tile_visitor *visit;
  void *context;
} visiting;

static bool visit_parts(const visiting *self, hc_node node, const hcmap_cell *leaf) {
  const hc_tiling *tiling = self->tiling;
  hc_family parts = {*leaf, {1, 1, 1}};
  for (int axis = 0; axis < tiling->grid->dimension; axis++) {
    parts.first.index[axis] *= tiling->scale;
    parts.size[axis] = tiling->scale;
  }
  parts = tiling->scale > 1 ? touching(tiling, parts, 1, self->box) : parts;
  for (int64_t i = 0; i < hc_family_count(&parts); i++) {
    const hcmap_cell part = hc_family_child(&parts, i);
    const hc_place place = hc_place_of_cell(tiling->grid, &part);
    if (self->visit(self->context, &(hc_tile){node, *leaf, hc_tiling_box(tiling, &place)}))
      return true;
  }
  return false;
}

static bool visit_family(const visiting *self, const hc_family *family, hc_node first) {
  const hc_tree *tree = self->tiling->tree;
  const hc_family met = touching(self->tiling, *family, self->tiling->scale, self->box);
  for (int64_t i = 0; i < hc_family_count(&met); i++) {
    const hcmap_cell cell = hc_family_child(&met, i);
    const hc_node node = first + (hc_node)hc_family_rank(family, &cell);
    if (hc_tree_is_leaf(tree, node)) {
      if (visit_parts(self, node, &cell))
        return true;
      continue;
    }
    const hc_family children = hc_grid_children(tree->grid, &cell);
    if (visit_family(self, &children, tree->first_child.items[node]))
      return true;
  }
  return false;
}

bool hc_tiling_visit(const hc_tiling *tiling, const hc_box *box, hc_tile_visitor *visit,
                     void *context) {
  const hcmap_grid *grid = tiling->tree->grid;
  const hc_family roots = hc_family_of_patch(grid, box->patch);
  return visit_family(&(visiting){tiling, box, visit, context}, &roots,
                      (hc_node)grid->patch_first_cell[box->patch]);
}

static bool take_tile(void *first, const hc_tile *tile) {
  *(hc_tile *)first = *tile;
  return true;
}

hc_tile hc_tiling_first(const hc_tiling *tiling, hc_box box) {
  hc_tile first = {0};
  hc_tiling_visit(tiling, &box, take_tile, &first);
  return first;
}
