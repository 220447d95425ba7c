/* The paper's comparison of marching cubes with the full and the local flood, on one thread.
 * Prints CSV.
 *
 *   bench_paper_level_set PAPER3 RUNS */
#include "bench.h"
#include "marching_cubes.h"

static const double level = 0.15;
/* Where the level set meets the z axis, more or less. */
static const double seed_height = 0.39;
/* Far below the size of an element, and far above rounding. */
static const double welding_grid = 1e-8;

/* A point's number, or its coordinates on the welding grid. */
typedef struct point_key {
  int64_t words[3];
} point_key;

typedef struct edge {
  point_key ends[2];
} edge;

typedef struct figures {
  int64_t field_evaluations, position_evaluations, triangles, open_edges;
  double seconds;
} figures;

static int compare_points(const point_key *a, const point_key *b) {
  for (int i = 0; i < 3; i++)
    if (a->words[i] != b->words[i])
      return a->words[i] < b->words[i] ? -1 : 1;
  return 0;
}

static int compare_edges(const void *first, const void *second) {
  const edge *a = first;
  const edge *b = second;
  const int order = compare_points(&a->ends[0], &b->ends[0]);
  return order ? order : compare_points(&a->ends[1], &b->ends[1]);
}

/* The edges that only one triangle has, given three corners for each triangle. */
static int64_t count_open_edges(const point_key *corners, int64_t count) {
  edge *edges = bench_allocate(count, sizeof *edges);
  for (int64_t at = 0; at < count; at++) {
    const point_key tail = corners[at];
    const point_key head = corners[at % 3 == 2 ? at - 2 : at + 1];
    edges[at] = compare_points(&tail, &head) < 0 ? (edge){{tail, head}} : (edge){{head, tail}};
  }
  qsort(edges, (size_t)count, sizeof *edges, compare_edges);
  int64_t open = 0;
  for (int64_t at = 0; at < count; at++)
    open += (at == 0 || compare_edges(&edges[at - 1], &edges[at]) != 0) &&
            (at == count - 1 || compare_edges(&edges[at], &edges[at + 1]) != 0);
  free(edges);
  return open;
}

/* The soup is welded, off the clock, so that only true cracks count as open. */
static figures run_marching_cubes(const hcmap_model *model) {
  const double start = bench_seconds();
  const soup result = march_cubes(model, level);
  const double seconds = bench_seconds() - start;

  const int64_t count = result.points.count;
  point_key *corners = bench_allocate(count, sizeof *corners);
  for (int64_t at = 0; at < count; at++) {
    const hc_vector point = hc_scale(1 / welding_grid, result.points.items[at]);
    corners[at] = (point_key){{llround(point.x), llround(point.y), llround(point.z)}};
  }
  const int64_t open_edges = count_open_edges(corners, count);
  free(corners);
  hcmap_free(result.points.items);
  return (figures){result.field_evaluations, result.position_evaluations, count / 3, open_edges,
                   seconds};
}

static int64_t count_of(const hcmap_dataset *surface, const char *name) {
  return *(const int64_t *)hcmap_dataset_find(surface, HCMAP_FIELD_DATA, name)->data;
}

static figures run_flood(const hcmap_model *model, hcmap_search search) {
  hcmap_level_set_options options;
  hcmap_level_set_options_init(&options, sizeof options);
  options.values = &level;
  options.value_count = 1;
  options.method = HCMAP_METHOD_LINEAR;
  options.search = search;
  options.seed[2] = seed_height;
  options.fields = (const bool[]){false};

  hcmap_error error;
  hcmap_dataset *surface = NULL;
  const double start = bench_seconds();
  BENCH_OK(hcmap_level_set_extract(model, &options, &surface, &error));
  const double seconds = bench_seconds() - start;

  const hcmap_array *points = hcmap_dataset_find(surface, HCMAP_STRUCTURE, "Connectivity");
  point_key *corners = bench_allocate(points->tuples, sizeof *corners);
  for (int64_t at = 0; at < points->tuples; at++)
    corners[at].words[0] = ((const int64_t *)points->data)[at];
  const figures result = {count_of(surface, "FieldEvaluations"),
                          count_of(surface, "PositionEvaluations"), points->tuples / 3,
                          count_open_edges(corners, points->tuples), seconds};
  free(corners);
  hcmap_dataset_destroy(&surface);
  return result;
}

static void print_row(const char *method, figures run) {
  printf("%s,%lld,%lld,%lld,%lld,%.3e\n", method, (long long)run.field_evaluations,
         (long long)run.position_evaluations, (long long)run.triangles, (long long)run.open_edges,
         run.seconds);
}

int main(int argc, char **argv) {
  bench_require(argc == 3, "usage: bench_paper_level_set PAPER3 RUNS");
  bench_use_threads(1);
  hcmap_error error;
  hcmap_model *model = NULL;
  BENCH_OK(hcmap_model_read((const char *[]){argv[1]}, 1, NULL, &model, &error));
  bench_require(hcmap_model_dimension(model) == 3 && hcmap_model_field_count(model) == 1,
                "the model must be a volume with one field");

  printf("method,field_evaluations,position_evaluations,triangles,open_edges,seconds\n");
  for (long runs = strtol(argv[2], NULL, 10); runs > 0; runs--) {
    print_row("Marching cubes", run_marching_cubes(model));
    print_row("Full flood", run_flood(model, HCMAP_SEARCH_ALL));
    print_row("Local flood", run_flood(model, HCMAP_SEARCH_SEED));
  }
  hcmap_model_destroy(&model);
  return 0;
}
