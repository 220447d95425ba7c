/* From a recipe for one element's cells to the arrays of a dataset, on all threads.
 *
 * A recipe names each point by a key, which is the same wherever the point is used and from which
 * alone its values follow. So cells, chunks and pieces that share a point agree on it, bit for bit,
 * and the key is its global id. */
#ifndef HC_MESH_ASSEMBLY_H
#define HC_MESH_ASSEMBLY_H

#include "cells/splines.h"
#include "mesh/chunk.h"
#include "mesh/selection.h"

/* An array of point data, or the points themselves. */
typedef struct hc_column {
  double *values;
  int components;
} hc_column;

typedef struct hc_recipe {
  void *context;
  const hc_splines *splines;
  hc_filter *filter; /* may be null */
  /* An element is made in this many calls, so that a finely divided one can go to several threads.
   */
  int layers;
  int64_t layer_size; /* roughly, the points that the cells of one call use */
  bool has_weights;   /* whether a column of rational weights follows those of the splines */
  bool has_sides;     /* whether the cells lie on sides of their patches, and say which */

  void (*add_cells)(void *context, int thread, const hcmap_cell *element, hc_draft *draft);
  /* Sets one row of each spline's column. */
  void (*evaluate)(void *context, int thread, int64_t key, const hc_column *columns, int64_t row);
} hc_recipe;

hcmap_status hc_assemble(const hc_request *request, const hc_recipe *recipe, hcmap_dataset *dataset,
                         hcmap_error *error);

/* Fills up with zeros, as the points of a plane need. */
static inline void hc_column_set(const hc_column *column, int64_t row, const double *values,
                                 int count) {
  for (int i = 0; i < column->components; i++)
    column->values[row * column->components + i] = i < count ? values[i] : 0;
}

/* Starts the arrays, and gives each spline a column of them. */
void hc_columns_start(hc_column *columns, const hc_splines *splines, const hcmap_model *model,
                      hc_arrays *arrays);

static inline void hc_columns_sample(const hc_column *columns, const hc_splines *splines,
                                     int thread, hc_site site, int64_t row) {
  for (int i = 0; i < splines->count; i++)
    hc_column_set(&columns[i], row,
                  hc_sampler_value(splines->items[i].samplers[thread], site.patch, site.u),
                  splines->items[i].components);
}

#endif
