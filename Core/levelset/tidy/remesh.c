/* Passes over the points, each trying the changes that would give fewer or better triangles. A
 * point is looked at again only if something has changed beside it. */
#include "levelset/tidy/clashes.h"
#include "levelset/tidy/fidelity.h"
#include "levelset/tidy/moves.h"
#include "levelset/tidy/tidy.h"

enum { MOST_PASSES = 64, POINTS_PER_REPORT = 4096, MOST_FACETS = 1 << 26 };

/* The sines of least angles: of 12, 20 and 30 degrees. */
static const double poor = 0.208;
static const double fair = 0.342;
static const double good = 0.5;

typedef struct mark {
  uint8_t pass; /* the last in which the point needs a look */
  bool is_held; /* by another piece's facet */
} mark;

typedef struct remesher {
  hc_web web;
  hc_clashes clashes;
  hc_fidelity fidelity;
  hc_remeshing wanted;
  HC_LIST(mark) marks; /* for each point */
  uint8_t pass;
  int64_t changes;     /* so far */
  int64_t splits_left; /* that only mend a shape */
  bool failed;         /* memory ran out */
} remesher;

static bool is_own(const remesher *self, int32_t facet) {
  const int32_t element = self->web.surface->facets.items[facet].element;
  return element >= self->wanted.begin && element < self->wanted.end;
}

/* How good some triangles are. */
typedef struct grade {
  double worst;     /* the least sine */
  double shortfall; /* grows without bound as any falls below `good` */
  double longest;   /* the square of an edge */
} grade;

static void add_to_grade(grade *sum, const hc_triangle *triangle) {
  const double sine = hc_max(hc_triangle_least_sine(triangle), 1e-12);
  sum->worst = hc_min(sum->worst, sine);
  sum->shortfall += hc_max(good / sine - 1, 0);
  for (int i = 0; i < 3; i++) {
    const hc_vector edge = hc_subtract(triangle->at[i], triangle->at[(i + 1) % 3]);
    sum->longest = hc_max(sum->longest, hc_dot(edge, edge));
  }
}

static grade grade_before(const remesher *self, const hc_change *change) {
  grade sum = {.worst = 1};
  for (int i = 0; i < change->old_count; i++) {
    const hc_triangle triangle = hc_web_triangle(&self->web, change->old[i]);
    add_to_grade(&sum, &triangle);
  }
  return sum;
}

static grade grade_after(const hc_change *change) {
  grade sum = {.worst = 1};
  for (int i = 0; i < change->new_count; i++)
    add_to_grade(&sum, &change->fresh[i]);
  return sum;
}

/* Whether each new triangle faces as the old ones of its ground do, and has an area in floats. */
static bool stays_upright(remesher *self, const hc_change *change) {
  hc_web *web = &self->web;
  const hc_ground *last = NULL;
  hc_vector mean = {0, 0, 0};
  for (int i = 0; i < change->new_count; i++) {
    const hc_ground *ground = hc_web_ground(web, change->like[i]);
    if (!last || !hc_same_ground(ground, last)) {
      last = ground;
      mean = (hc_vector){0, 0, 0};
      for (int j = 0; j < change->old_count; j++) {
        const hc_triangle old = hc_web_triangle(web, change->old[j]);
        if (hc_same_ground(ground, hc_web_ground(web, change->old[j])))
          mean = hc_add(mean, hc_triangle_normal(&old));
      }
      mean = hc_unit(mean);
    }
    const hc_vector normal = hc_triangle_normal(&change->fresh[i]);
    const hc_extents box = hc_triangle_extents(&change->fresh[i]);
    if (!(hc_dot(normal, mean) > 0.3 * hc_length(normal)) ||
        hc_length(normal) < web->evaluator->contour->gap / 4 * hc_distance(box.low, box.high))
      return false;
  }
  return true;
}

/* Makes a change unless it spoils the surface. A split only brings that nearer to the truth. */
static bool try_change(remesher *self, hc_change *change, int64_t lost, bool is_split) {
  for (int i = 0; i < change->old_count; i++)
    if (!is_own(self, change->old[i]))
      return false;
  if (self->failed || !stays_upright(self, change) ||
      (!is_split && !hc_fidelity_allows(&self->fidelity, change, lost)) ||
      hc_clashes_foresee(&self->clashes, change->fresh, change->new_count, change->old,
                         change->old_count))
    return false;
  self->failed =
      !hc_web_make(&self->web, change) || !hc_fidelity_follow(&self->fidelity, change, lost) ||
      (self->marks.count < self->web.surface->points.count && !HC_PUSH(&self->marks, (mark){0}));
  for (int i = 0; i < change->new_count && !self->failed; i++) {
    self->failed = !hc_clashes_place(&self->clashes, change->made[i], change->like[i]);
    for (int corner = 0; corner < 3; corner++)
      self->marks.items[change->fresh[i].point[corner]].pass = (uint8_t)(self->pass + 1);
  }
  self->changes++;
  return !self->failed;
}

static bool is_short_enough(const remesher *self, grade before, grade after) {
  return after.longest <= before.longest || sqrt(after.longest) <= self->wanted.edge_length;
}

