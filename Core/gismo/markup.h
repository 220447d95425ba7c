/* Makes well-formed XML of the markup that G+Smo accepts.
 *
 * What libxml2 recovers from, and what it says of it, differs from version to version. So it is
 * given nothing to recover from:
 *
 *   <a x="1"y="2" x="3">    <a x="1" y="2">     a space between attributes, and each once
 *   <p:a x="r < 3">         <a x="r &#60; 3">   no namespaces, and no bracket in a value
 *   <a>...</b>              <a>...</a>          an end tag closes whatever is open
 *
 * Comments, declarations and a DOCTYPE become blanks. Line breaks are kept. */
#ifndef HC_GISMO_MARKUP_H
#define HC_GISMO_MARKUP_H

#include "support/error.h"
#include "support/memory.h"

typedef HC_LIST(char) hc_characters;

/* Starts as {.line = 1}. */
typedef struct hc_markup {
  hc_characters untidy; /* the caller appends to this, and leaves room for one more */
  hc_characters tidy;   /* and empties this */
  long line;            /* at which `untidy` starts, or of a fault */
  long trailing_line;   /* where text follows the root; 0 if none does */

  int64_t unfinished;       /* the size of `untidy` when it last ended within a construct */
  hc_characters names;      /* of the open elements, each between zeros */
  hc_characters attributes; /* likewise, of the tag in hand */
  bool has_doctype, has_root;
  long first_mismatch; /* the line of an end tag with the wrong name */
  bool last_was_mismatch;
  bool is_out_of_memory;
} hc_markup;

/* Moves all whole constructs from `untidy` to `tidy`, up to any fault. The message gives the cause
 * alone. */
hcmap_status hc_markup_tidy(hc_markup *markup, hcmap_error *error);
/* Does that for the last time, and fails unless the root element has ended. */
hcmap_status hc_markup_finish(hc_markup *markup, hcmap_error *error);
void hc_markup_free(hc_markup *markup);

#endif
