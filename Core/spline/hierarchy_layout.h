/* A hierarchy in outline. It costs about as much as the file's text, whatever the mesh's size, so
 * limits and counts are checked on it before anything large is allocated. */
#ifndef HC_SPLINE_HIERARCHY_LAYOUT_H
#define HC_SPLINE_HIERARCHY_LAYOUT_H

#include "spline/levels.h"
#include "spline/region.h"
#include "spline/spline.h"

/* One level of a patch. */
typedef struct hc_layer {
  hc_region cells; /* all of level 0, or the children of the split cells of the level before */
  hc_region split;
} hc_layer;

typedef struct hc_patch_layout {
  int level_count;
  hc_layer *layers; /* null if there is one level */
} hc_patch_layout;

/* Starts as {0}. */
typedef struct hc_hierarchy_layout {
  int32_t patch_count;
  hc_patch_layout *patches;
  int64_t element_count, node_count;
  int64_t split_count;
} hc_hierarchy_layout;

/* Fills all but the hierarchy's tree. The caller frees the outputs even if this fails. */
hcmap_status hc_layout_make(const hc_object *object, hc_levels *levels, hc_hierarchy *hierarchy,
                            hc_hierarchy_layout *layout, hc_warnings *warnings, hcmap_error *error);
hcmap_status hc_layout_grow_tree(const hc_object *object, const hc_hierarchy_layout *layout,
                                 hc_hierarchy *hierarchy, hcmap_error *error);
void hc_layout_free(hc_hierarchy_layout *layout);

/* All the cells of a level of a patch. False if memory is out. */
bool hc_region_of_level(const hcmap_grid *grid, int level, int32_t patch, hc_region *cells);

#endif
