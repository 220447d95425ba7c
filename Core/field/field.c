#include "field/field.h"

void hc_field_free(hc_field *field) {
  for (int k = 0; field->corner_values && k <= field->components; k++)
    free(atomic_load(&field->corner_values[k]));
  free((void *)field->corner_values);
  free((void *)field->ranged.ranges);
  free(field->ranged.bends);
  hc_spline_destroy(&field->spline);
}
