#include "levelset/points.h"

void hc_points_restart(hc_points *points, hc_surface *surface) {
  hc_table_clear(&points->value_numbers);
  hc_table_clear(&points->point_numbers);
  points->values.count = 0;
  points->surface = surface;
}

void hc_points_free(hc_points *points) {
  hc_table_free(&points->value_numbers);
  hc_table_free(&points->point_numbers);
  free(points->values.items);
  *points = (hc_points){0};
}

static const hcmap_model *model_of(const hc_points *points) {
  return points->evaluator->contour->model;
}

static hc_point *add_point(hc_surface *surface, int64_t key) {
  surface->cubes.items[surface->cubes.count++] = 0;
  hc_point *point = &surface->points.items[surface->points.count++];
  point->key = key;
  return point;
}

/* Gives a key's number, and returns its point if that is yet to be filled. */
static inline hc_point *claim(hc_points *points, int64_t key, int64_t *number) {
  *number = hc_table_number(&points->point_numbers, key);
  return *number < points->surface->points.count ? NULL : add_point(points->surface, key);
}

/* A straight way through parameter space, whose ends are on different sides of the isovalue. */
typedef struct way {
  hc_sample from, to;
} way;

static double bisect(hc_evaluator *evaluator, const way *path) {
  const bool rising = path->to.value >= evaluator->contour->threshold;
  hc_interval bracket = {0, 1};
  for (int step = 0; step < 50; step++) {
    const double t = (bracket.low + bracket.high) / 2;
    const hc_site site = hc_site_between(&path->from.site, &path->to.site, t);
    const bool is_below = hc_evaluator_value(evaluator, &site) < evaluator->contour->isovalue;
    *(is_below == rising ? &bracket.low : &bracket.high) = t;
  }
  return bracket.low;
}

/* The Illinois method, with a bisection whenever a bracket has not halved in three steps. */
static double find_root(hc_evaluator *evaluator, const way *path) {
  const double isovalue = evaluator->contour->isovalue;
  const bool rising = path->to.value >= evaluator->contour->threshold;
  double ends[2] = {0, 1};
  double excess[2] = {path->from.value - isovalue, path->to.value - isovalue};
  double widths[3] = {INFINITY, INFINITY, INFINITY};
  const double negligible =
      0x1p-48 * hc_min(fabs(excess[1] - excess[0]), evaluator->contour->scale);
  for (int step = 0, last = -1; step < 200 && ends[1] - ends[0] > 0x1p-46; step++) {
    const double width = ends[1] - ends[0];
    double t = ends[0] + width * excess[0] / (excess[0] - excess[1]);
    if (!(t > ends[0] && t < ends[1]) || width > widths[step % 3] / 2)
      t = ends[0] + width / 2;
    widths[step % 3] = width;
    const hc_site site = hc_site_between(&path->from.site, &path->to.site, t);
    const double found = hc_evaluator_value(evaluator, &site) - isovalue;
    if (fabs(found) <= negligible + 0x1p-50 * fabs(isovalue))
      return t;
    const int end = (found < 0) != rising;
    excess[!end] /= end == last ? 2 : 1;
    ends[end] = t;
    excess[end] = found;
    last = end;
  }
  return ends[rising];
}

/* The share of the way from `end` to `other` that is a gap long, or a quarter if that is less. The
 * search is by orders of magnitude, and needs no derivative, which may vanish at a vertex. */
static double share_for_gap(hc_evaluator *evaluator, const hc_site *end, const hc_site *other) {
  const hc_vector start = hc_evaluator_frame(evaluator, end).position;
  hc_interval bracket = {1e-9, 0.25};
  for (int step = 0; step < 8; step++) {
    const double share = sqrt(bracket.low * bracket.high);
    const hc_site site = hc_site_between(end, other, share);
    const double distance = hc_distance(start, hc_evaluator_frame(evaluator, &site).position);
    *(distance < evaluator->contour->gap ? &bracket.low : &bracket.high) = share;
  }
  return bracket.high;
}

/* Moves a share of a way a gap off its end, or off its start. */
static double keep_gap(hc_evaluator *evaluator, const way *path, double t, bool from_start) {
  const hc_site *from = &path->from.site;
  const hc_site *to = &path->to.site;
  return from_start ? hc_max(t, share_for_gap(evaluator, from, to))
                    : hc_min(t, 1 - share_for_gap(evaluator, to, from));
}

/* Fills a point at share t of a way, or as near as keeps it a gap from the end, and from the start
 * too if that `is_shared` with other points' ways. */
