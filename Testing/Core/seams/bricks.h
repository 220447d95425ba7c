/* The unit square or cube, cut at random into patches that do not match. */
#ifndef HC_TESTING_BRICKS_H
#define HC_TESTING_BRICKS_H

#include "levelset/model_builder.h"

typedef enum bond {
  STACKED,  /* whole side to whole side, with other knots */
  SPLIT,    /* halved again and again, which gives T-junctions and bricks laid crosswise */
  PINWHEEL, /* in two layers that turn opposite ways */
  BOND_COUNT
} bond;

typedef enum flaw {
  NO_FLAW,
  UNEVEN, /* each axis of each patch has a speed of its own */
  GAPS,   /* each patch is smaller, by up to 2e-4 a side */
  FLAW_COUNT
} flaw;

/* A recipe with tumbled and refined patches, and as yet no field. It holds until the next call. */
recipe lay_bricks(int dimension, bond kind, flaw fault, int seed);

/* One of each dimension from 2, bond and flaw, in turn. */
enum { BRICK_KINDS = 2 * BOND_COUNT * FLAW_COUNT };

static inline flaw flaw_of(int seed) {
  return (flaw)(seed / 2 / BOND_COUNT % FLAW_COUNT);
}

static inline recipe bricks_of(int seed) {
  return lay_bricks(2 + seed % 2, (bond)(seed / 2 % BOND_COUNT), flaw_of(seed), seed);
}

#endif
