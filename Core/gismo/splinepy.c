#include "gismo/splinepy.h"

#include "gismo/values.h"
#include "source/limits.h"
#include "support/text.h"

#include <inttypes.h>

enum { TABLE_ID = 10, TABLE_COLUMNS = 3, MAX_FIELDS = HC_MAX_COMPONENTS };

typedef struct splitter {
  const hc_xml_node *table;
  hc_object joined;
  hc_integers rows;
  int field_count;
  bool *present;          /* [patch][field_count]; columns come in the order of the fields */
  int widths[MAX_FIELDS]; /* 0 while unknown */
  hcmap_error *error;
} splitter;

const hc_xml_node *hc_splinepy_field_table(const hc_document *document) {
  if (!hc_ends_like(document->file, ".fields.xml") &&
      !hc_ends_like(document->file, ".fields.xml.gz"))
    return NULL;
  HC_FOR_CHILDREN(matrix, hc_document_root(document), HC_TAG_MATRIX) {
    int64_t id = 0;
    if (hc_find_integer(matrix, "id", &id) && id == TABLE_ID)
      return matrix;
  }
  return NULL;
}

/* Of level 0, and no more than HC_MAX_ELEMENTS + 1. */
static int64_t function_count(const hc_patch_source *patch, int dimension) {
  int64_t count = 1;
  for (int axis = 0; axis < dimension; axis++) {
    count *= patch->vectors[axis].count - patch->vectors[axis].degree - 1;
    count = count <= HC_MAX_ELEMENTS ? count : HC_MAX_ELEMENTS + 1;
  }
  return count;
}

static hcmap_status read_table(splitter *s) {
  int64_t row_count = 0;
  HC_TRY(hc_require_integer(s->table, "rows", 1, &row_count, s->error));
  HC_TRY(hc_read_integers(s->table, &s->rows, s->error));
  if (s->rows.count / TABLE_COLUMNS < row_count)
    return HC_BAD_NODE(s->error, s->table, "the table of fields has too few numbers");
  const hc_integer *const end = s->rows.items + TABLE_COLUMNS * row_count;
  for (const hc_integer *row = s->rows.items; row < end; row += TABLE_COLUMNS) {
    if (row[0].value < 0 || row[0].value >= s->joined.patches.count || row[1].value < 0 ||
        row[1].value >= MAX_FIELDS)
      return HC_FAIL_AT(
          s->error, HCMAP_ERROR_FORMAT, ((hc_origin){s->joined.origin.file, row->line}),
          "patch %" PRId64 " or field %" PRId64 " is out of range", row[0].value, row[1].value);
    if (row[1].value >= s->field_count)
      s->field_count = (int)row[1].value + 1;
  }
  s->present = hc_allocate_zeros(s->joined.patches.count * s->field_count, sizeof *s->present);
  if (!s->present)
    return HC_NO_MEMORY(s->error);
  for (const hc_integer *row = s->rows.items; row < end; row += TABLE_COLUMNS)
    s->present[row[0].value * s->field_count + row[1].value] = true;
  return HCMAP_OK;
}

/* The file gives only the sum of the widths on each patch. That settles the unknown ones if there
 * is just one, or if all must be scalars. Counts those that stay unknown. */
static hcmap_status infer_widths_on(splitter *s, int64_t patch, int *unknown) {
  const hc_patch_source *source = &s->joined.patches.items[patch];
  const bool *present = &s->present[patch * s->field_count];
  int left = source->components;
  *unknown = 0;
  for (int field = 0; field < s->field_count; field++) {
    left -= present[field] ? s->widths[field] : 0;
    *unknown += present[field] && !s->widths[field];
  }
  if (left < *unknown || (left > 0 && *unknown == 0))
    return HC_FAIL_AT(s->error, HCMAP_ERROR_FORMAT, source->coefs.origin,
                      "geoDim=\"%d\" does not fit the table of fields at line %ld",
                      source->components, s->table->line);
  if (*unknown > 1 && left > *unknown)
    return HCMAP_OK;
  for (int field = 0; field < s->field_count; field++)
    if (present[field] && !s->widths[field])
      s->widths[field] = left / *unknown;
  *unknown = 0;
  return HCMAP_OK;
}

