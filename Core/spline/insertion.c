#include "spline/insertion.h"

/* A new coefficient is a weighted mean of old ones. It is summed as one of them, the base, plus
 * weighted differences from that, which keeps a plateau exactly level. */
typedef struct hc_term {
  int64_t target;
  int base;
  int other;  /* the base again in a target's only term */
  bool opens; /* whether this is the target's first term */
  double weight;
} hc_term;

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

static bool add_terms(struct hc_subdivision *known, int64_t target, const double *row, int degree) {
  if (!HC_RESERVE(&known->terms, degree + 1))
    return false;
  int base = 0;
  for (int i = 1; i <= degree; i++)
    base = row[i] > row[base] ? i : base;
  bool opens = true;
  for (int i = 0; i <= degree; i++)
    if (i != base && row[i] != 0) {
      known->terms.items[known->terms.count++] = (hc_term){target, base, i, opens, row[i]};
      opens = false;
    }
  if (opens)
    known->terms.items[known->terms.count++] = (hc_term){target, base, base, true, 0};
  return true;
}

static bool subdivide(const hc_spline *spline, const hcmap_cell *cell, int axis,
                      struct hc_subdivision *known) {
  const hc_axis coarse = hc_levels_axis(&spline->levels, cell->level, cell->patch, axis);
  const hc_axis fine = hc_levels_axis(&spline->levels, cell->level + 1, cell->patch, axis);
  const hc_family family = hc_grid_children(spline->hierarchy.grid, cell);
  const int64_t first_child = family.first.index[axis];
  const int degree = coarse.knots->degree;
  int64_t target = 0;
  known->terms.count = 0;
  for (int64_t child = first_child; child < first_child + family.size[axis]; child++) {
    double from[2 * HC_MAX_DEGREE];
    double to[2 * HC_MAX_DEGREE];
    matrix_row rows[HC_MAX_DEGREE + 1];
    hc_axis_local_knots(coarse, cell->index[axis], from);
    hc_axis_local_knots(fine, child, to);
    change_knots(degree, from, to, rows);
    const int64_t first =
        hc_axis_first_function(fine, child) - hc_axis_first_function(fine, first_child);
    for (; target <= first + degree; target++)
      if (!add_terms(known, target, rows[target - first], degree))
        return false;
  }
  return true;
}

/* Null if memory is out. */
static const struct hc_subdivision *recall(hc_inserter *inserter, const hc_spline *spline,
                                           const hcmap_cell *cell, int axis) {
  const int64_t span = cell->index[axis];
  struct hc_subdivision *known = &inserter->known[axis][span % HC_KNOWN_SPANS];
  if (known->level == cell->level + 1 && known->patch == cell->patch && known->span == span)
    return known;
  *known = (struct hc_subdivision){0, cell->patch, span, known->terms};
  if (!subdivide(spline, cell, axis, known))
    return NULL;
  known->level = cell->level + 1;
  return known;
}

/* Makes each row of `out`, of `length` values, from the rows of `in`. */
HC_INLINE void blend_rows(const struct hc_subdivision *along, const double *restrict in,
                          int64_t length, double *restrict out) {
  for (int64_t t = 0; t < along->terms.count; t++) {
    const hc_term term = along->terms.items[t];
    const double *base = in + term.base * length;
    const double *other = in + term.other * length;
    double *sum = out + term.target * length;
    if (term.opens)
      for (int64_t i = 0; i < length; i++)
        sum[i] = base[i] + term.weight * (other[i] - base[i]);
    else
      for (int64_t i = 0; i < length; i++)
        sum[i] += term.weight * (other[i] - base[i]);
  }
}

HC_INLINE void transpose(const double *restrict in, int64_t rows, int64_t columns,
                         double *restrict out) {
  for (int64_t row = 0; row < rows; row++)
    for (int64_t column = 0; column < columns; column++)
      out[column * rows + row] = in[row * columns + column];
}

/* Takes one plane from `n` coefficients along each axis to `size`. Each axis is refined while it is
 * the slowest, so that the loops over the others are long. */
HC_INLINE void refine_plane(const struct hc_subdivision *along[3], const int64_t n[3],
                            const int64_t size[3], hc_window window, double *work, double *out) {
  double *a = work;
  double *b = work + size[0] * size[1] * size[2];
  for (int64_t k = 0; k < n[2]; k++)
    for (int64_t j = 0; j < n[1]; j++)
      for (int64_t i = 0; i < n[0]; i++)
        a[(i * n[2] + k) * n[1] + j] =
            window.coefs[k * window.stride[1] + j * window.stride[0] + i];
  blend_rows(along[0], a, n[2] * n[1], b);
  transpose(b, size[0] * n[2], n[1], a);
  blend_rows(along[1], a, size[0] * n[2], b);
  transpose(b, size[1] * size[0], n[2], a);
  blend_rows(along[2], a, size[1] * size[0], out);
}

static bool is_cube(const int64_t size[3], int64_t edge) {
  return size[0] == edge && size[1] == edge && size[2] == edge;
}

bool hc_insert_knots(hc_inserter *inserter, const hc_spline *spline, const hcmap_cell *cell,
                     hc_window window, const int64_t size[3], double *block) {
  const struct hc_subdivision *along[3];
  for (int axis = 0; axis < 3; axis++) {
    along[axis] = recall(inserter, spline, cell, axis);
    if (!along[axis])
      return false;
  }
  const int64_t volume = size[0] * size[1] * size[2];
  if (!HC_RESERVE(&inserter->work, 2 * volume))
    return false;
  double *work = inserter->work.items;

  /* Halved quadratic and cubic volumes get copies with constant sizes, whose loops unroll. */
  static const int64_t cubes[3][3] = {{3, 3, 3}, {4, 4, 4}, {5, 5, 5}};
  const hc_spline_patch *patch = &spline->patches[cell->patch];
  const int64_t n[3] = {patch->degree[0] + 1, patch->degree[1] + 1, patch->degree[2] + 1};
  for (int plane = 0; plane < patch->planes; plane++) {
    if (is_cube(n, 3) && is_cube(size, 4))
      refine_plane(along, cubes[0], cubes[1], window, work, block);
    else if (is_cube(n, 4) && is_cube(size, 5))
      refine_plane(along, cubes[1], cubes[2], window, work, block);
    else
      refine_plane(along, n, size, window, work, block);
    window.coefs += window.stride[2];
    block += volume;
  }
  return true;
}

void hc_inserter_free(hc_inserter *inserter) {
  for (int axis = 0; axis < 3; axis++)
    for (int slot = 0; slot < HC_KNOWN_SPANS; slot++)
      free(inserter->known[axis][slot].terms.items);
  free(inserter->work.items);
}
