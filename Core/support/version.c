#include <hcmap/base.h>

const char *hcmap_version(void) {
  return HC_VERSION;
}
