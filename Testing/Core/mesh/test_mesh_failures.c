/* Bad options, cancelling, and memory that runs out. The linker sends Core's allocations here. */
#include "view.h"

#include <stdatomic.h>

static atomic_long allocations;
static atomic_long live_blocks;
static long failing_allocation = -1;

static bool may_allocate(void) {
  return allocations++ != failing_allocation;
}

static void *count_block(void *block) {
  live_blocks += block != NULL;
  return block;
}

void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *block, size_t size) __asm__("__real_realloc");
void real_free(void *block) __asm__("__real_free");
void *counted_malloc(size_t size) __asm__("__wrap_malloc");
void *counted_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *counted_realloc(void *block, size_t size) __asm__("__wrap_realloc");
void counted_free(void *block) __asm__("__wrap_free");

void *counted_malloc(size_t size) {
  return may_allocate() ? count_block(real_malloc(size)) : NULL;
}

void *counted_calloc(size_t count, size_t size) {
  return may_allocate() ? count_block(real_calloc(count, size)) : NULL;
}

void *counted_realloc(void *block, size_t size) {
  if (!block)
    return counted_malloc(size);
  return may_allocate() ? real_realloc(block, size) : NULL;
}

void counted_free(void *block) {
  live_blocks -= block != NULL;
  real_free(block);
}

enum { KIND_COUNT = 7 };

/* Asks for the second of three pieces of a mesh type or, from 4 on, of a kind of lines. */
static hcmap_status extract(const hcmap_model *model, int kind, hcmap_progress progress) {
  hcmap_mesh_options mesh = mesh_options((hcmap_mesh_type)kind, 2);
  mesh.piece = mesh.ghost_levels = 1;
  mesh.piece_count = 3;
  mesh.progress = progress;
  const hcmap_wireframe_options lines = {sizeof lines, (hcmap_lines)(kind - 4), NULL, 1, 3,
                                         progress};
  const long blocks = live_blocks;
  hcmap_dataset *dataset = NULL;
  const hcmap_status status = kind < 4 ? hcmap_mesh_extract(model, &mesh, &dataset, NULL)
                                       : hcmap_wireframe_extract(model, &lines, &dataset, NULL);
  assert_int_equal(dataset != NULL, status == HCMAP_OK);
  hcmap_dataset_destroy(&dataset);
  assert_int_equal(live_blocks, blocks);
  return status;
}

TEST(each_failed_allocation_is_an_error_without_a_leak) {
  hcmap_model *model = ring_quarters(3, 1, 0, 1, 3);
  for (int kind = 0; kind < KIND_COUNT; kind++)
    for (failing_allocation = 0;; failing_allocation++) {
      allocations = 0;
      const hcmap_status status = extract(model, kind, (hcmap_progress){0});
      const bool failed = allocations > failing_allocation;
      CHECK(status == (failed ? HCMAP_ERROR_MEMORY : HCMAP_OK), "kind %d, allocation %ld", kind,
            failing_allocation);
      if (!failed)
        break;
    }
  failing_allocation = -1;
  hcmap_model_destroy(&model);
}

typedef struct watcher {
  double last, cancel_from;
  bool fell;
} watcher;

static bool watch(double fraction, void *user) {
  watcher *self = user;
  self->fell = self->fell || fraction < self->last;
  self->last = fraction;
  return fraction < self->cancel_from;
}

TEST(progress_rises_to_1_and_can_cancel) {
  hcmap_model *model = random_boxes(3, 4, 1);
  for (int i = 0; i < 4 * KIND_COUNT; i++) {
    watcher progress = {.cancel_from = 0.45 * (i % 4)};
    const hcmap_status status = extract(model, i / 4, (hcmap_progress){watch, &progress});
    assert_int_equal(status, progress.cancel_from > 1 ? HCMAP_OK : HCMAP_ERROR_CANCELLED);
    assert_false(progress.fell);
    assert_true(status != HCMAP_OK || progress.last == 1);
  }
  hcmap_model_destroy(&model);
}

static void check_refused(const hcmap_model *model, hcmap_mesh_options options,
                          hcmap_status expected, const char *words) {
  hcmap_dataset *dataset = NULL;
  hcmap_error error;
  assert_int_equal(hcmap_mesh_extract(model, &options, &dataset, &error), expected);
  assert_null(dataset);
  CHECK(strstr(error.message, words), "%s", error.message);
}

TEST(senseless_options_are_refused) {
  hcmap_model *model = random_boxes(3, 1, 0);
  hcmap_mesh_options options = mesh_options(HCMAP_MESH_CONFORMING, 0);
  check_refused(NULL, options, HCMAP_ERROR_ARGUMENT, "null");
  options.ghost_levels = -1;
  check_refused(model, options, HCMAP_ERROR_ARGUMENT, "ghost levels");
  options.piece = 1;
  check_refused(model, options, HCMAP_ERROR_ARGUMENT, "no piece 1 of 1");
  check_refused(model, mesh_options((hcmap_mesh_type)4, 0), HCMAP_ERROR_ARGUMENT, "mesh type 4");
  check_refused(model, mesh_options(HCMAP_MESH_BOUNDARY, -1), HCMAP_ERROR_ARGUMENT, "not -1");
  hcmap_model_destroy(&model);
}

TEST(absurd_subdivisions_are_refused_before_the_work) {
  hcmap_model *model = random_boxes(3, 1, 0);
  allocations = 0;
  check_refused(model, mesh_options(HCMAP_MESH_CONFORMING, 1000), HCMAP_ERROR_LIMIT, "cells");
  check_refused(model, mesh_options(HCMAP_MESH_BOUNDARY, INT32_MAX), HCMAP_ERROR_LIMIT, "cells");
  assert_in_range(allocations, 1, 8);
  hcmap_model_destroy(&model);
  model = random_boxes(1, 1, 0);
  check_refused(model, mesh_options(HCMAP_MESH_CONFORMING, 70000), HCMAP_ERROR_LIMIT, "at most");
  hcmap_model_destroy(&model);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_failed_allocation_is_an_error_without_a_leak),
      cmocka_unit_test(progress_rises_to_1_and_can_cancel),
      cmocka_unit_test(senseless_options_are_refused),
      cmocka_unit_test(absurd_subdivisions_are_refused_before_the_work),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
