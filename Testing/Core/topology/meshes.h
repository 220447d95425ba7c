/* Grids and maps for the tests of topology. Each function fails the test if a call fails. */
#ifndef HC_TESTING_MESHES_H
#define HC_TESTING_MESHES_H

#include "testing.h"

#include <string.h>

/* For a call that was given `&error` and must fail with a message that holds `words`. */
#define CHECK_REFUSED(call, expected, words)                                                       \
  do {                                                                                             \
    CHECK((call) == (expected), "not refused for: %s", words);                                     \
    CHECK(strstr(error.message, words), "'%s' lacks '%s'", error.message, words);                  \
  } while (0)

enum { MOST_LEVELS = 3, MOST_SPANS = 64, MOST_PATCHES = 8 };

/* How the spans of one axis divide, for the first MOST_LEVELS levels. */
typedef struct ruler {
  int64_t spans[MOST_LEVELS];
  int64_t first_child[MOST_LEVELS][MOST_SPANS + 1]; /* of each span of the level before */
} ruler;

/* Halves every span, has one ratio from 1 to 3 for each level, or has one for each span. */
typedef enum division { HALVES, RATIOS, TABLES, DIVISION_COUNT } division;
ruler random_ruler(uint64_t *seed, int64_t spans, division kind);

/* A patch's axis k runs along `axis[k]` of space, against it if `reversed[k]`. */
typedef struct pose {
  int axis[3];
  bool reversed[3];
} pose;

static inline int pose_count(int dimension) {
  return dimension == 3 ? 48 : dimension == 2 ? 8 : 2;
}

/* Pose 0 is the identity. */
pose pose_number(int dimension, int number);
bool is_left_handed(const pose *turn);

/* Glues a side of patch `from` to the side of patch `to` that faces it in space. */
hcmap_interface facing(int32_t from, const pose *from_pose, int side, int32_t to,
                       const pose *to_pose);

/* One patch in which each level halves the one before. Axis k is periodic if `periodic` has bit k.
 */
hcmap_grid *box_grid(int dimension, const int64_t *spans, unsigned periodic);

/* The map of level 0. Destroys the grid. */
hcmap_map *map_of(hcmap_grid *grid);

/* Up to five patches, with random sides glued in any way that can be oriented: to their own patch
 * too, and with any valence. */
hcmap_grid *random_complex(uint64_t *seed, int dimension);

hcmap_cell_list all_leaves(const hcmap_map *map);
hcmap_dart_list all_darts(const hcmap_map *map);
hcmap_cell random_leaf(uint64_t *seed, const hcmap_map *map);
/* Refines up to `count` elements, none to beyond level 4. */
void refine_randomly(uint64_t *seed, hcmap_map *map, int count);
/* A random complex of dimension 1 + number % 3, refined. */
hcmap_map *random_map(uint64_t number);

hcmap_numbering *numbering_of(const hcmap_map *map, int k);
int64_t cell_count(const hcmap_map *map, int k);
int64_t euler_number(const hcmap_map *map);
void check_same_map(const hcmap_map *map, const hcmap_map *other);

static inline int dimension_of(const hcmap_map *map) {
  return hcmap_grid_dimension(hcmap_map_grid(map));
}

static inline bool same_cell(const hcmap_cell *a, const hcmap_cell *b) {
  return memcmp(a, b, sizeof *a) == 0;
}

#endif
