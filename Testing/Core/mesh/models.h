/* Models for the tests of meshes, built without files. */
#ifndef HC_TESTING_MESH_MODELS_H
#define HC_TESTING_MESH_MODELS_H

#include "model/model.h"
#include "testing.h"

/* The first object is the geometry and the others are the fields "f" and "g". Starts as
 * {.dimension = d}, and may be copied only while it is empty. */
typedef struct draft {
  int dimension;
  hc_object objects[3];
  HC_LIST(void *) blocks;
} draft;

/* Adds a scalar patch on [0, 1] with even knots and seeded random coefficients, enough of them for
 * any boxes. The pointer lasts until the object's next patch. */
hc_patch_source *draft_patch(draft *self, int object, const int degree[3], const int spans[3],
                             uint64_t *seed);
/* Gives a patch the points of a geometry, and weights unless those are null. */
void draft_shape(draft *self, hc_patch_source *patch, int count, const double (*points)[3],
                 const double *weights);
/* Splits up to `count` random cells, of levels below `levels`, of a patch with these spans. */
void draft_refine(draft *self, hc_patch_source *patch, const int spans[3], int levels, int count,
                  uint64_t *seed);
/* Frees the draft. */
hcmap_model *draft_build(draft *self);

/* Up to four unit boxes round the z axis, each with its axes in any order and direction, under a
 * field that is refined at random. */
hcmap_model *random_boxes(int dimension, int count, uint64_t seed);
/* The unit box, with x = u, under a field whose manual levels split spans far from their centres.
 */
hcmap_model *random_uneven_box(int dimension, uint64_t seed);
/* Quarters of a ring about the z axis with the radii `inner` and 2, and in 3D the height 1: one
 * NURBS element each. With `levels`, a field is refined at random to that depth. */
hcmap_model *ring_quarters(int dimension, int count, double inner, int levels, uint64_t seed);
/* One patch whose 1 or 2 elements close into a ring: a surface or a solid shaped like a drop. */
hcmap_model *short_ring(int dimension, int elements);

hcmap_model *read_model(const char *folder, const char *name);

/* The reference files but for the large one, then null. */
extern const char *const reference_files[];

#endif
