/* Memory for arrays of many megabytes. */
#ifndef HC_SPLINE_PAGES_H
#define HC_SPLINE_PAGES_H

#include "support/memory.h"

/* As hc_allocate, but asks for huge pages where the system has them. For a block that is about to
 * be filled, that saves most of the page faults. */
void *hc_allocate_large(int64_t count, size_t size);

#endif
