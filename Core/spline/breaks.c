#include "spline/breaks.h"

#include "support/memory.h"

void hc_breaks_free(hc_breaks *breaks) {
  const int64_t lines = (int64_t)breaks->listed_levels * breaks->patch_count * breaks->dimension;
  for (int64_t line = 0; breaks->values && line < lines; line++)
    free(breaks->values[line]);
  free((void *)breaks->values);
  *breaks = (hc_breaks){0};
}
