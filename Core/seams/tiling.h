/* A mesh by its parameters: the leaves of a tree, each cut into `scale` parts along every axis. */
#ifndef HC_SEAMS_TILING_H
#define HC_SEAMS_TILING_H

#include "spline/breaks.h"
#include "topology/tree.h"

typedef struct hc_tiling {
  const hc_tree *tree;
  const hc_breaks *breaks;
  const hcmap_grid *grid; /* of the parts; the tree's at a scale of 1 */
  int scale;
} hc_tiling;

/* A vertex on one axis of one level of the parts. */
typedef struct hc_break {
  double u;
  int64_t vertex;
  int level;
} hc_break;

typedef HC_LIST(hc_break) hc_break_list;

/* The second is the same, bit for bit, at each level that has the vertex. */
double hc_tiling_parameter(const hc_tiling *tiling, int level, int32_t patch, int axis,
                           int64_t vertex);

static inline double hc_tiling_break(const hc_tiling *tiling, int level, int32_t patch, int axis,
                                     int64_t vertex) {
  if (tiling->scale == 1)
    return hc_breaks_at(tiling->breaks, level, patch, axis, vertex);
  for (; level >= tiling->breaks->listed_levels && vertex % 2 == 0; level--)
    vertex /= 2;
  return hc_tiling_parameter(tiling, level, patch, axis, vertex);
}

hc_box hc_tiling_box(const hc_tiling *tiling, const hc_place *place);

/* A break of some level, used or not, that differs from `u` by rounding alone; else `u`. */
double hc_tiling_snap(const hc_tiling *tiling, int32_t patch, int axis, double u);

/* Adds the breaks that lie within a box along one axis, of the parts that touch it. They come in no
 * order, and may repeat. False if memory is out. */
bool hc_tiling_add_breaks(const hc_tiling *tiling, const hc_box *box, int axis,
                          hc_break_list *breaks);

typedef struct hc_tile {
  hc_node node;
  hcmap_cell cell; /* the leaf */
  hc_box box;      /* the part */
} hc_tile;

/* Returns true to stop. */
typedef bool hc_tile_visitor(void *context, const hc_tile *tile);

/* Visits the parts that touch a box. Returns whether the visitor stopped. */
bool hc_tiling_visit(const hc_tiling *tiling, const hc_box *box, hc_tile_visitor *visit,
                     void *context);

/* The first that it would visit. */
hc_tile hc_tiling_first(const hc_tiling *tiling, hc_box box);

#endif
