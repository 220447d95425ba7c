/* The point of a shape that is nearest to one in space. */
#ifndef HC_MEASURE_NEAREST_H
#define HC_MEASURE_NEAREST_H

#include "model/model.h"
#include "support/box_tree.h"

/* The geometry's elements, by where they are. Threads may share it. */
typedef struct hc_atlas {
  const hcmap_model *model;
  HC_LIST(hc_box) elements;
  hc_box_tree tree;
} hc_atlas;

/* False if memory is out; free it even then. */
bool hc_atlas_build(hc_atlas *atlas, const hcmap_model *model);
void hc_atlas_free(hc_atlas *atlas);

/* Its patch is -1 if the shape is further off than `reach`. */
hc_site hc_nearest_site(const hc_atlas *atlas, hc_sampler *geometry, hc_vector point, double reach);

#endif
