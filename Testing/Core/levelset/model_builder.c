#include "model_builder.h"

#include "read/read.h"

#include "model/model.h"

static const double pi = 3.14159265358979323846;

hc_vector blocks(int patch, const double u[3]) {
  return (hc_vector){u[0] + (patch & 1), u[1] + (patch >> 1 & 1), u[2] + (patch >> 2)};
}

static hc_vector turned(double turns, double x, double y, double z) {
  const double angle = 2 * pi * turns;
  return (hc_vector){x * cos(angle) - y * sin(angle), x * sin(angle) + y * cos(angle), z};
}

static hc_vector star(int count, int patch, const double u[3]) {
  return hc_add(turned((double)patch / count, u[0], 0, u[2]),
                turned((patch + 1.0) / count, u[1], 0, 0));
}

hc_vector star_of_3(int patch, const double u[3]) {
  return star(3, patch, u);
}

hc_vector star_of_5(int patch, const double u[3]) {
  return star(5, patch, u);
}

hc_vector doublet(int patch, const double u[3]) {
  return turned(patch / 2.0, u[0] - u[1], u[0] * u[1], u[2]);
}

hc_vector ring_of_2(int patch, const double u[3]) {
  const double t = u[1];
  const double radius = 1 + u[0];
  return turned(patch / 2.0, radius * (1 - 6 * t * t + 4 * t * t * t), radius * 4 * t * (1 - t),
                u[2]);
}

hc_vector ring_of_1(int patch, const double u[3]) {
  (void)patch;
  const double t = u[1];
  const double bulge = t * (1 - t);
  return (hc_vector){(1 + u[0]) * (1 - 32 * bulge * bulge), (1 + u[0]) * 10 * bulge * (1 - 2 * t),
                     u[2]};
}

hc_vector wedges(int patch, const double u[3]) {
  const double t = u[1];
  return turned(patch / 4.0, u[0] * (1 - t * t), u[0] * t * (2 - t), u[2]);
}

/* Turns values at equally spaced points into Bernstein coefficients, along one line of an array. */
static void interpolate_line(double *line, int64_t stride, int degree) {
  double system[16][17];
  for (int row = 0; row <= degree; row++) {
    const double t = (double)row / degree;
    double binomial = 1;
    for (int i = 0; i <= degree; i++) {
      system[row][i] = binomial * pow(t, i) * pow(1 - t, degree - i);
      binomial = binomial * (degree - i) / (i + 1);
    }
    system[row][degree + 1] = line[row * stride];
  }
  /* The matrix is totally positive, so it needs no pivoting. */
  for (int pivot = 0; pivot <= degree; pivot++)
    for (int row = 0; row <= degree; row++)
      for (int i = degree + 1; row != pivot && i >= pivot; i--)
        system[row][i] -= system[pivot][i] * system[row][pivot] / system[pivot][pivot];
  for (int row = 0; row <= degree; row++)
    line[row * stride] = system[row][degree + 1] / system[row][row];
}

typedef struct maker {
  recipe how;
  int patch;
  int axis[3];
  bool reversed[3];
} maker;

static hc_numbers numbers(int64_t count) {
  const hc_numbers result = {
      {"made.xml", 1}, count, hc_allocate_zeros(count, sizeof(double)), false};
  CHECK(result.values, "out of memory");
  return result;
}

static void position(hc_vector x, double *values) {
  memcpy(values, &x, sizeof x);
}

static hc_numbers fit(const maker *make, void (*formula)(hc_vector, double *), int degree,
                      int components) {
  const int dimension = make->how.dimension;
  const int64_t size = (int64_t)pow(degree + 1, dimension);
  const hc_numbers coefs = numbers(size * components);
  for (int64_t i = 0; i < size; i++) {
    double u[3] = {0, 0, 0};
    for (int64_t axis = 0, rest = i; axis < dimension; axis++, rest /= degree + 1) {
      const double t = (double)(rest % (degree + 1)) / degree;
      u[make->axis[axis]] = make->reversed[axis] ? 1 - t : t;
    }
    double values[3];
    formula(make->how.shape(make->patch, u), values);
    memcpy(coefs.values + i * components, values, components * sizeof(double));
  }
  for (int64_t stride = components; stride < coefs.count; stride *= degree + 1)
    for (int64_t i = 0; i < coefs.count; i++)
      if (i / stride % (degree + 1) == 0)
        interpolate_line(coefs.values + i, stride, degree);
  return coefs;
}

static hc_patch_source uniform_basis(int dimension, int degree, const int spans[3], int repeats,
                                     int components) {
  hc_patch_source patch = {.origin = {"made.xml", 1}, .level_count = 1, .components = components};
  patch.vectors = hc_allocate_zeros(dimension, sizeof *patch.vectors);
  CHECK(patch.vectors, "out of memory");
  for (int axis = 0; axis < dimension && axis < 3; axis++) {
    const hc_numbers knots = numbers((spans[axis] - 1) * repeats + 2 * degree + 2);
    for (int i = 0; i < knots.count; i++)
      knots.values[i] = hc_clamp(ceil((double)(i - degree) / repeats) / spans[axis], 0, 1);
    patch.vectors[axis] = (hc_knot_vector){patch.origin, degree, false, knots.count, knots.values};
  }
  return patch;
}

