#include "gismo/objects.h"

#include "gismo/limits.h"
#include "gismo/patch.h"
#include "gismo/splinepy.h"
#include "gismo/values.h"
#include "source/names.h"
#include "support/text.h"

#include <inttypes.h>

/* A top-level Geometry or Basis. */
typedef struct entry {
  const hc_xml_node *node;
  int64_t member;
  int uses;
} entry;

/* What decides which loose patches form one object. */
typedef struct group {
  int dimension;
  bool is_shape;
  const char *label; /* empty where it does not matter */
  int64_t member;    /* ANY_MEMBER where it does not matter */
} group;

enum { ANY_MEMBER = -1, PATCHES_BETWEEN_REPORTS = 256 };

/* Works through the patches of one tag. */
typedef struct gatherer {
  const hc_bundle *bundle;
  hc_catalogue *catalogue;
  hc_patch_reader *reader;
  hc_stage stage;
  hcmap_error *error;

  hc_tag tag;
  HC_LIST(entry) entries;
  hc_table keys;             /* numbers the pairs of member and id */
  HC_LIST(int64_t) entry_of; /* each of those pairs */
  int64_t patches_read;

  hc_integers listed;    /* the content of the <patches> in hand */
  hc_table positions;    /* of its ids */
  HC_LIST(group) groups; /* one for each of the catalogue's last objects */
} gatherer;

static bool is_id(int64_t id) {
  return id >= INT32_MIN && id <= INT32_MAX;
}

static int64_t key_of(int64_t member, int64_t id) {
  return (member + 1) << 32 | (uint32_t)id;
}

/* The first entry to claim an id keeps it. */
static bool claim_id(gatherer *g, int64_t member, int64_t id, int64_t index) {
  const int64_t number = hc_table_number(&g->keys, key_of(member, id));
  return number >= 0 && (number < g->entry_of.count || HC_PUSH(&g->entry_of, index));
}

static const hc_xml_node *root_of(const gatherer *g, int64_t member) {
  return hc_member_root(&g->bundle->members.items[member]);
}

/* G+Smo takes an empty id for 0. Here it gives way to a 0 that is written out. */
static bool claim_ids(gatherer *g, bool of_empty_ones) {
  for (int64_t i = 0; i < g->entries.count; i++) {
    const entry *next = &g->entries.items[i];
    const char *text = hc_attribute(next->node, "id", NULL);
    int64_t id = 0;
    const bool has_id = of_empty_ones ? text && !text[strspn(text, " ")]
                                      : hc_find_integer(next->node, "id", &id) && is_id(id);
    if (has_id && !(claim_id(g, next->member, id, i) && claim_id(g, ANY_MEMBER, id, i)))
      return false;
  }
  return true;
}

static hcmap_status list_entries(gatherer *g) {
  for (int64_t member = 0; member < g->bundle->members.count; member++)
    HC_FOR_CHILDREN(node, root_of(g, member), g->tag)
      if (!HC_PUSH(&g->entries, (entry){node, member, 0}))
        return HC_NO_MEMORY(g->error);
  return claim_ids(g, false) && claim_ids(g, true) ? HCMAP_OK : HC_NO_MEMORY(g->error);
}

/* Looks in a member first, and then in the whole bundle. */
static entry *find_entry(const gatherer *g, int64_t member, int64_t id) {
  if (!is_id(id))
    return NULL;
  int64_t number = hc_table_find(&g->keys, key_of(member, id));
  if (number < 0)
    number = hc_table_find(&g->keys, key_of(ANY_MEMBER, id));
  return number < 0 ? NULL : &g->entries.items[g->entry_of.items[number]];
}

/* An element's own label, else the one under which its file was included, else "". */
static const char *label_of(const gatherer *g, const hc_xml_node *node, int64_t member) {
  const hc_xml_node *include = g->bundle->members.items[member].include;
  const char *label = hc_attribute(node, "label", "");
  return *label || !include ? label : hc_attribute(include, "label", "");
}

static bool is_ascii(const char *text) {
  while (*text && (unsigned char)*text < 0x80)
    text++;
  return !*text;
}

static hc_object *last_object(const gatherer *g) {
  return &g->catalogue->objects.items[g->catalogue->objects.count - 1];
}

