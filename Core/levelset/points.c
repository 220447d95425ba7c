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

/* Inside a patch there is one form, and a vertex has the same parameters at every level. */
static inline hc_place shared_form(const hcmap_grid *grid, const hc_place *place) {
  hc_place shared = *place;
  if (hc_place_sides(grid, place))
    hc_place_identify(grid, &shared);
  return shared;
}

static void add_value(hc_points *points, const hc_place *place) {
  const hc_place shared = shared_form(model_of(points)->grid, place);
  const hc_site site = hc_middle_of(&model_of(points)->breaks, &shared);
  points->values.items[points->values.count++] = hc_evaluator_value(points->evaluator, &site);
}

static HC_ALWAYS_INLINE double value_at(hc_points *points, int64_t key, const hc_place *place) {
  const int64_t number = hc_table_number(&points->value_numbers, key);
  if (number == points->values.count)
    add_value(points, place);
  return points->values.items[number];
}

double hc_points_value(hc_points *points, const hc_place *place) {
  return value_at(points, hc_place_key(model_of(points)->grid, place), place);
}

void hc_points_expect(const hc_points *points, const hcmap_cell *cube) {
  const hc_key_steps keys = hc_key_steps_of(model_of(points)->grid, cube);
  if (keys.first < 0)
    return;
  for (int corner = 0; corner < 8; corner++)
    hc_table_expect(&points->value_numbers, hc_corner_key(&keys, corner));
  /* Earlier cells have mostly met all edges but those at the upper corner. */
  for (int axis = 0; axis < 3; axis++)
    hc_table_expect(&points->point_numbers, hc_edge_key(&keys, 7 ^ 1 << axis, axis));
}

void hc_points_fill_cube(hc_points *points, const hcmap_cell *cell, hc_cube *cube) {
  const hcmap_grid *grid = model_of(points)->grid;
  cube->cell = cell;
  cube->keys = hc_key_steps_of(grid, cell);
  for (int corner = 0; corner < 8; corner++) {
    const hc_place vertex = hc_place_of_corner(cell, corner);
    cube->values[corner] = cube->keys.first < 0 || corner == cube->keys.coarse_corner
                               ? hc_points_value(points, &vertex)
                               : value_at(points, hc_corner_key(&cube->keys, corner), &vertex);
  }
}

