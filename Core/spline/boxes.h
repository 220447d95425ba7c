/* The meaning of a file's refinement boxes. */
#ifndef HC_SPLINE_BOXES_H
#define HC_SPLINE_BOXES_H

#include "source/source.h"
#include "spline/region.h"
#include "support/error.h"
#include "topology/grid.h"

/* Reads the boxes of one patch after another. Starts as {.grid = grid}. */
typedef struct hc_box_reader {
  const hcmap_grid *grid;
  /* The first box that is worth a warning, of each kind; the file is null if there is none. */
  hc_origin outside, partial;
} hc_box_reader;

/* The levels at which a patch has cells: 1 if no box refines it. */
hcmap_status hc_boxes_count_levels(hc_box_reader *reader, const hc_patch_source *source,
                                   int32_t patch, int *level_count, hcmap_error *error);

/* The cells of `level` that the boxes of the next level overlap. The region may be incomplete if
 * they alone make more elements than the limit. */
hcmap_status hc_boxes_find_cells(hc_box_reader *reader, const hc_patch_source *source,
                                 int32_t patch, int level, hc_region *cells, hcmap_error *error);

/* Turns boxes that count spans into a file's, for a grid of that one patch. Not all can be. */
hcmap_status hc_boxes_count_index_cells(const hcmap_grid *grid, hc_patch_source *source,
                                        hcmap_error *error);

hcmap_status hc_boxes_warn(const hc_box_reader *reader, hc_warnings *warnings, hcmap_error *error);

#endif
