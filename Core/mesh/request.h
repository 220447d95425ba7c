/* What a caller wants of a mesh or a wireframe, and the functions that answer. */
#ifndef HC_MESH_REQUEST_H
#define HC_MESH_REQUEST_H

#include "model/model.h"
#include "support/dataset.h"

#include <hcmap/mesh.h>

typedef struct hc_request {
  const hcmap_model *model;
  const hc_overlay
      *leaves;        /* of the model's tree or a refinement, whose leaves count as elements */
  const bool *fields; /* null: all */
  int piece, piece_count;
  int ghost_levels;
  int subdivisions;
  double accuracy;
  int64_t cell_budget;
  bool split_jumps;
  hc_stage stage;
} hc_request;

static inline const hc_tree *hc_request_tree(const hc_request *request) {
  return request->leaves->tiling.tree;
}

/* Fills an empty dataset, which the caller destroys if this fails. */
typedef hcmap_status hc_mesher(const hc_request *request, hcmap_dataset *dataset,
                               hcmap_error *error);

hc_mesher hc_mesh_conforming, hc_mesh_elements, hc_mesh_bezier, hc_mesh_boundary;
hc_mesher hc_wireframe_elements, hc_wireframe_patches, hc_wireframe_control_net, hc_wireframe_seams;

#endif
