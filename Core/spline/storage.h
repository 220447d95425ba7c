/* What a spline keeps, for the files that fill it and the sampler that reads it.
 *
 * No truncated function is ever built. On an element the spline is a tensor spline of the element's
 * level, and its coefficients lie in a block: that of the patch at level 0, and else that of the
 * element's parent, which holds the functions that live on any of its children.
 *
 * A block has one plane for each component, with the first axis fastest. In a rational patch they
 * are multiplied by the weights, and one more plane holds those.
 *
 * The blocks of split cells would be most of a model's memory, so each is made when it is first
 * asked for: see blocks.h. */
#ifndef HC_SPLINE_STORAGE_H
#define HC_SPLINE_STORAGE_H

#include "spline/derivation.h"
#include "spline/hierarchy_layout.h"
#include "spline/kernels.h"

#include <stdatomic.h>

/* The active functions of one level of a patch. */
typedef struct hc_net {
  int64_t count;
  int64_t first_point; /* in the spline's `points` */
  int64_t first_streak, streak_count;
  int64_t first_entry; /* of its directory */
  int shift;
} hc_net;

typedef HC_LIST(hc_streak) hc_streaks;

/* The blocks of split cells, which threads share. */
typedef struct hc_block_store {
  double *coefs; /* has room for all, but takes memory only as it fills */
  _Atomic int64_t used;
  int64_t largest[3];        /* of their sizes along each axis */
  _Atomic uint32_t starts[]; /* [node]: in `coefs`, or one of the next two */
} hc_block_store;

enum { HC_NO_BLOCK, HC_BLOCK_UNDER_WAY };

typedef struct hc_spline_patch {
  int degree[3];
  int planes;
  int level_count;
  int knot_levels; /* that its source listed */
  hc_hierarchy_kind kind;
  bool even[3];      /* whether the spans of level 0 are about equal */
  int64_t first_net; /* one for each level */
  int64_t block;     /* where that of level 0 starts in `roots` */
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
  hc_streaks streaks;
  HC_LIST(int32_t) directories;
  double *points;
  double *weights;    /* for each of those; null if no patch is rational */
  hc_interval *spans; /* for each component */

  double *roots;         /* the blocks of level 0, and HC_LANES more that kernels may read */
  hc_block_store *store; /* null if no cell is split */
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

/* The coefficients on one cell of a family. */
static inline hc_window hc_spline_window(const hc_spline *spline, const hc_family *family,
                                         const double *block, const hcmap_cell *cell) {
  const hc_block_brick brick = hc_block_of_family(&spline->levels, family);
  hc_window window = {block, {0, 0, 0}};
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
/* Fills the blocks of level 0, and makes room for the others. Needs the nets and the tree. */
hcmap_status hc_spline_start_blocks(hc_spline *spline, const hc_object *object,
                                    const hc_hierarchy_layout *layout, hcmap_error *error);

#endif
