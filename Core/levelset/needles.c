/* Joining the points round a vertex that the level set nearly hits: a cluster.
 *
 * The facets at a cluster must make one disc, on whose rim each other cluster comes once. It can
 * then shrink to a point whether or not those do. So each is decided by itself, alike in every
 * piece. */
#include "levelset/surface.h"
#include "spline/domain.h"

enum { MOST_WEDGES = 96, CLUSTERS_PER_TASK = 128, POINTS_PER_TASK = 4096 };

typedef struct member {
  int64_t point;
  const hc_site *site; /* where it belongs; null for the vertex itself, as a point of a cap */
  int32_t cluster, next;
} member;

/* A corner at a member. At the end of a line, `before` or `after` is -1. */
typedef struct wedge {
  int64_t corner, before, after;
  int32_t next;
} wedge;

typedef struct cluster {
  int32_t first_member, first_wedge;
  int32_t target;     /* the member that the others would join */
  unsigned sides;     /* of its patch, that it is on */
  hc_vector position; /* and where it belongs */
  bool is_joined;
} cluster;

typedef struct joiner {
  hc_evaluator *evaluator; /* the first thread's, but in a task's copy of this */
  hc_surface *surface;
  int32_t *member_of; /* for each point, or -1 */
  HC_LIST(member) members;
  HC_LIST(wedge) wedges;
  cluster *clusters;
  hc_table vertices;                    /* whose numbers are the clusters' */
  hc_table points;                      /* of the near misses */
  HC_LIST(const hc_near_miss *) misses; /* for each of those */
} joiner;

static bool number_near_misses(joiner *self) {
  const hc_surface *surface = self->surface;
  for (int64_t i = 0; i < surface->near_misses.count; i++) {
    const hc_near_miss *miss = &surface->near_misses.items[i];
    const int64_t number = hc_table_number(&self->points, miss->point);
    if (number < 0 || hc_table_number(&self->vertices, miss->vertex) < 0 ||
        (number == self->misses.count && !HC_PUSH(&self->misses, miss)))
      return false;
  }
  return true;
}

static const hc_near_miss *miss_of(const joiner *self, int64_t key) {
  const int64_t number = hc_table_find(&self->points, key);
  return number < 0 ? NULL : self->misses.items[number];
}

/* Leaves each point's cluster in `member_of`. */
static hcmap_status find_clusters(void *context, int64_t task, int thread, hcmap_error *error) {
  (void)thread, (void)error;
  const joiner *self = context;
  const bool has_cap = self->evaluator->contour->cap != HCMAP_CAP_NONE;
  for (int64_t point = task * POINTS_PER_TASK;
       point < (task + 1) * POINTS_PER_TASK && point < self->surface->points.count; point++) {
    const int64_t key = self->surface->points.items[point].key;
    const hc_near_miss *miss = miss_of(self, key);
    self->member_of[point] =
        miss || has_cap ? (int32_t)hc_table_find(&self->vertices, miss ? miss->vertex : key) : -1;
  }
  return HCMAP_OK;
}

static bool list_members(joiner *self) {
  const hc_surface *surface = self->surface;
  for (int64_t i = 0; i < self->vertices.count; i++)
    self->clusters[i] = (cluster){-1, -1, .target = -1};
  (void)hc_run_tasks(hc_task_count(surface->points.count, POINTS_PER_TASK), find_clusters, self,
                     (hc_stage){0}, NULL);
  for (int64_t point = 0; point < surface->points.count; point++) {
    const int32_t own = self->member_of[point];
    if (own < 0)
      continue;
    const hc_near_miss *miss = miss_of(self, surface->points.items[point].key);
    self->member_of[point] = (int32_t)self->members.count;
    int32_t *first = &self->clusters[own].first_member;
    if (!HC_PUSH(&self->members, (member){point, miss ? &miss->site : NULL, own, *first}))
      return false;
    *first = self->member_of[point];
  }
  return true;
}

