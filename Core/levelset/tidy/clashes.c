#include "levelset/tidy/clashes.h"

enum { FACETS_PER_LEAF = 16, FACETS_PER_TASK = 8192, LEAVES_PER_TASK = 256 };

/* For 75 degrees; and for 25 in a curved geometry, where the sheet between may be a mere sliver. */
static const double opposed_if_affine = 1.5;
static const double opposed_if_curved = 0.19;

/* Round some triangles, and round their unit normals. */
typedef struct bounds {
  hc_extents box, normals;
} bounds;

static HC_ALWAYS_INLINE bounds bounds_of(const hc_triangle *triangle) {
  const hc_vector normal = hc_unit(hc_triangle_normal(triangle));
  return (bounds){hc_triangle_extents(triangle), {normal, normal}};
}

static HC_ALWAYS_INLINE bool may_clash(const hc_clashes *self, const bounds *a, const bounds *b) {
  const hc_vector up = hc_subtract(a->normals.high, b->normals.low);
  const hc_vector down = hc_subtract(b->normals.high, a->normals.low);
  const hc_vector apart = {hc_max(up.x, down.x), hc_max(up.y, down.y), hc_max(up.z, down.z)};
  return hc_dot(apart, apart) >= self->opposed && hc_extents_meet(&a->box, &b->box);
}

static HC_ALWAYS_INLINE hc_triangle triangle_of(const hc_clashes *self, int64_t facet) {
  return hc_triangle_on(self->surface, &self->surface->corners.items[3 * facet]);
}

static bool is_gone(const hc_triangle *triangle) {
  return triangle->point[0] == triangle->point[1];
}

/* The leaves from one up to another, as hc_box_tree halves them. */
typedef struct run {
  int64_t begin, end;
} run;

static int64_t middle_of(run leaves) {
  return (leaves.begin + leaves.end) / 2;
}

static bool is_leaf(run leaves) {
  return leaves.end - leaves.begin == 1;
}

static run half_of(run leaves, bool is_upper) {
  return is_upper ? (run){middle_of(leaves), leaves.end} : (run){leaves.begin, middle_of(leaves)};
}

static hc_extents *box_of(const hc_clashes *self, run leaves) {
  return is_leaf(leaves) ? &self->boxes.leaves.items[leaves.begin].box
                         : &self->boxes.branches[middle_of(leaves)];
}

static hc_extents *normals_of(const hc_clashes *self, run leaves) {
  return is_leaf(leaves) ? &self->leaf_normals[leaves.begin]
                         : &self->branch_normals[middle_of(leaves)];
}

static bounds bounds_of_run(const hc_clashes *self, run leaves) {
  return (bounds){*box_of(self, leaves), *normals_of(self, leaves)};
}

/* A leaf in the making. */
typedef struct bunch {
  bounds bounds;
  int32_t last_facet;
} bunch;

typedef HC_LIST(bunch) bunches;

typedef struct gathering {
  hc_clashes *clashes;
  bunches *found; /* for each task */
} gathering;

/* A leaf takes facets that follow and are near each other. */
static hcmap_status gather_some(void *context, int64_t task, int thread, hcmap_error *error) {
  (void)thread;
  const gathering *self = context;
  hc_clashes *clashes = self->clashes;
  bunches found = {0};
  int taken = FACETS_PER_LEAF;
  for (int32_t facet = (int32_t)task * FACETS_PER_TASK;
       facet < (task + 1) * FACETS_PER_TASK && facet < clashes->surface->facets.count; facet++) {
    const hc_triangle triangle = triangle_of(clashes, facet);
    if (is_gone(&triangle))
      continue;
    const bounds own = bounds_of(&triangle);
    const hc_vector size = hc_subtract(own.box.high, own.box.low);
    const hc_extents near = hc_inflate(own.box, hc_max(size.x, hc_max(size.y, size.z)));
    if (taken == FACETS_PER_LEAF ||
        !hc_extents_meet(&found.items[found.count - 1].bounds.box, &near)) {
      if (!HC_PUSH(&found, (bunch){own, -1})) {
        free(found.items);
        return HC_NO_MEMORY(error);
      }
      taken = 0;
    }
    bunch *leaf = &found.items[found.count - 1];
    hc_enclose_box(&leaf->bounds.box, &own.box);
    hc_enclose_box(&leaf->bounds.normals, &own.normals);
    clashes->shelves.items[facet].next = leaf->last_facet;
    leaf->last_facet = facet;
    taken++;
  }
  self->found[task] = found;
  return HCMAP_OK;
}

/* Until the leaves are in their order, their normals are kept by their first facet's shelf. */
static bool gather_leaves(hc_clashes *clashes, hc_extents *normals) {
  const int64_t tasks = hc_task_count(clashes->surface->facets.count, FACETS_PER_TASK);
  gathering self = {clashes, hc_allocate_zeros(tasks, sizeof *self.found)};
  bool fits =
      self.found && hc_run_tasks(tasks, gather_some, &self, (hc_stage){0}, NULL) == HCMAP_OK;
  for (int64_t task = 0; self.found && task < tasks; task++) {
    for (int64_t i = 0; fits && i < self.found[task].count; i++) {
      const bunch *own = &self.found[task].items[i];
      clashes->shelves.items[own->last_facet].leaf = (int32_t)clashes->boxes.leaves.count;
      normals[clashes->boxes.leaves.count] = own->bounds.normals;
      fits = HC_PUSH(&clashes->boxes.leaves, (hc_boxed){own->bounds.box, own->last_facet});
    }
    free(self.found[task].items);
  }
  free(self.found);
  return fits;
}

