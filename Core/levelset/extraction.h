/* The work on the level sets of one request. */
#ifndef HC_LEVELSET_EXTRACTION_H
#define HC_LEVELSET_EXTRACTION_H

#include "levelset/surface.h"
#include "support/dataset.h"

typedef struct hc_extraction {
  hcmap_level_set_options options;
  hc_contour contour;
  hc_evaluator *evaluators; /* for each thread */
  hc_surface *surfaces;     /* for each isovalue */
  bool is_confined;         /* to the piece's elements and their neighbours */
  hcmap_dataset *dataset;
} hc_extraction;

/* Fills the surface of one of the options' values. */
hcmap_status hc_extract_contour(hc_extraction *work, int index, hc_stage stage, hcmap_error *error);

#endif
