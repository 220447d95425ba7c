/* The files beside a field that may hold its geometry. */
#ifndef HC_READ_BESIDE_H
#define HC_READ_BESIDE_H

#include "source/source.h"
#include "support/mentions.h"

/* Mentions the likeliest of them whose shape the field would fit, if the few that are tried have
 * one. Fails only if memory is out. */
hcmap_status hc_find_geometry_beside(const hc_catalogue *catalogue, const hc_object *field,
                                     hc_mentions *fitting, hcmap_error *error);

#endif
