/* Room for a spline's blocks. */
#include "source/fault.h"
#include "spline/blocks.h"
#include "topology/splits.h"

static hcmap_status check_total(double total, const hc_object *object, int32_t patch,
                                hcmap_error *error) {
  if (total <= (double)HC_MAX_COEFFICIENTS)
    return HCMAP_OK;
  return HC_FAIL_AT(error, HCMAP_ERROR_LIMIT, object->patches.items[patch].origin,
                    "the spline needs more than the limit of %lld coefficients on its elements",
                    HC_MAX_COEFFICIENTS);
}

static double root_size(const hc_spline *spline, int32_t patch) {
  const hc_family roots = hc_family_of_patch(spline->hierarchy.grid, patch);
  const hc_block_brick brick = hc_block_of_family(&spline->levels, &roots);
  return (double)brick.size[0] * (double)brick.size[1] * (double)brick.size[2] *
         spline->patches[patch].planes;
}

/* Of a cell whose children have so many more functions than it along each axis. */
static hc_block_brick brick_with(const hc_spline *spline, int32_t patch, int added) {
  hc_block_brick brick = {.size = {1, 1, 1}};
  for (int axis = 0; axis < spline->levels.dimension; axis++)
    brick.size[axis] = spline->patches[patch].degree[axis] + 1 + added;
  return brick;
}

/* From a level on. */
static double count_splits(const hc_patch_layout *layout, int level) {
  double count = 0;
  for (; level + 1 < layout->level_count; level++)
    count += (double)hc_region_count(&layout->layers[level].split);
  return count;
}

hcmap_status hc_spline_check_size(const hc_spline *spline, const hc_object *object,
                                  const hc_hierarchy_layout *layout, hcmap_error *error) {
  double total = 0;
  for (int32_t patch = 0; patch < layout->patch_count; patch++) {
    /* Exact where cells are halved. A manual level may add more functions, or none. */
    const hc_block_brick each =
        brick_with(spline, patch, !object->patches.items[patch].manual_levels);
    total += root_size(spline, patch) +
             hc_block_room(spline, patch, each.size) * count_splits(&layout->patches[patch], 0);
    HC_TRY(check_total(total, object, patch, error));
  }
  return HCMAP_OK;
}

typedef struct tally {
  const hc_spline *spline;
  double room;
} tally;

static void add_blocks(tally *self, int32_t patch, hc_block_brick brick, double count) {
  int64_t *largest = self->spline->store->largest;
  for (int axis = 0; axis < 3; axis++)
    largest[axis] = brick.size[axis] > largest[axis] ? brick.size[axis] : largest[axis];
  self->room += count * hc_block_room(self->spline, patch, brick.size);
}

static bool add_manual_block(void *context, const hc_split *split) {
  tally *self = context;
  const hc_family children = hc_grid_children(self->spline->hierarchy.grid, &split->cell);
  if (children.first.level < self->spline->levels.listed)
    add_blocks(self, split->cell.patch, hc_block_of_family(&self->spline->levels, &children), 1);
  return true;
}

static hcmap_status open_store(hc_spline *spline, const hc_object *object,
                               const hc_hierarchy_layout *layout, double roots,
                               hcmap_error *error) {
  hc_block_store *store = spline->store =
      hc_allocate_zeros(1, sizeof *store + (size_t)layout->node_count * sizeof *store->starts);
  if (!store)
    return HC_NO_MEMORY(error);
  const int first = HC_BLOCK_UNDER_WAY + 1;
  atomic_init(&store->used, first);
  tally sum = {spline, first};
  const int listed = spline->levels.listed;
  for (int32_t patch = 0; patch < layout->patch_count; patch++) {
    add_blocks(&sum, patch, brick_with(spline, patch, 1),
               count_splits(&layout->patches[patch], listed - 1));
    if (listed > 1)
      hc_visit_splits(&spline->hierarchy.tree, patch, add_manual_block, &sum);
    HC_TRY(check_total(roots + sum.room, object, patch, error));
  }
  store->coefs = hc_allocate((int64_t)sum.room, sizeof *store->coefs);
  return store->coefs ? HCMAP_OK : HC_NO_MEMORY(error);
}

hcmap_status hc_spline_start_blocks(hc_spline *spline, const hc_object *object,
                                    const hc_hierarchy_layout *layout, hcmap_error *error) {
  double total = 0;
  for (int32_t patch = 0; patch < layout->patch_count; patch++) {
    spline->patches[patch].block = (int64_t)total;
    total += root_size(spline, patch);
  }
  spline->roots = hc_allocate_zeros((int64_t)total + HC_LANES, sizeof *spline->roots);
  if (!spline->roots)
    return HC_NO_MEMORY(error);
  for (int32_t patch = 0; patch < layout->patch_count; patch++) {
    const hc_family roots = hc_family_of_patch(spline->hierarchy.grid, patch);
    const hc_block_brick brick = hc_block_of_family(&spline->levels, &roots);
    const hc_control_net net = hc_spline_control_net(spline, patch, 0);
    hc_place_functions(spline, patch, &net, &brick, spline->roots + spline->patches[patch].block);
  }
  return layout->split_count > 0 ? open_store(spline, object, layout, total, error) : HCMAP_OK;
}
