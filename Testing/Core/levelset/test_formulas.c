/* Level sets of scalar functions that are no splines. */
#include "model_builder.h"

#include "levelset/level_set.h"

/* A sum over the axes of square * (x - centre)^2 + slope * x, on `blocks`. */
typedef struct quadric {
  hc_scalar scalar;
  double square;
  double centre[3], slope[3];
} quadric;

static void *open_state(const hc_scalar *scalar) {
  return hc_copy(scalar, 1, sizeof(quadric));
}

static double coordinate(int32_t patch, const double u[3], int axis) {
  return hc_coordinate(blocks(patch, u), axis);
}

static double value_at(void *state, const hc_site *site) {
  const quadric *self = state;
  double sum = 0;
  for (int axis = 0; axis < 3; axis++) {
    const double x = coordinate(site->patch, site->u, axis);
    sum += self->square * pow(x - self->centre[axis], 2) + self->slope[axis] * x;
  }
  return sum;
}

static void slopes_at(void *state, const hc_site *site, double slopes[3]) {
  const quadric *self = state;
  for (int axis = 0; axis < 3; axis++)
    slopes[axis] =
        2 * self->square * (coordinate(site->patch, site->u, axis) - self->centre[axis]) +
        self->slope[axis];
}

static hc_interval bounds_on(void *state, const hc_box *box) {
  const quadric *self = state;
  hc_interval squares = {0, 0};
  hc_interval plane = {0, 0};
  for (int axis = 0; axis < 3; axis++) {
    const double low = coordinate(box->patch, box->low, axis);
    const double high = coordinate(box->patch, box->high, axis);
    squares = hc_add_squares(squares, low - self->centre[axis], high - self->centre[axis]);
    plane =
        (hc_interval){plane.low + self->slope[axis] * low, plane.high + self->slope[axis] * high};
  }
  return (hc_interval){self->square * squares.low + plane.low,
                       self->square * squares.high + plane.high};
}

/* The solid below an isovalue, whose points must be on the level set unless they are a cap's. */
static inspection solid_of(quadric formula, double isovalue) {
  formula.scalar = (hc_scalar){open_state, free, value_at, slopes_at, .bounds = bounds_on};
  hcmap_model *model = make_model((recipe){3, 8, blocks, 1, .field_degree = 1, .boxes = 2});
  hcmap_level_set_options options = options_for(model, "f", &isovalue);
  options.field = -1;
  options.tolerance = 0.02;
  hcmap_dataset *surface = NULL;
  hcmap_dataset *solid = NULL;
  hcmap_error error;
  CHECK_OK(hc_level_set_of(model, &formula.scalar, &options, &surface, &error));
  for (int64_t i = inspect(surface).points; i-- > 0;) {
    const hc_vector x = points_of(surface)[i];
    CHECK_NEAR(value_at(&formula, &(hc_site){0, {x.x, x.y, x.z}}), isovalue, 2e-5);
  }
  options.cap = HCMAP_CAP_BELOW;
  CHECK_OK(hc_level_set_of(model, &formula.scalar, &options, &solid, &error));
  const inspection found = inspect(solid);
  CHECK(found.components == 1 && found.euler == 2 && found.open + found.wrong == 0, "no ball");
  hcmap_dataset_destroy(&surface);
  hcmap_dataset_destroy(&solid);
  hcmap_model_destroy(&model);
  return found;
}

TEST(a_plane_cuts_off_a_tetrahedron) {
  CHECK_NEAR(solid_of((quadric){.slope = {1, 1.3, 1.1}}, 1.7).content,
             pow(1.7, 3) / (6 * 1.3 * 1.1), 1e-6);
}

TEST(a_sphere_has_its_volume) {
  const double volume = 4 * acos(-1) / 3 * pow(0.8, 3);
  CHECK_NEAR(solid_of((quadric){.square = 1, .centre = {1.01, 0.93, 1.1}}, 0.64).content, volume,
             2e-3 * volume);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(a_plane_cuts_off_a_tetrahedron),
                                     cmocka_unit_test(a_sphere_has_its_volume)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
