#include "models.h"

#include "read/read.h"

#include <stdio.h>

enum { COEFFICIENT_COUNT = 4000 };

const char *const reference_files[] = {"annulus-nurbs.xml",   "circle-thb.xml",
                                       "jumps2d.xml",         "jumps3d.xml",
                                       "manual-levels2d.xml", "manual-levels3d.xml",
                                       "mixed-degrees.xml",   "multipatch2d.xml",
                                       "multipatch3d.xml",    "sphere-hb.xml",
                                       "surface-thb.xml",     "unaligned3d.xml",
                                       "vector-field.xml",    NULL};

static void *take(draft *self, int64_t count, size_t size) {
  void *block = hc_allocate_zeros(count, size);
  CHECK(block && HC_PUSH(&self->blocks, block), "out of memory");
  return block;
}

static hc_numbers numbers(draft *self, int64_t count) {
  return (hc_numbers){{"draft", 1}, count, take(self, count, sizeof(double)), false};
}

static hc_knot_vector even_knots(draft *self, int degree, int spans) {
  const int count = spans + 1 + 2 * degree;
  double *knots = take(self, count, sizeof *knots);
  for (int i = 0; i < count; i++)
    knots[i] = fmin(1, fmax(0, (double)(i - degree) / spans));
  return (hc_knot_vector){{"draft", 1}, degree, false, count, knots};
}

hc_patch_source *draft_patch(draft *self, int object, const int degree[3], const int spans[3],
                             uint64_t *seed) {
  hc_patch_source patch = {.origin = {"draft", 1},
                           .level_count = 1,
                           .vectors = take(self, 12, sizeof(hc_knot_vector)),
                           .components = 1,
                           .coefs = numbers(self, COEFFICIENT_COUNT)};
  for (int axis = 0; axis < 3 && axis < self->dimension; axis++)
    patch.vectors[axis] = even_knots(self, degree[axis], spans[axis]);
  for (int i = 0; seed && i < COEFFICIENT_COUNT; i++)
    patch.coefs.values[i] = random_unit(seed);
  hc_object *owner = &self->objects[object];
  CHECK(HC_PUSH(&owner->patches, patch), "out of memory");
  return &owner->patches.items[owner->patches.count - 1];
}

void draft_shape(draft *self, hc_patch_source *patch, int count, const double (*points)[3],
                 const double *weights) {
  patch->components = self->dimension < 3 ? 2 : 3;
  for (int i = 0; i < count; i++)
    memcpy(&patch->coefs.values[i * patch->components], points[i],
           (size_t)patch->components * sizeof(double));
  if (weights) {
    patch->rational = true;
    patch->weights = numbers(self, count);
    memcpy(patch->weights.values, weights, (size_t)count * sizeof *weights);
  }
}

void draft_refine(draft *self, hc_patch_source *patch, const int spans[3], int levels, int count,
                  uint64_t *seed) {
  patch->kind = HC_TRUNCATED;
  patch->boxes.items = take(self, count, sizeof *patch->boxes.items);
  HC_ASSUME(self->dimension >= 1 && self->dimension <= 3);
  patch->boxes.count = random_below(seed, count + 1);
  for (int64_t i = 0; i < patch->boxes.count; i++) {
    hc_refinement_box *box = &patch->boxes.items[i];
    box->level = 1 + random_below(seed, levels);
    for (int axis = 0; axis < self->dimension; axis++) {
      box->low[axis] = random_below(seed, spans[axis] << box->level);
      box->high[axis] = box->low[axis] + 1;
    }
  }
}

hcmap_model *draft_build(draft *self) {
  static char *const labels[3] = {"geometry", "f", "g"};
  hc_catalogue catalogue = {.objects = {self->objects, 0, 3}};
  for (int i = 0; i < 3 && self->objects[i].patches.count > 0; i++, catalogue.objects.count++) {
    self->objects[i].origin = (hc_origin){"draft", 1};
    self->objects[i].label = labels[i];
    self->objects[i].dimension = self->dimension;
  }
  hcmap_read_options options;
  hcmap_read_options_init(&options, sizeof options);
  hc_warnings warnings = {0};
  hcmap_model *model = NULL;
  hcmap_error error;
  CHECK_OK(hc_catalogue_to_model(&catalogue, &options, (hc_stage){0}, &warnings, &model, &error));
  for (int64_t i = 0; i < self->blocks.count; i++)
    free(self->blocks.items[i]);
  free((void *)self->blocks.items);
  for (int i = 0; i < 3; i++)
    free(self->objects[i].patches.items);
  return model;
}

static const int ones[3] = {1, 1, 1};

