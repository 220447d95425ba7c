#include "spline/region.h"

/* A region, or one of its cross-sections. */
typedef struct section {
  const hc_run *run, *end;
} section;

typedef enum operation { UNITE, SUBTRACT } operation;

static section section_between(const hc_region *runs, int64_t begin, int64_t end) {
  return begin < end ? (section){runs->items + begin, runs->items + end} : (section){NULL, NULL};
}

static section whole(const hc_region *region) {
  return section_between(region, 0, region->count);
}

static const hc_run *after(const hc_run *run) {
  return run + 1 + run->nested;
}

static section inside(const hc_run *run) {
  return (section){run + 1, after(run)};
}

static bool append(hc_region *out, section runs) {
  if (runs.run == runs.end)
    return true;
  const int64_t count = runs.end - runs.run;
  if (!HC_RESERVE(out, count))
    return false;
  memcpy(out->items + out->count, runs.run, (size_t)count * sizeof *runs.run);
  out->count += count;
  return true;
}

/* Completes the last run, at `head`, or lets the one at `previous` absorb it. Returns which. */
static int64_t close_run(hc_region *out, int64_t previous, int64_t head) {
  hc_run *run = &out->items[head];
  run->nested = out->count - head - 1;
  if (previous < 0)
    return head;
  hc_run *before = &out->items[previous];
  if (before->high != run->low || before->nested != run->nested ||
      memcmp(before + 1, run + 1, (size_t)run->nested * sizeof *run) != 0)
    return head;
  before->high = run->high;
  out->count = head;
  return previous;
}

/* Where a section next begins or ends after `at`, and whether it holds `at`. */
static int64_t next_change(section *runs, int64_t at, bool *holds) {
  if (runs->run != runs->end && runs->run->high <= at)
    runs->run = after(runs->run);
  *holds = runs->run != runs->end && runs->run->low <= at;
  if (runs->run == runs->end)
    return INT64_MAX;
  return *holds ? runs->run->high : runs->run->low;
}

static bool combine(section a, section b, operation how, int axis, hc_region *out) {
  int64_t previous = -1;
  for (int64_t high = INT64_MIN; high < INT64_MAX;) {
    const int64_t low = high;
    bool in_a = false;
    bool in_b = false;
    const int64_t a_change = next_change(&a, low, &in_a);
    const int64_t b_change = next_change(&b, low, &in_b);
    high = a_change < b_change ? a_change : b_change;
    if (how == UNITE ? !in_a && !in_b : !in_a || (in_b && axis == 0))
      continue;

    const int64_t head = out->count;
    if (!HC_PUSH(out, (hc_run){low, high, 0}))
      return false;
    if (axis > 0 && !(in_a && in_b ? combine(inside(a.run), inside(b.run), how, axis - 1, out)
                                   : append(out, inside(in_a ? a.run : b.run))))
      return false;
    if (axis > 0 && out->count == head + 1)
      out->count = head;
    else
      previous = close_run(out, previous, head);
  }
  return true;
}

static int64_t count_members(section runs, int axis) {
  int64_t count = 0;
  for (const hc_run *run = runs.run; run != runs.end; run = after(run))
    count += (run->high - run->low) * (axis > 0 ? count_members(inside(run), axis - 1) : 1);
  return count;
}

/* Sections at the end of `runs` that are being united. As in a merge sort, each is united with one
 * made of as many terms, so that a run is copied a logarithmic number of times. */
typedef struct pile {
  hc_region *runs, *scratch;
  int axis;
  int64_t terms;
  int height;
  int64_t starts[64];
} pile;

static void pile_start(pile *heap, hc_region *runs, hc_region *scratch, int axis) {
  heap->runs = runs;
  heap->scratch = scratch;
  heap->axis = axis;
  heap->terms = 0;
  heap->height = 0;
}

static bool pile_merge(pile *heap) {
  const int64_t middle = heap->starts[--heap->height];
  const int64_t begin = heap->starts[heap->height - 1];
  heap->scratch->count = 0;
  if (!combine(section_between(heap->runs, begin, middle),
               section_between(heap->runs, middle, heap->runs->count), UNITE, heap->axis,
               heap->scratch))
    return false;
  heap->runs->count = begin;
  return append(heap->runs, whole(heap->scratch));
}

