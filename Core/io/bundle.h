/* A file and all that it includes, parsed. */
#ifndef HC_IO_BUNDLE_H
#define HC_IO_BUNDLE_H

#include "io/document.h"

typedef struct hc_member {
  hc_document document;
  const hc_xml_node *include; /* the element that named it; null for the first */
  uint64_t device, inode;
  bool is_open; /* its includes are being followed */
} hc_member;

/* Each file once, and before those that it includes. Starts as {0}. */
typedef HC_LIST(hc_member *) hc_bundle;

/* The catalogue gets the files' names. Free the bundle after a failure too. */
hcmap_status hc_bundle_read(const char *path, hc_stage stage, hc_catalogue *catalogue,
                            hc_bundle *bundle, hc_warnings *warnings, hcmap_error *error);
void hc_bundle_free(hc_bundle *bundle);

#endif
