#include "bricks.h"

typedef struct brick {
  double low[3], high[3];
  double skew[3];
} brick;

static brick bricks[16];
static int count;

static hc_vector shape(int patch, const double u[3]) {
  const brick *own = &bricks[patch];
  double x[3];
  for (int axis = 0; axis < 3; axis++)
    x[axis] = own->low[axis] + (own->high[axis] - own->low[axis]) *
                                   (u[axis] + own->skew[axis] * u[axis] * (1 - u[axis]));
  return hc_to_vector(x, 3);
}

static void split(int index, int axis, double share) {
  brick *first = &bricks[index];
  brick *second = &bricks[count++];
  *second = *first;
  first->high[axis] = second->low[axis] =
      first->low[axis] + share * (first->high[axis] - first->low[axis]);
}

/* Often one at which knots fall together. */
static double random_share(uint64_t *seed) {
  return random_below(seed, 2) ? (1 + random_below(seed, 3)) / 4.0 : 0.3 + 0.4 * random_unit(seed);
}

static void lay_pinwheel(double bottom, double top, int turn, uint64_t *seed) {
  const double a = random_share(seed) / 2;
  const double b = 1 - random_share(seed) / 2;
  const double corners[5][4] = {
      {0, 0, b, a}, {b, 0, 1, b}, {a, b, 1, 1}, {0, a, a, 1}, {a, a, b, b}};
  for (int i = 0; i < 5; i++)
    bricks[count++] = (brick){.low = {corners[i][turn], corners[i][!turn], bottom},
                              .high = {corners[i][2 + turn], corners[i][2 + !turn], top}};
}

static void lay(int dimension, bond kind, uint64_t *seed) {
  count = kind != PINWHEEL;
  bricks[0] = (brick){.high = {1, 1, 1}};
  for (int axis = 0; kind == STACKED && axis < dimension; axis++) {
    const double share = random_share(seed);
    for (int i = count; i-- > 0;)
      split(i, axis, share);
  }
  for (int cuts = 2 + random_below(seed, 6); kind == SPLIT && cuts > 0; cuts--) {
    const int index = random_below(seed, count);
    const int axis = random_below(seed, dimension);
    if (bricks[index].high[axis] - bricks[index].low[axis] > 0.2)
      split(index, axis, random_share(seed));
  }
  for (int layer = 0; kind == PINWHEEL && layer < dimension - 1; layer++)
    lay_pinwheel(0.45 * layer, layer == dimension - 2 ? 1 : 0.45, layer, seed);
}

recipe lay_bricks(int dimension, bond kind, flaw fault, int seed) {
  uint64_t random = (uint64_t)seed;
  lay(dimension, kind, &random);
  for (brick *own = bricks; own < bricks + count; own++)
    for (int axis = 0; axis < dimension; axis++) {
      own->skew[axis] = fault == UNEVEN ? 1.2 * random_unit(&random) - 0.6 : 0;
      own->low[axis] += fault == GAPS ? 2e-4 * random_unit(&random) : 0;
      own->high[axis] -= fault == GAPS ? 2e-4 * random_unit(&random) : 0;
    }
  return (recipe){dimension,
                  count,
                  shape,
                  fault == UNEVEN ? 2 : 1,
                  .extra_spans = seed / BRICK_KINDS % 4,
                  .boxes = random_below(&random, 3),
                  .tumbled = true,

                  .seam_tolerance = fault == GAPS ? 1e-3 : 0,
                  .seed = random};
}
