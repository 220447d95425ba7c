#include "spline/blocks.h"

/* The active functions of a level, with what it takes to put them in a block. */
typedef struct placement {
  const hc_control_net *net;
  int components;
  bool adds;
  int64_t plane_size;
} placement;

static void place_function(const placement *job, int64_t rank, double *entry) {
  const double weight = job->net->weights ? job->net->weights[rank] : 1;
  const double *point = job->net->points + rank * job->components;
  for (int component = 0; component < job->components; component++, entry += job->plane_size)
    *entry = job->adds ? *entry + weight * point[component] : weight * point[component];
  if (job->net->weights)
    *entry = job->adds ? *entry + weight : weight;
}

/* Puts in the active ones of `count` functions from the index `first` on. */
static void place_row(const placement *job, int64_t first, int64_t count, double *entries) {
  for (const hc_streak *streak = hc_net_seek(job->net, first); streak->index < first + count;
       streak++) {
    const int64_t end =
        hc_streak_end(streak) < first + count ? hc_streak_end(streak) : first + count;
    for (int64_t index = streak->index > first ? streak->index : first; index < end; index++)
      place_function(job, streak->rank + (index - streak->index), &entries[index - first]);
  }
}

/* The same for one plane whose entries are overwritten as they are. A loop of constant length that
 * copies some twice is quicker than one whose end cannot be predicted. */
HC_INLINE void copy_row(const hc_control_net *net, int64_t first, int64_t count, double *entries) {
  const hc_streak *streak = hc_net_seek(net, first + count - 1);
  for (int64_t left = streak - net->streaks;
       left >= 0 && hc_streak_end(&net->streaks[left]) > first; left--) {
    streak = &net->streaks[left];
    const int64_t low = streak->index > first ? streak->index - first : 0;
    const int64_t last = hc_streak_end(streak) - first - 1;
    const int64_t high = last < count - 1 ? last : count - 1;
    const int64_t offset = streak->rank + (first - streak->index);
    for (int64_t step = 0; step < count && low < count; step++) {
      const int64_t i = low + step < high ? low + step : high;
      entries[i] = net->points[offset + i];
    }
  }
}

HC_INLINE void copy_rows(const hc_control_net *net, const hc_block_brick *brick, int64_t length,
                         double *block) {
  for (int64_t k = brick->first[2]; k < brick->first[2] + brick->size[2]; k++)
    for (int64_t j = brick->first[1]; j < brick->first[1] + brick->size[1]; j++, block += length)
      copy_row(net, brick->first[0] + net->size[0] * (j + net->size[1] * k), length, block);
}

static void place_rows(const placement *job, const hc_block_brick *brick, double *block) {
  const int64_t *size = job->net->size;
  const int64_t length = brick->size[0];
  for (int64_t k = brick->first[2]; k < brick->first[2] + brick->size[2]; k++)
    for (int64_t j = brick->first[1]; j < brick->first[1] + brick->size[1]; j++, block += length)
      /* A row comes in several pieces where a periodic axis wraps round. */
      for (int64_t i = 0, count = 0; i < length; i += count) {
        const int64_t start = (brick->first[0] + i) % size[0];
        count = size[0] - start < length - i ? size[0] - start : length - i;
        place_row(job, start + size[0] * (j % size[1] + size[1] * (k % size[2])), count, block + i);
      }
}

void hc_place_functions(const hc_spline *spline, int32_t patch, const hc_control_net *net,
                        const hc_block_brick *brick, double *block) {
  const hc_spline_patch *own = &spline->patches[patch];
  const placement job = {net, spline->components, own->kind == HC_HIERARCHICAL,
                         brick->size[0] * brick->size[1] * brick->size[2]};
  const bool copies =
      !job.adds && own->planes == 1 && !net->periodic[0] && !net->periodic[1] && !net->periodic[2];
  if (net->count == 0)
    return;
  if (copies && brick->size[0] == 5) /* halved cubics, whose loop then unrolls */
    copy_rows(net, brick, 5, block);
  else if (copies && brick->size[0] == 4)
    copy_rows(net, brick, 4, block);
  else
    place_rows(&job, brick, block);
}

