/* The cells to trace for one level, in the tree that they are leaves of. The steps that make an
 * agenda are in select.c, refine.c and untangle.c, and come in that order. */
#ifndef HC_LEVELSET_AGENDA_H
#define HC_LEVELSET_AGENDA_H

#include "levelset/probe.h"

/* A cell, and the model's element that it is or lies in. */
typedef struct hc_job {
  hcmap_cell cell;
  hc_node node;
  int32_t element;
  int32_t element_level;
  int32_t allowance; /* how many cells refining it may add */
} hc_job;

typedef HC_LIST(hc_job) hc_jobs;

typedef struct hc_agenda {
  const hc_tree *tree; /* the model's, until a cell is split; then `copy` */
  hc_tree copy;
  hc_jobs jobs;              /* in depth-first order */
  HC_LIST(uint8_t) is_taken; /* for each leaf, whether it has a job; a split passes this on */
  bool hit_depth_limit;
  bool hit_size_limit;
} hc_agenda;

/* Starts an agenda with the elements that the field's bounds do not rule out. */
hcmap_status hc_agenda_select(hc_agenda *agenda, const hc_problem *problem, hcmap_error *error);

/* Keeps the jobs that can bear on the facets in a range of elements: those in it or at a pole, and
 * those that touch these. */
hcmap_status hc_agenda_confine(hc_agenda *agenda, const hcmap_model *model, int64_t begin,
                               int64_t end, hcmap_error *error);

/* Splits cells until hc_judge is content, and gives up those that it finds empty. */
hcmap_status hc_agenda_refine(hc_agenda *agenda, hc_probe *probes, hc_stage stage,
                              hcmap_error *error);

/* Splits a leaf of the agenda's tree, leaving the jobs as they are. */
hcmap_status hc_agenda_split(hc_agenda *agenda, hc_node node, const hcmap_cell *cell,
                             hcmap_error *error);

/* Replaces the jobs by those of the taken leaves below them. */
hcmap_status hc_agenda_descend(hc_agenda *agenda, hcmap_error *error);

void hc_agenda_free(hc_agenda *agenda);

#endif
