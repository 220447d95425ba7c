/* Evaluation of a spline by one thread.
 *
 * A sampler remembers where it last was, so nearby queries are quick, but each answer depends on
 * the arguments alone, bit for bit. Nothing allocates after creation. Parameters are clamped to the
 * domain, and one on a knot belongs to the span on its right. */
#ifndef HC_SPLINE_SAMPLER_H
#define HC_SPLINE_SAMPLER_H

#include "spline/derivation.h"

typedef struct hc_sampler hc_sampler;

/* A spline on a box: a polynomial for each component, one after another. If it is rational, they
 * are multiplied by the weights, and one more holds those. */
typedef struct hc_bezier {
  hc_polynomial first; /* of degree 0 along flat axes, and beyond the dimension */
  int components;
  double *weights; /* null unless it is rational */
} hc_bezier;

/* A position with its derivative along each axis. */
typedef struct hc_frame {
  hc_vector position;
  hc_vector tangent[3];
} hc_frame;

/* Null if memory is out. */
hc_sampler *hc_sampler_create(const hc_spline *spline);
void hc_sampler_destroy(hc_sampler **sampler);

/* While it passes, the blocks that it makes are not kept. That is for a sweep through parts of a
 * model that nothing else will ask about. */
void hc_sampler_set_passing(hc_sampler *sampler, bool passes);

/* The components at a point. Like all results here, they last until the sampler's next call. */
const double *hc_sampler_value(hc_sampler *sampler, int32_t patch, const double u[3]);

/* [4][components]: the value, then its derivative along each axis (0 beyond the dimension). */
const double *hc_sampler_derivatives(hc_sampler *sampler, int32_t patch, const double u[3]);

/* The same, of a geometry. */
hc_frame hc_sampler_frame(hc_sampler *sampler, const hc_site *site);

/* [components][2]: bounds on any box, from the Bernstein coefficients of the elements in it. */
const double *hc_sampler_bounds(hc_sampler *sampler, const hc_box *box);

/* [components]: for a derivation, those bounds with their slopes, on a box that is not flat. */
const hc_affine *hc_sampler_enclose(hc_sampler *sampler, const hc_box *box);

/* The rest are for true splines. */

/* As hc_sampler_derivatives, or with `rows` at 1 the value alone, but where it is rational they are
 * those of the numerators and then of the weight. `planes` gets the length of a row. */
const double *hc_sampler_numerators(hc_sampler *sampler, const hc_site *site, int rows,
                                    int *planes);

/* The element that holds a site. */
hc_box hc_sampler_element(hc_sampler *sampler, const hc_site *site);

/* The piece of the element that holds the middle of a box, on that box. Returns whether the box
 * lies in that element, give or take rounding; if not, the piece is the element's continued. */
bool hc_sampler_restrict(hc_sampler *sampler, const hc_box *box, hc_bezier *piece);

/* [half][components][2]: hc_sampler_bounds, but quicker, on each half of a cell, given the first of
 * them. Null unless they are elements of the spline, and it is not rational. */
const double *hc_sampler_bounds_of_halves(hc_sampler *sampler, const hc_box *first);

/* [components][2]: for the same cells, wider bounds on all halves together, at far less cost. */
const double *hc_sampler_bounds_of_block(hc_sampler *sampler, const hc_box *first);

#endif