static bool list_wedges(joiner *self, int size) {
  const int64_t *corners = self->surface->corners.items;
  for (int64_t corner = 0; self->members.count && corner < self->surface->corners.count; corner++) {
    const int32_t own = self->member_of[corners[corner]];
    if (own < 0)
      continue;
    const int64_t at = corner % size;
    const int64_t *facet = corners + corner - at;
    int32_t *first = &self->clusters[self->members.items[own].cluster].first_wedge;
    if (!HC_PUSH(&self->wedges,
                 (wedge){corner, size == 2 && at == 0 ? -1 : facet[(at + size - 1) % size],
                         size == 2 && at == 1 ? -1 : facet[(at + 1) % size], *first}))
      return false;
    *first = (int32_t)self->wedges.count - 1;
  }
  return true;
}

/* The same for all members of a cluster, and else for no two points. */
static int64_t label_of(const joiner *self, int64_t point) {
  const int32_t own = point < 0 ? -1 : self->member_of[point];
  return own < 0 ? point : -2 - (int64_t)self->members.items[own].cluster;
}

/* The facets that outlast the join, in no order. Returns their number, or 0 if it is too great. */
static int list_rim(const joiner *self, int64_t index, wedge rim[MOST_WEDGES]) {
  int count = 0;
  for (int32_t i = self->clusters[index].first_wedge; i >= 0; i = self->wedges.items[i].next) {
    const wedge *own = &self->wedges.items[i];
    if (label_of(self, own->before) == -2 - index || label_of(self, own->after) == -2 - index)
      continue;
    if (count == MOST_WEDGES)
      return 0;
    rim[count++] = *own;
  }
  return count;
}

/* Lines pass through by way of the point -1, and at the domain's boundary the rim has two ends. */
static bool is_simple(const joiner *self, const wedge *rim, int count) {
  int ends = 0;
  int start = 0;
  int steps = 0; /* from one label to another */
  int next[MOST_WEDGES];
  for (int i = 0; i < count; i++) {
    bool is_start = true;
    next[i] = -1;
    const int64_t from = label_of(self, rim[i].after);
    const int64_t to = label_of(self, rim[i].before);
    steps += from != to;
    for (int j = 0; j < count; j++) {
      next[i] = rim[j].after == rim[i].before ? j : next[i];
      is_start &= rim[j].before != rim[i].after;
      if (j != i && from != to && label_of(self, rim[j].after) != label_of(self, rim[j].before) &&
          (from == label_of(self, rim[j].after) || to == label_of(self, rim[j].before)))
        return false;
    }
    ends += is_start;
    start = is_start ? i : start;
  }
  int last = start;
  for (int reached = 1; reached < count; reached++) {
    last = next[last];
    if (last < 0 || last == start)
      return false;
  }
  if (ends > 0)
    return label_of(self, rim[start].after) != label_of(self, rim[last].before);
  return steps >= 3;
}

static const hc_site *site_of(const joiner *self, const member *own) {
  return own->site ? own->site : &self->surface->points.items[own->point].site;
}

static unsigned sides_at(const joiner *self, const hc_site *site) {
  const hcmap_model *model = self->evaluator->contour->model;
  const hc_box at = hc_box_at(site);
  const hc_box domain = hc_domain(model->grid, &model->breaks, at.patch);
  return hc_sides_holding(&domain, &at) & ((1U << 2 * model->dimension) - 1);
}

static unsigned sides_of(const joiner *self, const member *own) {
  return sides_at(self, site_of(self, own));
}

static bool stays(const joiner *self, const member *own) {
  const hc_box now = hc_box_at(&self->surface->points.items[own->point].site);
  const hc_box wanted = hc_box_at(own->site);
  return hc_boxes_touch(&now, &wanted);
}

