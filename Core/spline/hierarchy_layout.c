#include "spline/hierarchy_layout.h"

#include "source/fault.h"
#include "source/limits.h"
#include "spline/boxes.h"

/* The level of a patch from which a region is mapped. */
typedef struct lineage {
  const hcmap_grid *grid;
  int level;
  int32_t patch;
} lineage;

static int to_parents(const void *context, int axis, hc_stretch from, hc_stretch to[2]) {
  const lineage *at = context;
  to[0].low = hc_grid_parent_span(at->grid, at->level, at->patch, axis, from.low);
  to[0].high = hc_grid_parent_span(at->grid, at->level, at->patch, axis, from.high - 1) + 1;
  return 1;
}

static int to_children(const void *context, int axis, hc_stretch from, hc_stretch to[2]) {
  const lineage *at = context;
  to[0].low = hc_grid_first_child(at->grid, at->level, at->patch, axis, from.low);
  to[0].high = hc_grid_first_child(at->grid, at->level, at->patch, axis, from.high);
  return 1;
}

bool hc_region_of_level(const hcmap_grid *grid, int level, int32_t patch, hc_region *cells) {
  hc_brick all;
  for (int axis = 0; axis < 3; axis++)
    all.along[axis] = (hc_stretch){0, hc_grid_spans(grid, level, patch, axis)};
  return hc_region_from_bricks(&all, 1, INT64_MAX, cells);
}

static hcmap_status too_many_elements(hc_origin origin, hcmap_error *error) {
  return HC_FAIL_AT(error, HCMAP_ERROR_LIMIT, origin,
                    "the mesh has more than the limit of %d elements", HC_MAX_ELEMENTS);
}

static hcmap_status count_roots(const hc_object *object, const hc_levels *levels,
                                hc_hierarchy_layout *layout, hcmap_error *error) {
  for (int32_t patch = 0; patch < levels->patch_count; patch++) {
    double cells = 1;
    for (int axis = 0; axis < levels->dimension; axis++)
      cells *= (double)hc_levels_axis(levels, 0, patch, axis).knots->spans;
    if ((double)layout->element_count + cells > HC_MAX_ELEMENTS)
      return too_many_elements(object->patches.items[patch].origin, error);
    layout->element_count += (int64_t)cells;
  }
  layout->node_count = layout->element_count;
  return HCMAP_OK;
}

/* Adds the parents of the next level's split cells to a layer's, and finds their children. */
static bool close_layer(const hcmap_grid *grid, int level, int32_t patch, hc_layer *layers) {
  hc_region parents = {0};
  const bool ok = hc_region_map(&layers[level + 1].split, to_parents,
                                &(lineage){grid, level + 1, patch}, &parents) &&
                  hc_region_unite(&layers[level].split, &parents) &&
                  hc_region_map(&layers[level].split, to_children, &(lineage){grid, level, patch},
                                &layers[level + 1].cells);
  hc_region_free(&parents);
  return ok;
}

static hcmap_status layout_patch(hc_box_reader *reader, const hc_patch_source *source,
                                 int32_t patch, hc_hierarchy_layout *layout, hcmap_error *error) {
  hc_patch_layout *own = &layout->patches[patch];
  HC_TRY(hc_boxes_count_levels(reader, source, patch, &own->level_count, error));
  if (own->level_count == 1)
    return HCMAP_OK;
  own->layers = hc_allocate_zeros(own->level_count, sizeof *own->layers);
  if (!own->layers || !hc_region_of_level(reader->grid, 0, patch, &own->layers[0].cells))
    return HC_NO_MEMORY(error);

  for (int level = own->level_count - 2; level >= 0; level--) {
    HC_TRY(hc_boxes_find_cells(reader, source, patch, level, &own->layers[level].split, error));
    if (!close_layer(reader->grid, level, patch, own->layers))
      return HC_NO_MEMORY(error);
    const int64_t split = hc_region_count(&own->layers[level].split);
    const int64_t children = hc_region_count(&own->layers[level + 1].cells);
    layout->split_count += split;
    layout->node_count += children;
    layout->element_count += children - split;
    /* Only manual levels that split nothing can make twice as many nodes as elements. */
    if (children > HC_MAX_ELEMENTS || layout->element_count > HC_MAX_ELEMENTS ||
        layout->node_count > 4LL * HC_MAX_ELEMENTS)
      return too_many_elements(source->origin, error);
  }
  return HCMAP_OK;
}