static const hc_extents *sort_normals(hc_clashes *self, run leaves, const hc_extents *unsorted) {
  hc_extents *normals = normals_of(self, leaves);
  if (!is_leaf(leaves)) {
    *normals = *sort_normals(self, half_of(leaves, false), unsorted);
    hc_enclose_box(normals, sort_normals(self, half_of(leaves, true), unsorted));
    return normals;
  }
  const int64_t first = self->boxes.leaves.items[leaves.begin].item;
  *normals = unsorted[self->shelves.items[first].leaf];
  return normals;
}

void hc_clashes_free(hc_clashes *clashes) {
  hc_box_tree_free(&clashes->boxes);
  free(clashes->leaf_normals);
  free(clashes->branch_normals);
  free(clashes->shelves.items);
  clashes->leaf_normals = clashes->branch_normals = NULL;
  clashes->is_labelled = false;
  clashes->shelves.items = NULL;
  clashes->shelves.count = clashes->shelves.capacity = 0;
}

bool hc_clashes_build(hc_clashes *clashes) {
  hc_clashes_free(clashes);
  const int64_t count = clashes->surface->facets.count;
  hc_extents *unsorted = hc_allocate(count, sizeof *unsorted);
  bool fits = unsorted && count < INT32_MAX / 3 && HC_RESERVE(&clashes->shelves, count) &&
              gather_leaves(clashes, unsorted) && hc_box_tree_build(&clashes->boxes);
  const run all = {0, clashes->boxes.leaves.count};
  clashes->opposed = clashes->contour->affine ? opposed_if_affine : opposed_if_curved;
  clashes->shelves.count = count;
  clashes->leaf_normals = hc_allocate(all.end, sizeof(hc_extents));
  clashes->branch_normals = hc_allocate(all.end, sizeof(hc_extents));
  fits = fits && clashes->leaf_normals && clashes->branch_normals;
  if (fits && all.end > 0)
    sort_normals(clashes, all, unsorted);
  free(unsorted);
  return fits;
}

static void label_shelves(hc_clashes *self) {
  for (int32_t leaf = 0; leaf < self->boxes.leaves.count; leaf++)
    for (int64_t facet = self->boxes.leaves.items[leaf].item; facet >= 0;
         facet = self->shelves.items[facet].next)
      self->shelves.items[facet].leaf = leaf;
  self->is_labelled = true;
}

bool hc_clashes_place(hc_clashes *clashes, int32_t facet, int32_t near) {
  if (!clashes->is_labelled)
    label_shelves(clashes);
  const int32_t leaf = clashes->shelves.items[near].leaf;
  if (facet == clashes->shelves.count) {
    int64_t *first = &clashes->boxes.leaves.items[leaf].item;
    if (!HC_PUSH(&clashes->shelves, (hc_shelf){leaf, (int32_t)*first}))
      return false;
    *first = facet;
  }
  const hc_triangle triangle = triangle_of(clashes, facet);
  const bounds own = bounds_of(&triangle);
  for (run leaves = {0, clashes->boxes.leaves.count};;
       leaves = half_of(leaves, leaf >= middle_of(leaves))) {
    hc_enclose_box(box_of(clashes, leaves), &own.box);
    hc_enclose_box(normals_of(clashes, leaves), &own.normals);
    if (is_leaf(leaves))
      return true;
  }
}

/* A triangle that is ready to be compared with many. */
typedef struct candidate {
  hc_triangle triangle;
  bounds bounds;
  int32_t facet;
} candidate;

static bool clash(const hc_clashes *self, const candidate *a, const candidate *b) {
  return may_clash(self, &a->bounds, &b->bounds) &&
         hc_triangles_cross(&a->triangle, &b->triangle, hc_rounding_of(self->contour));
}

/* Goes on along a leaf to the next facet that may clash with something. False at the end. */
static bool next_candidate(const hc_clashes *self, int64_t *facet, const bounds *other,
                           candidate *found) {
  while (*facet >= 0) {
    found->facet = (int32_t)*facet;
    found->triangle = triangle_of(self, *facet);
    *facet = self->shelves.items[*facet].next;
    const hc_extents box = hc_triangle_extents(&found->triangle);
    if (!hc_extents_meet(&box, &other->box)) /* as most do not, which spares their normals */
      continue;
    found->bounds = bounds_of(&found->triangle);
    if (!is_gone(&found->triangle) && may_clash(self, &found->bounds, other))
      return true;
  }
  return false;
}

typedef struct pairing {
  const hc_clashes *clashes;
  hc_clash_list *found;
  struct errands *errands; /* unless null, small pairs of runs are left to these */
} pairing;

