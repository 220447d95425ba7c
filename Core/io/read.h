/* Files to a catalogue. */
#ifndef HC_IO_READ_H
#define HC_IO_READ_H

#include "spline/source.h"
#include "support/error.h"
#include "support/work.h"

/* Free the catalogue and the warnings after a failure too. */
hcmap_status hc_catalogue_read(const char *const *paths, int path_count, hc_stage stage,
                               hc_catalogue *catalogue, hc_warnings *warnings, hcmap_error *error);

#endif
