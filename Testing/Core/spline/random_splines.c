/* Seeded splines of every kind against their twins. */
#include "twin.h"

enum { SEEDS = 450, QUERIES = 30 };

typedef struct trial {
  uint64_t seed, random;
  const twin *pair;
  built made;
  int components;
} trial;

static void for_each_spline(void (*check)(trial *)) {
  for (uint64_t seed = 0; seed < SEEDS; seed++) {
    twin *pair = random_twin(seed);
    trial now = {seed, ~seed, pair, build(&pair->object), 0};
    now.components = hc_spline_components(now.made.spline);
    check(&now);
    free_built(&now.made);
    free_twin(pair);
  }
}

#define CHECK_CLOSE(now, value, expected, tolerance)                                               \
  CHECK(fabs((value) - (expected)) <= (tolerance), "seed %d: %.17g is not %.17g",                  \
        (int)(now)->seed, value, expected)

static int32_t random_point(trial *now, double u[3]) {
  const int32_t patch = random_below(&now->random, now->pair->object.patches.count);
  twin_random_point(&now->pair->patches[patch], &now->random, u);
  return patch;
}

/* Between two random points, and flat along some axes. */
static hc_box random_box(trial *now) {
  hc_box box = {0};
  box.patch = random_point(now, box.low);
  twin_random_point(&now->pair->patches[box.patch], &now->random, box.high);
  for (int axis = 0; axis < 3; axis++) {
    const double low = fmin(box.low[axis], box.high[axis]);
    box.high[axis] = random_below(&now->random, 4) ? fmax(box.low[axis], box.high[axis]) : low;
    box.low[axis] = low;
  }
  return box;
}

static hc_box random_element(trial *now) {
  const hc_hierarchy *mesh = now->made.hierarchy;
  hc_walk walk;
  hc_walk_start_at(&walk, &mesh->tree, random_below(&now->random, mesh->tree.element_count));
  const hc_place place = hc_place_of_cell(mesh->grid, &walk.cell);
  return hc_breaks_box(&mesh->breaks, &place);
}

/* Along each axis whole, a part, a tiny part or flat. */
static hc_box random_part(trial *now, hc_box box) {
  for (int axis = 0; axis < 3; axis++) {
    const double shares[] = {1, 0.6, 1e-9, 0};
    const double share = shares[random_below(&now->random, 4)];
    const double width = box.high[axis] - box.low[axis];
    if (share < 1) {
      box.low[axis] += (1 - share) * width * random_unit(&now->random);
      box.high[axis] = box.low[axis] + share * width;
    }
  }
  return box;
}

/* Never on the upper side, beyond which the spline may jump. */
static void point_in(trial *now, const hc_box *box, double fraction[3], double u[3]) {
  for (int axis = 0; axis < 3; axis++) {
    fraction[axis] = 0.001 + 0.998 * random_unit(&now->random);
    u[axis] = box->low[axis] + fraction[axis] * (box->high[axis] - box->low[axis]);
  }
}

static void check_counts(trial *now) {
  int elements[TWIN_PATCHES][TWIN_LEVELS] = {{0}};
  hc_walk walk;
  for (hc_walk_start_at(&walk, &now->made.hierarchy->tree, 0); !walk.done;
       hc_walk_next_element(&walk))
    elements[walk.cell.patch][walk.cell.level]++;
  for (int32_t patch = 0; patch < now->pair->object.patches.count; patch++)
    for (int level = 0; level < TWIN_LEVELS; level++) {
      const twin_level *expected = &now->pair->patches[patch].levels[level];
      const hc_control_net net = hc_spline_control_net(now->made.spline, patch, level);
      CHECK(elements[patch][level] == expected->element_count, "seed %d", (int)now->seed);
      CHECK(net.count == expected->active_count, "seed %d", (int)now->seed);
      for (int i = 0; i < net.count; i++)
        CHECK(hc_net_index(&net, i) == expected->active[i], "seed %d", (int)now->seed);
    }
}

TEST(elements_and_active_functions_follow_the_definitions) {
  for_each_spline(check_counts);
}

static void check_values(trial *now) {
  for (int query = 0; query < QUERIES; query++) {
    double u[3];
    double expected[TWIN_COMPONENTS];
    const int32_t patch = random_point(now, u);
    twin_evaluate(&now->pair->patches[patch], u, -1, expected);
    const double *value = hc_sampler_value(now->made.sampler, patch, u);
    for (int i = 0; i < now->components; i++)
      CHECK_CLOSE(now, value[i], expected[i], 1e-13);
    const double *rows = hc_sampler_derivatives(now->made.sampler, patch, u);
    for (int row = 0; row < 4; row++) {
      twin_evaluate(&now->pair->patches[patch], u, row - 1, expected);
      for (int i = 0; i < now->components; i++)
        CHECK_CLOSE(now, rows[row * now->components + i], expected[i], row ? 1e-10 : 1e-13);
    }
  }
}

TEST(values_and_derivatives_follow_the_definitions) {
  for_each_spline(check_values);
}

