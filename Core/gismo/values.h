/* The numbers that elements and attributes hold. Whatever is read here is freed by the caller,
 * after a failure too. */
#ifndef HC_GISMO_VALUES_H
#define HC_GISMO_VALUES_H

#include "gismo/document.h"

/* All of an element's finite reals, from text or base64. */
hcmap_status hc_read_reals(const hc_xml_node *node, hc_numbers *numbers, hcmap_error *error);

/* Where the real with an index stands. Slow: for messages. */
hc_origin hc_origin_of_real(const hc_xml_node *node, int64_t index);

typedef struct hc_integer {
  int64_t value;
  long line;
} hc_integer;

typedef HC_LIST(hc_integer) hc_integers;

/* Replaces the content of a list by an element's integers. */
hcmap_status hc_read_integers(const hc_xml_node *node, hc_integers *integers, hcmap_error *error);

/* Whether an attribute is there and is an integer. */
bool hc_find_integer(const hc_xml_node *node, const char *name, int64_t *value);

/* Whether an attribute is there and is a finite real. */
bool hc_find_real(const hc_xml_node *node, const char *name, double *value);

/* An attribute that must be an integer, and no less than `least`. */
hcmap_status hc_require_integer(const hc_xml_node *node, const char *name, int64_t least,
                                int64_t *value, hcmap_error *error);

#endif
