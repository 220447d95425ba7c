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

/* Bit c of a case's number says that corner c is inside. */
void hc_cases_fill(hc_case cases[256]);

#endif
