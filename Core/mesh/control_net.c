/* The geometry's control net: in each level, the lines between neighbouring active functions. */
#include "mesh/assembly.h"

#include <math.h>

/* Control points of two patches that are this close, relative to the diagonal, are one. */
static const double same_point_tolerance = 1e-6;

/* One level of one patch. */
typedef struct level_net {
  const hcmap_model *model;
  int32_t patch;
  int level;
  hc_control_net net;
} level_net;

/* A control point by its tensor indices. */
typedef struct net_index {
  int64_t at[3];
} net_index;

static level_net net_of(const hcmap_model *model, int32_t patch, int level) {
  return (level_net){model, patch, level, hc_spline_control_net(model->unwarped, patch, level)};
}

static net_index index_of(const hc_control_net *net, int64_t rank) {
  const int64_t flat = hc_net_index(net, rank);
  return (net_index){{flat % net->size[0], flat / net->size[0] % net->size[1],
                      flat / net->size[0] / net->size[1]}};
}

/* A function's number among the active ones, or -1. */
static int64_t rank_of(const hc_control_net *net, net_index index) {
  for (int axis = 0; axis < 3; axis++)
    if (index.at[axis] < 0 || index.at[axis] >= net->size[axis])
      return -1;
  return hc_net_rank(net, index.at[0] + net->size[0] * (index.at[1] + net->size[1] * index.at[2]));
}

static net_index step(const hc_control_net *net, net_index index, int axis, int by) {
  index.at[axis] += by;
  if (net->periodic[axis])
    index.at[axis] = (index.at[axis] + net->size[axis]) % net->size[axis];
  return index;
}

/* A line between two neighbouring control points. */
typedef struct segment {
  level_net net;
  net_index ends[2];
} segment;

static bool same_point(const level_net *a, int64_t rank_a, const level_net *b, int64_t rank_b) {
  const int components = hc_spline_components(a->model->unwarped);
  for (int i = 0; i < components; i++)
    if (fabs(a->net.points[rank_a * components + i] - b->net.points[rank_b * components + i]) >
        same_point_tolerance * a->model->diagonal)
      return false;
  return true;
}

static bool lies_on(const segment *line, int side) {
  const int axis = side / 2;
  const int64_t end = side % 2 ? line->net.net.size[axis] - 1 : 0;
  return !line->net.net.periodic[axis] && line->ends[0].at[axis] == end &&
         line->ends[1].at[axis] == end;
}

/* Whether the patch across a side has the same segment, which `line` then becomes. */
static bool cross(segment *line, int side) {
  const hcmap_model *model = line->net.model;
  const hc_link *link = hc_grid_link(model->grid, line->net.patch, side);
  if (link->patch < 0)
    return false;
  segment other = {.net = net_of(model, link->patch, line->net.level)};
  for (int end = 0; end < 2 && other.net.net.count > 0; end++) {
    for (int axis = 0; axis < model->dimension; axis++) {
      const int64_t last = other.net.net.size[link->axis[axis]] - 1;
      const int64_t at = line->ends[end].at[axis];
      const int64_t along = link->reversed[axis] ? last - at : at;
      other.ends[end].at[link->axis[axis]] = axis == side / 2 ? link->side % 2 * last : along;
    }
    const int64_t rank = rank_of(&other.net.net, other.ends[end]);
    if (rank < 0 ||
        !same_point(&line->net, rank_of(&line->net.net, line->ends[end]), &other.net, rank))
      return false;
  }
  *line = other;
  return other.net.net.count > 0;
}

/* Orders the copies that patches have of one segment. */
static int64_t compare_copies(const segment *a, const segment *b) {
  int64_t order = a->net.patch - b->net.patch;
  for (int axis = 0; axis < 3 && order == 0; axis++)
    order = a->ends[0].at[axis] + a->ends[1].at[axis] - b->ends[0].at[axis] - b->ends[1].at[axis];
  return order;
}

/* Goes through one side, and on round the patch edge if the segment lies on one. */
static bool has_earlier_copy(const segment *line, int side) {
  const hcmap_grid *grid = line->net.model->grid;
  segment copy = *line;
  for (int64_t turns = 0; turns < 12 * (int64_t)grid->patch_count; turns++) {
    const int entry = hc_grid_link(grid, copy.net.patch, side)->side;
    if (!cross(&copy, side))
      return false;
    const int64_t order = compare_copies(&copy, line);
    if (order <= 0)
      return order < 0;
    for (side = 0; side / 2 == entry / 2 || !lies_on(&copy, side);)
      if (++side == 2 * grid->dimension)
        return false;
  }
  return false;
}

