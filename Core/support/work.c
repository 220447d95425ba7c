#include "support/work.h"

#include "support/error.h"
#include "support/memory.h"
#include "support/system.h"

#include <limits.h>
#include <stdatomic.h>

#ifdef _OPENMP
#include <omp.h>
#endif

static _Thread_local int thread_limit;

int hcmap_limit_threads(int count) {
  const int before = thread_limit;
  thread_limit = count > 0 ? count : 0;
  return before;
}

hcmap_status hc_stage_report(hc_stage stage, double fraction, hcmap_error *error) {
  const double overall = stage.begin + fraction * (stage.end - stage.begin);
  if (stage.progress.report && !stage.progress.report(overall, stage.progress.user))
    return HC_FAIL(error, HCMAP_ERROR_CANCELLED, "cancelled");
  return HCMAP_OK;
}

static hcmap_status run_in_turn(int64_t count, hc_task *task, void *context, hc_stage stage,
                                hcmap_error *error) {
  for (int64_t index = 0; index < count; index++) {
    HC_TRY(hc_stage_report(stage, (double)index / (double)count, error));
    HC_TRY(task(context, index, 0, error));
  }
  return HCMAP_OK;
}

#ifdef _OPENMP

/* The ranks on this machine, as the launchers of Open MPI, MPICH, MVAPICH and Cray tell them. */
static long ranks_nearby(void) {
  static const char *const variables[] = {"OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS",
                                          "MV2_COMM_WORLD_LOCAL_SIZE", "PMI_LOCAL_SIZE"};
  for (size_t i = 0; i < sizeof variables / sizeof *variables; i++) {
    const char *count = getenv(variables[i]);
    if (count)
      return strtol(count, NULL, 10);
  }
  return 1;
}

static int share_of_cores(void) {
  const long ranks = ranks_nearby();
  if (ranks <= 1 || getenv("OMP_NUM_THREADS"))
    return INT_MAX;
  const int share = (int)(hc_core_count() / ranks);
  return share > 1 ? share : 1;
}

/* A forked child would wait for ever on GNU OpenMP's idle threads, which it does not inherit.
 * Once released, they are started again on demand. */
static void release_threads(void) {
#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ >= 9
  (void)omp_pause_resource_all(omp_pause_soft);
#endif
}

int hc_thread_count(void) {
  static atomic_int share;
  if (share == 0 && atomic_exchange(&share, share_of_cores()) == 0)
    hc_call_before_forks(release_threads);
  const int most = thread_limit > 0 && thread_limit < share ? thread_limit : share;
  const int offered = omp_get_max_threads();
  return offered < most ? offered : most;
}

hcmap_status hc_run_tasks(int64_t count, hc_task *task, void *context, hc_stage stage,
                          hcmap_error *error) {
  if (count < 2 || hc_thread_count() < 2)
    return run_in_turn(count, task, context, stage, error);

  /* Only this thread may report, and the others may leave it no task. */
  HC_TRY(hc_stage_report(stage, 0, error));
  _Atomic int64_t next = 0;
  atomic_bool failed = false;
  hcmap_status result = HCMAP_OK;
  const int limit = thread_limit;
#pragma omp parallel num_threads(hc_thread_count())
  {
    thread_limit = limit;
    const int thread = omp_get_thread_num();
    hcmap_error own_error = {0};
    for (int64_t index = next++; index < count && !failed; index = next++) {
      hcmap_status status = HCMAP_OK;
      if (thread == 0)
        status = hc_stage_report(stage, (double)index / (double)count, &own_error);
      if (status == HCMAP_OK)
        status = task(context, index, thread, &own_error);
      if (status != HCMAP_OK && !atomic_exchange(&failed, true))
        result = HC_FAIL(error, status, "%s", own_error.message);
    }
  }
  return result;
}

#else

int hc_thread_count(void) {
  return 1;
}

hcmap_status hc_run_tasks(int64_t count, hc_task *task, void *context, hc_stage stage,
                          hcmap_error *error) {
  return run_in_turn(count, task, context, stage, error);
}

#endif

typedef struct queue {
  hc_task *task, *finish;
  void *context;
  atomic_bool *is_done; /* for each task, and one more that stays false */
  _Atomic int64_t next; /* to finish */
  atomic_bool is_served;
} queue;

/* No thread waits: one that finds the queue served leaves its task to the thread that serves it. */
static hcmap_status run_and_serve(void *context, int64_t index, int thread, hcmap_error *error) {
  queue *self = context;
  HC_TRY(self->task(self->context, index, thread, error));
  self->is_done[index] = true;
  while (self->is_done[self->next] && !atomic_exchange(&self->is_served, true)) {
    for (; self->is_done[self->next]; self->next++)
      HC_TRY(self->finish(self->context, self->next, thread, error));
    self->is_served = false;
  }
  return HCMAP_OK;
}

hcmap_status hc_run_in_order(int64_t count, hc_task *task, hc_task *finish, void *context,
                             hc_stage stage, hcmap_error *error) {
  if (count == 1) {
    HC_TRY(run_in_turn(1, task, context, stage, error));
    return finish(context, 0, 0, error);
  }
  queue self = {task, finish, context,
                .is_done = hc_allocate_zeros(count + 1, sizeof(atomic_bool))};
  const hcmap_status status =
      self.is_done ? hc_run_tasks(count, run_and_serve, &self, stage, error) : HC_NO_MEMORY(error);
  free((void *)self.is_done);
  return status;
}
