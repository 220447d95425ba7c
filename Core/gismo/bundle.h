/* A file and all that it includes, parsed. */
#ifndef HC_GISMO_BUNDLE_H
#define HC_GISMO_BUNDLE_H

#include "gismo/document.h"
#include "support/system.h"

typedef struct hc_parsed_file {
  char *path;
  hc_file_facts facts;
  hc_document document;
  bool is_in_use; /* a bundle has asked for it since the cache was last trimmed */
} hc_parsed_file;

/* The files that need not be read again. Starts as {0}. */
typedef HC_LIST(hc_parsed_file *) hc_file_cache;

/* Forgets the files that are not in use, after which none is. */
void hc_file_cache_trim(hc_file_cache *cache);
void hc_file_cache_free(hc_file_cache *cache);

typedef struct hc_bundled_file {
  hc_parsed_file *file;
  const hc_xml_node *include; /* the element that named it; null for the first */
  bool is_timed;              /* that element, or one that led to it, gives a time */
  double time;
  bool is_open; /* its includes are being followed */
} hc_bundled_file;

/* Starts as {0} but for the first three members. */
typedef struct hc_bundle {
  hc_file_cache *cache;
  const double *time; /* of the timed includes to follow. Null is all, and NaN none. */
  hc_slice content;   /* of the first file, unless its text is null */

  HC_LIST(hc_bundled_file) members; /* each file once, and before those that it includes */
  HC_LIST(double) times;            /* of all timed includes, as they came */
} hc_bundle;

/* The catalogue gets the files' names. Free the bundle after a failure too. */
hcmap_status hc_bundle_read(hc_bundle *bundle, const char *path, hc_stage stage,
                            hc_catalogue *catalogue, hc_warnings *warnings, hcmap_error *error);
void hc_bundle_free(hc_bundle *bundle);

static inline const hc_xml_node *hc_member_root(const hc_bundled_file *member) {
  return hc_document_root(&member->file->document);
}

#endif
