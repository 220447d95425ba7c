/* A model, as the layers that draw on it see it. */
#ifndef HC_MODEL_MODEL_H
#define HC_MODEL_MODEL_H

#include "field/field.h"
#include "roles/roles.h"
#include "seams/patch.h"
#include "seams/spot.h"
#include "topology/map.h"

#include <hcmap/model.h>

#include <stdatomic.h>

enum { HC_CURVATURE_UNKNOWN, HC_AFFINE, HC_CURVED };

struct hcmap_model {
  /* A model that is derived from another shares all but its list of fields, its graph, its warnings
   * and the one spline that it adds. */
  atomic_int users;
  hcmap_model *parent;            /* null if it was read */
  hc_field added;                 /* a field, or the new geometry */
  _Atomic(void *) shape_ranges;   /* null until hc_model_ranged_shape is first called */
  _Atomic(void *) affine_patches; /* the same for hc_model_affine_patches */
  atomic_int curvature;           /* likewise unknown until hc_model_is_affine is */

  int dimension;
  hcmap_map *map;
  const hcmap_grid *grid; /* the map's */
  hc_tree tree;           /* the map's cells; its element numbers are the ElementIds */
  hc_breaks breaks;
  hc_patch *patches;
  bool has_poles; /* whether any side is collapsed */
  int level_count;
  int64_t elements_per_level[HC_MAX_LEVELS];

  char *geometry_name;
  hc_names geometry_choices;
  hc_spline *geometry;       /* of 1 to 3 components; the identity if the files hold no shape */
  const hc_spline *unwarped; /* the geometry that was read */
  hc_tensor position;        /* once it is warped, the geometry's terms; else of size 0 */
  double bounds[6];
  double diagonal;
  double reach; /* the largest absolute coordinate */
  double grain; /* a distance at which single precision still tells points apart */

  hc_boundaries boundaries;
  hc_contacts contacts;
  hcmap_seam *seams; /* for each of those */
  double widest_gap; /* of those that are glued */
  hc_joints joints;
  hc_overlay overlay; /* of `tree` */

  HC_LIST(hc_field) fields;
  hc_names field_names;     /* which the fields point to */
  HC_LIST(hc_object) bases; /* bare ones that the mesh shows, kept to be saved */
  hc_function_sources functions;
  hc_names function_files; /* which those point to */
  hc_graph graph;
  hc_warnings warnings;
};

/* Builds the splines, glues the patches and makes the map. The model takes over the content of
 * `warnings`. */
hcmap_status hc_model_build(const hc_roles *roles, const hcmap_read_options *options,
                            hc_stage stage, hc_warnings *warnings, hcmap_model **model,
                            hcmap_error *error);

/* Copies them. False if memory is out. */
bool hc_model_keep_functions(hcmap_model *model, const hc_function_sources *functions);

/* The spline of a field or of HCMAP_GEOMETRY, if it has the component, which may be
 * HCMAP_MAGNITUDE. */
hcmap_status hc_model_spline(const hcmap_model *model, int field, int component,
                             const hc_spline **spline, hcmap_error *error);

/* The geometry with its bounds on the model's tree, which the model keeps for the next call. */
hcmap_status hc_model_ranged_shape(const hcmap_model *model, hc_ranged *shape, hcmap_error *error);

/* Whether each patch is an affine image of its domain, to rounding. False if memory is out. */
bool hc_model_is_affine(const hcmap_model *model, bool *answer);

/* An affine patch, from any corner of its domain. */
typedef struct hc_affine_patch {
  hc_box domain;
  hc_vector corners[8];
  hc_vector tangent[3];
} hc_affine_patch;

/* Gives one for each patch if the model is affine, and else null. False if memory is out. */
bool hc_model_affine_patches(const hcmap_model *model, const hc_affine_patch **patches);

/* The overlay of the model's tree or a refinement of it, whose cells `grid` cuts into parts. */
static inline hcmap_status hc_model_overlay(const hcmap_model *model, const hc_tree *tree,
                                            const hcmap_grid *grid, int scale, hc_stage stage,
                                            hc_overlay *overlay, hcmap_error *error) {
  return hc_overlay_build(overlay, &model->joints, (hc_tiling){tree, &model->breaks, grid, scale},
                          2 * model->grain, stage, error);
}

/* The number of the first element of a piece. */
static inline int64_t hc_model_piece_begin(const hcmap_model *model, int piece, int piece_count) {
  return model->tree.element_count * piece / piece_count;
}

#endif
