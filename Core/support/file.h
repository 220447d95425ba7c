/* Writing a file. */
#ifndef HC_SUPPORT_FILE_H
#define HC_SUPPORT_FILE_H

#include "support/error.h"

/* Gzips the text if the name ends in ".gz". A failure leaves what was there as it was. */
hcmap_status hc_replace_file(const char *path, const char *text, hcmap_error *error);

#endif