/* Takes the runs from `start` on as one more term. */
static bool pile_add(pile *heap, int64_t start) {
  heap->starts[heap->height++] = start;
  for (int64_t terms = ++heap->terms; terms % 2 == 0; terms /= 2)
    if (!pile_merge(heap))
      return false;
  return true;
}

static bool pile_finish(pile *heap) {
  while (heap->height > 1)
    if (!pile_merge(heap))
      return false;
  return true;
}

void hc_region_free(hc_region *region) {
  free(region->items);
  *region = (hc_region){0};
}

bool hc_region_from_bricks(const hc_brick *bricks, int64_t count, int64_t enough,
                           hc_region *region) {
  hc_region scratch = {0};
  pile heap;
  pile_start(&heap, region, &scratch, 2);
  region->count = 0;
  bool ok = true;
  for (int64_t i = 0; ok && i < count; i++) {
    const hc_stretch *along = bricks[i].along;
    const hc_run runs[3] = {{along[2].low, along[2].high, 2},
                            {along[1].low, along[1].high, 1},
                            {along[0].low, along[0].high, 0}};
    ok = append(region, (section){runs, runs + 3}) && pile_add(&heap, region->count - 3);
    const section top =
        section_between(region, ok ? heap.starts[heap.height - 1] : 0, region->count);
    if (ok && enough < INT64_MAX && count_members(top, 2) > enough)
      break;
  }
  ok = ok && pile_finish(&heap);
  hc_region_free(&scratch);
  return ok;
}

static bool change(hc_region *region, const hc_region *other, operation how) {
  hc_region result = {0};
  const bool ok = combine(whole(region), whole(other), how, 2, &result);
  hc_region_free(region);
  *region = result;
  return ok;
}

bool hc_region_unite(hc_region *region, const hc_region *other) {
  return change(region, other, UNITE);
}

bool hc_region_subtract(hc_region *region, const hc_region *other) {
  return change(region, other, SUBTRACT);
}

typedef struct mapping {
  hc_stretch_map *map;
  const void *context;
  hc_region *image;
  hc_region scratch;
} mapping;

static bool append_image(mapping *job, section runs, int axis) {
  hc_region *image = job->image;
  pile heap;
  pile_start(&heap, image, &job->scratch, axis);
  for (const hc_run *run = runs.run; run != runs.end; run = after(run)) {
    hc_stretch to[2];
    const int count = job->map(job->context, axis, (hc_stretch){run->low, run->high}, to);
    for (int i = 0; i < count; i++) {
      const int64_t head = image->count;
      if (!HC_PUSH(image, (hc_run){to[i].low, to[i].high, 0}) ||
          (axis > 0 && !append_image(job, inside(run), axis - 1)))
        return false;
      image->items[head].nested = image->count - head - 1;
      if (!pile_add(&heap, head))
        return false;
    }
  }
  return pile_finish(&heap);
}

bool hc_region_map(const hc_region *region, hc_stretch_map *map, const void *context,
                   hc_region *image) {
  mapping job = {map, context, image, {0}};
  image->count = 0;
  const bool ok = append_image(&job, whole(region), 2);
  hc_region_free(&job.scratch);
  return ok;
}

int64_t hc_region_count(const hc_region *region) {
  return count_members(whole(region), 2);
}

bool hc_region_visit_rows(const hc_region *region, const int64_t size[3], hc_row_visitor *visit,
                          void *context) {
  const section all = whole(region);
  for (const hc_run *slab = all.run; slab != all.end; slab = after(slab))
    for (int64_t k = slab->low; k < slab->high; k++)
      for (const hc_run *strip = slab + 1; strip != after(slab); strip = after(strip))
        for (int64_t j = strip->low; j < strip->high; j++) {
          const int64_t first = size[0] * (j + size[1] * k);
          for (const hc_run *run = strip + 1; run != after(strip); run++)
            if (!visit(context, (hc_stretch){first + run->low, first + run->high}))
              return false;
        }
  return true;
}
