#include "spline/insertion.h"

enum { MOST_SLOTS = 256, MOST_SHARES = 1 << 14 };

/* A new coefficient is a weighted mean of old ones. It is summed as the first of them plus weighted
 * differences from that, which keeps a plateau exactly level. */
typedef struct hc_source_share {
  int64_t source;
  double weight;
} share;

typedef struct hc_subdivision {
  int32_t level; /* of the children; 0 until it is filled */
  int32_t patch;
  int64_t span;
  int terms;     /* the most shares that a new coefficient needs; the rest of them are 0 */
  share *shares; /* [new coefficient][degree + 1] */
} subdivision;

typedef double matrix_row[HC_MAX_DEGREE + 1];

static void move_towards(double *row, const double *other, double fraction, int degree) {
  for (int i = 0; i <= degree; i++)
    row[i] += fraction * (other[i] - row[i]);
}

/* The coefficients for the local knots `to`, in terms of those for `from`, which is overwritten.
 * Knots that are missing go in by Boehm's rule, each pushing out the furthest on its side. */
static void change_knots(int degree, double *from, const double *to, matrix_row *rows) {
  for (int row = 0; row <= degree; row++)
    for (int i = 0; i <= degree; i++)
      rows[row][i] = row == i;
  double *left = from;
  double *right = from + degree;
  for (int place = degree - 1; place >= 0; place--) {
    const double knot = to[place];
    for (int i = 0; i <= place && left[place] != knot; i++) {
      move_towards(rows[i], rows[i + 1], (knot - left[i]) / (right[i] - left[i]), degree);
      left[i] = i < place ? left[i + 1] : knot;
    }
  }
  for (int place = 0; place < degree; place++) {
    const double knot = to[degree + place];
    for (int i = degree - 1; i >= place && right[place] != knot; i--) {
      move_towards(rows[i + 1], rows[i], (right[i] - knot) / (right[i] - left[i]), degree);
      right[i] = i > place ? right[i - 1] : knot;
    }
  }
}

/* Returns how many are needed. */
static int list_shares(const double *row, int degree, share *shares) {
  int base = 0;
  for (int i = 1; i <= degree; i++)
    base = row[i] > row[base] ? i : base;
  for (int i = 0; i <= degree; i++)
    shares[i] = (share){base, 0};
  int terms = 1;
  for (int i = 0; i <= degree; i++)
    if (i != base && row[i] != 0)
      shares[terms++] = (share){i, row[i]};
  return terms;
}

static void subdivide(const hc_spline *spline, const hcmap_cell *cell, int axis,
                      subdivision *known) {
  const hc_axis coarse = hc_levels_axis(&spline->levels, cell->level, cell->patch, axis);
  const hc_axis fine = hc_levels_axis(&spline->levels, cell->level + 1, cell->patch, axis);
  const hc_family family = hc_grid_children(spline->hierarchy.grid, cell);
  const int64_t first_child = family.first.index[axis];
  const int degree = coarse.knots->degree;
  int64_t target = 0;
  for (int64_t child = first_child; child < first_child + family.size[axis]; child++) {
    double from[2 * HC_MAX_DEGREE];
    double to[2 * HC_MAX_DEGREE];
    matrix_row rows[HC_MAX_DEGREE + 1];
    hc_axis_local_knots(coarse, cell->index[axis], from);
    hc_axis_local_knots(fine, child, to);
    change_knots(degree, from, to, rows);
    const int64_t first =
        hc_axis_first_function(fine, child) - hc_axis_first_function(fine, first_child);
    for (; target <= first + degree; target++) {
      const int terms =
          list_shares(rows[target - first], degree, known->shares + target * (degree + 1));
      known->terms = terms > known->terms ? terms : known->terms;
    }
  }
}

static const subdivision *recall(hc_inserter *inserter, const hcmap_cell *cell, int axis) {
  const int64_t span = cell->index[axis];
  /* With its level's size added, each span of a patch has a number of its own. */
  const int64_t number =
      span + hc_grid_spans(inserter->spline->hierarchy.grid, cell->level, cell->patch, axis);
  const int64_t slot = axis * inserter->slots + (number & (inserter->slots - 1));
  subdivision *known = &inserter->known[slot];
  if (known->level != cell->level + 1 || known->patch != cell->patch || known->span != span) {
    *known = (subdivision){cell->level + 1, cell->patch, span, 0,
                           inserter->shares + slot * inserter->room};
    subdivide(inserter->spline, cell, axis, known);
  }
  return known;
}

/* The sizes of the work on one plane. */
typedef struct shape {
  int64_t before[3], after[3]; /* the coefficients along each axis */
  int terms[3];
} shape;

