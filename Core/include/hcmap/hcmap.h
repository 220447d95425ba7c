/** hcmap: hierarchical splines, their combinatorial maps and their level sets.
 *
 *  The usual order of calls:
 *    hcmap_model_read          files to a model                        model.h
 *    hcmap_mesh_extract        the model as cells to look at           mesh.h
 *    hcmap_level_set_extract   a watertight level set of one field     level_set.h
 *    hcmap_dataset_array       the arrays of either result             dataset.h
 *  series.h gives a model for each time step, and formula.h one with a derived field or a warp.
 *  builder.h makes a model of arrays or of a function, and saves any model.
 *  measure.h gives the values at points in space, extremes and integrals.
 *  grid.h, map.h and numbering.h give the topology alone, with or without a model.
 *
 *  The library never prints or aborts and has no global state. Threads may share any object that
 *  they pass as const. Each `_destroy` takes the handle's address, accepts null and clears it. */
#ifndef HCMAP_HCMAP_H
#define HCMAP_HCMAP_H

#include <hcmap/base.h>
#include <hcmap/builder.h>
#include <hcmap/dataset.h>
#include <hcmap/formula.h>
#include <hcmap/grid.h>
#include <hcmap/level_set.h>
#include <hcmap/map.h>
#include <hcmap/measure.h>
#include <hcmap/mesh.h>
#include <hcmap/model.h>
#include <hcmap/numbering.h>
#include <hcmap/series.h>

#endif
