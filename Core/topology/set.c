#include "topology/set.h"

#include <roaring/roaring.h>

/* The values that share their upper 32 bits. A set's blocks are in rising order, and not empty. */
struct hc_set_block {
  int64_t base; /* the lowest value that it can hold */
  roaring_bitmap_t *bitmap;
};

/* CRoaring crashes if an allocation fails, so the room that it may need is tried for first. One
 * trial serves many values, each of which may take a container of 8 kB, and leaves enough over for
 * a bitmap's index to grow, and for the removals that undo a change. */
enum { TRIAL_BYTES = 4 << 20, VALUES_PER_TRIAL = 256 };

static bool has_room(size_t extra_bytes) {
  void *volatile trial = malloc(TRIAL_BYTES + extra_bytes); /* volatile, or it is optimised away */
  const bool granted = trial != NULL;
  free(trial);
  return granted;
}

/* A small container takes several times its portable size. */
static size_t room_to_rebuild(const roaring_bitmap_t *bitmap) {
  return 16 * roaring_bitmap_portable_size_in_bytes(bitmap);
}

bool hc_set_prepare(hc_set *set) {
  set->safe_values = has_room(0) ? VALUES_PER_TRIAL : 0;
  return set->safe_values > 0;
}

/* A range takes a container at each end, and a tiny one for every 2^16 values between. */
static bool has_room_for_range(hc_set *set, int64_t length) {
  if (length > UINT16_MAX && !has_room((size_t)(length >> 16) * 128))
    return false;
  return --set->safe_values >= 0 || hc_set_prepare(set);
}

static int64_t base_of(int64_t value) {
  return value - (uint32_t)value;
}

