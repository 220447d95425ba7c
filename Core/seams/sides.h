/* Where the sides of a geometry's patches lie, and whether two lie in the same place.
 * A side's number is 6 * patch + side. */
#ifndef HC_SEAMS_SIDES_H
#define HC_SEAMS_SIDES_H

#include "spline/sampler.h"
#include "support/vector.h"

typedef struct hc_side {
  double tolerance; /* how far rounding in the file may have moved it */
  double leeway;    /* how far from it a side may be that the file says is the same */
  double nearness;  /* within which another side nearly meets it */
  double clearance; /* what no gap may exceed, as its patch is not much larger or thicker */
  uint8_t collapsed;
} hc_side;

/* Starts as {0}. */
typedef struct hc_sides {
  const hc_spline *geometry;
  int dimension;
  int32_t patch_count;
  hc_vector *samples; /* [patch_count][4^dimension]: samples, first axis fastest */
  hc_side *items;     /* [patch_count][6] */
  /* [patch_count]: 1 or -1, by the sign of the Jacobian, of a surface as seen from above; 0 for a
   * curve, or where there is no telling. */
  int8_t *handedness;
  hc_sampler *samplers[2];
} hc_sides;

/* Roughly, the length of a patch along an axis. */
double hc_sides_length(const hc_sides *sides, int32_t patch, int axis);

/* Which samples of a side to go by. The values are steps between samples. */
typedef enum hc_detail { HC_ALL_SAMPLES = 1, HC_CORNERS_ONLY = 3 } hc_detail;

hcmap_status hc_sides_measure(const hc_spline *geometry, hc_stage stage, hc_sides *sides,
                              hcmap_error *error);
void hc_sides_free(hc_sides *sides);

/* A number that, in any orientation, moves at most three times as far as the samples do, and is
 * seldom the same for sides that differ. `mean` gets the mean of the samples. */
double hc_side_signature(const hc_sides *sides, int64_t side, hc_vector *mean);

/* The widest gap between the samples of two sides in the orientation of `interface`, or the first
 * that is found above `limit`. */
double hc_sides_gap(const hc_sides *sides, const hcmap_interface *interface, double limit);

/* The same between the samples, where the sides have more spans than those can speak for. */
double hc_sides_gap_between_samples(const hc_sides *sides, const hcmap_interface *interface);

/* Whether the samples of two sides meet in some orientation; `interface` gets the best one. */
bool hc_sides_match(const hc_sides *sides, int64_t first, int64_t second, hc_detail detail,
                    double tolerance, hcmap_interface *interface);

/* Sets the entries for the normal axis and for those beyond the dimension. */
void hc_interface_complete(hcmap_interface *interface, int dimension);

#endif