static double bernstein_sum(const hc_bezier *piece, int plane, const double fraction[3]) {
  long double sum = 0;
  for (int i = 0; i < piece->first.size; i++) {
    long double term = piece->first.coefs[plane * piece->first.size + i];
    for (int axis = 0, rest = i; axis < 3; rest /= piece->first.degree[axis++] + 1) {
      const int degree = piece->first.degree[axis];
      const int power = rest % (degree + 1);
      for (int k = 0; k < degree; k++)
        term *= k < power ? (long double)fraction[axis] * (degree - k) / (k + 1)
                          : 1.0L - fraction[axis];
    }
    sum += term;
  }
  return (double)sum;
}

static void check_pieces(trial *now) {
  hc_sampler *other = hc_sampler_create(now->made.spline);
  for (int query = 0; query < QUERIES; query++) {
    const hc_box box = random_part(now, random_element(now));
    hc_bezier piece;
    CHECK(hc_sampler_restrict(now->made.sampler, &box, &piece), "seed %d", (int)now->seed);
    assert_int_equal(piece.weights != NULL, now->pair->patches[box.patch].rational);
    for (int axis = 0; axis < 3; axis++) {
      const int degree = now->pair->patches[box.patch].levels[0].axes[axis].degree;
      assert_int_equal(piece.first.degree[axis], box.low[axis] < box.high[axis] ? degree : 0);
    }
    double fraction[3];
    double u[3];
    point_in(now, &box, fraction, u);
    const double *value = hc_sampler_value(other, box.patch, u);
    const double weight = piece.weights ? bernstein_sum(&piece, piece.components, fraction) : 1;
    for (int i = 0; i < now->components; i++)
      CHECK_CLOSE(now, bernstein_sum(&piece, i, fraction) / weight, value[i], 1e-13);
  }
  hc_sampler_destroy(&other);
}

TEST(pieces_agree_with_values_however_small_their_box) {
  for_each_spline(check_pieces);
}

static void check_bounds(trial *now) {
  hc_sampler *other = hc_sampler_create(now->made.spline);
  for (int query = 0; query < QUERIES; query++) {
    const hc_box box = query % 3 ? random_part(now, random_element(now)) : random_box(now);
    const double *bounds = hc_sampler_bounds(now->made.sampler, &box);
    double size = 0;
    for (int axis = 0; axis < now->pair->object.dimension; axis++)
      size = fmax(size, box.high[axis] - box.low[axis]);
    for (int sample = 0; sample < 10; sample++) {
      double fraction[3];
      double u[3];
      point_in(now, &box, fraction, u);
      const double *value = hc_sampler_value(other, box.patch, u);
      for (int i = 0; i < now->components; i++) {
        CHECK_CLOSE(now, value[i], fmin(fmax(value[i], bounds[2 * i]), bounds[2 * i + 1]), 1e-14);
        CHECK_CLOSE(now, bounds[2 * i], bounds[2 * i + 1], size < 1e-8 ? 1e-6 : 2 * TWIN_LEVELS);
      }
    }
  }
  hc_sampler_destroy(&other);
}

TEST(bounds_hold_the_values_and_close_in_on_them) {
  for_each_spline(check_bounds);
}

static void check_history(trial *now) {
  hc_sampler *used = now->made.sampler;
  const size_t size = (size_t)now->components * sizeof(double);
  for (int query = 0; query < QUERIES; query++) {
    const hc_box element = random_element(now);
    const hc_box box = query % 3 ? random_part(now, element) : random_box(now);
    hc_sampler *fresh = hc_sampler_create(now->made.spline);
    /* The upper corner belongs to a neighbour of the element that the used sampler has seen. */
    hc_sampler_bounds(used, &element);
    assert_memory_equal(hc_sampler_value(used, element.patch, element.high),
                        hc_sampler_value(fresh, element.patch, element.high), size);
    hc_sampler_bounds(used, &element);
    assert_memory_equal(hc_sampler_derivatives(used, box.patch, box.low),
                        hc_sampler_derivatives(fresh, box.patch, box.low), 4 * size);
    hc_bezier pieces[2];
    hc_sampler_bounds(used, &element);
    assert_int_equal(hc_sampler_restrict(used, &box, &pieces[0]),
                     hc_sampler_restrict(fresh, &box, &pieces[1]));
    assert_memory_equal(pieces[0].first.coefs, pieces[1].first.coefs,
                        (size_t)pieces[0].first.size * size);
    hc_sampler_bounds(used, &element);
    assert_memory_equal(hc_sampler_bounds(used, &box), hc_sampler_bounds(fresh, &box), 2 * size);
    hc_sampler_destroy(&fresh);
  }
}

TEST(answers_do_not_depend_on_earlier_queries) {
  for_each_spline(check_history);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(elements_and_active_functions_follow_the_definitions),
      cmocka_unit_test(values_and_derivatives_follow_the_definitions),
      cmocka_unit_test(pieces_agree_with_values_however_small_their_box),
      cmocka_unit_test(bounds_hold_the_values_and_close_in_on_them),
      cmocka_unit_test(answers_do_not_depend_on_earlier_queries),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
