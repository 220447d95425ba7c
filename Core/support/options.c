#include "support/options.h"

#include "support/error.h"

#include <string.h>

void hc_options_init(void *options, size_t size, const void *defaults, size_t defaults_size) {
  if (!options || size < sizeof size)
    return;
  memset(options, 0, size);
  memcpy(options, defaults, size < defaults_size ? size : defaults_size);
  memcpy(options, &size, sizeof size);
}

hcmap_status hc_options_take(void *options, size_t size, const void *given, hcmap_error *error) {
  if (!given)
    return HCMAP_OK;
  size_t given_size = 0;
  memcpy(&given_size, given, sizeof given_size);
  if (given_size < sizeof given_size)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                   "the options were not filled by their _init function");
  memcpy(options, given, given_size < size ? given_size : size);
  return HCMAP_OK;
}
