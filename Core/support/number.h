/* Numbers from text, in any locale. Each function returns the end of the number that begins `text`,
 * or null if none does. */
#ifndef HC_SUPPORT_NUMBER_H
#define HC_SUPPORT_NUMBER_H

#include <stdint.h>

/* A decimal or hexadecimal real, correctly rounded. Too large a one gives infinity. */
const char *hc_parse_real(const char *text, double *value);

/* An integer, which may be followed by a point and zeros. It saturates at 2^62 either way. */
const char *hc_parse_integer(const char *text, int64_t *value);

#endif