/* Gives a key's number, and returns its point if that is yet to be filled. */
static inline hc_point *claim(hc_points *points, int64_t key, int64_t *number) {
  *number = hc_table_number(&points->point_numbers, key);
  if (*number < points->surface->points.count)
    return NULL;
  hc_point *point = &points->surface->points.items[points->surface->points.count++];
  point->key = key;
  return point;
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

/* Fills a point at share t of a way, or as near as keeps it a gap from the end, and from the start
 * too if that `is_shared` with other points' ways. */
static void place_on(hc_evaluator *evaluator, const way *path, double t, bool is_shared,
                     hc_point *point) {
  const hc_contour *contour = evaluator->contour;
  const hc_site *from = &path->from.site;
  const hc_site *to = &path->to.site;
  point->site = hc_site_between(from, to, t);
  hc_frame frame = hc_evaluator_frame(evaluator, &point->site);

  hc_vector course = {0, 0, 0};
  for (int axis = 0; axis < 3; axis++)
    course = hc_add(course, hc_scale(to->u[axis] - from->u[axis], frame.tangent[axis]));
  const double share_left = is_shared ? hc_min(t, 1 - t) : 1 - t;
  if (share_left * share_left * hc_dot(course, course) < contour->gap * contour->gap) {
    t = is_shared && t < 0.5 ? hc_max(t, share_for_gap(evaluator, from, to))
                             : hc_min(t, 1 - share_for_gap(evaluator, to, from));
    point->site = hc_site_between(from, to, t);
    frame = hc_evaluator_frame(evaluator, &point->site);
  }

  point->position = frame.position;
  point->value = contour->isovalue;
  if (contour->exact) {
    const double outward = hc_is_inside(contour, path->from.value) ? 1 : -1;
    point->normal = hc_contour_normal(evaluator, &point->site, &frame, hc_scale(outward, course));
  }
}

static void fill_crossing(hc_points *points, const hc_place *given, double low, double high,
                          hc_point *point) {
  const hc_contour *contour = points->evaluator->contour;
  const hc_place edge = shared_form(contour->model->grid, given);
  if (!hc_place_same_form(&edge, given)) {
    const int axis = edge.at[0] & 1 ? 0 : edge.at[1] & 1 ? 1 : 2;
    hc_place end = edge;
    end.at[axis] -= 1;
    low = hc_points_value(points, &end);
    end.at[axis] += 2;
    high = hc_points_value(points, &end);
  }

  const hc_box box = hc_breaks_box(&contour->model->breaks, &edge);
  const way path = {{{box.patch, {box.low[0], box.low[1], box.low[2]}}, low},
                    {{box.patch, {box.high[0], box.high[1], box.high[2]}}, high}};
  double t = hc_share_to_isovalue(contour, &path.from, &path.to);
  hc_polynomial excess;
  if (contour->exact)
    t = hc_evaluator_excess(points->evaluator, &box, contour->isovalue, &excess)
            ? hc_polynomial_root(&excess, high >= contour->threshold, t)
            : bisect(points->evaluator, &path);
  place_on(points->evaluator, &path, t, true, point);
}

static inline int64_t crossing_at(hc_points *points, int64_t key, const hc_place *edge, double low,
                                  double high) {
  int64_t number = 0;
  hc_point *point = claim(points, key, &number);
  if (point)
    fill_crossing(points, edge, low, high, point);
  return number;
}

int64_t hc_points_crossing(hc_points *points, const hc_place *edge, double low, double high) {
  return crossing_at(points, hc_place_key(model_of(points)->grid, edge), edge, low, high);
}

int64_t hc_points_cube_crossing(hc_points *points, const hc_cube *cube, hc_cube_edge edge) {
  hc_place place = hc_place_of_corner(cube->cell, edge.corner);
  for (int axis = 0; axis < 3; axis++)
    place.at[axis] += axis == edge.axis;
  const int64_t key = cube->keys.first < 0 ? hc_place_key(model_of(points)->grid, &place)
                                           : hc_edge_key(&cube->keys, edge.corner, edge.axis);
  return crossing_at(points, key, &place, cube->values[edge.corner],
                     cube->values[edge.corner | 1 << edge.axis]);
}

static hc_sample sample_at(hc_points *points, const hc_place *place) {
  return (hc_sample){hc_middle_of(&model_of(points)->breaks, place),
                     hc_points_value(points, place)};
}

int64_t hc_points_bend(hc_points *points, const hc_place *face, int side, hc_place vertex) {
  const hc_contour *contour = points->evaluator->contour;
  const hcmap_grid *grid = contour->model->grid;
  hc_place shared = *face;
  const int64_t face_key = hc_place_identify(grid, &shared);
  int64_t number = 0;
  hc_point *point = claim(points, hc_inner_key(face_key, hc_place_key(grid, &vertex)), &number);
  if (!point)
    return number;
  if (!hc_place_same_form(&shared, face))
    vertex = hc_place_across(grid, &vertex, side);
  const way path = {sample_at(points, &shared), sample_at(points, &vertex)};
  const double t = contour->exact ? bisect(points->evaluator, &path)
                                  : hc_share_to_isovalue(contour, &path.from, &path.to);
  place_on(points->evaluator, &path, t, true, point);
  return number;
}

int64_t hc_points_vertex(hc_points *points, const hc_place *vertex, int side) {
  const hcmap_model *model = model_of(points);
  hc_place shared = *vertex;
  int64_t number = 0;
  hc_point *point = claim(points, hc_place_identify(model->grid, &shared), &number);
  if (!point)
    return number;
  point->site = hc_middle_of(&model->breaks, &shared);
  point->position = hc_evaluator_frame(points->evaluator, &point->site).position;
  point->value = hc_points_value(points, &shared);
  if (points->evaluator->contour->exact)
    point->normal = hc_side_normal(points->evaluator, hc_middle_of(&model->breaks, vertex), side);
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
  if (evaluator->contour->exact)
    point->normal = hc_side_normal(evaluator, *middle, side);
  return number;
}
