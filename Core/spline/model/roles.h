/* Which object of the files is the shape, and which are its fields. */
#ifndef HC_SPLINE_MODEL_ROLES_H
#define HC_SPLINE_MODEL_ROLES_H

#include "spline/model/names.h"
#include "support/error.h"

/* Starts as {0}. */
typedef struct hc_roles {
  const hc_object *main; /* what the others must fit */
  bool has_shape;        /* whether `main` is the shape; if not, its parameter domain is */
  hc_objects fields;
  hc_objects bases; /* bare ones that the mesh is to show */

  hc_names choices; /* what could be `main` */
  int64_t choice;   /* which of them is; -1 if none */
  /* Shallow copies of the objects, into which `fields` points. One may have become several. */
  HC_LIST(hc_object) parts;
} hc_roles;

/* `geometry` is the name that the user gave, if any. */
hcmap_status hc_roles_assign(const hc_catalogue *catalogue, const char *geometry, hc_roles *roles,
                             hc_warnings *warnings, hcmap_error *error);
void hc_roles_free(hc_roles *roles);

/* The most that a patch has; 0 for bare bases. */
int hc_object_components(const hc_object *object);

#endif
