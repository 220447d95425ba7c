/* What a spline keeps, for the files that fill it and the sampler that reads it.
 *
 * No truncated function is ever built. On an element the spline is a tensor spline of the element's
 * level, and its coefficients lie in a block: that of the patch at level 0, and else that of the
 * element's parent, which holds the functions that live on any of its children.
 *
 * A block has one plane for each component, with the first axis fastest. In a rational patch they
 * are multiplied by the weights, and one more plane holds those. */
#ifndef HC_SPLINE_STORAGE_H
#define HC_SPLINE_STORAGE_H

#include "spline/derivation.h"
#include "spline/hierarchy_layout.h"
#include "spline/kernels.h"

/* The active functions of one level of a patch. */
typedef struct hc_net {
  int64_t count;
  int64_t first_point; /* in the spline's `points` */
  int64_t first_index; /* in its `indices`; -1 if all functions are active */
} hc_net;

typedef struct hc_spline_patch {
  int degree[3];
  int planes;
  int level_count;
  int knot_levels; /* that its source listed */
  hc_hierarchy_kind kind;
  bool even[3];      /* whether the spans of level 0 are about equal */
  int64_t first_net; /* one for each level */
  int64_t block;     /* where the block of level 0 starts */
} hc_spline_patch;

struct hc_spline {
  hc_hierarchy hierarchy;
  hc_levels levels;
  int components;
  int highest_degree[3];
  int roughness[3];          /* the least order of a derivative along each axis that may jump */
  hc_derivation *derivation; /* if it has one, only the members above hold */
  hc_spline_patch *patches;

  hc_net *nets;
  int64_t *indices; /* INT64_MAX follows those of each net */
  double *points;
  double *weights; /* for each of those; null if no patch is rational */

  double *coefs;    /* all blocks, and HC_LANES more that kernels may read */
  uint32_t *blocks; /* [node]: where the block of a split cell starts */
};

/* The functions in a block: a brick of their level's, with those that wrap round as they come. */
typedef struct hc_block_brick {
  int64_t first[3], size[3];
} hc_block_brick;

/* The block that serves a family of cells, which at level 0 is a whole patch. */
static inline hc_block_brick hc_block_of_family(const hc_levels *levels, const hc_family *family) {
  hc_block_brick brick;
  for (int axis = 0; axis < 3; axis++) {
    const hc_axis along = hc_levels_axis(levels, family->first.level, family->first.patch, axis);
    const int64_t span = family->first.index[axis];
    brick.first[axis] = hc_axis_first_function(along, span);
    brick.size[axis] = hc_axis_end_function(along, span + family->size[axis]) - brick.first[axis];
  }
  return brick;
}

/* The coefficients on one cell of a family, whose block starts at `block`. */
static inline hc_window hc_spline_window(const hc_spline *spline, const hc_family *family,
                                         int64_t block, const hcmap_cell *cell) {
  const hc_block_brick brick = hc_block_of_family(&spline->levels, family);
  hc_window window = {spline->coefs + block, {0, 0, 0}};
  int64_t stride = 1;
  for (int axis = 0; axis < 3; axis++) {
    const hc_axis along = hc_levels_axis(&spline->levels, cell->level, cell->patch, axis);
    window.coefs += (hc_axis_first_function(along, cell->index[axis]) - brick.first[axis]) * stride;
    stride *= brick.size[axis];
    window.stride[axis] = stride;
  }
  return window;
}

/* Finds the active functions, checks the file's numbers against them, and fills the nets. */
hcmap_status hc_spline_fill_nets(hc_spline *spline, const hc_object *object,
                                 const hc_hierarchy_layout *layout, hc_warnings *warnings,
                                 hcmap_error *error);

/* Refuses a spline whose blocks would be too large, as far as the layout shows that. */
hcmap_status hc_spline_check_size(const hc_spline *spline, const hc_object *object,
                                  const hc_hierarchy_layout *layout, hcmap_error *error);
/* Needs the nets and the tree. */
hcmap_status hc_spline_fill_blocks(hc_spline *spline, const hc_object *object,
                                   const hc_hierarchy_layout *layout, hc_stage stage,
                                   hcmap_error *error);

#endif
