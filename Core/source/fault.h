/* Failures that name a place in a file. */
#ifndef HC_SOURCE_FAULT_H
#define HC_SOURCE_FAULT_H

#include "source/source.h"
#include "support/error.h"

#include <inttypes.h>

/* As HC_FAIL, with "file:line: " in front. `format` is a literal with at least one argument. */
#define HC_FAULT(error, status, origin, format, ...)                                               \
  HC_FAIL(error, status, "%s:%ld: " format, (origin).file, (origin).line, __VA_ARGS__)

/* As hc_warn, likewise. */
#define HC_WARN_AT(warnings, error, origin, format, ...)                                           \
  hc_warn(warnings, error, "%s:%ld: " format, (origin).file, (origin).line, __VA_ARGS__)

#endif