static hcmap_status infer_widths(splitter *s, bool *settled) {
  int64_t before = 0;
  int64_t after = INT64_MAX;
  do {
    before = after;
    after = 0;
    for (int64_t patch = 0; patch < s->joined.patches.count; patch++) {
      int unknown = 0;
      HC_TRY(infer_widths_on(s, patch, &unknown));
      after += unknown;
    }
  } while (after > 0 && after < before);
  *settled = after == 0;
  return HCMAP_OK;
}

/* Appends a patch of zeros on the level-0 B-splines of `like`. */
static hcmap_status add_zero_patch(hc_object *field, const hc_patch_source *like, int components,
                                   hcmap_error *error) {
  const int64_t count = function_count(like, field->dimension) * components;
  if (count > HC_MAX_ELEMENTS)
    return HC_FAIL_AT(error, HCMAP_ERROR_LIMIT, like->origin,
                      "a field on this patch is beyond the limit of %d numbers", HC_MAX_ELEMENTS);
  if (!HC_PUSH(&field->patches,
               (hc_patch_source){.origin = like->origin, .components = components}))
    return HC_NO_MEMORY(error);
  hc_patch_source *patch = &field->patches.items[field->patches.count - 1];
  patch->coefs =
      (hc_numbers){like->coefs.origin, count, hc_allocate_zeros(count, sizeof(double)), false};
  patch->vectors = hc_allocate_zeros(field->dimension, sizeof *patch->vectors);
  if (!patch->coefs.values || !patch->vectors)
    return HC_NO_MEMORY(error);
  patch->level_count = 1;
  for (int axis = 0; axis < field->dimension; axis++) {
    hc_knot_vector *vector = &patch->vectors[axis];
    *vector = like->vectors[axis];
    vector->knots = hc_copy(vector->knots, vector->count, sizeof *vector->knots);
    if (!vector->knots)
      return HC_NO_MEMORY(error);
  }
  return HCMAP_OK;
}

static void copy_columns(const double *table, int table_width, int first, int width, int64_t rows,
                         double *columns) {
  for (int64_t row = 0; row < rows; row++)
    memcpy(columns + row * width, table + row * table_width + first, (size_t)width * sizeof *table);
}

static hcmap_status fill_patch(const splitter *s, int64_t index, int field,
                               hc_patch_source *patch) {
  const hc_patch_source *source = &s->joined.patches.items[index];
  const bool *present = &s->present[index * s->field_count];
  int first_column = 0;
  int place = 0;
  int places = 0;
  for (int other = 0; other < s->field_count; other++) {
    first_column += present[other] && other < field ? s->widths[other] : 0;
    place += present[other] && other < field;
    places += present[other];
  }
  const int64_t rows = function_count(source, s->joined.dimension);
  copy_columns(source->coefs.values, source->components, first_column, patch->components, rows,
               patch->coefs.values);
  patch->rational = source->rational;
  if (!patch->rational)
    return HCMAP_OK;
  patch->weights =
      (hc_numbers){source->weights.origin, rows, hc_allocate(rows, sizeof(double)), false};
  if (!patch->weights.values)
    return HC_NO_MEMORY(s->error);
  const bool one_for_each_field = source->weights.count == rows * places;
  copy_columns(source->weights.values, one_for_each_field ? places : 1,
               one_for_each_field ? place : 0, 1, rows, patch->weights.values);
  return HCMAP_OK;
}

