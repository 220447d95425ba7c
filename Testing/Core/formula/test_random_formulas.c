/* Seeded formulas: their bounds hold their values, and spoilt ones are refused in words. */
#include "gismo/files.h"
#include "model/model.h"
#include "spline/domain.h"

typedef struct text {
  char letters[8192];
  uint64_t seed;
} text;

/* In these, $s stands for any scalar and $v for any vector. The first few are leaves. */
enum { LEAVES = 6 };
static const char *const scalars[] = {"f",
                                      "g",
                                      "coordsX",
                                      "0.3",
                                      "grad(g)[1]",
                                      "jacobian",
                                      "($s+$s)",
                                      "($s-$s)",
                                      "$s*$s",
                                      "$s/$s",
                                      "($s)^2",
                                      "($s)^-3",
                                      "($s)^0.7",
                                      "($s)^($s)",
                                      "abs($s)",
                                      "sqrt($s)",
                                      "exp($s)",
                                      "ln($s)",
                                      "sin(5*$s)",
                                      "cos($s)",
                                      "tan($s)",
                                      "asin($s)",
                                      "atan($s)",
                                      "tanh($s)",
                                      "atan2($s,$s)",
                                      "floor(3.1*$s)",
                                      "sign($s)",
                                      "min($s,$s)",
                                      "if($s>$s,$s,$s)",
                                      "mag($v)",
                                      "dot($v,$v)",
                                      "laplacian(g)",
                                      "eigenvalues(outer($v,$v))[1]",
                                      "von_mises(outer($v,$v))"};
static const char *const vectors[] = {"coords", "parameters", "grad(f)",      "grad(g)", "iHat",
                                      "jHat",   "norm($v)",   "cross($v,$v)", "($s)*$v"};

static void expand(text *self, const char *pattern, int depth) {
  for (const char *c = pattern; *c; c++)
    if (*c != '$')
      self->letters[strlen(self->letters)] = *c;
    else if (*++c == 's')
      expand(self, scalars[random_below(&self->seed, depth ? COUNT(scalars) : LEAVES)], depth - 1);
    else
      expand(self, vectors[random_below(&self->seed, depth ? COUNT(vectors) : LEAVES)], depth - 1);
}

static hc_box random_box(const hcmap_model *model, uint64_t *seed) {
  hc_box box = hc_spline_domain(model->geometry, 0);
  const double share = pow(0.5, 1 + random_below(seed, 8));
  for (int axis = 0; axis < model->dimension; axis++) {
    const double width = box.high[axis] - box.low[axis];
    box.low[axis] += random_unit(seed) * (1 - share) * width;
    box.high[axis] = box.low[axis] + share * width;
  }
  return box;
}

/* Returns how many values had finite bounds to keep. */
static int check_bounds(const hcmap_model *model, text *formula) {
  hc_sampler *sampler = hc_sampler_create(model->added.spline);
  int bounded = 0;
  for (int i = 0; i < 20; i++) {
    const hc_box box = random_box(model, &formula->seed);
    const hc_affine bounds = *hc_sampler_enclose(sampler, &box);
    for (int j = 0; j < 10; j++) {
      double shares[3] = {0};
      double plane = bounds.centre;
      for (int axis = 0; axis < model->dimension; axis++) {
        shares[axis] = random_unit(&formula->seed);
        plane += bounds.slope[axis] * (2 * shares[axis] - 1);
      }
      const double value = *hc_value_in_box(sampler, &box, shares);
      const double noise = 1e-7 * (1 + fabs(value));
      CHECK(isnan(value)
                ? isinf(bounds.range.low)
                : value >= bounds.range.low - noise && value <= bounds.range.high + noise &&
                      !(fabs(value - plane) > bounds.error + noise),
            "%s is %g, in [%g, %g] and %g +- %g", formula->letters, value, bounds.range.low,
            bounds.range.high, plane, bounds.error);
      bounded += isfinite(bounds.error);
    }
  }
  hc_sampler_destroy(&sampler);
  return bounded;
}

TEST(bounds_hold_the_values) {
  static const char *const paths[] = {DATA_DIR "/reference/manual-levels2d.xml",
                                      DATA_DIR "/reference/manual-levels3d.xml"};
  int bounded = 0;
  const int count = 150;
  for (size_t i = 0; i < COUNT(paths); i++) {
    hcmap_model *model = read_model(paths[i]);
    for (int seed = 0; seed < count; seed++) {
      text formula = {.seed = (uint64_t)seed + 1000 * i};
      expand(&formula, "$s", 3);
      hcmap_model *derived = NULL;
      hcmap_error error;
      CHECK_OK(hcmap_model_calculate(model, "r", formula.letters, NULL, &derived, &error));
      bounded += check_bounds(derived, &formula);
      hcmap_model_destroy(&derived);
    }
    hcmap_model_destroy(&model);
  }
  CHECK(bounded > count * 200, "only %d values had bounds", bounded);
}

TEST(a_spoilt_formula_is_taken_or_refused_with_its_place) {
  static const char stray[] = "()[],.\"^*-=<&|_e19 \xc3\x80";
  hcmap_model *model = read_model(DATA_DIR "/reference/manual-levels2d.xml");
  int refusals = 0;
  for (int seed = 0; seed < 2000; seed++) {
    text formula = {.seed = (uint64_t)seed};
    expand(&formula, "$s+$s", 2);
    formula.letters[random_below(&formula.seed, (int64_t)strlen(formula.letters))] =
        stray[random_below(&formula.seed, sizeof stray)];
    hcmap_model *derived = NULL;
    hcmap_error error;
    const hcmap_status status =
        hcmap_model_calculate(model, "r", formula.letters, NULL, &derived, &error);
    CHECK(derived || (status == HCMAP_ERROR_ARGUMENT && strstr(error.message, "at character")),
          "%s: %s", formula.letters, error.message);
    refusals += !derived;
    hcmap_model_destroy(&derived);
  }
  CHECK(refusals > 1000, "only %d were refused", refusals);
  hcmap_model_destroy(&model);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(bounds_hold_the_values),
      cmocka_unit_test(a_spoilt_formula_is_taken_or_refused_with_its_place)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
