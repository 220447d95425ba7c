/* The facets of one cell after another, from the signs at their vertices.
 *
 * Each edge whose ends differ has a point. In each face the points are paired into segments, by a
 * rule that reads the same from both sides. Round a cell, each point starts one segment and ends
 * another, so the segments close into loops, and these are the polygons. The cell across a face has
 * the same segments the other way round: that is why the surface is closed. */
#ifndef HC_LEVELSET_CUTTER_H
#define HC_LEVELSET_CUTTER_H

#include "levelset/active_cells.h"
#include "levelset/points.h"
#include "levelset/polygon.h"
#include "topology/outline.h"

/* What the field does on an edge of the outline. */
typedef struct hc_edge_values {
  double tail, head;
  int64_t crossing; /* a point; -1 if the ends are on one side of the isovalue */
} hc_edge_values;

/* Runs through a face from the edge that enters the inside to the edge that leaves it. */
typedef struct hc_segment {
  int32_t entry, exit;
  int64_t bend;   /* a point between them, or -1 */
  int side;       /* of the cell */
  bool is_taken;  /* into a loop */
  int64_t centre; /* the point that its loop is fanned about, if the cell is twisted */
} hc_segment;

/* One thread's work space, which starts as {0} but for the first five members. */
typedef struct hc_cutter {
  const hc_active_cells *active;
  hc_points points;
  hc_outline outline;
  hc_spot_outline spots; /* the same, with the joints in it */
  hc_pole_search poles;
  hc_jobs found; /* cells into which the level set runs on, and which are not active; may repeat */

  const hc_job *job;
  hc_polygon blank; /* a plain one of the job, without corners */
  hc_outer_sides outer;
  hc_zone zone;
  unsigned torn;      /* the job's sides that are */
  int room_for_cubes; /* so many more fit */
  bool failed;        /* memory ran out */
  HC_LIST(hc_edge_values) edges;
  HC_LIST(hc_segment) segments;
  HC_LIST(hc_corner) corners;
} hc_cutter;

/* Adds a job's facets to the surface of `points`. False if memory is out. */
bool hc_cutter_cut(hc_cutter *cutter, const hc_job *job);
/* Says that a cell is soon to be cut, so that the memory for it is fetched meanwhile. */
static inline void hc_cutter_expect(const hc_cutter *cutter, hc_node node) {
  const hc_corner_values *kept = &cutter->points.evaluator->contour->kept;
  if ((uint32_t)node < kept->count)
    HC_PREFETCH((const void *)&kept->values[node]);
  HC_PREFETCH(&cutter->active->tree->first_child.items[node]);
}

/* Turns to another surface, which is empty. */
static inline void hc_cutter_restart(hc_cutter *cutter, hc_surface *surface) {
  hc_points_restart(&cutter->points, surface);
  cutter->room_for_cubes = 0;
}

void hc_cutter_free(hc_cutter *cutter);

/* What follows is shared by the cutter's own files, and needs the room that it has made. */

static inline const hc_contour *hc_cutter_contour(const hc_cutter *cutter) {
  return cutter->points.evaluator->contour;
}

/* Returns false, having added nothing, unless the signs of the cube's corners decide all. */
bool hc_cutter_cut_cube(hc_cutter *cutter);

/* Notes the cell beyond a face that the level set crosses, unless it has a job already. Closure
 * then never rests on the bounds that chose the jobs. */
void hc_cutter_look_across(hc_cutter *cutter, const hc_spot *face, int side);

/* What becomes of the part of a face that is inside. */
typedef enum hc_face_role { HC_PLAIN_FACE, HC_CAP_FACE, HC_WALL_FACE } hc_face_role;

/* Adds a face's segments to `segments`, and its part of a cap or a wall to the surface. */
void hc_cutter_cut_face(hc_cutter *cutter, const hc_spot_face *face, hc_face_role role);

/* Adds `corners` to the surface as a facet of the job, and empties that list. `cap` is the face
 * that they lie in if they are a part of the cap, else null. */
void hc_cutter_add_facet(hc_cutter *cutter, const hc_spot_face *cap);

/* The same for a loop that must be a fan. Returns its centre. */
int64_t hc_cutter_add_fan(hc_cutter *cutter);

/* These take the job's triangles from a corner of the surface on. The first tells whether they
 * cross, and should be fans. The second moves the centres of those apart. */
bool hc_cutter_is_twisted(const hc_cutter *cutter, int64_t first_corner);
void hc_cutter_untwist(hc_cutter *cutter, int64_t first_corner);

static inline hc_output_cell hc_cutter_facet(const hc_cutter *cutter, hc_face_role role) {
  hc_output_cell facet = cutter->blank.facet;
  facet.is_cap = role == HC_CAP_FACE;
  facet.is_jump = role == HC_WALL_FACE;
  return facet;
}

/* The next three leave a torn cell's caps and walls to hc_mend. The first takes the part of an
 * edge that is inside, and the second a segment and the vertex that it bends towards. The third
 * takes an end of a curve's cell, and its point. */
void hc_cutter_stroke_edge(hc_cutter *cutter, const hc_spot_face *face, int64_t index,
                           hc_face_role role);
void hc_cutter_stroke_segment(hc_cutter *cutter, const hc_spot_face *face,
                              const hc_segment *segment, const hc_spot *target, hc_face_role role);
void hc_cutter_stroke_end(hc_cutter *cutter, const hc_spot *end, int64_t point, hc_face_role role);

static inline void hc_cutter_add_corner(hc_cutter *cutter, int64_t point, unsigned borders,
                                        int64_t edge) {
  cutter->corners.items[cutter->corners.count++] = (hc_corner){point, borders, (int32_t)edge};
}

#endif
