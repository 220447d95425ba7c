/* A vertex, edge or face of a glued mesh: a place of its grid, or else a box of a joint's ticks. */
#ifndef HC_SEAMS_SPOT_H
#define HC_SEAMS_SPOT_H

#include "seams/overlay.h"

typedef struct hc_spot {
  int32_t member; /* that sees it; -1 for a place */
  union {
    hc_place place;
    struct {
      int32_t low[2], high[2];
    };
  };
} hc_spot;

static inline hc_spot hc_spot_of_place(hc_place place) {
  return (hc_spot){-1, {place}};
}

/* A spot of a joint is known by its middle, counted in half ticks. It has a key for each member and
 * each octant from which it can be approached there, and the first of those is the one that all
 * share. An octant has a bit for each axis along which one comes from below. */
enum { HC_OCTANTS = 8 };

int64_t hc_joint_key(const hc_overlay *overlay, const hc_spot *spot);
int64_t hc_joint_key_of_member(const hc_overlay *overlay, const hc_spot *spot);

static inline int64_t hc_spot_key(const hc_overlay *overlay, const hc_spot *spot) {
  return spot->member < 0 ? hc_place_key(overlay->tiling.grid, &spot->place)
                          : hc_joint_key(overlay, spot);
}

/* The least spot that has a joint's key, as the member that it names sees it. */
hc_spot hc_spot_of_key(const hc_overlay *overlay, int64_t key);

/* Its parameters in the patch that sees it. */
hc_box hc_spot_box(const hc_overlay *overlay, const hc_spot *spot);

/* The same spot in the one form that all who share it arrive at. */
hc_spot hc_spot_shared(const hc_overlay *overlay, const hc_spot *spot);

/* Whether two forms of an edge run up their axes in opposite directions. */
bool hc_spots_are_opposed(const hc_overlay *overlay, const hc_spot *a, const hc_spot *b);

/* Where a vertex of a joint is on a box of any patch that has it. */
hc_site hc_spot_site_on(const hc_overlay *overlay, const hc_spot *vertex, const hc_box *box);

/* The members that touch some box. Starts as {0}. */
typedef HC_LIST(int32_t) hc_nearby;

/* False if memory is out. */
bool hc_overlay_find_nearby(const hc_overlay *overlay, const hc_box *box, hc_nearby *nearby);
bool hc_overlay_touches(const hc_overlay *overlay, const hc_box *box);
/* Whether it touches a part of a side that is cut into joints, and that nothing lies beyond. */
bool hc_overlay_touches_boundary(const hc_overlay *overlay, const hc_box *side);

/* The vertex of a member at a site, and that of the least member that holds it; `member` is -1 if
 * none does. */
hc_spot hc_spot_in(const hc_overlay *overlay, int32_t member, const hc_site *site);
hc_spot hc_spot_at(const hc_overlay *overlay, const hc_nearby *nearby, const hc_site *site);

/* Visits the parts of other members that touch a box, or with `by_sides` those that share more
 * than a rim with it. Returns whether the visitor stopped. */
bool hc_overlay_visit_across(const hc_overlay *overlay, const hc_box *box, bool by_sides,
                             hc_tile_visitor *visit, void *context);

#endif
