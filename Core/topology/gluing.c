#include "topology/gluing.h"

#include "support/error.h"
#include "support/memory.h"

#include <inttypes.h>

static const hc_link unglued = {.patch = -1, .axis = {0, 1, 2}};

static hcmap_status check_sides(const hcmap_grid *grid, const hcmap_interface *glue,
                                hcmap_error *error) {
  for (int end = 0; end < 2; end++) {
    const int32_t patch = glue->patch[end];
    const int32_t side = glue->side[end];
    if (patch < 0 || patch >= grid->patch_count || side < 0 || side >= 2 * grid->dimension)
      return HC_FAIL(error, HCMAP_ERROR_TOPOLOGY,
                     "an interface names side %d of patch %d, which does not exist", side, patch);
    if (hc_grid_link(grid, patch, side)->patch >= 0)
      return HC_FAIL(error, HCMAP_ERROR_TOPOLOGY, "side %d of patch %d is glued twice", side,
                     patch);
  }
  if (glue->patch[0] == glue->patch[1] && glue->side[0] == glue->side[1])
    return HC_FAIL(error, HCMAP_ERROR_TOPOLOGY, "side %d of patch %d is glued to itself",
                   glue->side[0], glue->patch[0]);
  return HCMAP_OK;
}

/* The link from an interface's first side. False unless the axes pair off. */
static bool make_link(int dimension, const hcmap_interface *glue, hc_link *link) {
  *link = unglued;
  link->patch = glue->patch[1];
  link->side = (uint8_t)glue->side[1];
  unsigned taken = 0;
  for (int axis = 0; axis < dimension; axis++) {
    const bool normal = axis == glue->side[0] / 2;
    const int32_t other = normal ? glue->side[1] / 2 : glue->axis[axis];
    if (other < 0 || other >= dimension || (taken >> other & 1))
      return false;
    taken |= 1U << other;
    link->axis[axis] = (uint8_t)other;
    link->reversed[axis] = normal ? glue->side[0] % 2 == glue->side[1] % 2 : glue->reversed[axis];
  }
  return true;
}

static hc_link link_back(const hc_link *link, int32_t patch, int side) {
  hc_link back = {.patch = patch, .side = (uint8_t)side};
  for (int axis = 0; axis < 3; axis++) {
    back.axis[link->axis[axis]] = (uint8_t)axis;
    back.reversed[link->axis[axis]] = link->reversed[axis];
  }
  return back;
}

/* Whether two lines with equally many spans divide those of the level before alike. */
static bool divide_alike(const hc_line *one, const hc_line *other, int64_t coarse_spans,
                         bool reversed) {
  if (one->ratio || other->ratio)
    return one->ratio == other->ratio;
  for (int64_t span = 0; span <= coarse_spans; span++)
    if (one->first_child[span] != (reversed ? other->spans - other->first_child[coarse_spans - span]
                                            : other->first_child[span]))
      return false;
  return true;
}

#define NOT_CONFORMING "side %d of patch %d does not conform to side %d of patch %d at level %d: "

static hcmap_status check_conforming(const hcmap_grid *grid, int32_t patch, int side,
                                     const hc_link *link, hcmap_error *error) {
  for (int level = 0; level < grid->listed_levels; level++)
    for (int axis = 0; axis < grid->dimension; axis++) {
      if (axis == side / 2)
        continue;
      const hc_line *one = hc_grid_line(grid, level, patch, axis);
      const hc_line *other = hc_grid_line(grid, level, link->patch, link->axis[axis]);
      if (one->spans != other->spans)
        return HC_FAIL(error, HCMAP_ERROR_TOPOLOGY,
                       NOT_CONFORMING "%" PRId64 " spans meet %" PRId64, side, patch, link->side,
                       link->patch, level, one->spans, other->spans);
      if (level > 0 && !divide_alike(one, other, hc_grid_spans(grid, level - 1, patch, axis),
                                     link->reversed[axis]))
        return HC_FAIL(error, HCMAP_ERROR_TOPOLOGY, NOT_CONFORMING "they divide different spans",
                       side, patch, link->side, link->patch, level);
    }
  return HCMAP_OK;
}

