/* What objects are called. */
#ifndef HC_SPLINE_MODEL_NAMES_H
#define HC_SPLINE_MODEL_NAMES_H

#include "spline/source.h"

typedef HC_LIST(const hc_object *) hc_objects;
typedef HC_LIST(char *) hc_names;

/* Gives each object a name that no other of them has, nor any array that we make: its label, else
 * its file without the number of a time step, else its file and id. False if memory is out. */
bool hc_name_objects(const hc_objects *objects, hc_names *names);
void hc_names_free(hc_names *names);

/* Whether `text` is the object's label, its file's name or its id. */
bool hc_object_answers_to(const hc_object *object, const char *text);

/* How clearly the label or the file's name says that this is the geometry; 0 if neither does. */
int hc_geometry_hint(const hc_object *object);

#endif