static hcmap_status add_field(const splitter *s, int field, hc_catalogue *catalogue) {
  const hc_object empty = {.origin = s->joined.origin,
                           .has_id = true,
                           .id = field,
                           .is_field = true,
                           .dimension = s->joined.dimension};
  if (!HC_PUSH(&catalogue->objects, empty))
    return HC_NO_MEMORY(s->error);
  hc_object *object = &catalogue->objects.items[catalogue->objects.count - 1];
  for (int64_t i = 0; i < s->joined.patches.count; i++) {
    HC_TRY(add_zero_patch(object, &s->joined.patches.items[i], s->widths[field], s->error));
    if (s->present[i * s->field_count + field])
      HC_TRY(fill_patch(s, i, field, &object->patches.items[i]));
  }
  return HCMAP_OK;
}

/* Whether each patch is as splinepy writes it, with all its numbers. If not, the layers that build
 * splines know best what to make of it. */
static bool has_plain_tables(const hc_object *object) {
  for (int64_t i = 0; i < object->patches.count; i++) {
    const hc_patch_source *patch = &object->patches.items[i];
    const int64_t rows = function_count(patch, object->dimension);
    if (patch->kind != HC_TENSOR || patch->by_coordinate ||
        patch->coefs.count != rows * patch->components ||
        (patch->rational && patch->weights.count < rows))
      return false;
  }
  return true;
}

/* Leaves the columns together. Of several sets of weights, the first serves for all. */
static hcmap_status keep_joined(splitter *s, hc_catalogue *catalogue, hc_warnings *warnings) {
  for (int64_t i = 0; i < s->joined.patches.count; i++) {
    hc_numbers *weights = &s->joined.patches.items[i].weights;
    const int64_t rows = function_count(&s->joined.patches.items[i], s->joined.dimension);
    const int64_t sets = weights->count / rows;
    for (int64_t row = 0; row < rows && sets > 0; row++)
      weights->values[row] = weights->values[row * sets];
    weights->count = sets > 0 ? rows : 0;
  }
  catalogue->objects.items[catalogue->objects.count++] = s->joined;
  s->joined = (hc_object){0};
  return hc_warn(
      warnings, s->error,
      "%s:%ld: the file does not tell how many components each of its %d fields has, so "
      "they are read as one field, side by side; choose a Component, or save one field at a time",
      s->table->document->file, s->table->line, s->field_count);
}

static hcmap_status split(splitter *s, hc_catalogue *catalogue, hc_warnings *warnings) {
  bool settled = false;
  HC_TRY(read_table(s));
  HC_TRY(infer_widths(s, &settled));
  if (!settled)
    return keep_joined(s, catalogue, warnings);
  for (int field = 0; field < s->field_count; field++)
    if (s->widths[field])
      HC_TRY(add_field(s, field, catalogue));
  return HCMAP_OK;
}

hcmap_status hc_splinepy_split_fields(const hc_xml_node *table, hc_catalogue *catalogue,
                                      hc_warnings *warnings, hcmap_error *error) {
  hc_object *joined = &catalogue->objects.items[catalogue->objects.count - 1];
  joined->is_field = true;
  if (!has_plain_tables(joined))
    return HCMAP_OK;
  splitter s = {.table = table, .joined = *joined, .error = error};
  catalogue->objects.count--;
  const hcmap_status status = split(&s, catalogue, warnings);
  hc_object_free(&s.joined);
  free(s.rows.items);
  free(s.present);
  return status;
}

static const hc_object *find_geometry(const hc_catalogue *catalogue, int dimension) {
  for (int64_t i = 0; i < catalogue->objects.count; i++) {
    const hc_object *object = &catalogue->objects.items[i];
    if (!object->is_field && object->dimension == dimension &&
        object->patches.items[0].components >= dimension)
      return object;
  }
  return NULL;
}

hcmap_status hc_splinepy_complete_fields(hc_catalogue *catalogue, hcmap_error *error) {
  for (int64_t i = 0; i < catalogue->objects.count; i++) {
    hc_object *field = &catalogue->objects.items[i];
    const hc_object *geometry = field->is_field ? find_geometry(catalogue, field->dimension) : NULL;
    while (geometry && field->patches.count < geometry->patches.count)
      HC_TRY(add_zero_patch(field, &geometry->patches.items[field->patches.count],
                            field->patches.items[0].components, error));
  }
  return HCMAP_OK;
}
