/* The meshes of a joint's members, laid over each other.
 *
 * Along each axis of a joint, the breaks of all members are put in one order, and those that fall
 * together become one. These are its ticks, and each has a parameter in every member:
 *
 *   breaks of one member   0       .5      1
 *   of another, reversed   3   2   1.5  1  0
 *   ticks                  0   1    2   3  4
 *
 * All that follows is decided by ticks and never by distance, so every member sees the same
 * vertices, edges and faces. */
#ifndef HC_SEAMS_OVERLAY_H
#define HC_SEAMS_OVERLAY_H

#include "seams/joints.h"
#include "seams/tiling.h"
#include "support/table.h"

/* The keys of joints start here, beyond those of places. */
#define HC_FIRST_JOINT_KEY (INT64_MAX - ((int64_t)1 << 53))

typedef struct hc_ticks {
  int32_t count[2];
  double *parameters[2]; /* [member][tick], negated for a reversed member so that they rise */
  int64_t first_key;
  bool is_close_call; /* some breaks are nearly in one place, so another joint may differ on them */
} hc_ticks;

/* Starts as {0}. */
typedef struct hc_overlay {
  const hc_joints *joints;
  hc_tiling tiling;
  hc_member *members; /* the joints', with bounds that are nearly breaks moved onto those */
  hc_ticks *ticks;    /* for each joint */
  /* Rarely, a panel and a line on its rim put two close breaks in different orders. The vertices
   * between them are then one. */
  hc_table aliases;
  int64_t *true_keys; /* for each of those */
} hc_overlay;

/* `grain` is a distance below which breaks fall together. Free the overlay also if this fails. */
hcmap_status hc_overlay_build(hc_overlay *overlay, const hc_joints *joints, hc_tiling tiling,
                              double grain, hc_stage stage, hcmap_error *error);
void hc_overlay_free(hc_overlay *overlay);

static inline bool hc_overlay_is_empty(const hc_overlay *overlay) {
  return overlay->joints->items.count == 0;
}

static inline const hc_joint *hc_joint_of(const hc_overlay *overlay, int32_t member) {
  return &overlay->joints->items.items[overlay->members[member].joint];
}

/* The other member of a contact. */
static inline int32_t hc_other_member(int32_t member) {
  return member ^ 1;
}

static inline const double *hc_tick_row(const hc_overlay *overlay, int32_t member, int k) {
  const hc_ticks *ticks = &overlay->ticks[overlay->members[member].joint];
  return ticks->parameters[k] +
         (int64_t)(member - hc_joint_of(overlay, member)->first_member) * ticks->count[k];
}

static inline double hc_tick_parameter(const hc_overlay *overlay, int32_t member, int k,
                                       int32_t tick) {
  const double u = hc_tick_row(overlay, member, k)[tick];
  return overlay->members[member].reversed[k] ? -u : u;
}

/* The first tick that is not before a parameter, or else the last. */
static inline int32_t hc_tick_at(const hc_overlay *overlay, int32_t member, int k, double u) {
  const double *row = hc_tick_row(overlay, member, k);
  const double wanted = overlay->members[member].reversed[k] ? -u : u;
  int32_t tick = 0;
  for (int32_t count = overlay->ticks[overlay->members[member].joint].count[k]; count > 1;
       count -= count / 2)
    tick += row[tick + count / 2 - 1] < wanted ? count / 2 : 0;
  return tick;
}

#endif
