/* What objects are called. */
#ifndef HC_SOURCE_NAMES_H
#define HC_SOURCE_NAMES_H

#include "source/source.h"
#include "support/text.h"

#define HC_GEOMETRY_LABEL "geometry"
/* Of a bare basis whose elements a model is to have. */
#define HC_MESH_LABEL "mesh"

typedef HC_LIST(const hc_object *) hc_objects;
typedef HC_LIST(char *) hc_names;

/* Gives each object a name that no other of them has, nor any array that we make: its label, else
 * its file without the number of a time step, else its file and id. False if memory is out. */
bool hc_name_objects(const hc_objects *objects, hc_names *names);
/* Adds NAME_3D for one of the names, or something like it that is free. False if memory is out. */
bool hc_name_in_space(hc_names *names, int64_t index);
/* Whether an array that we make has the name. */
bool hc_is_reserved_name(const char *name);
void hc_names_free(hc_names *names);

/* Whether `text` is the object's label, its file's name or its id. */
bool hc_object_answers_to(const hc_object *object, const char *text);

/* How clearly the label or the file's name says that this is the geometry; 0 if neither does. */
int hc_geometry_hint(const hc_object *object);

/* What a name says against that. */
typedef enum hc_field_hint {
  HC_NO_HINT,
  HC_DEFORMED,       /* a shape, but not the one that the others refer to */
  HC_LIKELY_A_FIELD, /* "solution", which some solvers call the deformed shape */
  HC_A_FIELD         /* "displacement" */
} hc_field_hint;

hc_field_hint hc_field_hint_in(hc_slice name);
/* By its label, else by its file's name. */
hc_field_hint hc_field_hint_of(const hc_object *object);

/* The number of a time step in a file's name: the 12 of damage_12.xml. Empty if it has none. */
hc_slice hc_step_in_path(const char *path);

/* Whether two paths differ only in that number or, if they have none, only in their folders. */
bool hc_are_steps_of_one_series(const char *first, const char *second);

#endif
