/* The map of the shell, beside p4est. Prints a Markdown table.
 *
 *   bench_map [RUNS] */
#include "bench.h"
#include "shell.h"

enum { MOST_LEAVES = 1 << 19, CHANGED_ELEMENTS = 100 };

typedef struct shell {
  hcmap_grid *grid;
  hcmap_cell *leaves;
  int64_t leaf_count;
  hcmap_cell changed[CHANGED_ELEMENTS];

  hcmap_map *map;
  hcmap_numbering *vertices;
  int64_t *corners;
  hcmap_dart_list darts;
  hcmap_dart *results;
} shell;

static void add_leaves(shell *mesh, int level, int64_t i, int64_t j, int64_t k) {
  if (!shell_refines(level, i, j, k)) {
    bench_require(mesh->leaf_count < MOST_LEAVES, "the shell has too many leaves");
    mesh->leaves[mesh->leaf_count++] = (hcmap_cell){level, 0, {i, j, k}};
    return;
  }
  for (int child = 0; child < 8; child++)
    add_leaves(mesh, level + 1, 2 * i + child % 2, 2 * j + child / 2 % 2, 2 * k + child / 4);
}

static void make_shell(shell *mesh) {
  const int n = 1 << SHELL_ROOT_DEPTH;
  const hcmap_line line = {n, NULL};
  hcmap_error error;
  BENCH_OK(
      hcmap_grid_create(3, 1, 1, (hcmap_line[]){line, line, line}, 0, NULL, &mesh->grid, &error));
  mesh->leaves = bench_allocate(MOST_LEAVES, sizeof *mesh->leaves);
  for (int root = 0; root < n * n * n; root++)
    add_leaves(mesh, 0, root % n, root / n % n, root / n / n);
  for (int at = 0; at < CHANGED_ELEMENTS; at++)
    mesh->changed[at] = mesh->leaves[at * mesh->leaf_count / CHANGED_ELEMENTS];
}

static void build(void *context) {
  shell *mesh = context;
  hcmap_error error;
  BENCH_OK(hcmap_map_from_leaves(mesh->grid, mesh->leaf_count, mesh->leaves, &mesh->map, &error));
}

/* Ends with each element's corners in an array, as p8est_lnodes_new does. */
static void build_and_number(void *context) {
  shell *mesh = context;
  hcmap_error error;
  build(mesh);
  mesh->corners = bench_allocate(8 * mesh->leaf_count, sizeof *mesh->corners);
  BENCH_OK(hcmap_numbering_create(mesh->map, 0, &mesh->vertices, &error));
  BENCH_OK(hcmap_numbering_corners(mesh->vertices, 0, mesh->leaf_count, mesh->corners, &error));
}

static void destroy(void *context) {
  shell *mesh = context;
  free(mesh->corners);
  mesh->corners = NULL;
  hcmap_numbering_destroy(&mesh->vertices);
  hcmap_map_destroy(&mesh->map);
}

static void refine(void *context) {
  shell *mesh = context;
  hcmap_error error;
  BENCH_OK(hcmap_map_refine(mesh->map, CHANGED_ELEMENTS, mesh->changed, &error));
}

static void coarsen(void *context) {
  shell *mesh = context;
  hcmap_error error;
  BENCH_OK(hcmap_map_coarsen(mesh->map, CHANGED_ELEMENTS, mesh->changed, &error));
}

static void sweep_one_by_one(void *context) {
  shell *mesh = context;
  for (int i = 1; i <= 3; i++)
    for (int64_t at = 0; at < mesh->darts.count; at++)
      mesh->results[at] = hcmap_map_phi(mesh->map, i, mesh->darts.items[at]);
}

/* The two take turns, so that a busy spell falls on both alike. */
static void report_threads(const char *name, void (*work)(void *), shell *mesh, int runs) {
  double one = INFINITY;
  double two = INFINITY;
  for (int run = 0; run < runs; run++) {
    if (!bench_use_threads(2))
      return;
    two = fmin(two, bench_best(1, work, destroy, mesh));
    bench_use_threads(1);
    one = fmin(one, bench_best(1, work, destroy, mesh));
  }
  bench_print_row(name, "ms", 1e3 * two, "1 thread", 1e3 * one, 1 / 1.6);
}

static void report_building(shell *mesh, int runs, const peer_figures *peer) {
  const double ours_each = 1e9 / (double)mesh->leaf_count;
  const double peer_each = 1e9 / (double)peer->elements;
  const double built = bench_best(runs, build, destroy, mesh);
  const double numbered = bench_best(runs, build_and_number, destroy, mesh);
  bench_print_row("Build the shell's map, an element", "ns", built * ours_each, "`p8est_mesh_new`",
                  peer->mesh_seconds * peer_each, 1);
  bench_print_row("The same, and number the vertices", "ns", numbered * ours_each,
                  "`p8est_lnodes_new`", peer->lnodes_seconds * peer_each, 0.5);
  report_threads("Build the map on 2 threads", build, mesh, runs);
  report_threads("Build and number on 2 threads", build_and_number, mesh, runs);
  build(mesh);
  bench_print_row("Refine 100 elements in place", "ms",
                  1e3 * bench_best(runs, refine, coarsen, mesh), "our rebuild", 1e3 * built, 0.02);
  destroy(mesh);
}

/* The map stores no phi, so this is the price of its size and its quick build. */
static void report_queries(shell *mesh) {
  build(mesh);
  hcmap_error error;
  BENCH_OK(hcmap_map_darts(mesh->map, &mesh->darts, &error));
  const double darts = (double)mesh->darts.count;
  const double elements = (double)mesh->leaf_count;
  const double arrays = 4 * sizeof(int32_t) * darts / elements;
  bench_print_row("Memory kept by the map, an element", "bytes",
                  (double)hcmap_map_memory_used(mesh->map) / elements, "32-bit phi arrays", arrays,
                  64 / arrays);
  mesh->results = bench_allocate(mesh->darts.count, sizeof *mesh->results);
  bench_print_row("A phi, with one call for each", "ns",
                  1e9 * bench_best(1, sweep_one_by_one, NULL, mesh) / (3 * darts), NULL, NAN, NAN);
  free(mesh->results);
}

int main(int argc, char **argv) {
  const int runs = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 15;
  bench_require(runs > 0, "usage: bench_map [RUNS]");
  bench_use_threads(1);
  peer_figures peer = {1, NAN, NAN};
#ifdef HAVE_P4EST
  peer = measure_p4est(runs);
#endif
  shell mesh = {0};
  make_shell(&mesh);
  bench_print_header();
  report_building(&mesh, runs, &peer);
  report_queries(&mesh);

  hcmap_error error;
  BENCH_OK(hcmap_map_grade(mesh.map, 1, &error));
  const int64_t balanced = hcmap_map_element_count(mesh.map);
  bench_require(isnan(peer.mesh_seconds) || balanced == peer.elements,
                "p4est's balanced shell differs from ours");
  printf("\nThe shell has %lld elements and %lld darts; balanced, it has %lld elements.\n",
         (long long)mesh.leaf_count, (long long)mesh.darts.count, (long long)balanced);
  destroy(&mesh);
  hcmap_dart_list_free(&mesh.darts);
  hcmap_grid_destroy(&mesh.grid);
  free(mesh.leaves);
  return 0;
}
