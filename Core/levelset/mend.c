/* Joining the zones' points, and handing the strokes of one face after another to wall.c. */
#include "levelset/wall.h"
#include "support/sets.h"

typedef struct mender {
  const hc_contour *contour;
  hc_welding *welding;
  hc_surface *surface;
  hc_table edges;         /* the anchors of marks that are no vertices */
  HC_LIST(int64_t) first; /* for each of those, its first mark */
  hc_wall wall;
} mender;

static int64_t number_of(const mender *self, int64_t key) {
  return hc_table_find(&self->welding->numbers, key);
}

static int64_t welded(const mender *self, int64_t key) {
  return hc_sets_find(self->welding->sets, number_of(self, key));
}

static int compare_marks(const void *first, const void *second) {
  const hc_mark *a = first;
  const hc_mark *b = second;
  return a->anchor != b->anchor ? HC_COMPARE(a->anchor, b->anchor)
         : a->share != b->share ? HC_COMPARE(a->share, b->share)
                                : HC_COMPARE(a->point, b->point);
}

/* Two zones' level sets may be close where their points on a grazed edge are not. */
static bool fall_together(const mender *self, const hc_mark *a, const hc_mark *b) {
  if (a->is_vertex)
    return true;
  const hc_point *first = &self->surface->points.items[number_of(self, a->point)];
  const hc_point *second = &self->surface->points.items[number_of(self, b->point)];
  const hc_vector step = hc_subtract(second->position, first->position);
  const double apart =
      hc_max(fabs(hc_dot(step, first->normal)), fabs(hc_dot(step, second->normal)));
  return hc_length(step) <= self->contour->gap ||
         (a->enters == b->enters && apart <= self->contour->unseen);
}

/* Leaves the marks sorted and without repeats. */
static bool weld_marks(mender *self) {
  hc_tears *tears = &self->surface->tears;
  HC_SORT(&tears->marks, compare_marks);
  hc_mark *marks = tears->marks.items;
  int64_t kept = 0;
  for (int64_t i = 0, leader = 0; i < tears->marks.count; i++) {
    const bool is_first = kept == 0 || marks[i].anchor != marks[kept - 1].anchor;
    if (!is_first && marks[i].point == marks[kept - 1].point)
      continue;
    if (is_first && !marks[i].is_vertex &&
        (hc_table_number(&self->edges, marks[i].anchor) < 0 || !HC_PUSH(&self->first, kept)))
      return false;
    if (is_first || !fall_together(self, &marks[leader], &marks[i]))
      leader = kept;
    marks[kept++] = marks[i];
    hc_sets_join(self->welding->sets, number_of(self, marks[leader].point),
                 number_of(self, marks[i].point));
  }
  tears->marks.count = kept;
  return true;
}

/* Which point of a set came first may differ between pieces, and its first mark does not. */
static bool choose_points(const mender *self) {
  hc_surface *surface = self->surface;
  bool *is_chosen = hc_allocate_zeros(surface->points.count, sizeof *is_chosen);
  for (int64_t i = 0; is_chosen && i < surface->tears.marks.count; i++) {
    const int64_t key = surface->tears.marks.items[i].point;
    const int64_t first = welded(self, key);
    if (!is_chosen[first])
      surface->points.items[first] = surface->points.items[number_of(self, key)];
    is_chosen[first] = true;
  }
  const bool fits = is_chosen != NULL;
  free(is_chosen);
  return fits;
}

/* Cuts a stroke along an edge at the points that other zones have on it. */
static void add_stroke(mender *self, const hc_stroke *stroke) {
  int64_t from = welded(self, stroke->from);
  const int64_t edge = stroke->is_on_edge ? hc_table_find(&self->edges, stroke->edge) : -1;
  if (edge >= 0) {
    const hc_mark *marks = self->surface->tears.marks.items;
    const int64_t begin = self->first.items[edge];
    int64_t end = begin;
    while (end < self->surface->tears.marks.count && marks[end].anchor == stroke->edge)
      end++;
    int64_t ends[2] = {stroke->rises ? begin - 1 : end, stroke->rises ? end : begin - 1};
    for (int64_t i = begin; i < end; i++)
      if (marks[i].point == stroke->from || marks[i].point == stroke->to)
        ends[marks[i].point == stroke->to] = i;
    const int step = stroke->rises ? 1 : -1;
    for (int64_t i = ends[0] + step; step * i < step * ends[1]; i += step) {
      hc_wall_add(&self->wall, from, welded(self, marks[i].point), stroke);
      from = welded(self, marks[i].point);
    }
  }
  hc_wall_add(&self->wall, from, welded(self, stroke->to), stroke);
}

static int compare_strokes(const void *first, const void *second) {
  const hc_stroke *a = first;
  const hc_stroke *b = second;
  return a->face != b->face   ? HC_COMPARE(a->face, b->face)
         : a->from != b->from ? HC_COMPARE(a->from, b->from)
                              : HC_COMPARE(a->to, b->to);
}

static bool build_walls(mender *self) {
  hc_tears *tears = &self->surface->tears;
  HC_SORT(&tears->strokes, compare_strokes);
  for (int64_t i = 0; i < tears->strokes.count && !self->wall.failed; i++) {
    const hc_stroke *stroke = &tears->strokes.items[i];
    add_stroke(self, stroke);
    if (i + 1 == tears->strokes.count || stroke[1].face != stroke->face)
      hc_wall_build(&self->wall, stroke->face);
  }
  return !self->wall.failed && hc_wall_split_facets(&self->wall);
}

bool hc_mend(const hc_contour *contour, hc_welding *welding, hc_surface *surface) {
  mender self = {contour, welding, surface, .wall = {contour, .surface = surface}};
  bool fits = weld_marks(&self) && choose_points(&self);
  if (fits)
    hc_welding_apply(welding, surface);
  fits = fits && build_walls(&self);
  hc_wall_free(&self.wall);
  hc_table_free(&self.edges);
  free(self.first.items);
  return fits;
}