static hcmap_status add_interface(hcmap_grid *grid, const hcmap_interface *glue,
                                  hcmap_error *error) {
  HC_TRY(check_sides(grid, glue, error));
  const int32_t patch = glue->patch[0];
  const int side = glue->side[0];
  hc_link link;
  if (!make_link(grid->dimension, glue, &link))
    return HC_FAIL(error, HCMAP_ERROR_TOPOLOGY,
                   "the axes of side %d of patch %d do not pair off with those of side %d of "
                   "patch %d",
                   side, patch, glue->side[1], glue->patch[1]);
  HC_TRY(check_conforming(grid, patch, side, &link, error));
  grid->links[6LL * patch + side] = link;
  grid->links[6LL * link.patch + link.side] = link_back(&link, patch, side);
  return HCMAP_OK;
}

/* Gives the handedness of `start` to all patches that are connected to it. */
static hcmap_status orient_from(hcmap_grid *grid, int32_t start, bool *reached, int32_t *stack,
                                hcmap_error *error) {
  int32_t pending = 0;
  stack[pending++] = start;
  reached[start] = true;
  while (pending > 0) {
    const int32_t patch = stack[--pending];
    for (int side = 0; side < 2 * grid->dimension; side++) {
      const hc_link *link = hc_grid_link(grid, patch, side);
      if (link->patch < 0)
        continue;
      const bool mirrored =
          grid->mirrored[patch] != hc_changes_hand(link->axis[0], link->axis[1], link->reversed);
      if (!reached[link->patch]) {
        reached[link->patch] = true;
        grid->mirrored[link->patch] = mirrored;
        stack[pending++] = link->patch;
      } else if (grid->mirrored[link->patch] != mirrored) {
        return HC_FAIL(error, HCMAP_ERROR_TOPOLOGY,
                       "the patches cannot be oriented: gluing side %d of patch %d to side %d of "
                       "patch %d closes a Moebius band",
                       side, patch, link->side, link->patch);
      }
    }
  }
  return HCMAP_OK;
}

static hcmap_status orient(hcmap_grid *grid, hcmap_error *error) {
  bool *reached = hc_allocate_zeros(grid->patch_count, sizeof *reached);
  int32_t *stack = hc_allocate(grid->patch_count, sizeof *stack);
  hcmap_status status = reached && stack ? HCMAP_OK : HC_NO_MEMORY(error);
  for (int32_t patch = 0; status == HCMAP_OK && patch < grid->patch_count; patch++)
    if (!reached[patch])
      status = orient_from(grid, patch, reached, stack, error);
  free(reached);
  free(stack);
  return status;
}

hcmap_status hc_grid_glue(hcmap_grid *grid, int64_t count, const hcmap_interface *interfaces,
                          hcmap_error *error) {
  if (count < 0 || (count > 0 && !interfaces))
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                   "the interfaces are null or their count is negative");
  for (int64_t index = 0; index < 6LL * grid->patch_count; index++)
    grid->links[index] = unglued;
  for (int64_t index = 0; index < count; index++)
    HC_TRY(add_interface(grid, &interfaces[index], error));
  return orient(grid, error);
}

static bool leads_back(const hcmap_grid *grid, int32_t patch, int side) {
  const hc_link *link = hc_grid_link(grid, patch, side);
  if (link->patch >= grid->patch_count || link->side >= 2 * grid->dimension)
    return false;
  const hc_link *found = hc_grid_link(grid, link->patch, link->side);
  const hc_link wanted = link_back(link, patch, side);
  return found->patch == patch && found->side == side &&
         memcmp(found->axis, wanted.axis, sizeof wanted.axis) == 0 &&
         memcmp(found->reversed, wanted.reversed, sizeof wanted.reversed) == 0;
}

hcmap_status hc_grid_check_gluing(const hcmap_grid *grid, hcmap_error *error) {
  for (int32_t patch = 0; patch < grid->patch_count; patch++)
    for (int side = 0; side < 2 * grid->dimension; side++) {
      const hc_link *link = hc_grid_link(grid, patch, side);
      if (link->patch < 0)
        continue;
      if (!leads_back(grid, patch, side))
        return HC_FAIL(error, HCMAP_ERROR_TOPOLOGY,
                       "crossing side %d of patch %d and crossing back does not return there", side,
                       patch);
      HC_TRY(check_conforming(grid, patch, side, link, error));
      if ((grid->mirrored[patch] != grid->mirrored[link->patch]) !=
          hc_changes_hand(link->axis[0], link->axis[1], link->reversed))
        return HC_FAIL(error, HCMAP_ERROR_TOPOLOGY,
                       "the darts of patches %d and %d have opposite orientations", patch,
                       link->patch);
    }
  return HCMAP_OK;
}