/* Axis k of the box runs along `axes[k]` of space, backwards if `reversals` has bit k. */
static void add_box(draft *self, int position, const int axes[3], int reversals) {
  HC_ASSUME(self->dimension >= 1 && self->dimension <= 3);
  double points[8][3] = {{0}};
  for (int corner = 0; corner < 8; corner++) {
    for (int axis = 0; axis < self->dimension; axis++)
      points[corner][axes[axis]] = (corner ^ reversals) >> axis & 1;
    points[corner][0] += self->dimension == 1 ? position : position % 2;
    points[corner][1] += self->dimension == 1 ? 0 : position >> 1;
  }
  draft_shape(self, draft_patch(self, 0, ones, ones, NULL), 1 << self->dimension,
              (const double(*)[3])points, NULL);
}

hcmap_model *random_boxes(int dimension, int count, uint64_t seed) {
  draft self = {.dimension = dimension};
  const int size = 1 + random_below(&seed, 2);
  const int spans[3] = {size, size, size};
  for (int position = 0; position < count; position++) {
    int axes[3] = {0, 1, 2};
    for (int axis = 1; axis < dimension; axis++) {
      const int other = random_below(&seed, axis + 1);
      axes[axis] = axes[other];
      axes[other] = axis;
    }
    add_box(&self, position, axes, random_below(&seed, 8));
    const int degree[3] = {1 + random_below(&seed, 3), 1 + random_below(&seed, 2), 2};
    draft_refine(&self, draft_patch(&self, 1, degree, spans, &seed), spans, 3, 3, &seed);
  }
  return draft_build(&self);
}

hcmap_model *random_uneven_box(int dimension, uint64_t seed) {
  draft self = {.dimension = dimension};
  const int spans[3] = {2, 2, 2};
  add_box(&self, 0, (const int[3]){0, 1, 2}, 0);
  hc_patch_source *field = draft_patch(&self, 1, spans, spans, &seed);
  field->manual_levels = true;
  field->level_count = 4;
  for (int i = dimension; i < field->level_count * dimension; i++) {
    const double *coarse = field->vectors[i - dimension].knots + 2;
    const int count = 2 << (i / dimension);
    field->vectors[i] = even_knots(&self, 2, count);
    for (int k = 0; k < count; k++) {
      const double share = k % 2 ? 0.05 + 0.9 * random_unit(&seed) : 0;
      field->vectors[i].knots[2 + k] = coarse[k / 2] + share * (coarse[k / 2 + 1] - coarse[k / 2]);
    }
  }
  draft_refine(&self, field, spans, 3, 4, &seed);
  return draft_build(&self);
}

hcmap_model *ring_quarters(int dimension, int count, double inner, int levels, uint64_t seed) {
  static const double square[9][2] = {{1, 0},   {1, 1},  {0, 1},  {-1, 1}, {-1, 0},
                                      {-1, -1}, {0, -1}, {1, -1}, {1, 0}};
  draft self = {.dimension = dimension};
  for (int quarter = 0; quarter < count; quarter++) {
    double points[12][3];
    double weights[12];
    for (int i = 0; i < 12; i++) {
      const double radius = i / 3 % 2 ? 2 : inner;
      points[i][0] = radius * square[2 * quarter + i % 3][0];
      points[i][1] = radius * square[2 * quarter + i % 3][1];
      points[i][2] = i >= 6;
      weights[i] = i % 3 == 1 ? sqrt(0.5) : 1;
    }
    draft_shape(&self, draft_patch(&self, 0, (const int[3]){2, 1, 1}, ones, NULL),
                dimension == 3 ? 12 : 6, (const double(*)[3])points, weights);
    const int spans[3] = {4, 1, 2};
    if (levels > 0)
      draft_refine(&self, draft_patch(&self, 1, (const int[3]){2, 2, 1}, spans, &seed), spans,
                   levels, 4, &seed);
  }
  return draft_build(&self);
}

hcmap_model *short_ring(int dimension, int elements) {
  static const double loops[2][5][2] = {{{1, 0}, {-1, 3}, {-1, -3}, {1, 0}},
                                        {{1, 0}, {1, 2}, {-3, 0}, {1, -2}, {1, 0}}};
  draft self = {.dimension = dimension};
  const int around = 3 + elements;
  double points[20][3];
  for (int i = 0; i < 4 * around; i++) {
    for (int axis = 0; axis < 2; axis++)
      points[i][axis] = (1 + i / around % 2) * loops[elements - 1][i % around][axis];
    points[i][2] = i >= 2 * around;
  }
  draft_shape(&self,
              draft_patch(&self, 0, (const int[3]){3, 1, 1}, (const int[3]){elements, 1, 1}, NULL),
              around << (dimension - 1), (const double(*)[3])points, NULL);
  return draft_build(&self);
}

hcmap_model *read_model(const char *folder, const char *name) {
  char path[4096];
  snprintf(path, sizeof path, "%s/%s", folder, name);
  hcmap_model *model = NULL;
  hcmap_error error;
  CHECK_OK(hcmap_model_read((const char *[]){path}, 1, NULL, &model, &error));
  return model;
}
