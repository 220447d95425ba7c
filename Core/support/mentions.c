#include "support/mentions.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { ROOM_FOR_ENDING = 32 };

void hc_mention(hc_mentions *mentions, const char *format, ...) {
  if (mentions->shown < mentions->count++)
    return;
  char item[sizeof mentions->text];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(item, sizeof item, format, arguments);
  va_end(arguments);

  const size_t used = strlen(mentions->text);
  const size_t room = sizeof mentions->text - ROOM_FOR_ENDING - used;
  const int length = snprintf(mentions->text + used, room, "%s%s", used ? ", " : "", item);
  if (length >= 0 && (size_t)length < room)
    mentions->shown++;
  else
    mentions->text[used] = '\0';
}

void hc_mention_patches(hc_mentions *mentions, int32_t first, int32_t second) {
  if (first == second)
    hc_mention(mentions, "patch %d and itself", first);
  else
    hc_mention(mentions, "patches %d and %d", first < second ? first : second,
               first < second ? second : first);
}

const char *hc_mentions_finish(hc_mentions *mentions) {
  const size_t used = strlen(mentions->text);
  if (mentions->shown < mentions->count)
    (void)snprintf(mentions->text + used, sizeof mentions->text - used, " and %" PRId64 " more",
                   mentions->count - mentions->shown);
  mentions->shown = mentions->count;
  return mentions->text;
}
