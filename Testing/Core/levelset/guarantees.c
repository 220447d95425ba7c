/* What every level set must have, whatever its field. */
#include "inspection.h"

#include "levelset/level_set.h"
#include "support/table.h"

void check_sound(const inspection *found, bool is_closed, int seed) {
  CHECK(found->wrong == 0, "seed %d: %d wrong edges or fans", seed, (int)found->wrong);
  CHECK(!is_closed || found->open == 0, "seed %d: %d open", seed, (int)found->open);
  CHECK(found->fused == 0, "seed %d: %d fused points", seed, (int)found->fused);
  CHECK(found->flat == 0, "seed %d: %d flat triangles", seed, (int)found->flat);
}

static double size_of(const hcmap_model *model, const inspection *solid) {
  const int dimension = hcmap_model_dimension(model);
  return dimension == 3 ? solid->content : dimension == 2 ? solid->shadow : solid->measure;
}

double check_level(const hcmap_model *model, hcmap_level_set_options options, int seed) {
  const bool is_volume = hcmap_model_dimension(model) == 3;
  double total = 0;
  for (options.cap = HCMAP_CAP_NONE; options.cap <= HCMAP_CAP_BELOW; options.cap++) {
    const inspection found = survey(model, &options);
    check_sound(&found, options.cap && is_volume, seed);
    if (options.cap)
      total += size_of(model, &found);
  }
  return total;
}

/* Adds a piece's points by their global ids, which must agree with those there already. */
static void gather_points(const hcmap_dataset *piece, hc_table *ids, hc_vector *points,
                          int64_t room) {
  const hcmap_array *keys = hcmap_dataset_find(piece, HCMAP_POINT_DATA, "GlobalPointIds");
  for (int64_t i = 0; i < keys->tuples; i++) {
    const int64_t key = ((const int64_t *)keys->data)[i];
    const int64_t known = ids->count;
    const int64_t number = hc_table_number(ids, key);
    CHECK(key >= 0 && number >= 0 && number < room, "too many points");
    if (number == known)
      points[number] = points_of(piece)[i];
    assert_memory_equal(&points[number], &points_of(piece)[i], sizeof *points);
  }
}

void check_level_set_pieces(const hcmap_model *model, hcmap_level_set_options options, int count) {
  const inspection whole = survey(model, &options);
  hc_vector *points = calloc((size_t)whole.points + 1, sizeof *points);
  CHECK(points, "out of memory");
  hc_table ids = {0};
  inspection sum = {0};
  for (options.piece_count = count; options.piece < count; options.piece++) {
    hcmap_dataset *piece = extract(model, &options);
    gather_points(piece, &ids, points, whole.points);
    const inspection part = inspect(piece);
    sum.cells += part.cells;
    sum.measure += part.measure;
    hcmap_dataset_destroy(&piece);
  }
  assert_int_equal(ids.count, whole.points);
  assert_int_equal(sum.cells, whole.cells);
  CHECK_NEAR(sum.measure, whole.measure, 1e-10 * whole.measure);
  hc_table_free(&ids);
  free(points);
}

static void *open_noise(const hc_scalar *scalar) {
  (void)scalar;
  return hc_allocate(1, 1);
}

static double noise_at(void *state, const hc_site *site) {
  (void)state;
  uint64_t seed = (uint64_t)site->patch;
  for (int axis = 0; axis < 3; axis++)
    seed = random_bits(&seed) + (uint64_t)(site->u[axis] * 0x1p40);
  return 2 * random_unit(&seed) - 1;
}

static hc_interval noise_bounds(void *state, const hc_box *box) {
  (void)state;
  (void)box;
  return (hc_interval){-1, 1};
}

double check_random_signs(const hcmap_model *model, int seed) {
  const hc_scalar noise = {open_noise, free, noise_at, .bounds = noise_bounds};
  const bool is_volume = hcmap_model_dimension(model) == 3;
  hcmap_level_set_options options = options_for(model, "f", &(double){0});
  options.method = HCMAP_METHOD_LINEAR;
  double total = 0;
  for (options.cap = HCMAP_CAP_NONE; options.cap <= HCMAP_CAP_BELOW; options.cap++) {
    hcmap_dataset *result = NULL;
    hcmap_error error;
    CHECK_OK(hc_level_set_of(model, &noise, &options, &result, &error));
    const inspection found = inspect(result);
    check_sound(&found, options.cap && is_volume, seed);
    total += !options.cap ? 0 : size_of(model, &found);
    hcmap_dataset_destroy(&result);
  }
  return total;
}
