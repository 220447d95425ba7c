/* Parting sheets that touch. First each pair of facets at a crowded edge gets a point of its own in
 * the middle of it. Then each fan of facets round a point gets a copy of that. */
#include "levelset/surface.h"
#include "support/sets.h"

/* A facet's corner. At the end of a line, `before` or `after` is -1. */
typedef struct wedge {
  int64_t point, before, after;
  int64_t corner, corner_before;
  int64_t first_corner;
  const hc_output_cell *facet;
} wedge;

typedef struct parter {
  const hc_contour *contour;
  hc_surface *surface;
  HC_LIST(wedge) wedges;   /* by point */
  HC_LIST(int64_t) groups; /* the sets of one point's wedges */
  int64_t *inserted;       /* for each corner; null until it is needed */
  bool had_twins;
} parter;

static bool is_suspect(const parter *self, int64_t point) {
  const int64_t key = self->surface->points.items[point].key;
  return self->contour->model->has_poles || key < 0 || key >= HC_FIRST_JOINT_KEY;
}

/* A counting sort: the first round counts, and the second fills. */
static bool list_wedges(parter *self) {
  const hc_surface *surface = self->surface;
  const int64_t *corners = surface->corners.items;
  int64_t *next = hc_allocate_zeros(surface->points.count + 1, sizeof *next);
  for (int64_t i = 0; next && i < surface->corners.count; i++)
    next[corners[i] + 1] += is_suspect(self, corners[i]);
  for (int64_t i = 0; next && i < surface->points.count; i++)
    next[i + 1] += next[i];
  self->wedges.count = 0;
  const bool fits = next && HC_RESERVE(&self->wedges, next[surface->points.count]);
  for (int64_t i = 0, at = 0; fits && i < surface->facets.count;
       at += surface->facets.items[i++].size) {
    const hc_output_cell *facet = &surface->facets.items[i];
    for (int32_t c = 0; c < facet->size; c++) {
      if (!is_suspect(self, corners[at + c]))
        continue;
      const int64_t before = at + (c + facet->size - 1) % facet->size;
      self->wedges.items[next[corners[at + c]]++] =
          (wedge){corners[at + c],
                  facet->size == 2 && c == 0 ? -1 : corners[before],
                  facet->size == 2 && c == 1 ? -1 : corners[at + (c + 1) % facet->size],
                  at + c,
                  before,
                  at,
                  facet};
      self->wedges.count++;
    }
  }
  free(next);
  return fits;
}

static hc_vector way_into(const parter *self, const wedge *own, hc_vector from) {
  hc_vector sum = {0, 0, 0};
  for (int32_t c = 0; c < own->facet->size; c++) {
    const int64_t point = self->surface->corners.items[own->first_corner + c];
    sum = hc_add(sum, hc_subtract(self->surface->points.items[point].position, from));
  }
  return hc_unit(sum);
}

/* Moves a new point by up to a gap, towards the facets of one group of wedges. Each group goes
 * another distance, in case two go the same way. */
static void nudge(const parter *self, int64_t point, const wedge *wedges, int64_t count,
                  int64_t group, hc_vector along) {
  hc_vector *position = &self->surface->points.items[point].position;
  hc_vector sum = {0, 0, 0};
  hc_vector last = {0, 0, 0};
  for (int64_t i = 0; i < count; i++)
    if (hc_sets_find(self->groups.items, i) == group) {
      const hc_vector way = way_into(self, &wedges[i], *position);
      last = hc_unit(hc_subtract(way, hc_scale(hc_dot(way, along), along)));
      sum = hc_add(sum, last);
    }
  *position =
      hc_add(*position, hc_scale(self->contour->gap * (1 - 0.5 * (double)group / (double)count),
                                 hc_length(sum) > 1e-3 ? hc_unit(sum) : last));
}

/* Pairs the wedges that leave for a point with those that come from it, or with `other` at -1 the
 * lines that start with those that end. Two of one element go together: they have a solid between.
 */
static void pair_up(const parter *self, const wedge *wedges, int64_t count, int64_t other) {
  int64_t *groups = self->groups.items;
  hc_sets_reset(groups, count);
  for (int is_choosy = 1; is_choosy >= 0; is_choosy--)
    for (int64_t i = 0; i < count; i++)
      for (int64_t j = 0; j < count && wedges[i].after == other; j++) {
        bool are_free = i != j && wedges[j].before == other && groups[i] == i && groups[j] == j &&
                        (!is_choosy || wedges[i].facet->element == wedges[j].facet->element);
        for (int64_t k = 0; are_free && k < count; k++)
          are_free = groups[k] == k || (groups[k] != i && groups[k] != j);
        if (are_free)
          hc_sets_join(groups, i, j);
      }
}

static bool is_crowded(const wedge *wedges, int64_t count, int64_t other) {
  int leaving = 0;
  int coming = 0;
  for (int64_t i = 0; i < count; i++) {
    leaving += wedges[i].after == other;
    coming += wedges[i].before == other;
  }
  return leaving > 1 || coming > 1;
}