static hc_patch_source fitted_patch(const maker *make, void (*formula)(hc_vector, double *),
                                    int degree, int components) {
  hc_patch_source patch =
      uniform_basis(make->how.dimension, degree, (int[]){1, 1, 1}, 1, components);
  patch.coefs = fit(make, formula, degree, components);
  return patch;
}

/* More coefficients than any such basis needs; a surplus is ignored. */
static hc_patch_source random_patch(recipe *how, int degree, int least, int boxes) {
  int spans[3];
  for (int axis = 0; axis < 3; axis++)
    spans[axis] = least + (how->extra_spans ? random_below(&how->seed, how->extra_spans + 1) : 0);
  const int repeats = how->is_broken ? degree + 1 : 1;
  hc_patch_source patch = uniform_basis(how->dimension, degree, spans, repeats, 1);
  patch.kind = HC_TRUNCATED;
  for (int i = 0; i < boxes; i++) {
    hc_refinement_box box = {.level = 1 + random_below(&how->seed, 3)};
    for (int axis = 0; axis < how->dimension; axis++) {
      box.low[axis] = random_below(&how->seed, spans[axis] << box.level);
      box.high[axis] = box.low[axis] + 1 + random_below(&how->seed, 5);
    }
    CHECK(HC_PUSH(&patch.boxes, box), "out of memory");
  }
  patch.coefs = numbers(
      (int64_t)pow((least + how->extra_spans) * repeats + degree, how->dimension) + 800LL * boxes);
  for (int64_t i = 0; i < patch.coefs.count; i++)
    patch.coefs.values[i] =
        how->is_whole ? random_below(&how->seed, 3) - 1 : 2 * random_unit(&how->seed) - 1;
  return patch;
}

static hc_patch_source field_patch(maker *make) {
  recipe *how = &make->how;
  if (!how->field)
    return how->field_spans ? random_patch(how, how->field_degree, how->field_spans, 0)
                            : random_patch(how, how->field_degree, how->spans, how->boxes);
  hc_patch_source patch = fitted_patch(make, how->field, how->field_degree, how->components);
  patch.rational = how->weight != NULL;
  if (patch.rational)
    patch.weights = fit(make, how->weight, how->field_degree, 1);
  for (int64_t i = 0; patch.rational && i < patch.coefs.count; i++)
    patch.coefs.values[i] /= patch.weights.values[i / how->components];
  return patch;
}

static void tumble(maker *make) {
  for (int axis = 0; axis < make->how.dimension; axis++) {
    const int other = random_below(&make->how.seed, axis + 1);
    const int moved = make->axis[other];
    make->axis[other] = make->axis[axis];
    make->axis[axis] = moved;
    make->reversed[axis] = random_below(&make->how.seed, 2);
  }
}

hcmap_model *make_model(recipe how) {
  how.spans += how.spans == 0;
  how.components += how.components == 0;
  static const char *const labels[] = {"geometry", "f", "mesh"};
  const bool has_own_basis = how.field || how.field_spans;
  hc_catalogue catalogue = {0};
  for (int i = 0; i < (has_own_basis ? 3 : 2); i++)
    CHECK(HC_PUSH(&catalogue.objects, (hc_object){.origin = {"made.xml", 1},
                                                  .label = hc_copy_string(labels[i]),
                                                  .dimension = how.dimension}),
          "out of memory");

  hc_object *objects = catalogue.objects.items;
  for (maker make = {how, 0, {0, 1, 2}, {false}}; make.patch < how.patches; make.patch++) {
    if (how.tumbled)
      tumble(&make);
    const hc_patch_source shape = fitted_patch(&make, position, how.shape_degree, how.dimension);
    CHECK(HC_PUSH(&objects[0].patches, shape), "out of memory");
    const hc_patch_source field = field_patch(&make);
    CHECK(HC_PUSH(&objects[1].patches, field), "out of memory");
    if (!has_own_basis)
      continue;
    const hc_patch_source mesh = random_patch(&make.how, 1, how.spans, how.boxes);
    memset(mesh.coefs.values, 0, (size_t)mesh.coefs.count * sizeof(double));
    CHECK(HC_PUSH(&objects[2].patches, mesh), "out of memory");
  }

  hcmap_error error;
  hcmap_read_options options;
  hcmap_read_options_init(&options, sizeof options);
  options.seam_tolerance = how.seam_tolerance;
  hc_warnings warnings = {0};
  hcmap_model *model = NULL;
  CHECK_OK(hc_catalogue_to_model(&catalogue, &options, (hc_stage){0}, &warnings, &model, &error));
  hc_catalogue_free(&catalogue);
  return model;
}
