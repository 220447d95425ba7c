/* Sources to G+Smo's XML. */
#ifndef HC_GISMO_WRITER_H
#define HC_GISMO_WRITER_H

#include "source/source.h"
#include "support/work.h"

typedef HC_LIST(hcmap_interface) hc_interfaces;

/* How the patches of every object meet. */
typedef struct hc_topology {
  hc_interfaces interfaces, contacts;
  const hc_boundaries *named;
  hc_patch_sides rest;
} hc_topology;

/* Writes the catalogue's objects, the first of which is the shape. Each has a label, exact counts
 * of numbers, and its coefficients point by point. */
hcmap_status hc_write_text(const hc_catalogue *catalogue, const hc_topology *topology,
                           const hc_function_sources *functions, hc_stage stage, char **text,
                           hcmap_error *error);

#endif
