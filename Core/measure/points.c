#include "measure/points.h"

hc_arrays hc_loose_points(int64_t count, int64_t cell_count, hc_cell_type type) {
  hc_arrays arrays = {hc_dataset_create(type != HC_VTK_VERTEX), count, cell_count,
                      .use_count = cell_count ? count : 0};
  arrays.failed = !arrays.dataset;
  if (arrays.dataset)
    hc_arrays_start_structure(&arrays);
  for (int64_t i = 0; !arrays.failed && i < cell_count; i++) {
    arrays.offsets[i + 1] = (i + 1) * count / cell_count;
    arrays.types[i] = (uint8_t)type;
  }
  for (int64_t i = 0; !arrays.failed && i < arrays.use_count; i++)
    arrays.connectivity[i] = i;
  return arrays;
}
