#include "support/error.h"

#include "support/memory.h"

#include <stdarg.h>
#include <stdio.h>

void hc_error_set(hcmap_error *error, hcmap_status status, const char *format, ...) {
  if (!error)
    return;
  error->status = status;
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(error->message, sizeof error->message, format, arguments);
  va_end(arguments);
}

hcmap_status hc_warn(hc_warnings *list, hcmap_error *error, const char *format, ...) {
  if (!list)
    return HCMAP_OK;
  char sentence[sizeof error->message];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(sentence, sizeof sentence, format, arguments);
  va_end(arguments);

  for (int i = 0; i < list->count; i++)
    if (strcmp(list->items[i], sentence) == 0)
      return HCMAP_OK;
  char **items = hc_reallocate(list->items, list->count + 1, sizeof *items);
  if (!items)
    return HC_NO_MEMORY(error);
  list->items = items;
  items[list->count] = hc_copy_string(sentence);
  if (!items[list->count])
    return HC_NO_MEMORY(error);
  list->count++;
  return HCMAP_OK;
}

const char *hc_warnings_at(const hc_warnings *list, int index) {
  return index >= 0 && index < list->count ? list->items[index] : NULL;
}

void hc_warnings_free(hc_warnings *list) {
  for (int i = 0; i < list->count; i++)
    free(list->items[i]);
  free(list->items);
  *list = (hc_warnings){0};
}
