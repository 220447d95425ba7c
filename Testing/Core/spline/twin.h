/* Random hierarchical splines, each with a slow twin that follows the definitions: every level is
 * written out in full, functions are truncated one level at a time, and values come from the
 * recurrence of Cox and de Boor. */
#ifndef HC_TESTING_TWIN_H
#define HC_TESTING_TWIN_H

#include "objects.h"

enum { TWIN_LEVELS = 5, TWIN_KNOTS = 200, TWIN_PATCHES = 3, TWIN_COMPONENTS = 3 };

typedef struct twin_axis {
  int degree, wrapped;
  int count;
  double knots[TWIN_KNOTS];
  int spans;
  double breaks[TWIN_KNOTS];
  int box_index[TWIN_KNOTS]; /* of each break */
} twin_axis;

typedef struct twin_level {
  twin_axis axes[3];
  bool *present, *split; /* for each cell */
  int element_count;
  int active_count;
  int *active;   /* tensor indices */
  double *coefs; /* [function][TWIN_COMPONENTS + 1]: what this level adds; weighted, then weights */
} twin_level;

typedef struct twin_patch {
  int level_count;
  bool rational;
  twin_level levels[TWIN_LEVELS];
} twin_patch;

typedef struct twin {
  hc_object object;
  twin_patch patches[TWIN_PATCHES];
} twin;

/* The dimension is 1 + seed % 3. */
twin *random_twin(uint64_t seed);
void free_twin(twin *pair);

/* The components at a point, or their derivatives along `axis` if that is not negative. */
void twin_evaluate(const twin_patch *patch, const double u[3], int axis,
                   double out[TWIN_COMPONENTS]);

/* A point of the domain, often on knots. */
void twin_random_point(const twin_patch *patch, uint64_t *seed, double u[3]);

#endif
