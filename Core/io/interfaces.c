#include "io/interfaces.h"

#include "io/values.h"

#include <inttypes.h>

/* A record begins with patch, side, patch, side. */
enum { HEAD = 4 };

typedef struct reader {
  const hc_table *ids;
  hc_object *object;
  hc_integers integers; /* of the element in hand */
  /* The patch numbers as written: two for each interface, then one for each boundary side. */
  hc_integers numbers;
  hcmap_error *error;
} reader;

static hc_origin origin_of(const reader *r, const hc_integer *integer) {
  return (hc_origin){r->object->origin.file, integer->line};
}

static bool is_side(const reader *r, int64_t side) {
  return side >= 1 && side <= 2 * (int64_t)r->object->dimension;
}

/* Takes a patch and a side. The patch is resolved later, when all the numbers are known. */
static hcmap_status take_side(reader *r, const hc_integer *pair, int32_t *side) {
  if (!is_side(r, pair[1].value))
    return HC_FAIL_AT(r->error, HCMAP_ERROR_FORMAT, origin_of(r, &pair[1]),
                      "side %" PRId64 " is out of range: sides count from 1 to %d", pair[1].value,
                      2 * r->object->dimension);
  *side = (int32_t)pair[1].value - 1;
  return HC_PUSH(&r->numbers, pair[0]) ? HCMAP_OK : HC_NO_MEMORY(r->error);
}

static bool is_permutation(const hc_integer *axes, int dimension) {
  int seen = 0;
  for (int k = 0; k < dimension; k++)
    if (axes[k].value >= 0 && axes[k].value < dimension)
      seen |= 1 << axes[k].value;
  return seen == (1 << dimension) - 1;
}

/* Whether the integers make sense as records of a head, a map of axes or none, and flags. */
static bool fits_layout(const reader *r, int axes, int flags) {
  const int width = HEAD + axes + flags;
  if (r->integers.count % width != 0)
    return false;
  for (int64_t at = 0; at < r->integers.count; at += width) {
    const hc_integer *record = &r->integers.items[at];
    if (!is_side(r, record[1].value) || !is_side(r, record[3].value) ||
        !is_permutation(record + HEAD, axes))
      return false;
    for (int k = HEAD + axes; k < width; k++)
      if (record[k].value < -1 || record[k].value > 1)
        return false;
  }
  return true;
}

/* The width of a record: today's, unless only the old layout without a map fits. */
static int record_width(const reader *r) {
  const int dimension = r->object->dimension;
  if (!fits_layout(r, dimension, dimension))
    for (int flags = 1; flags <= 3; flags++)
      if (fits_layout(r, 0, flags))
        return HEAD + flags;
  return HEAD + 2 * dimension;
}

static hcmap_status take_orientation(const reader *r, const hc_integer *axes,
                                     hc_listed_interface *listed) {
  const int dimension = r->object->dimension;
  hcmap_interface *interface = &listed->interface;
  /* What is written for the normal means nothing. */
  hc_integer map[3] = {{0}};
  for (int k = 0; k < dimension; k++)
    map[k].value = k == interface->side[0] / 2 ? interface->side[1] / 2 : axes[k].value;
  listed->has_orientation = is_permutation(map, dimension);
  if (!listed->has_orientation && !is_permutation(axes, dimension))
    return HC_FAIL_AT(r->error, HCMAP_ERROR_FORMAT, origin_of(r, axes),
                      "the directions of an interface are not a permutation of 0 to %d",
                      dimension - 1);
  for (int k = 0; k < dimension && listed->has_orientation; k++) {
    interface->axis[k] = (int32_t)map[k].value;
    interface->reversed[k] = axes[dimension + k].value == 0;
  }
  return HCMAP_OK;
}

static hcmap_status read_interfaces(reader *r, const hc_xml_node *node) {
  HC_TRY(hc_read_integers(node, &r->integers, r->error));
  const int width = record_width(r);
  if (r->integers.count % width != 0)
    return HC_BAD_NODE(r->error, node,
                       "<interfaces> has %" PRId64 " numbers, which do not make records of %d",
                       r->integers.count, width);
  for (int64_t at = 0; at < r->integers.count; at += width) {
    const hc_integer *record = &r->integers.items[at];
    hc_listed_interface listed = {.line = record->line};
    HC_TRY(take_side(r, record, &listed.interface.side[0]));
    HC_TRY(take_side(r, record + 2, &listed.interface.side[1]));
    if (width == HEAD + 2 * r->object->dimension)
      HC_TRY(take_orientation(r, record + HEAD, &listed));
    if (!HC_PUSH(&r->object->interfaces, listed))
      return HC_NO_MEMORY(r->error);
  }
  return HCMAP_OK;
}

static hcmap_status read_boundary(reader *r, const hc_xml_node *node) {
  HC_TRY(hc_read_integers(node, &r->integers, r->error));
  if (r->integers.count % 2 != 0)
    return HC_BAD_NODE(r->error, node,
                       "<boundary> has %" PRId64 " numbers, which do not make pairs",
                       r->integers.count);
  for (int64_t at = 0; at < r->integers.count; at += 2) {
    hc_patch_side side = {0};
    HC_TRY(take_side(r, &r->integers.items[at], &side.side));
    if (!HC_PUSH(&r->object->boundary, side))
      return HC_NO_MEMORY(r->error);
  }
  return HCMAP_OK;
}

static int64_t position_of(const reader *r, int64_t number, bool as_id) {
  if (as_id)
    return hc_table_find(r->ids, number);
  return number >= 0 && number < r->object->patches.count ? number : -1;
}

/* How many of the numbers, from the first on, name a patch. */
static int64_t count_known(const reader *r, bool as_ids) {
  int64_t count = 0;
  while (count < r->numbers.count && position_of(r, r->numbers.items[count].value, as_ids) >= 0)
    count++;
  return count;
}

/* The numbers are meant to be ids, but G+Smo 24.8 writes positions. */
static hcmap_status resolve_patches(const reader *r) {
  const int64_t known_ids = count_known(r, true);
  const int64_t known_positions = count_known(r, false);
  const bool as_ids = known_ids >= known_positions;
  const int64_t known = as_ids ? known_ids : known_positions;
  if (known < r->numbers.count)
    return HC_FAIL_AT(r->error, HCMAP_ERROR_FORMAT, origin_of(r, &r->numbers.items[known]),
                      "patch %" PRId64 " is out of range: <patches> does not list that id",
                      r->numbers.items[known].value);
  const int64_t interface_ends = 2 * r->object->interfaces.count;
  for (int64_t i = 0; i < r->numbers.count; i++) {
    const int32_t patch = (int32_t)position_of(r, r->numbers.items[i].value, as_ids);
    if (i < interface_ends)
      r->object->interfaces.items[i / 2].interface.patch[i % 2] = patch;
    else
      r->object->boundary.items[i - interface_ends].patch = patch;
  }
  return HCMAP_OK;
}

static hcmap_status read_all(reader *r, const hc_xml_node *node) {
  HC_FOR_CHILDREN(child, node, HC_TAG_INTERFACES)
    HC_TRY(read_interfaces(r, child));
  HC_FOR_CHILDREN(child, node, HC_TAG_BOUNDARY)
    HC_TRY(read_boundary(r, child));
  return resolve_patches(r);
}

hcmap_status hc_interfaces_read(const hc_xml_node *node, const hc_table *ids, hc_object *object,
                                hcmap_error *error) {
  reader r = {.ids = ids, .object = object, .error = error};
  const hcmap_status status = read_all(&r, node);
  free(r.integers.items);
  free(r.numbers.items);
  return status;
}