/* Whether to draw the segment from a control point to the next along an axis. */
static bool is_drawn(const level_net *net, net_index from, int axis) {
  const segment line = {*net, {from, step(&net->net, from, axis, 1)}};
  const int64_t ranks[2] = {rank_of(&net->net, from), rank_of(&net->net, line.ends[1])};
  if (ranks[0] < 0 || ranks[1] < 0 || ranks[0] == ranks[1])
    return false;
  for (int side = 0; side < 2 * net->model->dimension; side++) {
    if (!lies_on(&line, side))
      continue;
    const unsigned still = net->model->patches[net->patch].collapsed[side];
    const int across = net->model->dimension == 3 ? 3 - axis - side / 2 : axis;
    if (still >> axis & 1 || (still >> across & 1 && from.at[across] > 0) ||
        has_earlier_copy(&line, side))
      return false;
  }
  return true;
}

static int64_t key_of(const level_net *net, net_index index) {
  return (rank_of(&net->net, index) * HC_MAX_LEVELS + net->level) * net->model->grid->patch_count +
         net->patch;
}

/* Adds the polyline that starts at a control point, if one does. A ring starts at index 0. */
static void add_run(const level_net *net, net_index index, int axis, hc_draft *draft) {
  if (!is_drawn(net, index, axis) ||
      (index.at[axis] > 0 && is_drawn(net, step(&net->net, index, axis, -1), axis)))
    return;
  HC_LIST(int64_t) keys = {0};
  bool room = HC_PUSH(&keys, key_of(net, index));
  do {
    index = step(&net->net, index, axis, 1);
    room = room && HC_PUSH(&keys, key_of(net, index));
  } while (index.at[axis] > 0 && is_drawn(net, index, axis));
  if (room)
    hc_draft_add(draft, HC_VTK_POLY_LINE, keys.items, keys.count);
  draft->failed = draft->failed || !room;
  free(keys.items);
}

static int is_first_of_patch(const hcmap_model *model, const hcmap_cell *cell) {
  (void)model;
  return (cell->index[0] | cell->index[1] | cell->index[2]) == 0;
}

typedef struct net_context {
  const hcmap_model *model;
} net_context;

/* The first element of a patch draws its net, a level in each layer. */
static void add_net(void *context, int thread, const hcmap_cell *element, hc_draft *draft) {
  (void)thread;
  const hcmap_model *model = ((const net_context *)context)->model;
  const level_net net = net_of(model, element->patch, draft->next.layer);
  draft->next.level = (uint8_t)net.level;
  for (int axis = 0; axis < model->dimension; axis++)
    for (int64_t rank = 0; rank < net.net.count; rank++)
      add_run(&net, index_of(&net.net, rank), axis, draft);
}

static void evaluate(void *context, int thread, int64_t key, const hc_column *columns,
                     int64_t row) {
  (void)thread;
  const hcmap_model *model = ((const net_context *)context)->model;
  const int64_t in_patch = key / model->grid->patch_count;
  const level_net net =
      net_of(model, (int32_t)(key % model->grid->patch_count), (int)(in_patch % HC_MAX_LEVELS));
  const int components = hc_spline_components(model->unwarped);
  hc_column_set(columns, row, net.net.points + in_patch / HC_MAX_LEVELS * components, components);
}

/* The levels up to the finest that has control points. */
static int count_levels(const hcmap_model *model) {
  const hcmap_grid *grid = hc_spline_hierarchy(model->unwarped)->grid;
  int count = 1;
  for (int32_t patch = 0; patch < grid->patch_count; patch++)
    for (int level = count; level < grid->level_limit; level++)
      if (hc_spline_control_net(model->unwarped, patch, level).count > 0)
        count = level + 1;
  return count;
}

hcmap_status hc_wireframe_control_net(const hc_request *request, hcmap_dataset *dataset,
                                      hcmap_error *error) {
  dataset->dimension = 1;
  if (request->model->geometry != request->model->unwarped)
    HC_TRY(hc_warn(&dataset->warnings, error,
                   "a warped shape has no control net, so this is that of the shape before; draw "
                   "its Elements instead"));
  /* Control points have no parameters, and so no fields. */
  const hc_splines geometry_alone = {.count = 1, .thread_count = hc_thread_count()};
  net_context context = {request->model};
  const hc_recipe recipe = {.context = &context,
                            .splines = &geometry_alone,
                            .filter = is_first_of_patch,
                            .layers = count_levels(request->model),
                            .layer_size = 1024,
                            .add_cells = add_net,
                            .evaluate = evaluate};
  return hc_assemble(request, &recipe, dataset, error);
}
