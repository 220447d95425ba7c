/* Failures and warnings that name a place in a file. */
#ifndef HC_SOURCE_FAULT_H
#define HC_SOURCE_FAULT_H

#include "source/source.h"
#include "support/error.h"

#include <inttypes.h>

/* As HC_FAIL, with "file:line: " in front. */
#define HC_FAIL_AT(error, status, origin, ...)                                                     \
  (hc_error_set_at(error, status, origin, __VA_ARGS__), (status))

HC_PRINTF(4)
void hc_error_set_at(hcmap_error *error, hcmap_status status, hc_origin origin, const char *format,
                     ...);

/* "file:line", or the file alone where there is no line. */
typedef struct hc_origin_text {
  char text[sizeof((hcmap_error){0}).message];
} hc_origin_text;

hc_origin_text hc_origin_in_words(hc_origin origin);

/* As hc_warn, likewise. `format` is a literal with at least one argument. */
#define HC_WARN_AT(warnings, error, origin, format, ...)                                           \
  hc_warn(warnings, error, "%s: " format, hc_origin_in_words(origin).text, __VA_ARGS__)

#endif