static HC_ALWAYS_INLINE void place_on(hc_evaluator *evaluator, const way *path, double t,
                                      bool is_shared, hc_point *point) {
  const hc_contour *contour = evaluator->contour;
  const hc_site *from = &path->from.site;
  const hc_site *to = &path->to.site;
  hc_site site = hc_site_between(from, to, t);
  hc_frame frame = hc_evaluator_frame(evaluator, &site);

  hc_vector course = {0, 0, 0};
  for (int axis = 0; axis < 3; axis++)
    course = hc_add(course, hc_scale(to->u[axis] - from->u[axis], frame.tangent[axis]));
  const double share_left = is_shared ? hc_min(t, 1 - t) : 1 - t;
  if (share_left * share_left * hc_dot(course, course) < contour->gap * contour->gap) {
    site = hc_site_between(from, to, keep_gap(evaluator, path, t, is_shared && t < 0.5));
    frame = hc_evaluator_frame(evaluator, &site);
  }

  point->site = site;
  point->position = frame.position;
  point->value = contour->isovalue;
  point->normal = (hc_vector){0, 0, 0};
  if (contour->exact || hc_contour_jumps(contour)) {
    const double outward = hc_is_inside(contour, path->from.value) ? 1 : -1;
    point->normal = hc_contour_normal(evaluator, &point->site, &frame, hc_scale(outward, course));
  }
}

/* The end of a way, 0 or 1, that the level set nearly hits at share t; else -1. */
static int end_near(const hc_points *points, double t) {
  const double near = 1.0 / 32;
  return !points->evaluator->contour->exact ? -1 : t < near ? 0 : t > 1 - near ? 1 : -1;
}

static void note_near_miss(hc_points *points, const hc_point *point, const way *path, double t,
                           const hc_spot *vertex) {
  /* At a jump or a pole the vertex has other keys too, and their points would fall together. */
  int64_t key = hc_spot_key(points->overlay, vertex);
  hc_box box;
  if (hc_points_is_torn(points, vertex, &key, &box) ||
      (model_of(points)->has_poles &&
       (vertex->member >= 0 || hc_still_axes(model_of(points), &vertex->place))))
    return;
  const hc_site site = t < 1e-12       ? path->from.site
                       : t > 1 - 1e-12 ? path->to.site
                                       : hc_site_between(&path->from.site, &path->to.site, t);
  hc_surface *surface = points->surface;
  surface->near_misses.items[surface->near_misses.count++] = (hc_near_miss){point->key, key, site};
}

/* Returns the share of the way at which the level set is. */
static HC_ALWAYS_INLINE double fill_crossing(hc_points *points, const hc_box *box, const way *path,
                                             hc_point *point) {
  const hc_contour *contour = points->evaluator->contour;
  double t = 0;
  hc_polynomial excess;
  if (!contour->exact)
    t = hc_share_to_isovalue(contour, &path->from, &path->to);
  else if (hc_evaluator_excess(points->evaluator, box, contour->isovalue, &excess))
    t = hc_polynomial_root(&excess, path->to.value >= contour->threshold);
  else
    t = (contour->scalar->enclose ? find_root : bisect)(points->evaluator, path);
  place_on(points->evaluator, path, t, true, point);
  return t;
}

static hc_spot end_of_edge(hc_place edge, bool is_upper) {
  for (int axis = 0; axis < 3; axis++)
    edge.at[axis] += (edge.at[axis] & 1) * (is_upper ? 1 : -1);
  return hc_spot_of_place(edge);
}

int64_t hc_points_crossing(hc_points *points, const hc_spot *edge, const hc_spot *const ends[2],
                           double low, double high) {
  int64_t key = hc_spot_key(points->overlay, edge);
  hc_box box;
  const bool is_own = hc_points_is_torn(points, edge, &key, &box);
  int64_t number = 0;
  hc_point *point = claim(points, key, &number);
  if (!point)
    return number;
  bool is_turned = false;
  if (!is_own) {
    const hc_spot shared = hc_spot_shared(points->overlay, edge);
    box = hc_spot_box(points->overlay, &shared);
    is_turned = hc_spots_are_opposed(points->overlay, edge, &shared);
  }
  const way path = {{hc_box_corner(&box, false), is_turned ? high : low},
                    {hc_box_corner(&box, true), is_turned ? low : high}};
  const double t = fill_crossing(points, &box, &path, point);
  const int end = is_own ? -1 : end_near(points, t);
  if (end >= 0) {
    const hc_spot vertex =
        ends ? *ends[end != is_turned] : end_of_edge(edge->place, end != is_turned);
    note_near_miss(points, point, &path, t, &vertex);
  }
  return number;
}

void hc_points_add_cube_crossing(hc_points *points, const hcmap_cell *cube, const hc_box *box,
                                 hc_cube_edge edge, const double values[8]) {
  hc_surface *surface = points->surface;
  hc_point *point = add_point(surface, points->point_numbers.keys[surface->points.count]);
  const int corners[2] = {edge.corner, edge.corner | 1 << edge.axis};
  hc_box line = {.patch = box->patch};
  HC_UNROLL
  for (int axis = 0; axis < 3; axis++) {
    const double ends[2] = {box->low[axis], box->high[axis]};
    line.low[axis] = ends[corners[0] >> axis & 1];
    line.high[axis] = ends[corners[1] >> axis & 1];
  }
  const way path = {{hc_box_corner(&line, false), values[corners[0]]},
                    {hc_box_corner(&line, true), values[corners[1]]}};
  const double t = fill_crossing(points, &line, &path, point);
  const int end = end_near(points, t);
  if (end >= 0) {
    const hc_spot vertex = hc_spot_of_place(hc_place_of_corner(cube, corners[end]));
    note_near_miss(points, point, &path, t, &vertex);
  }
}

