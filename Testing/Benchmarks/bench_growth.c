/* The time and peak memory of each stage of work on one model, on one thread. Prints CSV.
 *
 *   bench_growth FILE LEVEL
 *
 * Memory is what is resident, the model included, beyond the process's own at its start. It is
 * measured through Linux's /proc, after glibc has handed back what earlier stages freed. */
#include "bench.h"

#include <malloc.h>
#include <string.h>

typedef struct trial {
  const char *path;
  double level;
  hcmap_model *model;
  hcmap_dataset *result;
} trial;

static void reset_peak(void) {
  malloc_trim(0);
  FILE *file = fopen("/proc/self/clear_refs", "w");
  bench_require(file && fputs("5", file) >= 0 && fclose(file) == 0, "cannot reset the peak memory");
}

static long long peak_bytes(void) {
  static const char key[] = "VmHWM:";
  FILE *file = fopen("/proc/self/status", "r");
  bench_require(file, "cannot read the peak memory");
  long long kibibytes = 0;
  for (char line[256]; fgets(line, sizeof line, file);)
    if (strncmp(line, key, strlen(key)) == 0)
      kibibytes = strtoll(line + strlen(key), NULL, 10);
  fclose(file);
  return 1024 * kibibytes;
}

static void read_model(void *context) {
  trial *test = context;
  hcmap_error error;
  BENCH_OK(hcmap_model_read(&test->path, 1, NULL, &test->model, &error));
}

/* The automatic subdivision has a cell budget, which would spare the larger models. */
static void make_mesh(void *context) {
  trial *test = context;
  hcmap_mesh_options options;
  hcmap_mesh_options_init(&options, sizeof options);
  options.subdivisions = 1;
  hcmap_error error;
  BENCH_OK(hcmap_mesh_extract(test->model, &options, &test->result, &error));
}

static void make_level_set(trial *test, hcmap_method method) {
  hcmap_level_set_options options;
  hcmap_level_set_options_init(&options, sizeof options);
  options.values = &test->level;
  options.value_count = 1;
  options.method = method;
  hcmap_error error;
  BENCH_OK(hcmap_level_set_extract(test->model, &options, &test->result, &error));
}

static void make_linear(void *context) {
  make_level_set(context, HCMAP_METHOD_LINEAR);
}

static void make_exact(void *context) {
  make_level_set(context, HCMAP_METHOD_EXACT);
}

/* The number of elements that have cells in a result. */
static int64_t count_sources(const trial *test) {
  const hcmap_array *ids = hcmap_dataset_find(test->result, HCMAP_CELL_DATA, "ElementId");
  bool *seen = bench_allocate(hcmap_model_element_count(test->model, -1), sizeof *seen);
  int64_t count = 0;
  for (int64_t cell = 0; cell < ids->tuples; cell++) {
    const int64_t element = ((const int64_t *)ids->data)[cell];
    count += !seen[element];
    seen[element] = true;
  }
  free(seen);
  return count;
}

static void run_stage(const char *name, bench_step *work, trial *test, long long idle_bytes) {
  reset_peak();
  const double seconds = bench_best(1, work, NULL, test);
  const long long bytes = peak_bytes() - idle_bytes;
  printf("%s,%.3e,%lld,%d,%lld,%lld\n", name, seconds, bytes,
         (int)hcmap_model_patch_count(test->model),
         (long long)hcmap_model_element_count(test->model, -1),
         (long long)(test->result ? count_sources(test) : 0));
  hcmap_dataset_destroy(&test->result);
}

int main(int argc, char **argv) {
  bench_require(argc == 3, "usage: bench_growth FILE LEVEL");
  bench_use_threads(1);
  trial test = {.path = argv[1], .level = strtod(argv[2], NULL)};
  printf("stage,seconds,bytes,patches,elements,elements_with_cells\n");
  reset_peak();
  const long long idle_bytes = peak_bytes();
  run_stage("read", read_model, &test, idle_bytes);
  run_stage("mesh", make_mesh, &test, idle_bytes);
  run_stage("linear", make_linear, &test, idle_bytes);
  run_stage("exact", make_exact, &test, idle_bytes);
  hcmap_model_destroy(&test.model);
  return 0;
}
