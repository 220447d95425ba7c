/* The lists in messages, which stay short however many things they are about. */
#ifndef HC_SUPPORT_MENTIONS_H
#define HC_SUPPORT_MENTIONS_H

#include "support/error.h"

/* Starts as {0}. */
typedef struct hc_mentions {
  int64_t count;
  int64_t shown;
  char text[320];
} hc_mentions;

/* Adds an item after a comma, or only counts it if the text is full. */
HC_PRINTF(2) void hc_mention(hc_mentions *mentions, const char *format, ...);

/* Mentions the patches on the two sides of an interface, which may be one. */
void hc_mention_patches(hc_mentions *mentions, int32_t first, int32_t second);

/* Ends the list, with the number of items that it leaves out, and returns its text. */
const char *hc_mentions_finish(hc_mentions *mentions);

#endif
