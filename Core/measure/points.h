/* A dataset of points that belong to no mesh. */
#ifndef HC_MEASURE_POINTS_H
#define HC_MEASURE_POINTS_H

#include "cells/arrays.h"

/* Starts a new dataset, whose cells are `cell_count` like runs of the points. `points` is yet to be
 * filled. Destroy the dataset also if `failed` is set. */
hc_arrays hc_loose_points(int64_t count, int64_t cell_count, hc_cell_type type);

#endif