bool hc_carrier_init(hc_carrier *carrier, const hc_spline *spline) {
  *carrier = (hc_carrier){.spline = spline};
  if (!spline->store)
    return true;
  const int64_t *largest = spline->store->largest;
  const int levels = spline->hierarchy.tree.finest_level;
  carrier->room = largest[0] * largest[1] * largest[2] * (spline->components + 1) + HC_LANES;
  carrier->scratch = hc_allocate(levels * carrier->room, sizeof *carrier->scratch);
  carrier->ancestors = hc_allocate_zeros(levels, sizeof *carrier->ancestors);
  return carrier->scratch && carrier->ancestors && hc_inserter_init(&carrier->inserter, spline);
}

void hc_carrier_free(hc_carrier *carrier) {
  hc_inserter_free(&carrier->inserter);
  free(carrier->ancestors);
  free(carrier->scratch);
}

static bool is_at(const hc_ancestor *ancestor, const hcmap_cell *cell) {
  const int64_t *index = ancestor->cell.index;
  return ancestor->block && ancestor->cell.patch == cell->patch && index[0] == cell->index[0] &&
         index[1] == cell->index[1] && index[2] == cell->index[2];
}

static hc_window window_of(hc_carrier *carrier, const hcmap_cell *cell) {
  const hc_spline *spline = carrier->spline;
  const hc_hierarchy *mesh = &spline->hierarchy;
  if (cell->level == 0) {
    const hc_family roots = hc_family_of_patch(mesh->grid, cell->patch);
    return hc_spline_window(spline, &roots, spline->roots + spline->patches[cell->patch].block,
                            cell);
  }
  hcmap_cell parent = hc_grid_parent(mesh->grid, *cell);
  const hc_family siblings = hc_grid_children(mesh->grid, &parent);
  const hc_ancestor *last = &carrier->ancestors[parent.level];
  const double *block = is_at(last, &parent)
                            ? last->block
                            : hc_carry_to(carrier, hc_tree_find(&mesh->tree, &parent), &parent);
  return hc_spline_window(spline, &siblings, block, cell);
}

/* Takes the right to make a block, or else waits the moment until another thread has made it. */
static bool claim(hc_block_store *store, hc_node node) {
  uint32_t state = HC_NO_BLOCK;
  if (atomic_compare_exchange_strong(&store->starts[node], &state, HC_BLOCK_UNDER_WAY))
    return true;
  while (state == HC_BLOCK_UNDER_WAY)
    state = atomic_load(&store->starts[node]);
  return false;
}

static const double *make_block(hc_carrier *carrier, hc_node node, const hcmap_cell *cell,
                                const hc_control_net *net) {
  const hc_spline *spline = carrier->spline;
  hc_block_store *store = spline->store;
  const hc_window window = window_of(carrier, cell);
  if (!carrier->passes && !claim(store, node))
    return hc_stored_block(store, node);

  const hc_family children = hc_grid_children(spline->hierarchy.grid, cell);
  const hc_block_brick brick = hc_block_of_family(&spline->levels, &children);
  const int64_t room = (int64_t)hc_block_room(spline, cell->patch, brick.size);
  double *block = carrier->passes ? carrier->scratch + cell->level * carrier->room
                                  : store->coefs + atomic_fetch_add(&store->used, room);
  const double *end = hc_insert_knots(&carrier->inserter, cell, &window, brick.size, block);
  for (int64_t i = end - block; i < room; i++)
    block[i] = 0;
  hc_place_functions(spline, cell->patch, net, &brick, block);
  if (!carrier->passes)
    atomic_store_explicit(&store->starts[node], (uint32_t)(block - store->coefs),
                          memory_order_release);
  return block;
}

const double *hc_carry_to(hc_carrier *carrier, hc_node node, const hcmap_cell *cell) {
  hc_ancestor *last = &carrier->ancestors[cell->level];
  if (is_at(last, cell))
    return last->block;
  if (!last->block || last->cell.patch != cell->patch)
    last->net = hc_spline_control_net(carrier->spline, cell->patch, cell->level + 1);
  const double *stored = hc_stored_block(carrier->spline->store, node);
  last->block = stored ? stored : make_block(carrier, node, cell, &last->net);
  last->cell = *cell;
  return last->block;
}
