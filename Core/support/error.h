/* Failures and warnings, as sentences. */
#ifndef HC_SUPPORT_ERROR_H
#define HC_SUPPORT_ERROR_H

#include <hcmap/base.h>

#if defined(__MINGW32__)
#define HC_PRINTF(format_index)                                                                    \
  __attribute__((format(gnu_printf, format_index, (format_index) + 1)))
#elif defined(__GNUC__)
#define HC_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#else
#define HC_PRINTF(format_index)
#endif

/* Returns a failure to the caller. Only for functions that have nothing to clean up. */
#define HC_TRY(call)                                                                               \
  do {                                                                                             \
    const hcmap_status tried_ = (call);                                                            \
    if (tried_ != HCMAP_OK)                                                                        \
      return tried_;                                                                               \
  } while (0)

/* Fills `error`, which may be null, and yields `status`. A macro, so that analysers see that. */
#define HC_FAIL(error, status, ...) (hc_error_set(error, status, __VA_ARGS__), (status))
#define HC_NO_MEMORY(error) HC_FAIL(error, HCMAP_ERROR_MEMORY, "out of memory")

HC_PRINTF(3) void hc_error_set(hcmap_error *error, hcmap_status status, const char *format, ...);

/* Starts as {0}. */
typedef struct hc_warnings {
  char **items;
  int count;
} hc_warnings;

/* Adds a sentence, unless the list has it already or is null. */
HC_PRINTF(3) hcmap_status hc_warn(hc_warnings *list, hcmap_error *error, const char *format, ...);
/* Null beyond the count. */
const char *hc_warnings_at(const hc_warnings *list, int index);
void hc_warnings_free(hc_warnings *list);

#endif