/* Starts an object with what its element's attributes and its file say. */
static hcmap_status read_heading(const gatherer *g, const hc_xml_node *node, int64_t member,
                                 hc_object *object) {
  const hc_bundled_file *own = &g->bundle->members.items[member];
  *object =
      (hc_object){.origin = hc_node_origin(node), .changes = own->is_timed, .time = own->time};
  object->has_id = hc_find_integer(node, "id", &object->id);
  const char *label = label_of(g, node, member);
  if (!*label)
    return HCMAP_OK;
  object->label = hc_copy_string(label);
  if (!object->label)
    return HC_NO_MEMORY(g->error);
  if (!node->document->has_guessed_encoding || is_ascii(label))
    return HCMAP_OK;
  return hc_warn(
      g->reader->warnings, g->error,
      "%s:%ld: the file is not in the encoding that it implies, so the label \"%s\" is a "
      "guess; save the file as UTF-8",
      object->origin.file, object->origin.line, HC_QUOTE(label));
}

static hcmap_status add_object(gatherer *g, const hc_xml_node *node, int64_t member) {
  if (!HC_PUSH(&g->catalogue->objects, (hc_object){0}))
    return HC_NO_MEMORY(g->error);
  return read_heading(g, node, member, last_object(g));
}

/* Leaves nothing to free on failure. */
static hcmap_status read_patch(gatherer *g, const entry *from, hc_patch_source *patch,
                               int *dimension) {
  if (g->patches_read++ % PATCHES_BETWEEN_REPORTS == 0) {
    const double done = (double)(g->patches_read - 1) / (double)g->entries.count;
    HC_TRY(hc_stage_report(g->stage, done < 1 ? done : 1, g->error));
  }
  const hcmap_status status = hc_patch_read(g->reader, from->node, patch, dimension, g->error);
  if (status != HCMAP_OK)
    hc_patch_source_free(patch, *dimension);
  return status;
}

/* Takes the patch over, on failure too. */
static hcmap_status add_patch(const gatherer *g, hc_object *object, hc_patch_source *patch,
                              int dimension) {
  if (object->patches.count == 0)
    object->dimension = dimension;
  hcmap_status status = HCMAP_OK;
  if (dimension != object->dimension)
    status = HC_FAIL_AT(g->error, HCMAP_ERROR_FORMAT, patch->origin,
                        "a patch of dimension %d is listed with patches of dimension %d", dimension,
                        object->dimension);
  else if (!HC_PUSH(&object->patches, *patch))
    status = HC_NO_MEMORY(g->error);
  if (status != HCMAP_OK)
    hc_patch_source_free(patch, dimension);
  return status;
}

static hcmap_status add_listed_patch(gatherer *g, const hc_xml_node *list, int64_t member,
                                     int64_t id) {
  hc_object *object = last_object(g);
  entry *found = find_entry(g, member, id);
  if (!found)
    return HC_BAD_NODE(g->error, list, "<patches> lists the id %" PRId64 ", which no <%s> has", id,
                       hc_tag_name(g->tag));
  const int64_t position = hc_table_number(&g->positions, id);
  if (position < 0)
    return HC_NO_MEMORY(g->error);
  if (position < object->patches.count)
    return HC_BAD_NODE(g->error, list, "<patches> lists the id %" PRId64 " twice", id);
  if (++found->uses > HC_MAX_PATCH_USES)
    return HC_FAIL_AT(g->error, HCMAP_ERROR_LIMIT, hc_node_origin(list),
                      "the id %" PRId64 " is used beyond the limit of %d times", id,
                      HC_MAX_PATCH_USES);
  hc_patch_source patch = {0};
  int dimension = 0;
  HC_TRY(read_patch(g, found, &patch, &dimension));
  return add_patch(g, object, &patch, dimension);
}

static hcmap_status add_listed_patches(gatherer *g, const hc_xml_node *list, int64_t member) {
  const hc_integer *ids = g->listed.items;
  const char *type = hc_attribute(list, "type", "");
  if (strcmp(type, "id_index") == 0) {
    for (int64_t i = 0; i < g->listed.count; i++)
      HC_TRY(add_listed_patch(g, list, member, ids[i].value));
    return HCMAP_OK;
  }
  if (strcmp(type, "id_range") != 0)
    return HC_BAD_NODE(g->error, list, "the type \"%s\" of <patches> is not id_range or id_index",
                       HC_QUOTE(type));
  const int64_t last = ids[g->listed.count > 1].value;
  if (last < ids[0].value)
    return HC_BAD_NODE(g->error, list, "the range of ids from %" PRId64 " to %" PRId64 " is empty",
                       ids[0].value, last);
  for (int64_t id = ids[0].value; id <= last; id++)
    HC_TRY(add_listed_patch(g, list, member, id));
  return HCMAP_OK;
}