static bool part_edge(parter *self, const wedge *wedges, int64_t count, int64_t other) {
  hc_surface *surface = self->surface;
  const hc_point ends[2] = {surface->points.items[wedges->point], surface->points.items[other]};
  pair_up(self, wedges, count, other);
  for (int64_t group = 0, pairs = 0; group < count; group++) {
    if (self->groups.items[group] != group ||
        (wedges[group].after != other && wedges[group].before != other))
      continue;
    const int64_t key = hc_inner_key(hc_inner_key(ends[0].key, ends[1].key), group);
    /* Each at another share, in case they are nudged the same way. */
    const double share = 2.0 / (double)(4 + pairs++);
    const int64_t middle = hc_surface_add_between(surface, wedges->point, other, share, key);
    if (middle < 0)
      return false;
    nudge(self, middle, wedges, count, group,
          hc_unit(hc_subtract(ends[1].position, ends[0].position)));
    for (int64_t i = group; i < count; i++)
      if (self->groups.items[i] == group)
        self->inserted[wedges[i].after == other ? wedges[i].corner : wedges[i].corner_before] =
            middle;
  }
  return true;
}

/* An edge between two suspects is seen to from the one with the lesser key. */
static bool part_edges_at(parter *self, const wedge *wedges, int64_t count) {
  const hc_surface *surface = self->surface;
  for (int64_t i = 0; i < 2 * count; i++) {
    const wedge *own = &wedges[i / 2];
    const int64_t other = i % 2 ? own->before : own->after;
    if ((is_suspect(self, other) &&
         surface->points.items[other].key < surface->points.items[own->point].key) ||
        !is_crowded(wedges, count, other))
      continue;
    if (!self->inserted) {
      self->inserted = hc_allocate(surface->corners.count, sizeof *self->inserted);
      if (!self->inserted)
        return false;
      memset(self->inserted, -1, (size_t)surface->corners.count * sizeof *self->inserted);
    }
    if (self->inserted[i % 2 ? own->corner_before : own->corner] < 0 &&
        !part_edge(self, wedges, count, other))
      return false;
  }
  return true;
}

static bool part_fans_at(parter *self, const wedge *wedges, int64_t count) {
  hc_surface *surface = self->surface;
  int64_t *groups = self->groups.items;
  if (wedges->facet->size == 2) {
    pair_up(self, wedges, count, -1);
  } else {
    hc_sets_reset(groups, count);
    for (int64_t i = 0; i < count; i++)
      for (int64_t j = 0; j < count; j++)
        if (wedges[i].after == wedges[j].before)
          hc_sets_join(groups, i, j);
  }
  int64_t fans = 0;
  for (int64_t i = 0; i < count; i++)
    fans += groups[i] == i;
  for (int64_t group = 0; fans > 1 && group < count; group++) {
    if (groups[group] != group)
      continue;
    const int64_t key = hc_inner_key(surface->points.items[wedges->point].key, -1 - group);
    const int64_t copy = hc_surface_add_between(surface, wedges->point, wedges->point, 0, key);
    if (copy < 0)
      return false;
    nudge(self, copy, wedges, count, group, (hc_vector){0, 0, 0});
    for (int64_t i = group; i < count; i++)
      if (hc_sets_find(groups, i) == group)
        self->inserted[wedges[i].corner] = copy;
  }
  return true;
}

/* Two triangles on the same points enclose nothing, and are made to collapse. */
static bool cancel_twins_at(parter *self, const wedge *wedges, int64_t count) {
  int64_t *corners = self->surface->corners.items;
  for (const wedge *a = wedges; a < wedges + count; a++)
    for (const wedge *b = wedges; b < a && a->facet->size == 3; b++)
      if (b->facet->size == 3 && a->before == b->after && a->after == b->before &&
          corners[a->corner] != corners[a->corner_before] &&
          corners[b->corner] != corners[b->corner_before]) {
        for (int c = 0; c < 3; c++)
          corners[a->first_corner + c] = corners[b->first_corner + c] = a->point;
        self->had_twins = true;
      }
  return true;
}

static bool visit_points(parter *self, bool (*visit)(parter *, const wedge *, int64_t)) {
  for (int64_t first = 0, end = 0; first < self->wedges.count; first = end) {
    while (end < self->wedges.count &&
           self->wedges.items[end].point == self->wedges.items[first].point)
      end++;
    if (!HC_RESERVE(&self->groups, end - first) ||
        !visit(self, &self->wedges.items[first], end - first))
      return false;
  }
  return true;
}

static bool part(parter *self) {
  hc_surface *surface = self->surface;
  if (!list_wedges(self) || !visit_points(self, cancel_twins_at) ||
      (self->had_twins && !(hc_surface_drop_collapsed(surface) && list_wedges(self))) ||
      (hc_contour_dimension(self->contour) == 2 && !visit_points(self, part_edges_at)))
    return false;
  if (self->inserted &&
      !(hc_surface_split_edges(surface, self->inserted, self->contour->triangulate) &&
        list_wedges(self)))
    return false;
  /* The corners change only afterwards, so that no nudge depends on another. */
  free(self->inserted);
  self->inserted = hc_copy(surface->corners.items, surface->corners.count, sizeof *self->inserted);
  const int64_t points = surface->points.count;
  if (!self->inserted || !visit_points(self, part_fans_at))
    return false;
  if (surface->points.count == points)
    return true;
  memcpy(surface->corners.items, self->inserted,
         (size_t)surface->corners.count * sizeof *self->inserted);
  return hc_surface_drop_collapsed(surface);
}

bool hc_surface_part_sheets(const hc_contour *contour, hc_surface *surface) {
  parter self = {.contour = contour, .surface = surface};
  const bool fits = hc_contour_dimension(contour) == 0 || part(&self);
  free(self.wedges.items);
  free(self.groups.items);
  free(self.inserted);
  return fits;
}
