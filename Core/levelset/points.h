/* The values at a mesh's vertices and the points of a surface, each made once.
 *
 * Both are computed at the shared form of their spot, so that they are the same, bit for bit,
 * whichever cell, thread or piece asks first. On a torn side each zone has its own. Nothing here
 * allocates but hc_points_reserve. */
#ifndef HC_LEVELSET_POINTS_H
#define HC_LEVELSET_POINTS_H

#include "levelset/surface.h"
#include "levelset/zone.h"

/* Starts with its first three members, and an empty surface. */
typedef struct hc_points {
  hc_evaluator *evaluator;
  const hc_overlay *overlay;
  hc_surface *surface;
  const hc_zone *zone; /* of the cell that asks, if that has a torn side; else null */
  hc_table value_numbers;
  HC_LIST(double) values;
  hc_table point_numbers;
} hc_points;

/* Makes room for so many more of each; false if memory is out. */
static inline bool hc_points_reserve(hc_points *points, int64_t values, int64_t new_points) {
  values *= 2; /* a zone's own may bring the shared one */
  return HC_RESERVE(&points->values, values) && HC_RESERVE(&points->surface->points, new_points) &&
         HC_RESERVE(&points->surface->near_misses,
                    points->evaluator->contour->exact ? new_points : 0) &&
         HC_RESERVE(&points->surface->cubes, new_points) &&
         hc_table_reserve(&points->value_numbers, points->values.count + values) &&
         hc_table_reserve(&points->point_numbers, points->surface->points.count + new_points);
}

/* Forgets all, and turns to another empty surface. */
void hc_points_restart(hc_points *points, hc_surface *surface);
void hc_points_free(hc_points *points);

static HC_ALWAYS_INLINE hc_site hc_points_middle(const hc_points *points, const hc_spot *spot) {
  if (spot->member < 0)
    return hc_middle_of(&points->evaluator->contour->model->breaks, &spot->place);
  const hc_box box = hc_spot_box(points->overlay, spot);
  return hc_box_middle(&box);
}

/* Whether a spot lies in a torn side. If so, `key` becomes the zone's own, which tells the ends of
 * the patch apart too, as those may be glued to each other; and `box` is the spot in the zone. */
static inline bool hc_points_is_torn(const hc_points *points, const hc_spot *spot, int64_t *key,
                                     hc_box *box) {
  const hc_zone *zone = points->zone;
  if (!zone)
    return false;
  *box = hc_spot_box(points->overlay, spot);
  if (!(zone->torn & hc_sides_holding(&zone->box, box)))
    return false;
  *key = hc_inner_key(*key, 64 * zone->number + hc_sides_holding(&zone->domain, box));
  *box = hc_box_within(*box, &zone->inside);
  return true;
}

/* The field at a vertex, or in the middle of a face. */
double hc_points_value(hc_points *points, const hc_spot *spot);

/* The key that a point on a spot has, or would have. */
int64_t hc_points_key(const hc_points *points, const hc_spot *spot);

/* The same at the lowest corner of an element of the model, which is then kept. */
double hc_points_keep_corner(hc_points *points, hc_node element, const hc_place *vertex);

/* Gives the value at the lowest corner of a node's cell, if that has been kept. */
static inline bool hc_recall_corner(hc_corner_values kept, hc_node node, double *value) {
  if ((uint32_t)node >= kept.count)
    return false;
  const uint64_t bits = ~atomic_load_explicit(&kept.values[node], memory_order_relaxed);
  memcpy(value, &bits, sizeof *value);
  if (~bits)
    atomic_store_explicit(&kept.is_used[node], true, memory_order_relaxed);
  return ~bits;
}

/* The rest return a point's number in the surface. */

/* Where the level set crosses an edge whose lower and upper end have these values. Where the exact
 * method has a polynomial, only their signs count. Without `ends`, the edge touches no joint. */
int64_t hc_points_crossing(hc_points *points, const hc_spot *edge, const hc_spot *const ends[2],
                           double low, double high);
/* Fills the point for an edge of a cube that touches no side of its patch or zone, whose key has
 * just got its number. */
void hc_points_add_cube_crossing(hc_points *points, const hcmap_cell *cube, const hc_box *box,
                                 hc_cube_edge edge, const double values[8]);

/* Where it crosses the way from the middle of a face, which is on `side` of its cell, to a vertex
 * of the face with the other sign. The linear method goes on towards that until `fence` is content.
 */
typedef struct hc_fence {
  bool (*holds)(const void *context, hc_vector position);
  const void *context;
} hc_fence;

int64_t hc_points_bend(hc_points *points, const hc_spot *face, int side, const hc_spot *vertex,
                       hc_fence fence);

/* A vertex of a cap that is on `side` of its cell. */
int64_t hc_points_vertex(hc_points *points, const hc_spot *vertex, int side);

/* A site with its value. */
typedef struct hc_sample {
  hc_site site;
  double value;
} hc_sample;

/* How far from one sample to another the isovalue is, if the field is linear between them. */
static inline double hc_share_to_isovalue(const hc_contour *contour, const hc_sample *from,
                                          const hc_sample *to) {
  const double t = (contour->isovalue - from->value) / (to->value - from->value);
  return from->value == HC_NO_VALUE || to->value == HC_NO_VALUE ? 0.5 : t > 0 ? hc_min(t, 1) : 0;
}

/* A point to fan a loop of the level set about: `middle` for the linear method, else where the
 * level set crosses the way from there to the one of two vertices that has the other sign. */
int64_t hc_points_loop_centre(hc_points *points, int64_t key, const hc_site *middle,
                              const hc_sample *lowest, const hc_sample *highest);

/* A point to fan a polygon of a cap about. */
int64_t hc_points_cap_centre(hc_points *points, int64_t key, const hc_site *middle, int side);

#endif