/* The point of the level set that is on the most sides of its patch. */
static void choose_target(const joiner *self, cluster *own) {
  int most = -1;
  int64_t least_key = 0;
  for (int32_t i = own->first_member; i >= 0; i = self->members.items[i].next) {
    const member *next = &self->members.items[i];
    const int sides = hc_count_bits(sides_of(self, next));
    const int64_t key = self->surface->points.items[next->point].key;
    if (next->site && (sides > most || (sides == most && key < least_key))) {
      own->target = i;
      most = sides;
      least_key = key;
    }
  }
  if (own->target < 0)
    return;
  const member *target = &self->members.items[own->target];
  own->sides = sides_of(self, target);
  own->position = stays(self, target) ? self->surface->points.items[target->point].position
                                      : hc_evaluator_frame(self->evaluator, target->site).position;
}

/* No member may leave a side of its patch, as that may be a sharp edge. */
static bool keeps_sides(const joiner *self, const cluster *own, const member *target) {
  for (int32_t i = own->first_member; i >= 0; i = self->members.items[i].next) {
    const member *next = &self->members.items[i];
    const unsigned kept = site_of(self, next)->patch == target->site->patch ? own->sides : 0;
    if (sides_of(self, next) & ~kept &&
        hc_distance(hc_evaluator_frame(self->evaluator, site_of(self, next)).position,
                    own->position) > self->evaluator->contour->gap)
      return false;
  }
  return true;
}

/* The cluster that a point may be about to join, or null. */
static const cluster *cluster_of(const joiner *self, int64_t point) {
  const int32_t own = self->member_of[point];
  const cluster *found = own < 0 ? NULL : &self->clusters[self->members.items[own].cluster];
  return found && found->target >= 0 ? found : NULL;
}

/* Where a point is or, with `is_joined`, would be. */
static hc_vector position_of(const joiner *self, int64_t point, bool is_joined) {
  const cluster *own = is_joined ? cluster_of(self, point) : NULL;
  return own ? own->position : self->surface->points.items[point].position;
}

static unsigned sides_of_point(const joiner *self, int64_t point, bool is_joined) {
  const cluster *own = is_joined ? cluster_of(self, point) : NULL;
  return own ? own->sides : sides_at(self, &self->surface->points.items[point].site);
}

/* Whether an edge or a facet would come to lie in a side of the patch, where a cap may be. */
static bool flattens(const joiner *self, const cluster *own, const wedge *rim, int count) {
  const int64_t *corners = self->surface->corners.items;
  for (int i = 0; own->sides && i < count && rim[i].before >= 0 && rim[i].after >= 0; i++) {
    const int64_t ends[2] = {rim[i].before, rim[i].after};
    unsigned had = sides_of_point(self, corners[rim[i].corner], false);
    unsigned gets = own->sides;
    for (int end = 0; end < 2; end++) {
      unsigned along = 0;
      for (int j = 0; j < 2 * count; j++) {
        const int64_t other = j % 2 ? rim[j / 2].after : rim[j / 2].before;
        if (label_of(self, other) == label_of(self, ends[end]))
          along |= sides_of_point(self, corners[rim[j / 2].corner], false) &
                   sides_of_point(self, other, false);
      }
      if (own->sides & sides_of_point(self, ends[end], true) & ~along)
        return true;
      had &= sides_of_point(self, ends[end], false);
      gets &= sides_of_point(self, ends[end], true);
    }
    if (gets & ~had && label_of(self, ends[0]) != label_of(self, ends[1]))
      return true;
  }
  return false;
}

