/* Long work: its progress, and its spread over threads. The only user of OpenMP. */
#ifndef HC_SUPPORT_WORK_H
#define HC_SUPPORT_WORK_H

#include <hcmap/base.h>

/* A stretch of a caller's progress bar. {0} reports to nobody. */
typedef struct hc_stage {
  hcmap_progress progress;
  double begin, end;
} hc_stage;

static inline hc_stage hc_stage_whole(hcmap_progress progress) {
  return (hc_stage){progress, 0, 1};
}

/* The part of a stage between two fractions of it. */
static inline hc_stage hc_stage_part(hc_stage stage, double begin, double end) {
  const double length = stage.end - stage.begin;
  return (hc_stage){stage.progress, stage.begin + begin * length, stage.begin + end * length};
}

/* One of `count` equal parts of a stage. */
static inline hc_stage hc_stage_share(hc_stage stage, int64_t index, int64_t count) {
  return hc_stage_part(stage, (double)index / (double)count, (double)(index + 1) / (double)count);
}

/* Fails with HCMAP_ERROR_CANCELLED if the caller wants to stop. */
hcmap_status hc_stage_report(hc_stage stage, double fraction, hcmap_error *error);

/* `thread` is below hc_thread_count(), and is for choosing scratch space. */
typedef hcmap_status hc_task(void *context, int64_t index, int thread, hcmap_error *error);

int hc_thread_count(void);

static inline int64_t hc_task_count(int64_t items, int64_t items_per_task) {
  return (items + items_per_task - 1) / items_per_task;
}

/* Runs tasks 0 to count - 1 in any order, until one fails or the caller cancels; a single one on
 * thread 0. To give the same output on any number of threads, split the work by its size and never
 * by hc_thread_count(). */
hcmap_status hc_run_tasks(int64_t count, hc_task *task, void *context, hc_stage stage,
                          hcmap_error *error);

/* The same, and calls `finish` for each task that is done: by rising index, and one at a time. */
hcmap_status hc_run_in_order(int64_t count, hc_task *task, hc_task *finish, void *context,
                             hc_stage stage, hcmap_error *error);

#endif
