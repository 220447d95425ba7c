/* A Matrix with a row for each function of a basis holds its coefficients. With a SparseMatrix that
 * has such rows, and a column for each row of the Matrix, their product does: a mapped spline. */
#include "read/steps.h"

#include "source/fault.h"
#include "source/limits.h"
#include "spline/spline.h"

/* Some patches of one of the catalogue's objects. */
typedef struct basis {
  int64_t object;
  int64_t first_patch, patch_count;
  int64_t functions;
} basis;

typedef struct matcher {
  hc_catalogue *catalogue;
  int64_t **functions; /* for each object that was read, those of each patch */
  int64_t object_count;
  HC_LIST(basis) bases;
  hc_warnings *warnings;
  hcmap_error *error;
} matcher;

/* Loose bases are one object, but each may as well be the space of an unknown of its own. */
static hcmap_status list_bases(matcher *self, int64_t index) {
  const hc_object *object = &self->catalogue->objects.items[index];
  const int64_t count = object->patches.count;
  int64_t *functions = self->functions[index] = hc_allocate(count, sizeof *functions);
  const hcmap_status status =
      functions ? hc_count_functions(object, functions, NULL) : HCMAP_ERROR_MEMORY;
  if (status == HCMAP_ERROR_MEMORY || !HC_RESERVE(&self->bases, count + 1))
    return HC_NO_MEMORY(self->error);
  if (status != HCMAP_OK)
    return HCMAP_OK; /* it is told if the model needs the object */
  HC_ASSUME(self->bases.items);
  basis *whole = &self->bases.items[self->bases.count++];
  *whole = (basis){index, 0, count, 0};
  for (int64_t patch = 0; patch < count; patch++) {
    whole->functions += functions[patch];
    if (count > 1 && object->is_loose && !hc_object_components(object))
      self->bases.items[self->bases.count++] = (basis){index, patch, 1, functions[patch]};
  }
  return HCMAP_OK;
}

static bool path_has_object(const hc_catalogue *catalogue, int64_t count, int path_index) {
  for (int64_t i = 0; i < count; i++)
    if (catalogue->objects.items[i].path_index == path_index)
      return true;
  return false;
}

static bool stands_alone(const matcher *self, const hc_matrix *matrix) {
  return !path_has_object(self->catalogue, self->object_count, matrix->heading.path_index);
}

/* 2 in the same file, 1 in the same bundle, and 0 elsewhere. */
static int nearness(const hc_object *a, const hc_object *b) {
  return (a->origin.file == b->origin.file) + (a->path_index == b->path_index);
}

/* One way to read a Matrix. */
typedef struct reading {
  const basis *basis;
  const hc_matrix *map; /* null if the Matrix holds the coefficients themselves */
  int merit;
  bool is_a_guess; /* another would do as well */
} reading;

/* A mapped spline goes before a plain one, and a bare basis before that of a Geometry. */
static void try_bases(const matcher *self, const hc_matrix *matrix, const hc_matrix *map,
                      reading *best) {
  const int least_nearness = !stands_alone(self, matrix);
  for (int64_t i = 0; i < self->bases.count; i++) {
    const basis *next = &self->bases.items[i];
    const hc_object *object = &self->catalogue->objects.items[next->object];
    const int near = nearness(object, &matrix->heading);
    const bool is_bare = !hc_object_components(object);
    if (next->functions != (map ? map : matrix)->rows || near < least_nearness || (map && !is_bare))
      continue;
    const int merit =
        1 + near + 3 * is_bare + (map ? 6 + 6 * nearness(&map->heading, &matrix->heading) : 0);
    if (merit > best->merit)
      *best = (reading){next, map, merit, false};
    else if (merit == best->merit && is_bare)
      best->is_a_guess = true;
  }
}

static reading choose_reading(const matcher *self, const hc_matrix *matrix) {
  reading best = {0};
  try_bases(self, matrix, NULL, &best);
  for (int64_t i = 0; i < self->catalogue->matrices.count; i++) {
    const hc_matrix *map = &self->catalogue->matrices.items[i];
    if (map->is_sparse && map->columns == matrix->rows)
      try_bases(self, matrix, map, &best);
  }
  return best;
}

/* Null if memory is out. */
static double *multiply(const hc_matrix *map, const hc_matrix *matrix) {
  const int64_t columns = matrix->columns;
  double *product = hc_allocate_zeros(map->rows * columns, sizeof *product);
  for (int64_t i = 0; product && i < map->numbers.count; i += HC_TRIPLE) {
    const double *entry = &map->numbers.values[i];
    for (int64_t k = 0; k < columns; k++)
      product[(int64_t)entry[0] * columns + k] +=
          entry[2] * matrix->numbers.values[(int64_t)entry[1] * columns + k];
  }
  return product;
}

#define COPY_LIST(to, from)                                                                        \
  ((to).count = (to).capacity = (from).count,                                                      \
   (to).items = hc_copy((from).items, (from).count, sizeof *(from).items))

