#include "levelset/cases.h"

#include <stdbool.h>

/* Anticlockwise as seen from outside. */
static const uint8_t side_corners[6][4] = {{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4},
                                           {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}};

static hc_cube_edge edge_between(int a, int b) {
  return (hc_cube_edge){(uint8_t)(a & b), (uint8_t)((a ^ b) >> 1)};
}

static hc_case case_of(int inside) {
  hc_case result = {0};
  hc_cube_edge next[8][3] = {0};
  hc_cube_edge start = {0};
  int segments = 0;
  for (int side = 0; side < 6; side++) {
    hc_cube_edge entry = {0};
    hc_cube_edge exit = {0};
    int crossings = 0;
    for (int i = 0; i < 4; i++) {
      const int tail = side_corners[side][i];
      const int head = side_corners[side][(i + 1) % 4];
      if ((inside >> tail & 1) != (inside >> head & 1)) {
        *(inside >> head & 1 ? &entry : &exit) = edge_between(tail, head);
        crossings++;
      }
    }
    if (crossings == 4)
      return (hc_case){0};
    if (crossings == 2) {
      next[entry.corner][entry.axis] = exit;
      start = entry;
      result.sides |= 1U << side;
      segments++;
    }
  }

  for (hc_cube_edge edge = start; result.size < segments;) {
    result.edges[result.size++] = edge;
    edge = next[edge.corner][edge.axis];
    if (edge.corner == start.corner && edge.axis == start.axis && result.size < segments)
      return (hc_case){0};
  }
  return result;
}

void hc_cases_fill(hc_case cases[256]) {
  for (int inside = 0; inside < 256; inside++)
    cases[inside] = case_of(inside);
}