static bool try_better(remesher *self, hc_change *change, int64_t lost) {
  const grade before = grade_before(self, change);
  const grade after = grade_after(change);
  return after.shortfall < 0.9 * before.shortfall - 0.02 && is_short_enough(self, before, after) &&
         try_change(self, change, lost, false);
}

/* Tries the neighbours that would leave the best triangles. A point that a split has added may go
 * only if it leaves fair ones, or the two would undo each other for ever. */
static bool collapse(remesher *self, const hc_star *star) {
  hc_change change;
  double shortfalls[HC_MOST_AT_POINT + 1] = {INFINITY};
  grade before = {.worst = -1};
  for (int i = 0; i < star->neighbour_count; i++) {
    shortfalls[i] = INFINITY;
    if (!hc_star_may_join(star, star->neighbours[i]))
      continue;
    hc_plan_replacement(&self->web, star, star->neighbours[i], &change);
    before = before.worst < 0 ? grade_before(self, &change) : before;
    const grade after = grade_after(&change);
    const bool is_new = star->point >= self->fidelity.first_new_point;
    if (is_short_enough(self, before, after) &&
        (after.worst >= fair ||
         (after.shortfall < before.shortfall && (!is_new || after.worst >= poor))))
      shortfalls[i] = after.shortfall;
  }
  for (int tries = before.worst < fair ? star->neighbour_count : 1; tries > 0; tries--) {
    int best = 0;
    for (int i = 1; i < star->neighbour_count; i++)
      best = shortfalls[i] < shortfalls[best] ? i : best;
    if (isinf(shortfalls[best]))
      return false;
    shortfalls[best] = INFINITY;
    if (hc_plan_collapse(&self->web, star, star->neighbours[best], &change) &&
        try_change(self, &change, star->point, false))
      return true;
  }
  return false;
}

static double sine_of(const remesher *self, int32_t facet) {
  const hc_triangle triangle = hc_web_triangle(&self->web, facet);
  return hc_triangle_least_sine(&triangle);
}

static bool flip(remesher *self, const hc_star *star) {
  for (int i = 0; i < star->corner_count; i++) {
    hc_change change;
    if (sine_of(self, star->corners[i] / 3) >= good)
      continue;
    const hc_web_edge edge =
        hc_web_edge_between(&self->web, star->point, hc_web_point(&self->web, star->corners[i], 1));
    if (hc_plan_flip(&self->web, &edge, &change) && try_better(self, &change, -1))
      return true;
  }
  return false;
}

static bool move(remesher *self, const hc_star *star) {
  hc_change change;
  double worst = 1;
  for (int i = 0; i < star->corner_count; i++)
    worst = hc_min(worst, sine_of(self, star->corners[i] / 3));
  return worst < good && hc_plan_move(&self->web, star, &change) &&
         try_better(self, &change, star->point);
}

/* Whether a facet is poor, though neither in a sharp corner nor far thinner than the tolerance. */
static bool needs_points(remesher *self, int32_t facet, const double lengths[3]) {
  const int shortest = lengths[2] < hc_min(lengths[0], lengths[1]) ? 2 : lengths[1] < lengths[0];
  const double sine = sine_of(self, facet);
  if (sine >= poor || self->splits_left <= 0 ||
      sine * lengths[(shortest + 1) % 3] < self->web.evaluator->contour->tolerance / 64)
    return false;
  const hc_triangle own = hc_web_triangle(&self->web, facet);
  for (int end = 0; end < 2; end++) {
    const hc_web_edge edge = hc_web_edge_between(&self->web, own.point[(shortest + 2) % 3],
                                                 own.point[(shortest + end) % 3]);
    if (!hc_web_is_sharp(&self->web, &edge))
      return true;
  }
  return false;
}

/* Halves the longest edge of a facet that is too long or, with `mends`, too poor. */
static bool split(remesher *self, const hc_star *star, bool mends) {
  for (int i = 0; i < star->corner_count; i++) {
    const hc_triangle own = hc_web_triangle(&self->web, star->corners[i] / 3);
    double lengths[3];
    int longest = 0;
    for (int k = 0; k < 3; k++) {
      lengths[k] = hc_distance(own.at[k], own.at[(k + 1) % 3]);
      longest = lengths[k] > lengths[longest] ? k : longest;
    }
    const bool is_long = lengths[longest] > self->wanted.edge_length;
    if (!is_long && !(mends && needs_points(self, star->corners[i] / 3, lengths)))
      continue;
    const hc_web_edge edge =
        hc_web_edge_between(&self->web, own.point[longest], own.point[(longest + 1) % 3]);
    hc_change change;
    if (hc_web_plan_split(&self->web, &edge, &change) && try_change(self, &change, -1, true)) {
      self->splits_left -= !is_long;
      return true;
    }
  }
  return false;
}