/* From the middle of a face to a vertex of it, as the face's shared form has them. */
static void find_shared_way(const hc_points *points, const hc_spot *face, int side, hc_spot vertex,
                            way *path) {
  const hc_spot shared = hc_spot_shared(points->overlay, face);
  const hc_box box = hc_spot_box(points->overlay, &shared);
  path->from.site = hc_box_middle(&box);
  if (vertex.member < 0 && !hc_place_same_form(&shared.place, &face->place))
    vertex.place = hc_place_across(model_of(points)->grid, &vertex.place, side);
  path->to.site = vertex.member < 0 ? hc_points_middle(points, &vertex)
                                    : hc_spot_site_on(points->overlay, &vertex, &box);
}

int64_t hc_points_bend(hc_points *points, const hc_spot *face, int side, const hc_spot *vertex,
                       hc_fence fence) {
  const hc_contour *contour = points->evaluator->contour;
  int64_t key = hc_spot_key(points->overlay, face);
  hc_box box;
  const bool is_own = hc_points_is_torn(points, face, &key, &box);
  int64_t number = 0;
  hc_point *point = claim(points, hc_inner_key(key, hc_spot_key(points->overlay, vertex)), &number);
  if (!point)
    return number;
  way path = {{.value = hc_points_value(points, face)}, {.value = hc_points_value(points, vertex)}};
  if (is_own) {
    path.from.site = hc_box_middle(&box);
    path.to.site = hc_site_within(hc_points_middle(points, vertex), &box);
  } else {
    find_shared_way(points, face, side, *vertex, &path);
    path.to.site =
        points->zone ? hc_site_within(path.to.site, &points->zone->inside) : path.to.site;
  }
  const double t = contour->exact ? bisect(points->evaluator, &path)
                                  : hc_share_to_isovalue(contour, &path.from, &path.to);
  place_on(points->evaluator, &path, t, true, point);
  for (int step = 1; !contour->exact && step < 16 && !fence.holds(fence.context, point->position);
       step++)
    place_on(points->evaluator, &path, 1 - ldexp(1 - t, -step), true, point);
  if (!is_own && end_near(points, t) == 1)
    note_near_miss(points, point, &path, t, vertex);
  return number;
}

int64_t hc_points_vertex(hc_points *points, const hc_spot *vertex, int side) {
  int64_t key = hc_spot_key(points->overlay, vertex);
  hc_box box;
  const bool is_own = hc_points_is_torn(points, vertex, &key, &box);
  int64_t number = 0;
  hc_point *point = claim(points, key, &number);
  if (!point)
    return number;
  const hc_spot shared = hc_spot_shared(points->overlay, vertex);
  point->site = is_own ? hc_box_middle(&box) : hc_points_middle(points, &shared);
  point->position = hc_evaluator_frame(points->evaluator, &point->site).position;
  point->value = hc_points_value(points, vertex);
  point->normal = points->evaluator->contour->exact
                      ? hc_side_normal(points->evaluator, hc_points_middle(points, vertex), side)
                      : (hc_vector){0, 0, 0};
  return number;
}

int64_t hc_points_loop_centre(hc_points *points, int64_t key, const hc_site *middle,
                              const hc_sample *lowest, const hc_sample *highest) {
  hc_evaluator *evaluator = points->evaluator;
  int64_t number = 0;
  hc_point *point = claim(points, key, &number);
  if (point && evaluator->contour->exact) {
    const hc_sample from = {*middle, hc_evaluator_value(evaluator, middle)};
    const way path = {from, from.value >= evaluator->contour->threshold ? *lowest : *highest};
    place_on(evaluator, &path, bisect(evaluator, &path), false, point);
  } else if (point) {
    const hc_vector position = hc_evaluator_frame(evaluator, middle).position;
    *point = (hc_point){key, *middle, position, {0, 0, 0}, evaluator->contour->isovalue};
  }
  return number;
}

int64_t hc_points_cap_centre(hc_points *points, int64_t key, const hc_site *middle, int side) {
  hc_evaluator *evaluator = points->evaluator;
  int64_t number = 0;
  hc_point *point = claim(points, key, &number);
  if (!point)
    return number;
  point->site = *middle;
  point->position = hc_evaluator_frame(evaluator, middle).position;
  point->value = hc_evaluator_value(evaluator, middle);
  point->normal =
      evaluator->contour->exact ? hc_side_normal(evaluator, *middle, side) : (hc_vector){0, 0, 0};
  return number;
}
