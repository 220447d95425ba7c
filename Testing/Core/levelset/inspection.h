/* What can be learnt of a level set from its arrays alone. */
#ifndef HC_TESTING_INSPECTION_H
#define HC_TESTING_INSPECTION_H

#include "support/vector.h"
#include "testing.h"

typedef struct inspection {
  int64_t points, cells;
  int64_t open;  /* edges with one polygon, or points with one line */
  int64_t wrong; /* edges that two cells run the same way, and points without exactly one fan */
  int64_t components;
  int64_t euler;
  int64_t fused;  /* points that equal another in single precision */
  int64_t flat;   /* triangles without area in single precision */
  double measure; /* area or length */
  double shadow;  /* the signed area of polygons, as seen down the z axis */
  double content; /* the signed volume within polygons, or area within lines in the plane */
} inspection;

inspection inspect(const hcmap_dataset *level_set);

/* The data of an array that must be there. */
const void *array_of(const hcmap_dataset *dataset, hcmap_association association, const char *name);
int64_t count_of(const hcmap_dataset *dataset, const char *name);

static inline const hc_vector *points_of(const hcmap_dataset *dataset) {
  return array_of(dataset, HCMAP_STRUCTURE, "Points");
}

/* The defaults, for one level of a field. */
hcmap_level_set_options options_for(const hcmap_model *model, const char *field,
                                    const double *level);
hcmap_dataset *extract(const hcmap_model *model, const hcmap_level_set_options *options);
/* Extracts, inspects and destroys. */
inspection survey(const hcmap_model *model, const hcmap_level_set_options *options);

/* A manifold that survives single precision. */
void check_sound(const inspection *found, bool is_closed, int seed);
/* Checks the level set and both solids, and returns the solids' total size. An open edge inside the
 * domain would be open in the solids too. */
double check_level(const hcmap_model *model, hcmap_level_set_options options, int seed);
/* The same for Linear, with a value drawn at random for each vertex. */
double check_random_signs(const hcmap_model *model, int seed);
/* That they add up to the whole, and agree bit for bit. */
void check_level_set_pieces(const hcmap_model *model, hcmap_level_set_options options, int count);

hcmap_model *read_reference(const char *name);

#endif