hcmap_status hc_layout_make(const hc_object *object, hc_levels *levels, hc_hierarchy *hierarchy,
                            hc_hierarchy_layout *layout, hc_warnings *warnings,
                            hcmap_error *error) {
  HC_TRY(hc_levels_build(object, levels, warnings, error));
  HC_TRY(count_roots(object, levels, layout, error));
  HC_TRY(hc_levels_make_grid(levels, object->origin, &hierarchy->grid, &hierarchy->breaks, error));
  layout->patches = hc_allocate_zeros(levels->patch_count, sizeof *layout->patches);
  if (!layout->patches)
    return HC_NO_MEMORY(error);
  layout->patch_count = levels->patch_count;

  hc_box_reader reader = {.grid = hierarchy->grid};
  for (int32_t patch = 0; patch < layout->patch_count; patch++)
    HC_TRY(layout_patch(&reader, &object->patches.items[patch], patch, layout, error));
  return hc_boxes_warn(&reader, warnings, error);
}

/* Whether the children of a cell are told apart by their parameters along an axis. */
static bool can_split(const hc_breaks *breaks, const hcmap_cell *cell, int axis) {
  const int level = cell->level + 1;
  if (level < breaks->listed_levels || axis >= breaks->dimension)
    return true;
  double ends[3];
  for (int i = 0; i < 3; i++)
    ends[i] = hc_breaks_at(breaks, level, cell->patch, axis, 2 * cell->index[axis] + i);
  return hc_span_has_width(ends[0], ends[1]) && hc_span_has_width(ends[1], ends[2]);
}

/* The splitting of one level of a patch. */
typedef struct growth {
  hc_hierarchy *hierarchy;
  hc_family cells;
  hc_origin origin;
  hcmap_status status;
  hcmap_error *error;
} growth;

static hcmap_status split_cells(const growth *self, hcmap_cell cell, int64_t count) {
  const hc_breaks *breaks = &self->hierarchy->breaks;
  hc_tree *tree = &self->hierarchy->tree;
  const bool has_room = can_split(breaks, &cell, 1) && can_split(breaks, &cell, 2);
  for (; count > 0; count--, cell.index[0]++) {
    if (!has_room || !can_split(breaks, &cell, 0))
      return HC_FAIL_AT(self->error, HCMAP_ERROR_LIMIT, self->origin,
                        "the elements of level %d in patch %d are too small for double precision",
                        cell.level + 1, (int)cell.patch);
    HC_TRY(hc_tree_split(tree, hc_tree_find(tree, &cell), &cell, self->error));
  }
  return HCMAP_OK;
}

static bool split_row(void *context, hc_stretch ranks) {
  growth *self = context;
  self->status =
      split_cells(self, hc_family_child(&self->cells, ranks.low), ranks.high - ranks.low);
  return self->status == HCMAP_OK;
}

hcmap_status hc_layout_grow_tree(const hc_object *object, const hc_hierarchy_layout *layout,
                                 hc_hierarchy *hierarchy, hcmap_error *error) {
  hc_tree *tree = &hierarchy->tree;
  HC_TRY(hc_tree_build(tree, hierarchy->grid, NULL, error));
  if (layout->split_count == 0)
    return HCMAP_OK;
  if (!HC_RESERVE(&tree->first_child, layout->node_count - tree->first_child.count))
    return HC_NO_MEMORY(error);
  for (int level = 0; tree->first_child.count < layout->node_count; level++)
    for (int32_t patch = 0; patch < layout->patch_count; patch++) {
      if (level + 1 >= layout->patches[patch].level_count)
        continue;
      growth self = {hierarchy, hc_family_of_level(hierarchy->grid, level, patch),
                     object->patches.items[patch].origin, HCMAP_OK, error};
      if (!hc_region_visit_rows(&layout->patches[patch].layers[level].split, self.cells.size,
                                split_row, &self))
        return self.status;
    }
  return hc_tree_settle(tree, error);
}

void hc_layout_free(hc_hierarchy_layout *layout) {
  for (int32_t patch = 0; patch < layout->patch_count; patch++) {
    const hc_patch_layout *own = &layout->patches[patch];
    for (int level = 0; own->layers && level < own->level_count; level++) {
      hc_region_free(&own->layers[level].cells);
      hc_region_free(&own->layers[level].split);
    }
    free(own->layers);
  }
  free(layout->patches);
  *layout = (hc_hierarchy_layout){0};
}
