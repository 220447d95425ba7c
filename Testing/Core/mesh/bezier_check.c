/* Evaluates Bezier cells term by term from their definition, with VTK's numbering of the points. */
#include "view.h"

static int corner_number(bool i, bool j) {
  return i ? (j ? 2 : 1) : (j ? 3 : 0);
}

/* Counts the corners, then the edges, then the faces, then the inside. */
static int point_number(int dimension, const int32_t order[3], const int at[3]) {
  const int i = at[0] - 1;
  const int j = at[1] - 1;
  const int k = at[2] - 1;
  const int a = order[0] - 1;
  const int b = order[1] - 1;
  const int c = order[2] - 1;
  const bool inner[3] = {i >= 0 && i < a, j >= 0 && j < b, k >= 0 && k < c};
  const int inner_count = inner[0] + inner[1] + inner[2];
  int first = 1 << dimension;
  if (inner_count == 0)
    return corner_number(at[0], at[1]) + (at[2] ? 4 : 0);
  if (inner_count == 1 && inner[2])
    return first + 4 * (a + b) + c * corner_number(at[0], at[1]) + k;
  if (inner_count == 1)
    return first + (at[2] ? 2 * (a + b) : 0) +
           (inner[0] ? i + (at[1] ? a + b : 0) : j + (at[0] ? a : 2 * a + b));
  if (dimension == 2)
    return first + 2 * (a + b) + i + a * j;
  first += 4 * (a + b + c);
  if (!inner[0])
    return first + (at[0] ? b * c : 0) + j + b * k;
  if (!inner[1])
    return first + 2 * b * c + (at[1] ? a * c : 0) + i + a * k;
  if (!inner[2])
    return first + 2 * c * (a + b) + (at[2] ? a * b : 0) + i + a * j;
  return first + 2 * (b * c + a * c + a * b) + i + a * (j + b * k);
}

static double bernstein(int degree, int index, double t) {
  double value = 1;
  for (int n = 0; n < degree; n++)
    value *= n < index ? t * (degree - n) / (n + 1) : 1 - t;
  return value;
}

static double evaluate_cell(const view *mesh, int64_t cell, const double t[3],
                            const hcmap_array *array, int component) {
  const int32_t *order = (const int32_t *)view_data(mesh, HCMAP_CELL_DATA, "HigherOrderDegrees");
  const hcmap_array *weights =
      hcmap_dataset_find(mesh->dataset, HCMAP_POINT_DATA, "RationalWeights");
  order += 3 * cell;
  assert_int_equal(mesh->offsets[cell + 1] - mesh->offsets[cell],
                   (order[0] + 1) * (order[1] + 1) * (order[2] + 1));
  double sum = 0;
  double total = 0;
  for (int k = 0; k <= order[2]; k++)
    for (int j = 0; j <= order[1]; j++) {
      const double outer = bernstein(order[1], j, t[1]) * bernstein(order[2], k, t[2]);
      for (int i = 0; i <= order[0]; i++) {
        const int number = point_number(mesh->dimension, order, (const int[3]){i, j, k});
        const int64_t point = mesh->connectivity[mesh->offsets[cell] + number];
        const double weight = outer * bernstein(order[0], i, t[0]) *
                              (weights ? ((const double *)weights->data)[point] : 1);
        sum += weight * ((const double *)array->data)[point * array->components + component];
        total += weight;
      }
    }
  return sum / total;
}

static void check_cell(const hcmap_model *model, const view *mesh, const hc_box *box, int64_t cell,
                       double tolerance) {
  uint64_t seed = (uint64_t)cell;
  double t[3];
  double u[3];
  for (int axis = 0; axis < 3; axis++) {
    t[axis] = random_unit(&seed);
    u[axis] = box->low[axis] + t[axis] * (box->high[axis] - box->low[axis]);
  }
  if (model->patches[box->patch].flipped)
    t[0] = 1 - t[0];
  for (int field = HCMAP_GEOMETRY; field < hcmap_model_field_count(model); field++) {
    const hcmap_array *array = field < 0
                                   ? hcmap_dataset_find(mesh->dataset, HCMAP_STRUCTURE, "Points")
                                   : hcmap_dataset_find(mesh->dataset, HCMAP_POINT_DATA,
                                                        hcmap_model_field_name(model, field));
    double values[64];
    hcmap_error error;
    CHECK(array && array->components <= 64, "field %d", field);
    CHECK_OK(hcmap_model_evaluate(model, field, box->patch, 1, u, values, &error));
    for (int i = 0; i < hcmap_model_field_components(model, field); i++)
      CHECK_NEAR(evaluate_cell(mesh, cell, t, array, i), values[i],
                 tolerance * fmax(field < 0 ? model->diagonal : 1, fabs(values[i])));
  }
}

void check_bezier_cells(const hcmap_model *model, const view *mesh, double tolerance) {
  static const int types[4] = {0, 75, 77, 79};
  assert_int_equal(mesh->cell_count, hcmap_model_element_count(model, -1));
  for (int64_t cell = 0; cell < mesh->cell_count; cell++) {
    assert_int_equal(mesh->types[cell], types[model->dimension]);
    assert_int_equal(mesh->elements[cell], cell);
    hc_walk walk;
    hc_walk_start_at(&walk, &model->tree, cell);
    const hc_place element = hc_place_of_cell(model->grid, &walk.cell);
    const hc_box box = hc_breaks_box(&model->breaks, &element);
    check_cell(model, mesh, &box, cell, tolerance);
  }
}
