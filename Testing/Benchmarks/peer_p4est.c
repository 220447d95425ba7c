#include "bench.h"
#include "shell.h"

#include <p8est_extended.h>
#include <p8est_lnodes.h>

typedef struct forest {
  p8est_t *octree;
  p8est_ghost_t *ghost;
  p8est_mesh_t *mesh;
  p8est_lnodes_t *nodes;
} forest;

static int refines(p8est_t *octree, p4est_topidx_t tree, p8est_quadrant_t *octant) {
  (void)octree;
  (void)tree;
  const int shift = P8EST_MAXLEVEL - octant->level;
  return shell_refines(octant->level - SHELL_ROOT_DEPTH, octant->x >> shift, octant->y >> shift,
                       octant->z >> shift);
}

static void make_mesh(void *context) {
  forest *shell = context;
  shell->mesh = p8est_mesh_new(shell->octree, shell->ghost, P8EST_CONNECT_FACE);
}

static void destroy_mesh(void *context) {
  p8est_mesh_destroy(((forest *)context)->mesh);
}

static void make_nodes(void *context) {
  forest *shell = context;
  shell->nodes = p8est_lnodes_new(shell->octree, shell->ghost, 1);
}

static void destroy_nodes(void *context) {
  p8est_lnodes_destroy(((forest *)context)->nodes);
}

peer_figures measure_p4est(int runs) {
  sc_MPI_Init(NULL, NULL);
  p4est_init(NULL, SC_LP_SILENT);
  p8est_connectivity_t *cube = p8est_connectivity_new_unitcube();
  forest shell = {.octree =
                      p8est_new_ext(sc_MPI_COMM_SELF, cube, 0, SHELL_ROOT_DEPTH, 1, 0, NULL, NULL)};
  p8est_refine(shell.octree, 1, refines, NULL);
  p8est_balance(shell.octree, P8EST_CONNECT_FULL, NULL);
  shell.ghost = p8est_ghost_new(shell.octree, P8EST_CONNECT_FULL);

  peer_figures figures = {.elements = shell.octree->global_num_quadrants};
  figures.mesh_seconds = bench_best(runs, make_mesh, destroy_mesh, &shell);
  figures.lnodes_seconds = bench_best(runs, make_nodes, destroy_nodes, &shell);

  p8est_ghost_destroy(shell.ghost);
  p8est_destroy(shell.octree);
  p8est_connectivity_destroy(cube);
  sc_MPI_Finalize();
  return figures;
}