static void improve(remesher *self, int64_t point) {
  hc_star star;
  if (!hc_star_of(&self->web, point, &star))
    return;
  /* Until a point's surroundings are at rest, a poor facet may yet go without a new point. */
  const bool is_at_rest = self->marks.items[point].pass == self->pass && self->pass > 1;
  const bool is_free = !self->marks.items[point].is_held;
  if ((is_free && collapse(self, &star)) || flip(self, &star) || (is_free && move(self, &star)) ||
      split(self, &star, is_at_rest) || is_at_rest)
    return;
  for (int i = 0; i < star.corner_count; i++)
    if (sine_of(self, star.corners[i] / 3) < poor)
      self->marks.items[point].pass = (uint8_t)(self->pass + 1);
}

static hcmap_status run_passes(remesher *self, hc_stage stage, hcmap_error *error) {
  const hc_surface *surface = self->web.surface;
  int64_t built = INT64_MIN / 2;
  for (int64_t before = -1; self->pass < MOST_PASSES && (self->changes > before || self->pass < 3);
       self->pass++) {
    before = self->changes;
    if (self->changes - built > surface->facets.count / 8) {
      self->failed = !hc_clashes_build(&self->clashes);
      built = self->changes;
    }
    const int64_t count = surface->points.count;
    for (int64_t point = 0; point < count && !self->failed; point++) {
      if (point % POINTS_PER_REPORT == 0)
        HC_TRY(hc_stage_report(stage, (double)point / (double)count / 3, error));
      if (self->marks.items[point].pass >= self->pass)
        improve(self, point);
    }
    if (self->failed)
      return HC_NO_MEMORY(error);
    stage = hc_stage_part(stage, 1.0 / 3, 1);
  }
  return HCMAP_OK;
}

/* Returns the area of the piece's own facets. */
static double hold_other_pieces(remesher *self) {
  double area = 0;
  for (int32_t facet = 0; facet < self->web.surface->facets.count; facet++) {
    const hc_triangle own = hc_web_triangle(&self->web, facet);
    for (int corner = 0; corner < 3; corner++)
      self->marks.items[own.point[corner]].is_held |= !is_own(self, facet);
    area += is_own(self, facet) ? hc_length(hc_triangle_normal(&own)) / 2 : 0;
  }
  return area;
}

/* Drops the other pieces' facets, and gives each of the rest the element that its middle is in.
 * Returns how many have an edge that is too long, away from the other pieces. */
static int64_t settle_facets(remesher *self) {
  hc_surface *surface = self->web.surface;
  const hcmap_model *model = self->web.evaluator->contour->model;
  int64_t too_long = 0;
  for (int32_t facet = 0; facet < surface->facets.count; facet++) {
    const hc_triangle own = hc_web_triangle(&self->web, facet);
    if (own.point[0] == own.point[1] || !is_own(self, facet)) {
      memset(&surface->corners.items[3 * (int64_t)facet], 0, sizeof own.point);
      continue;
    }
    grade alone = {0};
    add_to_grade(&alone, &own);
    bool is_held = false;
    for (int corner = 0; corner < 3; corner++)
      is_held |= self->marks.items[own.point[corner]].is_held;
    too_long += sqrt(alone.longest) > self->wanted.edge_length && !is_held;
    const hc_tile tile = hc_tiling_first(&model->overlay.tiling,
                                         hc_box_at(&hc_web_ground(&self->web, facet)->middle));
    surface->facets.items[facet].element = model->tree.first_element[tile.node];
    surface->facets.items[facet].level = (uint8_t)tile.cell.level;
  }
  return too_long;
}

static hcmap_status remesh(remesher *self, hc_stage stage, int64_t *too_long, hcmap_error *error) {
  hc_surface *surface = self->web.surface;
  const int64_t count = surface->points.count;
  self->marks.items = hc_allocate_zeros(count, sizeof(mark));
  self->marks.count = self->marks.capacity = count;
  if (!self->marks.items || !hc_fidelity_open(&self->fidelity, &self->web))
    return HC_NO_MEMORY(error);
  const double length = self->wanted.edge_length;
  const double facets = 4 * hold_other_pieces(self) / length / length;
  if (facets > MOST_FACETS)
    return HC_FAIL(error, HCMAP_ERROR_LIMIT,
                   "that edge length would give about %.2g triangles, and the limit is %d", facets,
                   MOST_FACETS);
  HC_TRY(run_passes(self, stage, error));
  *too_long = settle_facets(self);
  return hc_surface_drop_collapsed(surface) ? HCMAP_OK : HC_NO_MEMORY(error);
}

hcmap_status hc_surface_remesh(hc_evaluator *evaluator, hc_surface *surface, hc_remeshing wanted,
                               hc_stage stage, int64_t *too_long, hcmap_error *error) {
  remesher self = {.clashes = {evaluator->contour, .surface = surface},
                   .wanted = wanted,
                   .splits_left = surface->facets.count + (1 << 18)};
  const hcmap_status status = hc_web_open(&self.web, evaluator, surface)
                                  ? remesh(&self, stage, too_long, error)
                                  : HC_NO_MEMORY(error);
  hc_web_free(&self.web);
  hc_clashes_free(&self.clashes);
  hc_fidelity_free(&self.fidelity);
  free(self.marks.items);
  return status;
}
