/* The loops round a cube that its corner signs alone decide. */
#ifndef HC_LEVELSET_CASES_H
#define HC_LEVELSET_CASES_H

#include <stdint.h>

typedef struct hc_cube_edge {
  uint8_t corner; /* its lower end */
  uint8_t axis;
} hc_cube_edge;

typedef struct hc_case {
  uint8_t size;          /* 0 if there is no loop, more than one, or a side with four crossings */
  uint8_t sides;         /* those that the loop crosses, a bit for each */
  hc_cube_edge edges[6]; /* anticlockwise as seen from the outside corners */
} hc_case;

/* Bit c of a case's number says that corner c is inside. Case 3 has the corners 0 and 1, so
 * its loop has the edges up the axes 1 and 2 from each, and crosses the sides 0, 1, 2 and 4. */
void hc_cases_fill(hc_case cases[256]);

#endif
