#include "source/fault.h"

#include <stdarg.h>
#include <stdio.h>

void hc_error_set_at(hcmap_error *error, hcmap_status status, hc_origin origin, const char *format,
                     ...) {
  char cause[sizeof error->message];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(cause, sizeof cause, format, arguments);
  va_end(arguments);
  if (origin.line > 0)
    hc_error_set(error, status, "%s:%ld: %s", origin.file, origin.line, cause);
  else
    hc_error_set(error, status, "%s: %s", origin.file, cause);
}