static hcmap_status read_multi_patch(gatherer *g, const hc_xml_node *node, int64_t member) {
  const hc_xml_node *list = hc_child(node, HC_TAG_PATCHES);
  if (!list)
    return HC_BAD_NODE(g->error, node, "<%s> has no <patches>", hc_tag_name(node->tag));
  HC_TRY(hc_read_integers(list, &g->listed, g->error));
  if (g->listed.count == 0)
    return HC_BAD_NODE(g->error, list, "<patches> is empty");
  hc_table_free(&g->positions);
  HC_TRY(add_object(g, node, member));
  HC_TRY(add_listed_patches(g, list, member));
  /* A file of fields repeats the geometry's topology, even for patches that it leaves out. */
  const hc_xml_node *table = hc_splinepy_field_table(node->document);
  if (table && g->tag == HC_TAG_GEOMETRY)
    return hc_splinepy_split_fields(table, g->catalogue, g->reader->warnings, g->error);
  return hc_interfaces_read(node, &g->positions, last_object(g), g->reader->warnings, g->error);
}

/* Shapes of one dimension go together, as in G+Smo, unless a label singles out the geometry or a
 * field, or they belong to different times. What cannot be a shape is a field, for each label and
 * file. */
static group group_of(const gatherer *g, const entry *loose, int components, int dimension,
                      bool by_label) {
  const bool is_timed = g->bundle->members.items[loose->member].is_timed;
  const char *label = label_of(g, loose->node, loose->member);
  const bool is_shape =
      components == 0 || (components > 1 && components >= dimension && components <= 3);
  const bool label_matters =
      !is_shape || by_label || hc_field_hint_in(hc_whole(label)) >= HC_LIKELY_A_FIELD;
  return (group){dimension, is_shape, label_matters ? label : "",
                 is_shape && !is_timed ? ANY_MEMBER : loose->member};
}

static hcmap_status find_group(gatherer *g, const entry *loose, group wanted, hc_object **object) {
  for (int64_t back = 0; back < g->groups.count; back++) {
    const group *other = &g->groups.items[g->groups.count - 1 - back];
    if (other->dimension == wanted.dimension && other->is_shape == wanted.is_shape &&
        other->member == wanted.member && strcmp(other->label, wanted.label) == 0) {
      *object = last_object(g) - back;
      return HCMAP_OK;
    }
  }
  if (!HC_PUSH(&g->groups, wanted))
    return HC_NO_MEMORY(g->error);
  HC_TRY(add_object(g, loose->node, loose->member));
  *object = last_object(g);
  (*object)->is_loose = true;
  return HCMAP_OK;
}

static hcmap_status read_loose_patch(gatherer *g, const entry *loose, bool by_label) {
  hc_patch_source patch = {0};
  int dimension = 0;
  HC_TRY(read_patch(g, loose, &patch, &dimension));
  hc_object *object = NULL;
  const hcmap_status status =
      find_group(g, loose, group_of(g, loose, patch.components, dimension, by_label), &object);
  if (status != HCMAP_OK) {
    hc_patch_source_free(&patch, dimension);
    return status;
  }
  return add_patch(g, object, &patch, dimension);
}

static hcmap_status read_loose_patches(gatherer *g, bool by_label) {
  const hc_xml_node *skipped = NULL;
  int64_t skipped_count = 0;
  for (int64_t i = 0; i < g->entries.count && !by_label; i++)
    by_label = hc_reads_like(label_of(g, g->entries.items[i].node, g->entries.items[i].member),
                             "geometry");
  for (int64_t i = 0; i < g->entries.count; i++) {
    const entry *loose = &g->entries.items[i];
    if (loose->uses > 0)
      continue;
    if (hc_patch_is_supported(loose->node))
      HC_TRY(read_loose_patch(g, loose, by_label));
    else if (skipped_count++ == 0)
      skipped = loose->node;
  }
  if (!skipped)
    return HCMAP_OK;
  return hc_warn(g->reader->warnings, g->error,
                 "%s:%ld: <%s type=\"%s\"> is not supported; %" PRId64
                 " such %s left out, and would have to be saved as B-splines or NURBS",
                 skipped->document->file, skipped->line, hc_tag_name(g->tag),
                 HC_QUOTE(hc_attribute(skipped, "type", "")), skipped_count,
                 skipped_count == 1 ? "patch is" : "patches are");
}

