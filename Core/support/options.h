/* Option structs, whose size the caller and the library may disagree on (see hcmap/base.h). */
#ifndef HC_SUPPORT_OPTIONS_H
#define HC_SUPPORT_OPTIONS_H

#include <hcmap/base.h>

/* Fills a caller's struct from the library's defaults. */
void hc_options_init(void *options, size_t size, const void *defaults, size_t defaults_size);

/* Lays a caller's struct, which may be null, over `options`, which holds the defaults. */
hcmap_status hc_options_take(void *options, size_t size, const void *given, hcmap_error *error);

#endif
