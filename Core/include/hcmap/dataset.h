/** A mesh or a level set, as arrays in the layout that VTK uses.
 *
 *  Four HCMAP_STRUCTURE arrays are always present:
 *    "Points"        float64, 3 components
 *    "Offsets"       int64, one more than there are cells; cell i has the points
 *    "Connectivity"  int64,   Connectivity[Offsets[i]] up to Connectivity[Offsets[i + 1]]
 *    "Types"         uint8, VTK's cell type numbers
 *  A field of two components also comes as "NAME_3D", with a third that is 0, for the filters that
 *  take only vectors in space.
 *  A dataset does not refer to the model that it came from. */
#ifndef HCMAP_DATASET_H
#define HCMAP_DATASET_H

#include <hcmap/base.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct hcmap_dataset hcmap_dataset;

typedef enum hcmap_type { HCMAP_FLOAT64, HCMAP_INT64, HCMAP_INT32, HCMAP_UINT8 } hcmap_type;

typedef enum hcmap_association {
  HCMAP_STRUCTURE,
  HCMAP_POINT_DATA,
  HCMAP_CELL_DATA,
  HCMAP_FIELD_DATA
} hcmap_association;

/** The VTK attribute that an array should be made. */
typedef enum hcmap_role {
  HCMAP_ROLE_NONE,
  HCMAP_ROLE_SCALARS,
  HCMAP_ROLE_NORMALS,
  HCMAP_ROLE_GLOBAL_IDS,
  HCMAP_ROLE_RATIONAL_WEIGHTS,
  HCMAP_ROLE_DEGREES
} hcmap_role;

/** Only the library makes these, so the struct may grow at its end. */
typedef struct hcmap_array {
  const char *name;
  hcmap_association association;
  hcmap_role role;
  hcmap_type type;
  int components;
  int64_t tuples;
  void *data;      /**< [tuples][components]; not null, even when empty, until it is taken. */
  bool is_vectors; /**< Whether to make it VTK's active vectors, whatever its role. */
} hcmap_array;

HCMAP_API void hcmap_dataset_destroy(hcmap_dataset **dataset);

/** 0 to 3: of the cells, also where there are none. A level set's cells all have this dimension. */
HCMAP_API int hcmap_dataset_dimension(const hcmap_dataset *dataset);

HCMAP_API int hcmap_dataset_array_count(const hcmap_dataset *dataset);
/** Null beyond the count. */
HCMAP_API const hcmap_array *hcmap_dataset_array(const hcmap_dataset *dataset, int index);
/** Null if there is no such array. */
HCMAP_API const hcmap_array *hcmap_dataset_find(const hcmap_dataset *dataset,
                                                hcmap_association association, const char *name);

/** Hands the data of one of the dataset's arrays to the caller, to be released by hcmap_free. */
HCMAP_API void *hcmap_dataset_take(hcmap_dataset *dataset, const hcmap_array *array);
HCMAP_API void hcmap_free(void *data);

/** Where the result falls short of what was asked, a sentence each. Null beyond the count. */
HCMAP_API int hcmap_dataset_warning_count(const hcmap_dataset *dataset);
HCMAP_API const char *hcmap_dataset_warning(const hcmap_dataset *dataset, int index);

#ifdef __cplusplus
}
#endif

#endif