static hcmap_status gather(gatherer *g, hc_tag multi_tag) {
  const int64_t before = g->catalogue->objects.count;
  HC_TRY(list_entries(g));
  for (int64_t member = 0; member < g->bundle->members.count; member++)
    HC_FOR_CHILDREN(node, root_of(g, member), multi_tag)
      HC_TRY(read_multi_patch(g, node, member));
  return read_loose_patches(g, g->catalogue->objects.count > before);
}

static hcmap_status gather_and_free(gatherer g, hc_tag tag, hc_tag multi_tag, hc_stage stage) {
  g.tag = tag;
  g.stage = stage;
  const hcmap_status status = gather(&g, multi_tag);
  free(g.entries.items);
  hc_table_free(&g.keys);
  free(g.entry_of.items);
  free(g.listed.items);
  hc_table_free(&g.positions);
  free(g.groups.items);
  return status;
}

static hcmap_status gather_matrices(const gatherer *g, hc_tag tag) {
  for (int64_t member = 0; member < g->bundle->members.count; member++)
    HC_FOR_CHILDREN(node, root_of(g, member), tag) {
      if (node == hc_splinepy_field_table(node->document))
        continue;
      if (!HC_PUSH(&g->catalogue->matrices, (hc_matrix){0}))
        return HC_NO_MEMORY(g->error);
      hc_matrix *matrix = &g->catalogue->matrices.items[g->catalogue->matrices.count - 1];
      HC_TRY(read_heading(g, node, member, &matrix->heading));
      HC_TRY(hc_matrix_read(node, matrix, g->error));
    }
  return HCMAP_OK;
}

/* Fails unless a Matrix may yet find a basis in another file. */
static hcmap_status explain_emptiness(const hc_bundle *bundle, hcmap_error *error) {
  bool has_matrix = false;
  for (int64_t i = 0; i < bundle->members.count; i++) {
    const hc_xml_node *root = hc_member_root(&bundle->members.items[i]);
    has_matrix = has_matrix || hc_child(root, HC_TAG_MATRIX);
    const hc_xml_node *trimmed = hc_child(root, HC_TAG_TRIMMED);
    const hc_xml_node *geometry = hc_child(root, HC_TAG_GEOMETRY);
    if (trimmed)
      return HC_BAD_NODE(error, trimmed,
                         "the file holds only a trimmed domain, which is not supported");
    if (geometry || hc_child(root, HC_TAG_BASIS))
      return hc_patch_check_supported(geometry ? geometry : hc_child(root, HC_TAG_BASIS), error);
  }
  if (has_matrix)
    return HCMAP_OK;
  return HC_BAD_NODE(error, hc_member_root(bundle->members.items),
                     "the file holds no spline: no MultiPatch, Geometry, MultiBasis or Basis");
}

hcmap_status hc_objects_read(const hc_bundle *bundle, hc_stage stage, hc_catalogue *catalogue,
                             hc_warnings *warnings, hcmap_error *error) {
  const int64_t before = catalogue->objects.count;
  hc_patch_reader reader = {.warnings = warnings};
  const gatherer g = {.bundle = bundle, .catalogue = catalogue, .reader = &reader, .error = error};
  HC_TRY(gather_and_free(g, HC_TAG_GEOMETRY, HC_TAG_MULTI_PATCH, hc_stage_part(stage, 0, 0.9)));
  HC_TRY(gather_and_free(g, HC_TAG_BASIS, HC_TAG_MULTI_BASIS, hc_stage_part(stage, 0.9, 1)));
  HC_TRY(gather_matrices(&g, HC_TAG_MATRIX));
  HC_TRY(gather_matrices(&g, HC_TAG_SPARSE_MATRIX));
  for (int64_t member = 0; member < bundle->members.count; member++)
    HC_TRY(hc_functions_read(root_of(&g, member), &catalogue->functions, error));
  return catalogue->objects.count > before ? HCMAP_OK : explain_emptiness(bundle, error);
}
