/* A component of a field, or its magnitude, as a scalar function. */
#ifndef HC_FIELD_COMPONENT_H
#define HC_FIELD_COMPONENT_H

#include "field/field.h"
#include "field/scalar.h"

typedef struct hc_component {
  hc_scalar scalar;
  const hc_field *field;
  int index; /* HCMAP_MAGNITUDE only if the field has several */
} hc_component;

hc_component hc_component_of(const hc_field *field, int index);

/* Gives it the corner values that the field keeps. False if memory is out. */
bool hc_component_keep_values(hc_component *component);

#endif
