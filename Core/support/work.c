#include "support/work.h"

#include "support/error.h"

#ifdef _OPENMP
#include <omp.h>
#include <stdatomic.h>
#endif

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

int hc_thread_count(void) {
  return omp_get_max_threads();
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
#pragma omp parallel
  {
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
