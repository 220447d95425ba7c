/* The faces and edges of an element, with what the overlay adds to them.
 *
 * A side on a panel is cut into the rectangles that it has in common with the elements beyond, and
 * an edge on a joint at every vertex that any member has there. All else stays as it is. */
#ifndef HC_SEAMS_SPOT_OUTLINE_H
#define HC_SEAMS_SPOT_OUTLINE_H

#include "seams/spot.h"
#include "topology/faces.h"

/* As hc_outline_edge. */
typedef struct hc_spot_edge {
  hc_spot spot, tail;
  uint8_t axis;
  bool forward;
  uint8_t rim;
} hc_spot_edge;

/* As hc_face. */
typedef struct hc_spot_face {
  hc_spot spot;
  int side;
  int64_t first_edge, edge_count;
} hc_spot_face;

/* Scratch space for one thread, which starts as {.overlay = overlay}. */
typedef struct hc_spot_outline {
  const hc_overlay *overlay;
  HC_LIST(hc_spot_face) faces;
  HC_LIST(hc_spot_edge) edges;
  bool failed; /* memory ran out */

  hc_nearby nearby; /* the members that touch the element */
  hc_nearby beyond; /* those that touch the panel beyond */
  hc_break_list breaks;
} hc_spot_outline;

void hc_spot_outline_free(hc_spot_outline *outline);

/* Turns to an element, and returns whether it touches a joint. */
bool hc_spot_outline_focus(hc_spot_outline *outline, const hcmap_cell *element);

/* The rest take places on that element. */

hc_spot hc_spot_outline_vertex(const hc_spot_outline *outline, const hc_place *vertex);
void hc_spot_outline_add_edge(hc_spot_outline *outline, const hc_outline_edge *edge);
/* Replaces the faces and edges. A face that has collapsed into a joint is left out. */
void hc_spot_outline_take(hc_spot_outline *outline, const hc_traced *traced);

/* Adds the edges of the joints from a site along an axis, up to a parameter. False if no member
 * that is nearby holds them. */
bool hc_spot_outline_add_line(hc_spot_outline *outline, hc_site from, int axis, double to, int rim);

/* The site in a panel's member of a vertex on its rim, as the joints along that rim have it, going
 * by the member itself or by the one beyond. False if that one has no such vertex. */
bool hc_spot_outline_rim_site(const hc_spot_outline *outline, const hc_spot *vertex, int k,
                              bool by_beyond, hc_site *site);

/* Whether a spot is a side's part, of a panel or in 2D of a line, that nothing lies beyond. */
static inline bool hc_spot_is_open(const hc_overlay *overlay, const hc_spot *spot) {
  return hc_joint_of(overlay, spot->member)->member_count == 1;
}

#endif