static bool add_object(const matcher *self, const hc_matrix *matrix, const basis *space,
                       const double *coefs) {
  hc_catalogue *catalogue = self->catalogue;
  if (!HC_PUSH(&catalogue->objects, matrix->heading))
    return false;
  const hc_object *from = &catalogue->objects.items[space->object];
  hc_object *object = &catalogue->objects.items[catalogue->objects.count - 1];
  object->label = object->label ? hc_copy_string(object->label) : NULL;
  object->is_matrix = true;
  object->dimension = from->dimension;
  bool copied = (object->label || !matrix->heading.label) &&
                COPY_LIST(object->interfaces, from->interfaces) &&
                COPY_LIST(object->boundary, from->boundary) &&
                hc_boundaries_copy(&from->named, &object->named) &&
                COPY_LIST(object->contact, from->contact) &&
                HC_RESERVE(&object->patches, space->patch_count);
  for (int64_t i = space->first_patch; copied && object->patches.count < space->patch_count; i++) {
    hc_patch_source *patch = &object->patches.items[object->patches.count++];
    const int64_t count = self->functions[space->object][i] * matrix->columns;
    copied = hc_patch_copy_basis(&from->patches.items[i], from->dimension, patch);
    patch->components = (int)matrix->columns;
    patch->by_coordinate = false;
    patch->coefs = (hc_numbers){object->origin, count, hc_copy(coefs, count, sizeof *coefs), true};
    copied = copied && patch->coefs.values;
    coefs += count;
  }
  return copied;
}

static hcmap_status make_object(const matcher *self, const hc_matrix *matrix, reading chosen) {
  const hc_origin origin = matrix->heading.origin;
  const char *fault = chosen.map && chosen.map->fault ? chosen.map->fault : matrix->fault;
  if (fault && stands_alone(self, matrix))
    return HC_FAIL(self->error, HCMAP_ERROR_FORMAT, "%s", fault);
  if (fault)
    return hc_warn(self->warnings, self->error, "%s; mend that to see the Matrix as a spline",
                   fault);
  if (chosen.map && chosen.map->rows > HC_MAX_ELEMENTS / matrix->columns)
    return HC_FAIL_AT(self->error, HCMAP_ERROR_LIMIT, origin,
                      "the mapped spline is beyond the limit of %d numbers", HC_MAX_ELEMENTS);
  if (chosen.is_a_guess)
    HC_TRY(hc_warn(self->warnings, self->error,
                   "%s:%ld: the Matrix fits more than one basis, and is given the first; save it "
                   "with its own as a Geometry",
                   origin.file, origin.line));
  double *product = chosen.map ? multiply(chosen.map, matrix) : NULL;
  const double *coefs = chosen.map ? product : matrix->numbers.values;
  const bool added = coefs && add_object(self, matrix, chosen.basis, coefs);
  free(product);
  return added ? HCMAP_OK : HC_NO_MEMORY(self->error);
}

static hcmap_status match(matcher *self) {
  hc_catalogue *catalogue = self->catalogue;
  for (int64_t i = 0; i < self->object_count; i++)
    HC_TRY(list_bases(self, i));
  const hc_matrix *end = catalogue->matrices.items + catalogue->matrices.count;
  for (const hc_matrix *matrix = catalogue->matrices.items; matrix < end; matrix++) {
    if (matrix->is_sparse)
      continue;
    const reading chosen = choose_reading(self, matrix);
    if (chosen.basis)
      HC_TRY(make_object(self, matrix, chosen));
    else if (!catalogue->stray_matrix)
      catalogue->stray_matrix = matrix;
  }
  for (const hc_matrix *matrix = catalogue->matrices.items; matrix < end; matrix++)
    if (!matrix->is_sparse &&
        !path_has_object(catalogue, catalogue->objects.count, matrix->heading.path_index))
      return HC_FAIL_AT(self->error, HCMAP_ERROR_FORMAT, matrix->heading.origin,
                        "the file holds no spline, and " HC_STRAY_MATRIX, matrix->rows);
  return HCMAP_OK;
}

hcmap_status hc_matrices_make_objects(hc_catalogue *catalogue, hc_warnings *warnings,
                                      hcmap_error *error) {
  if (catalogue->matrices.count == 0)
    return HCMAP_OK;
  matcher self = {.catalogue = catalogue,
                  .functions =
                      (int64_t **)hc_allocate_zeros(catalogue->objects.count, sizeof(int64_t *)),
                  .object_count = catalogue->objects.count,
                  .warnings = warnings,
                  .error = error};
  const hcmap_status status = self.functions ? match(&self) : HC_NO_MEMORY(error);
  for (int64_t i = 0; self.functions && i < self.object_count; i++)
    free(self.functions[i]);
  free((void *)self.functions);
  free(self.bases.items);
  return status;
}
