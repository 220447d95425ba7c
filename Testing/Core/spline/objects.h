/* Objects made in memory, as the reader would hand them over. */
#ifndef HC_TESTING_OBJECTS_H
#define HC_TESTING_OBJECTS_H

#include "spline/sampler.h"
#include "testing.h"

/* Lines that messages name. A box's line is BOX_LINE plus its position. */
enum { PATCH_LINE = 10, KNOT_LINE = 20, WEIGHT_LINE = 30, COEF_LINE = 41, BOX_LINE = 100 };

hc_object new_object(int dimension);
void free_object(hc_object *object);

/* Its knots are still to be set. More than one level makes them manual. */
hc_patch_source *add_patch(hc_object *object, hc_hierarchy_kind kind, int level_count);
/* Clamped and uniform on [0, 1] along every axis. */
hc_patch_source *add_uniform_patch(hc_object *object, hc_hierarchy_kind kind, int degree,
                                   int64_t spans);
void add_box(hc_patch_source *patch, hc_refinement_box box);

void set_knots(hc_knot_vector *vector, int degree, int64_t count, const double *knots);
void set_uniform_knots(hc_knot_vector *vector, int degree, int64_t spans);
#define SET_KNOTS(vector, degree, ...)                                                             \
  set_knots(vector, degree, sizeof((double[]){__VA_ARGS__}) / sizeof(double),                      \
            (double[]){__VA_ARGS__})

/* These return the numbers, which are all 1. */
double *set_coefs(hc_patch_source *patch, int components, int64_t count);
double *set_weights(hc_patch_source *patch, int64_t count);

/* A spline that must build, with a sampler. */
typedef struct built {
  hc_spline *spline;
  hc_sampler *sampler;
  const hc_hierarchy *hierarchy;
  hc_warnings warnings;
} built;

built build(const hc_object *object);
void free_built(built *result);

#endif
