#include "gismo/objects.h"

#include "gismo/values.h"
#include "source/fault.h"
#include "support/mentions.h"
#include "support/text.h"

#include <inttypes.h>

/* A record begins with patch, side, patch, side. */
enum { HEAD = 4 };

typedef enum row_kind { INTERFACE, CONTACT, BOUNDARY } row_kind;

/* A record of any list, with its patches as they are written. */
typedef struct row {
  row_kind kind;
  int64_t patches[2]; /* a side of the boundary has its one twice */
  hc_listed_interface listed;
  const char *name; /* of a boundary's list; empty if it has none */
} row;

typedef struct reader {
  const hc_table *ids;
  hc_object *object;
  hc_integers integers; /* of the element in hand */
  HC_LIST(row) rows;
  hc_mentions unturned; /* the rows whose directions make no sense */
  long first_unturned;
  hcmap_error *error;
} reader;

static hc_origin origin_of(const reader *r, const hc_integer *integer) {
  return (hc_origin){r->object->origin.file, integer->line};
}

static bool is_side(const reader *r, int64_t side) {
  return side >= 1 && side <= 2 * (int64_t)r->object->dimension;
}

/* Takes a patch and a side for one end of a row. */
static hcmap_status take_side(const reader *r, const hc_integer *pair, int end, row *taken) {
  if (!is_side(r, pair[1].value))
    return HC_FAIL_AT(r->error, HCMAP_ERROR_FORMAT, origin_of(r, &pair[1]),
                      "side %" PRId64 " is out of range: sides count from 1 to %d", pair[1].value,
                      2 * r->object->dimension);
  taken->patches[end] = pair[0].value;
  taken->listed.interface.side[end] = (int32_t)pair[1].value - 1;
  return HCMAP_OK;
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

static void mention_row(hc_mentions *mentions, const row *named) {
  const int32_t *sides = named->listed.interface.side;
  if (named->kind == BOUNDARY)
    hc_mention(mentions, "\"%" PRId64 " %d\"", named->patches[0], sides[0] + 1);
  else
    hc_mention(mentions, "\"%" PRId64 " %d %" PRId64 " %d\"", named->patches[0], sides[0] + 1,
               named->patches[1], sides[1] + 1);
}

static void take_orientation(reader *r, const hc_integer *axes, row *taken) {
  hc_listed_interface *listed = &taken->listed;
  const int dimension = r->object->dimension;
  hcmap_interface *interface = &listed->interface;
  /* What is written for the normal means nothing. */
  hc_integer map[3] = {{0}};
  for (int k = 0; k < dimension; k++)
    map[k].value = k == interface->side[0] / 2 ? interface->side[1] / 2 : axes[k].value;
  listed->has_orientation = is_permutation(map, dimension);
  if (!listed->has_orientation && !is_permutation(axes, dimension)) {
    r->first_unturned = r->unturned.count ? r->first_unturned : listed->line;
    mention_row(&r->unturned, taken);
  }
  for (int k = 0; k < dimension && listed->has_orientation; k++) {
    interface->axis[k] = (int32_t)map[k].value;
    interface->reversed[k] = axes[dimension + k].value == 0;
  }
}

static hcmap_status read_interfaces(reader *r, const hc_xml_node *node) {
  HC_TRY(hc_read_integers(node, &r->integers, r->error));
  const int width = record_width(r);
  const row_kind kind =
      hc_reads_like(hc_attribute(node, "type", ""), "contact") ? CONTACT : INTERFACE;
  if (r->integers.count % width != 0)
    return HC_BAD_NODE(r->error, node,
                       "<interfaces> has %" PRId64 " numbers, which do not make records of %d",
                       r->integers.count, width);
  for (int64_t at = 0; at < r->integers.count; at += width) {
    const hc_integer *record = &r->integers.items[at];
    row taken = {.kind = kind, .listed.line = record->line};
    HC_TRY(take_side(r, record, 0, &taken));
    HC_TRY(take_side(r, record + 2, 1, &taken));
    if (kind == INTERFACE && width == HEAD + 2 * r->object->dimension)
      take_orientation(r, record + HEAD, &taken);
    if (!HC_PUSH(&r->rows, taken))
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
    row taken = {.kind = BOUNDARY,
                 .name = hc_attribute(node, "name", ""),
                 .listed.line = r->integers.items[at].line};
    for (int end = 0; end < 2; end++)
      HC_TRY(take_side(r, &r->integers.items[at], end, &taken));
    if (!HC_PUSH(&r->rows, taken))
      return HC_NO_MEMORY(r->error);
  }
  return HCMAP_OK;
}

static int64_t position_of(const reader *r, int64_t number, bool as_id) {
  if (as_id)
    return hc_table_find(r->ids, number);
  return number >= 0 && number < r->object->patches.count ? number : -1;
}

static int64_t count_known(const reader *r, bool as_ids) {
  int64_t count = 0;
  for (int64_t i = 0; i < 2 * r->rows.count; i++)
    count += position_of(r, r->rows.items[i / 2].patches[i % 2], as_ids) >= 0;
  return count;
}

static bool add_row(hc_object *object, const row *known) {
  const hcmap_interface *interface = &known->listed.interface;
  const hc_patch_side ends[2] = {{interface->patch[0], interface->side[0]},
                                 {interface->patch[1], interface->side[1]}};
  if (known->kind == CONTACT)
    return HC_PUSH(&object->contact, ends[0]) && HC_PUSH(&object->contact, ends[1]);
  if (known->kind == INTERFACE)
    return HC_PUSH(&object->interfaces, known->listed);
  if (*known->name) {
    hc_boundary *named = hc_boundary_named(&object->named, known->name);
    if (!named || !HC_PUSH(&named->sides, ends[0]))
      return false;
  }
  return HC_PUSH(&object->boundary, ends[0]);
}

/* The numbers are meant to be ids, but G+Smo 24.8 writes positions. */
static hcmap_status resolve_patches(const reader *r, hc_warnings *warnings) {
  const bool as_ids = count_known(r, true) >= count_known(r, false);
  hc_mentions dropped = {0};
  hc_integer first_unknown = {0};
  for (int64_t i = 0; i < r->rows.count; i++) {
    row *next = &r->rows.items[i];
    int32_t *positions = next->listed.interface.patch;
    for (int end = 0; end < 2; end++)
      positions[end] = (int32_t)position_of(r, next->patches[end], as_ids);
    if (positions[0] < 0 || positions[1] < 0) {
      if (!dropped.count)
        first_unknown = (hc_integer){next->patches[positions[0] >= 0], next->listed.line};
      mention_row(&dropped, next);
    } else if (!add_row(r->object, next)) {
      return HC_NO_MEMORY(r->error);
    }
  }
  if (!dropped.count)
    return HCMAP_OK;
  return HC_WARN_AT(warnings, r->error, origin_of(r, &first_unknown),
                    "<patches> has no patch %s %" PRId64
                    "; rows that name no patch are dropped: %s. Correct or delete them",
                    as_ids ? "with the id" : "at the position", first_unknown.value,
                    hc_mentions_finish(&dropped));
}

static hcmap_status read_all(reader *r, const hc_xml_node *node, hc_warnings *warnings) {
  HC_FOR_CHILDREN(child, node, HC_TAG_INTERFACES)
    HC_TRY(read_interfaces(r, child));
  HC_FOR_CHILDREN(child, node, HC_TAG_BOUNDARY)
    HC_TRY(read_boundary(r, child));
  if (r->unturned.count)
    HC_TRY(hc_warn(warnings, r->error,
                   "%s:%ld: the directions in the interface row %s are not a permutation of 0 to "
                   "%d, so the geometry gives the orientation; correct or delete the row",
                   r->object->origin.file, r->first_unturned, hc_mentions_finish(&r->unturned),
                   r->object->dimension - 1));
  return resolve_patches(r, warnings);
}

hcmap_status hc_interfaces_read(const hc_xml_node *node, const hc_table *ids, hc_object *object,
                                hc_warnings *warnings, hcmap_error *error) {
  reader r = {.ids = ids, .object = object, .error = error};
  const hcmap_status status = read_all(&r, node, warnings);
  free(r.integers.items);
  free(r.rows.items);
  return status;
}