/* Where the block for a value is, or belongs. */
static int64_t block_position(const hc_set *set, int64_t value) {
  int64_t low = 0;
  for (int64_t high = set->blocks.count; low < high;) {
    const int64_t middle = (low + high) / 2;
    if (set->blocks.items[middle].base < base_of(value))
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static roaring_bitmap_t *find_bitmap(const hc_set *set, int64_t value) {
  const int64_t at = block_position(set, value);
  const bool found = at < set->blocks.count && set->blocks.items[at].base == base_of(value);
  return found ? set->blocks.items[at].bitmap : NULL;
}

static roaring_bitmap_t *find_or_add_bitmap(hc_set *set, int64_t value) {
  roaring_bitmap_t *bitmap = find_bitmap(set, value);
  if (bitmap || !HC_RESERVE(&set->blocks, 1))
    return bitmap;
  bitmap = roaring_bitmap_create();
  if (!bitmap)
    return NULL;
  const int64_t at = block_position(set, value);
  struct hc_set_block *block = &set->blocks.items[at];
  memmove(block + 1, block, (size_t)(set->blocks.count++ - at) * sizeof *block);
  *block = (struct hc_set_block){base_of(value), bitmap};
  return bitmap;
}

static void raise_bound(hc_set *set, int64_t bound) {
  if (bound > set->bound)
    set->bound = bound;
}

void hc_set_free(hc_set *set) {
  for (int64_t at = 0; at < set->blocks.count; at++)
    roaring_bitmap_free(set->blocks.items[at].bitmap);
  free(set->blocks.items);
  *set = (hc_set){0};
}

bool hc_set_copy(const hc_set *set, hc_set *copy) {
  *copy = (hc_set){.bound = set->bound};
  if (!HC_RESERVE(&copy->blocks, set->blocks.count))
    return false;
  for (int64_t at = 0; at < set->blocks.count; at++) {
    struct hc_set_block block = set->blocks.items[at];
    block.bitmap =
        has_room(room_to_rebuild(block.bitmap)) ? roaring_bitmap_copy(block.bitmap) : NULL;
    if (!block.bitmap) {
      hc_set_free(copy);
      return false;
    }
    copy->blocks.items[copy->blocks.count++] = block;
  }
  return true;
}

bool hc_set_add(hc_set *set, int64_t value) {
  roaring_bitmap_t *bitmap = has_room_for_range(set, 1) ? find_or_add_bitmap(set, value) : NULL;
  if (!bitmap)
    return false;
  roaring_bitmap_add(bitmap, (uint32_t)value);
  raise_bound(set, value + 1);
  return true;
}

bool hc_set_add_range(hc_set *set, int64_t begin, int64_t end) {
  while (begin < end) {
    const int64_t block_last = base_of(begin) + UINT32_MAX;
    const int64_t last = end - 1 < block_last ? end - 1 : block_last;
    roaring_bitmap_t *bitmap =
        has_room_for_range(set, last - begin + 1) ? find_or_add_bitmap(set, begin) : NULL;
    if (!bitmap)
      return false;
    roaring_bitmap_add_range_closed(bitmap, (uint32_t)begin, (uint32_t)last);
    begin = last + 1;
    raise_bound(set, begin);
  }
  return true;
}

bool hc_set_add_all(hc_set *set, const hc_set *other) {
  raise_bound(set, other->bound);
  for (int64_t at = 0; at < other->blocks.count; at++) {
    const struct hc_set_block *block = &other->blocks.items[at];
    const roaring_bitmap_t *own = find_bitmap(set, block->base);
    const size_t room = room_to_rebuild(block->bitmap) + (own ? room_to_rebuild(own) : 0);
    roaring_bitmap_t *bitmap = has_room(room) ? find_or_add_bitmap(set, block->base) : NULL;
    if (!bitmap)
      return false;
    roaring_bitmap_or_inplace(bitmap, block->bitmap);
  }
  return true;
}

void hc_set_remove(hc_set *set, int64_t value) {
  roaring_bitmap_t *bitmap = find_bitmap(set, value);
  if (!bitmap)
    return;
  roaring_bitmap_remove(bitmap, (uint32_t)value);
  if (!roaring_bitmap_is_empty(bitmap))
    return;
  roaring_bitmap_free(bitmap);
  const int64_t at = block_position(set, value);
  struct hc_set_block *block = &set->blocks.items[at];
  memmove(block, block + 1, (size_t)(--set->blocks.count - at) * sizeof *block);
}

bool hc_set_compact(hc_set *set) {
  if (!has_room(0))
    return false;
  for (int64_t at = 0; at < set->blocks.count; at++) {
    roaring_bitmap_run_optimize(set->blocks.items[at].bitmap);
    roaring_bitmap_shrink_to_fit(set->blocks.items[at].bitmap);
  }
  return true;
}

bool hc_set_contains(const hc_set *set, int64_t value) {
  const roaring_bitmap_t *bitmap = value < set->bound ? find_bitmap(set, value) : NULL;
  return bitmap && roaring_bitmap_contains(bitmap, (uint32_t)value);
}

int64_t hc_set_count(const hc_set *set) {
  return hc_set_count_below(set, INT64_MAX);
}

int64_t hc_set_count_below(const hc_set *set, int64_t end) {
  uint64_t count = 0;
  for (int64_t at = 0; at < set->blocks.count && set->blocks.items[at].base < end; at++) {
    const struct hc_set_block *block = &set->blocks.items[at];
    count += block->base < base_of(end) ? roaring_bitmap_get_cardinality(block->bitmap)
                                        : roaring_bitmap_rank(block->bitmap, (uint32_t)(end - 1));
  }
  return (int64_t)count;
}

int64_t hc_set_last(const hc_set *set) {
  if (set->blocks.count == 0)
    return -1;
  const struct hc_set_block *block = &set->blocks.items[set->blocks.count - 1];
  return block->base + roaring_bitmap_maximum(block->bitmap);
}

bool hc_set_intersects(const hc_set *set, const hc_set *other) {
  for (int64_t at = 0; at < other->blocks.count; at++) {
    const roaring_bitmap_t *bitmap = find_bitmap(set, other->blocks.items[at].base);
    if (bitmap && roaring_bitmap_and_cardinality(bitmap, other->blocks.items[at].bitmap) > 0)
      return true;
  }
  return false;
}

int64_t hc_set_bytes(const hc_set *set) {
  /* Roaring counts a container's values, but not its header or its slot in the bitmap. */
  enum { CONTAINER_OVERHEAD = 32 };
  size_t bytes = (size_t)set->blocks.capacity * sizeof *set->blocks.items;
  for (int64_t at = 0; at < set->blocks.count; at++) {
    const roaring_bitmap_t *bitmap = set->blocks.items[at].bitmap;
    roaring_statistics_t statistics;
    roaring_bitmap_statistics(bitmap, &statistics);
    bytes += sizeof *bitmap + roaring_bitmap_portable_size_in_bytes(bitmap) +
             (size_t)statistics.n_containers * CONTAINER_OVERHEAD;
  }
  return (int64_t)bytes;
}

typedef struct block_visit {
  hc_set_visitor *visit;
  void *context;
  int64_t base;
} block_visit;

static bool visit_low_bits(uint32_t low, void *context) {
  const block_visit *block = context;
  return !block->visit(block->context, block->base + low);
}

bool hc_set_visit(const hc_set *set, hc_set_visitor *visit, void *context) {
  for (int64_t at = 0; at < set->blocks.count; at++) {
    block_visit block = {visit, context, set->blocks.items[at].base};
    if (!roaring_iterate(set->blocks.items[at].bitmap, visit_low_bits, &block))
      return true;
  }
  return false;
}
