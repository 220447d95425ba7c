#include "source/fault.h"

#include <stdarg.h>
#include <stdio.h>

hc_origin_text hc_origin_in_words(hc_origin origin) {
  hc_origin_text words;
  if (origin.line > 0)
    (void)snprintf(words.text, sizeof words.text, "%s:%ld", origin.file, origin.line);
  else
    (void)snprintf(words.text, sizeof words.text, "%s", origin.file);
  return words;
}

void hc_error_set_at(hcmap_error *error, hcmap_status status, hc_origin origin, const char *format,
                     ...) {
  char cause[sizeof error->message];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(cause, sizeof cause, format, arguments);
  va_end(arguments);
  hc_error_set(error, status, "%s: %s", hc_origin_in_words(origin).text, cause);
}