/* Whether a facet stays much as it is if its corner moves, with or without the others. */
static bool is_slight(const joiner *self, const wedge *own, hc_vector to) {
  const hc_contour *contour = self->evaluator->contour;
  const int64_t ends[2] = {own->after < 0 ? own->before : own->after,
                           own->before < 0 ? own->after : own->before};
  const hc_vector from = position_of(self, self->surface->corners.items[own->corner], false);
  const hc_vector move = hc_subtract(to, from);
  const hc_vector a = hc_subtract(position_of(self, ends[0], false), from);
  const hc_vector b = hc_subtract(position_of(self, ends[1], false), from);
  if (16 * hc_dot(move, move) > hc_min(hc_dot(a, a), hc_dot(b, b)))
    return false;
  const double allowed = hc_max(contour->tolerance / 8, 2 * contour->gap);
  if (ends[0] == ends[1])
    return hc_length(hc_cross(hc_unit(a), move)) <= allowed;
  if (label_of(self, ends[0]) == label_of(self, ends[1]))
    return true;
  const hc_vector normal = hc_cross(a, b);
  for (int joined = 0; joined < 4; joined++) {
    const hc_vector moved = hc_cross(hc_subtract(position_of(self, ends[0], joined & 1), to),
                                     hc_subtract(position_of(self, ends[1], joined & 2), to));
    if (hc_dot(normal, moved) <= 0.4 * hc_max(hc_dot(normal, normal), hc_dot(moved, moved)))
      return false;
  }
  return fabs(hc_dot(normal, move)) <= allowed * hc_length(normal);
}

static bool may_join(const joiner *self, int64_t index) {
  const cluster *own = &self->clusters[index];
  if (own->target < 0)
    return false;
  const member *target = &self->members.items[own->target];
  if (self->members.items[own->first_member].next < 0 && stays(self, target))
    return false;
  wedge rim[MOST_WEDGES];
  const int count = list_rim(self, index, rim);
  for (int i = 0; i < count; i++)
    if (!is_slight(self, &rim[i], own->position))
      return false;
  return count > 0 && is_simple(self, rim, count) && keeps_sides(self, own, target) &&
         !flattens(self, own, rim, count);
}

static hcmap_status decide_some(void *context, int64_t task, int thread, hcmap_error *error) {
  (void)error;
  joiner self = *(const joiner *)context;
  self.evaluator += thread;
  for (int64_t i = task * CLUSTERS_PER_TASK;
       i < (task + 1) * CLUSTERS_PER_TASK && i < self.vertices.count; i++)
    self.clusters[i].is_joined = may_join(&self, i);
  return HCMAP_OK;
}

static bool join(joiner *self) {
  hc_surface *surface = self->surface;
  if (!number_near_misses(self))
    return false;
  self->member_of = hc_allocate(surface->points.count, sizeof *self->member_of);
  self->clusters = hc_allocate(self->vertices.count, sizeof *self->clusters);
  if (!self->member_of || !self->clusters || !list_members(self) ||
      !list_wedges(self, hc_contour_dimension(self->evaluator->contour) + 1))
    return false;
  for (int64_t i = 0; i < self->vertices.count; i++)
    choose_target(self, &self->clusters[i]);
  (void)hc_run_tasks(hc_task_count(self->vertices.count, CLUSTERS_PER_TASK), decide_some, self,
                     (hc_stage){0}, NULL);
  for (const cluster *own = self->clusters; own < self->clusters + self->vertices.count; own++) {
    if (!own->is_joined)
      continue;
    const member *target = &self->members.items[own->target];
    hc_point *point = &surface->points.items[target->point];
    if (!stays(self, target)) {
      const hc_frame frame = hc_evaluator_frame(self->evaluator, target->site);
      point->normal = hc_contour_normal(self->evaluator, target->site, &frame, point->normal);
      point->position = own->position;
      point->site = *target->site;
    }
    for (int32_t i = own->first_wedge; i >= 0; i = self->wedges.items[i].next)
      surface->corners.items[self->wedges.items[i].corner] = target->point;
  }
  return hc_surface_drop_collapsed(surface);
}

bool hc_surface_join_near_misses(hc_evaluator *evaluators, hc_surface *surface) {
  joiner self = {.evaluator = evaluators, .surface = surface};
  const bool fits = surface->near_misses.count == 0 || join(&self);
  free(self.member_of);
  free(self.members.items);
  free(self.wedges.items);
  free(self.clusters);
  free(self.misses.items);
  hc_table_free(&self.vertices);
  hc_table_free(&self.points);
  return fits;
}
