/* Knot vectors, and the endless series of levels that halving makes of each. */
#ifndef HC_SPLINE_KNOTS_H
#define HC_SPLINE_KNOTS_H

#include "source/source.h"
#include "support/error.h"

/* A knot vector held in full. Its spans are the non-empty ones in the domain. Starts as {0}. */
typedef struct hc_knots {
  int degree;
  int wrapped; /* if it is periodic, how many of the last functions repeat the first */
  int64_t count;
  int64_t spans;
  double *values;
  int64_t *first_function; /* [spans]: the first of the degree + 1 that live on a span */
} hc_knots;

/* A periodic vector whose ends do not match is taken as an ordinary one: `wrapped` is then 0. */
hcmap_status hc_knots_init(hc_knots *knots, const hc_knot_vector *vector, hcmap_error *error);
/* Adds a knot in the middle of every span. `origin` is for messages. */
hcmap_status hc_knots_halve(const hc_knots *coarse, hc_origin origin, hc_knots *fine,
                            hcmap_error *error);
void hc_knots_free(hc_knots *knots);

/* Whether the two have one degree and domain, and `fine` has all of the knots inside it. */
bool hc_knots_nest(const hc_knots *coarse, const hc_knots *fine);
/* The most often that a knot inside the domain is repeated; 0 if there is none. */
int64_t hc_knots_multiplicity(const hc_knots *knots);

/* Whether the spans are equal but for rounding. */
bool hc_knots_are_even(const hc_knots *knots);

/* The parameter at which a span starts, or for `spans` the end of the domain. */
static inline double hc_knots_break(const hc_knots *knots, int64_t vertex) {
  return vertex < knots->spans ? knots->values[knots->first_function[vertex] + knots->degree]
                               : knots->values[knots->count - knots->degree - 1];
}

/* Whether one can divide by the width of a span. */
static inline bool hc_span_has_width(double low, double high) {
  return high - low >= 0x1p-1000;
}

/* A knot vector after some halvings, which is never written out. */
typedef struct hc_axis {
  const hc_knots *knots;
  int halvings;
} hc_axis;

static inline int64_t hc_axis_first_function(hc_axis axis, int64_t span) {
  const int64_t listed = span >> axis.halvings;
  return axis.knots->first_function[listed] + span - listed;
}

/* One past the last function that lives on the spans before `span`. */
static inline int64_t hc_axis_end_function(hc_axis axis, int64_t span) {
  return hc_axis_first_function(axis, span - 1) + axis.knots->degree + 1;
}

/* The functions that have a coefficient of their own: those that wrap round do not count. */
static inline int64_t hc_axis_function_count(hc_axis axis) {
  const hc_knots *knots = axis.knots;
  const int64_t added = (knots->spans << axis.halvings) - knots->spans;
  return knots->count - knots->degree - 1 - knots->wrapped + added;
}

/* The 2 * degree knots that shape the functions on a span: `degree` up to its start, and as many
 * from its end on. In the domain they equal hc_breaks_at, bit for bit. */
void hc_axis_local_knots(hc_axis axis, int64_t span, double *local);

#endif
