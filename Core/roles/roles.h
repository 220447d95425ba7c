/* Which object of the files is the shape, and which are its fields. */
#ifndef HC_ROLES_ROLES_H
#define HC_ROLES_ROLES_H

#include "source/names.h"
#include "support/error.h"

/* Starts as {0}. */
typedef struct hc_roles {
  const hc_object *main; /* what the others must fit */
  bool has_shape;        /* whether `main` is the shape; if not, its parameter domain is */
  bool is_asked_for;     /* the user has named it */
  hc_objects rivals;     /* that would do as well, but come later */
  hc_objects fields;
  hc_objects bases; /* bare ones that the mesh is to show */

  hc_objects candidates; /* what could be `main` */
  hc_names choices;      /* their names */
  /* Shallow copies of the objects, into which `fields` points. One may have become several. */
  HC_LIST(hc_object) parts;
} hc_roles;

/* `geometry` is the name that the user gave, if any. */
hcmap_status hc_roles_assign(const hc_catalogue *catalogue, const char *geometry, hc_roles *roles,
                             hc_warnings *warnings, hcmap_error *error);
void hc_roles_free(hc_roles *roles);

/* The first step of that, which fills all but the fields, the bases and the parts. */
hcmap_status hc_roles_choose_main(const hc_catalogue *catalogue, const char *geometry,
                                  hc_roles *roles, hcmap_error *error);

/* The name by which the user may choose an object; null if it is no candidate. */
const char *hc_choice_name(const hc_roles *roles, const hc_object *object);

/* Whether to take an object for a shape without being told. */
bool hc_passes_for_shape(const hc_object *object);

/* Why an object does not fit another. */
typedef struct hc_misfit {
  hc_origin origin;
  char cause[256];
} hc_misfit;

/* Whether the two have the same dimension, number of patches and domains. */
bool hc_fits(const hc_object *object, const hc_object *main, hc_misfit *why);

#endif