/* Makes each row of `out`, of `length` values, from the rows of `in`. */
HC_INLINE void blend_rows(const shape *sizes, int axis, const share *restrict shares,
                          const double *restrict in, int64_t length, double *restrict out) {
  for (int64_t row = 0; row < sizes->after[axis]; row++, shares += sizes->before[axis])
    for (int64_t i = 0; i < length; i++) {
      const double base = in[shares[0].source * length + i];
      double sum = base;
      for (int term = 1; term < sizes->terms[axis]; term++)
        sum += shares[term].weight * (in[shares[term].source * length + i] - base);
      *out++ = sum;
    }
}

HC_INLINE void transpose(const double *restrict in, int64_t rows, int64_t columns,
                         double *restrict out) {
  for (int64_t row = 0; row < rows; row++)
    for (int64_t column = 0; column < columns; column++)
      out[column * rows + row] = in[row * columns + column];
}

/* Each axis is refined while it is the slowest, so that the loops over the others are long. */
HC_INLINE void refine_plane(shape sizes, const subdivision *along[3], const hc_window *window,
                            double *work, double *out) {
  const int64_t *n = sizes.before;
  const int64_t *size = sizes.after;
  double *a = work;
  double *b = work + size[0] * size[1] * size[2];
  for (int64_t k = 0; k < n[2]; k++)
    for (int64_t j = 0; j < n[1]; j++)
      for (int64_t i = 0; i < n[0]; i++)
        a[(i * n[2] + k) * n[1] + j] =
            window->coefs[k * window->stride[1] + j * window->stride[0] + i];
  blend_rows(&sizes, 0, along[0]->shares, a, n[2] * n[1], b);
  transpose(b, size[0] * n[2], n[1], a);
  blend_rows(&sizes, 1, along[1]->shares, a, size[0] * n[2], b);
  transpose(b, size[1] * size[0], n[2], a);
  blend_rows(&sizes, 2, along[2]->shares, a, size[1] * size[0], out);
}

/* Whether constant sizes will do, with which the loops unroll. */
static bool is_like(const shape *sizes, const shape *usual) {
  bool like = true;
  for (int axis = 0; axis < 3; axis++)
    like &= sizes->before[axis] == usual->before[axis] &&
            sizes->after[axis] == usual->after[axis] && sizes->terms[axis] <= usual->terms[axis];
  return like;
}

double *hc_insert_knots(hc_inserter *inserter, const hcmap_cell *cell, const hc_window *window,
                        const int64_t size[3], double *block) {
  static const shape quadratic = {{3, 3, 3}, {4, 4, 4}, {2, 2, 2}};
  static const shape cubic = {{4, 4, 4}, {5, 5, 5}, {3, 3, 3}};
  const hc_spline_patch *patch = &inserter->spline->patches[cell->patch];
  const subdivision *along[3];
  shape sizes;
  for (int axis = 0; axis < 3; axis++) {
    along[axis] = recall(inserter, cell, axis);
    sizes.before[axis] = patch->degree[axis] + 1;
    sizes.after[axis] = size[axis];
    sizes.terms[axis] = along[axis]->terms;
  }
  hc_window plane = *window;
  for (int done = 0; done < patch->planes; done++) {
    if (is_like(&sizes, &cubic))
      refine_plane(cubic, along, &plane, inserter->work, block);
    else if (is_like(&sizes, &quadratic))
      refine_plane(quadratic, along, &plane, inserter->work, block);
    else
      refine_plane(sizes, along, &plane, inserter->work, block);
    plane.coefs += plane.stride[2];
    block += size[0] * size[1] * size[2];
  }
  return block;
}

bool hc_inserter_init(hc_inserter *inserter, const hc_spline *spline) {
  const int64_t *largest = spline->store->largest;
  *inserter = (hc_inserter){spline, .slots = MOST_SLOTS};
  for (int axis = 0; axis < 3; axis++) {
    const int64_t room = largest[axis] * (spline->highest_degree[axis] + 1);
    inserter->room = room > inserter->room ? room : inserter->room;
  }
  while (inserter->slots > 1 && inserter->slots * inserter->room > MOST_SHARES)
    inserter->slots /= 2;
  inserter->known = hc_allocate_zeros(3 * inserter->slots, sizeof *inserter->known);
  inserter->shares = hc_allocate(3 * inserter->slots * inserter->room, sizeof *inserter->shares);
  inserter->work = hc_allocate(2 * largest[0] * largest[1] * largest[2], sizeof *inserter->work);
  return inserter->known && inserter->shares && inserter->work;
}

void hc_inserter_free(hc_inserter *inserter) {
  free(inserter->known);
  free(inserter->shares);
  free(inserter->work);
}
