/* A dataset as the tests see it, and what can be counted and measured on it. */
#ifndef HC_TESTING_MESH_VIEW_H
#define HC_TESTING_MESH_VIEW_H

#include "models.h"
#include "support/dataset.h"
#include "support/vector.h"

typedef struct view {
  hcmap_dataset *dataset;
  int dimension;
  int64_t point_count, cell_count;
  const hc_vector *points;
  const int64_t *offsets, *connectivity, *elements;
  const uint8_t *types;
} view;

hcmap_mesh_options mesh_options(hcmap_mesh_type type, int subdivisions);
/* These check that the arrays fit each other, are finite, and have no point that is unused. */
view view_mesh_with(const hcmap_model *model, hcmap_mesh_options options);
view view_mesh(const hcmap_model *model, hcmap_mesh_type type, int subdivisions);
view view_lines(const hcmap_model *model, hcmap_lines lines, int piece, int piece_count);
void view_free(view *mesh);

/* Fails if there is no such array. */
const void *view_data(const view *mesh, hcmap_association association, const char *name);

/* Of linear cells, whose facets are faces in 3D, edges in 2D and points in 1D. */
typedef struct census {
  int64_t facets;
  int64_t open_facets; /* that only one cell has */
  double open_measure;
  double measure, least_measure; /* signed for volumes, and for areas in the plane z = 0 */
  double enclosed;               /* by a surface, if it is closed */
} census;

/* Fails if a facet has more than two cells, or two that see it the same way round. */
census take_census(const view *mesh);

static inline int64_t euler_number(const view *surface, census counts) {
  return surface->point_count - counts.facets + surface->cell_count;
}

/* Checks that no cell is inside out, and in a volume that the faces with only one cell are just
 * those of the boundary mesh, which is closed. The Euler number is the domain's. */
census check_conforming(const hcmap_model *model, int subdivisions, int euler);

/* Fails unless the pieces, glued by their global ids, are the whole. It must have a field "f". */
void check_mesh_pieces(const hcmap_model *model, hcmap_mesh_options options, int count);

/* Fails unless the cells, evaluated as VTK defines it, give the model's geometry and fields. */
void check_bezier_cells(const hcmap_model *model, const view *mesh, double tolerance);

#endif
