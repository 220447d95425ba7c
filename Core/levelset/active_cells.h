/* The active cells: those that the contour may cross. We start from the elements whose bounds hold
 * the isovalue (select.c), and split them until each is simple enough to trace (refine.c,
 * untangle.c). */
#ifndef HC_LEVELSET_ACTIVE_CELLS_H
#define HC_LEVELSET_ACTIVE_CELLS_H

#include "levelset/evaluator.h"

/* A cell, and the model's element that it is or lies in. */
typedef struct hc_job {
  hcmap_cell cell;
  hc_node node;
  int32_t element;
  int32_t element_level;
  int32_t allowance; /* how many cells refining it may add */
} hc_job;

typedef HC_LIST(hc_job) hc_jobs;

typedef struct hc_active_cells {
  const hc_tree *tree; /* the model's, until a cell is split; then `copy` */
  hc_tree copy;
  hc_jobs jobs;               /* in depth-first order */
  HC_LIST(uint8_t) is_active; /* for each leaf, whether it has a job; children inherit it */
  HC_LIST(uint8_t) signs;     /* for each leaf that is HC_CLEAR, its corners that are above */
  const hc_overlay *overlay;  /* of `tree`, once that is final: the model's, or `own_overlay` */
  hc_overlay own_overlay;
  bool hit_depth_limit;
  bool hit_size_limit;
} hc_active_cells;

/* Starts without jobs. */
hcmap_status hc_active_cells_start(hc_active_cells *active, const hcmap_model *model,
                                   hcmap_error *error);

/* Whether the scalar's bounds leave a cell of the model's tree a part in the result. */
bool hc_may_have_part(hc_evaluator *evaluator, hc_node node, const hcmap_cell *cell);

/* Marks the elements in a cell that may have a part, and appends their jobs. False if memory is
 * out. */
bool hc_active_cells_gather(const hc_active_cells *active, hc_evaluator *evaluator, hc_node node,
                            const hcmap_cell *cell, hc_jobs *jobs);

/* Starts with all such elements. With `passes`, what it takes to bound them is not kept. */
hcmap_status hc_active_cells_select(hc_active_cells *active, hc_evaluator *evaluators, bool passes,
                                    hc_stage stage, hcmap_error *error);

/* Sets the allowances. */
void hc_active_cells_share_limit(hc_active_cells *active);

/* Gives a piece's first element and the next one's, so that all get about as many facets. False if
 * memory is out. */
bool hc_active_cells_balance(const hc_active_cells *active, hc_evaluator *evaluator, int piece,
                             int piece_count, int64_t elements[2]);

/* Keeps the jobs that can bear on the facets in a range of elements: those in it or at a pole, a
 * joint or a jump, and those that touch these. */
hcmap_status hc_active_cells_confine(hc_active_cells *active, const hc_contour *contour,
                                     int64_t begin, int64_t end, hcmap_error *error);

/* Splits cells until hc_test_cell is content, and gives up those that it finds empty. */
hcmap_status hc_active_cells_refine(hc_active_cells *active, hc_evaluator *evaluators,
                                    hc_stage stage, hcmap_error *error);

/* Splits cells until each closed ring of them has at least three, and until the cells round an axis
 * of revolution all divide it alike. */
hcmap_status hc_active_cells_untangle(hc_active_cells *active, const hc_contour *contour,
                                      hcmap_error *error);

/* Splits a leaf of the tree, leaving the jobs as they are. */
hcmap_status hc_active_cells_split(hc_active_cells *active, hc_node node, const hcmap_cell *cell,
                                   hcmap_error *error);

/* Replaces the jobs by those of the active leaves below them. */
hcmap_status hc_active_cells_descend(hc_active_cells *active, hcmap_error *error);

void hc_active_cells_free(hc_active_cells *active);

/* Whether the facets that a cell's vertices give are true to the spline, or it must be split. */
typedef enum hc_verdict {
  HC_EMPTY,    /* has no part in the result */
  HC_GOOD,     /* its facets are true */
  HC_CLEAR,    /* and so far are its corners from the isovalue that their signs are known */
  HC_DOUBTFUL, /* within the tolerance, but splitting would settle its topology */
  HC_COARSE,   /* must be split */
  HC_UNCLEAR,  /* must be split, and the field has no slope there that promises an end to that */
  HC_STUCK     /* should be split, but is as small as a cell may be */
} hc_verdict;

static inline bool hc_verdict_splits(hc_verdict verdict) {
  return verdict == HC_DOUBTFUL || verdict == HC_COARSE || verdict == HC_UNCLEAR;
}

/* Sets `signs` if it is HC_CLEAR. */
hc_verdict hc_test_cell(hc_evaluator *evaluator, const hcmap_cell *cell, uint8_t *signs);

/* False if it is as small as a cell may be. */
bool hc_can_split(hc_evaluator *evaluator, const hcmap_cell *cell);

#endif
