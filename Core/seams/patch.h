/* What gluing has found out about a patch. */
#ifndef HC_SEAMS_PATCH_H
#define HC_SEAMS_PATCH_H

#include <stdbool.h>
#include <stdint.h>

typedef struct hc_patch {
  /* Whether cells in the patch's own axes are inside out: in a volume or a planar domain, whether
   * the geometry is left-handed. Glued patches are then all of one orientation. */
  bool flipped;
  /* For each side, a bit for each axis along which the geometry stands still there: a pole or an
   * axis of revolution. Such a side is not glued. */
  uint8_t collapsed[6];
  uint8_t joined; /* the sides, a bit for each, that are cut into joints */
  int32_t
      boundary_id[6]; /* the first of the model's named boundaries that lists each side, or -1 */
} hc_patch;

#endif
