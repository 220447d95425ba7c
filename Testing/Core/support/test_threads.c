/* test_threads [EXPECTED_COUNT] */
#define _POSIX_C_SOURCE 200809L

#include "testing.h"

#include "support/work.h"

#include <stdatomic.h>
#include <stdlib.h>

#ifndef _WIN32
#include <sys/wait.h>
#include <unistd.h>
#endif

enum { TASKS = 100000 };

static int expected_count = 2;

typedef struct tally {
  atomic_int done, done_by_others;
} tally;

static hcmap_status count_task(void *context, int64_t index, int thread, hcmap_error *error) {
  (void)index, (void)error;
  tally *counts = context;
  counts->done++;
  counts->done_by_others += thread > 0;
  return HCMAP_OK;
}

static bool runs_all(tally *counts) {
  return hc_run_tasks(TASKS, count_task, counts, (hc_stage){0}, NULL) == HCMAP_OK &&
         counts->done == TASKS;
}

TEST(the_environment_sets_the_count) {
  assert_int_equal(hc_thread_count(), expected_count);
}

TEST(a_limit_lowers_the_count_until_it_is_lifted) {
  assert_int_equal(hcmap_limit_threads(1), 0);
  tally counts = {0};
  assert_true(runs_all(&counts));
  assert_int_equal(counts.done_by_others, 0);
  assert_int_equal(hc_thread_count(), 1);

  assert_int_equal(hcmap_limit_threads(64), 1);
  assert_int_equal(hc_thread_count(), expected_count);
  assert_int_equal(hcmap_limit_threads(-3), 64);
  assert_int_equal(hcmap_limit_threads(0), 0);
}

TEST(a_forked_child_can_use_threads) {
#ifdef _WIN32
  skip();
#else
  assert_true(runs_all(&(tally){0}));
  const pid_t child = fork();
  if (child == 0) {
    alarm(120);
    _exit(runs_all(&(tally){0}) ? EXIT_SUCCESS : EXIT_FAILURE);
  }
  int status = -1;
  assert_int_equal(waitpid(child, &status, 0), child);
  assert_int_equal(status, 0);
#endif
}

int main(int argc, char **argv) {
  if (argc > 1)
    expected_count = (int)strtol(argv[1], NULL, 10);
  const struct CMUnitTest tests[] = {cmocka_unit_test(the_environment_sets_the_count),
                                     cmocka_unit_test(a_limit_lowers_the_count_until_it_is_lifted),
                                     cmocka_unit_test(a_forked_child_can_use_threads)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