typedef struct errand {
  run a, b;
  hc_clash_list found;
} errand;

typedef struct errands {
  const hc_clashes *clashes;
  HC_LIST(errand) all;
} errands;

/* The next two stop, and return true, if memory is out. */

static bool visit_leaves(const pairing *self, run a, run b) {
  const hc_clashes *clashes = self->clashes;
  const bounds all[2] = {bounds_of_run(clashes, a), bounds_of_run(clashes, b)};
  candidate firsts[FACETS_PER_LEAF];
  int count = 0;
  for (int64_t facet = clashes->boxes.leaves.items[a.begin].item;
       count < FACETS_PER_LEAF && next_candidate(clashes, &facet, &all[1], &firsts[count]);)
    count++;
  candidate second;
  for (int64_t facet = clashes->boxes.leaves.items[b.begin].item;
       count > 0 && next_candidate(clashes, &facet, &all[0], &second);)
    for (int i = 0; i < count; i++)
      if ((a.begin != b.begin || firsts[i].facet < second.facet) &&
          clash(clashes, &firsts[i], &second) &&
          !HC_PUSH(self->found, (hc_clash){{firsts[i].facet, second.facet}}))
        return true;
  return false;
}

static bool visit_runs(const pairing *self, run a, run b) {
  const bounds all[2] = {bounds_of_run(self->clashes, a), bounds_of_run(self->clashes, b)};
  if (!may_clash(self->clashes, &all[0], &all[1]))
    return false;
  if (self->errands && a.end - a.begin + b.end - b.begin <= LEAVES_PER_TASK)
    return !HC_PUSH(&self->errands->all, (errand){a, b, .found = {0}});
  if (is_leaf(a) && is_leaf(b))
    return visit_leaves(self, a, b);
  if (a.end - a.begin < b.end - b.begin)
    return visit_runs(self, a, half_of(b, false)) || visit_runs(self, a, half_of(b, true));
  const run lower = half_of(a, false);
  const run upper = half_of(a, true);
  if (a.begin != b.begin)
    return visit_runs(self, lower, b) || visit_runs(self, upper, b);
  return visit_runs(self, lower, lower) || visit_runs(self, upper, upper) ||
         visit_runs(self, lower, upper);
}

static hcmap_status run_errand(void *context, int64_t index, int thread, hcmap_error *error) {
  (void)thread;
  const errands *self = context;
  errand *own = &self->all.items[index];
  return visit_runs(&(pairing){self->clashes, &own->found, NULL}, own->a, own->b)
             ? HC_NO_MEMORY(error)
             : HCMAP_OK;
}

bool hc_clashes_list(const hc_clashes *clashes, hc_clash_list *found) {
  const run all = {0, clashes->boxes.leaves.count};
  errands work = {.clashes = clashes};
  bool fits = all.end == 0 ||
              (!visit_runs(&(pairing){clashes, found, &work}, all, all) &&
               hc_run_tasks(work.all.count, run_errand, &work, (hc_stage){0}, NULL) == HCMAP_OK);
  for (int64_t i = 0; i < work.all.count; i++) {
    fits = fits && HC_APPEND(found, &work.all.items[i].found);
    free(work.all.items[i].found.items);
  }
  free(work.all.items);
  return fits;
}

typedef struct forecast {
  const hc_clashes *clashes;
  const hc_triangle *triangles;
  int count;
  const int32_t *replaced;
  int replaced_count;
  bounds all;
} forecast;

static bool clashes_with_any(const forecast *self, const candidate *other, int count) {
  for (int i = 0; i < self->replaced_count; i++)
    if (self->replaced[i] == other->facet)
      return false;
  for (int i = 0; i < count; i++)
    if (clash(self->clashes, other,
              &(candidate){self->triangles[i], .bounds = bounds_of(&self->triangles[i])}))
      return true;
  return false;
}

static bool foresee(const forecast *self, run leaves) {
  const bounds own = bounds_of_run(self->clashes, leaves);
  if (!may_clash(self->clashes, &own, &self->all))
    return false;
  if (!is_leaf(leaves))
    return foresee(self, half_of(leaves, false)) || foresee(self, half_of(leaves, true));
  candidate other;
  for (int64_t facet = self->clashes->boxes.leaves.items[leaves.begin].item;
       next_candidate(self->clashes, &facet, &self->all, &other);)
    if (clashes_with_any(self, &other, self->count))
      return true;
  return false;
}

bool hc_clashes_foresee(const hc_clashes *clashes, const hc_triangle *triangles, int count,
                        const int32_t *replaced, int replaced_count) {
  forecast self = {clashes,  triangles,      count,
                   replaced, replaced_count, {hc_no_extents(), hc_no_extents()}};
  for (int i = 0; i < count; i++) {
    const candidate own = {triangles[i], bounds_of(&triangles[i]), -1};
    if (may_clash(clashes, &own.bounds, &self.all) && clashes_with_any(&self, &own, i))
      return true;
    hc_enclose_box(&self.all.box, &own.bounds.box);
    hc_enclose_box(&self.all.normals, &own.bounds.normals);
  }
  return foresee(&self, (run){0, clashes->boxes.leaves.count});
}
