/* One patch, from a Geometry or Basis element. */
#ifndef HC_GISMO_PATCH_H
#define HC_GISMO_PATCH_H

#include "gismo/document.h"

/* What the patches of one file and its includes share. */
typedef struct hc_patch_reader {
  int64_t uniform_knots; /* made up so far */
  hc_warnings *warnings;
} hc_patch_reader;

/* Whether the element's type is a plain spline of 1 to 3 parameters. */
bool hc_patch_is_supported(const hc_xml_node *node);
hcmap_status hc_patch_check_supported(const hc_xml_node *node, hcmap_error *error);

/* Free `patch`, with its `dimension`, after a failure too. */
hcmap_status hc_patch_read(hc_patch_reader *reader, const hc_xml_node *node, hc_patch_source *patch,
                           int *dimension, hcmap_error *error);

#endif
