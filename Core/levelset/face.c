/* Cutting one face along the level set.
 *
 * The crossings divide the face's rim into arcs that are inside and outside by turns. The arcs with
 * the sign of the face's middle stay joined, and each of the others is cut off by a segment. */
#include "levelset/cutter.h"

typedef struct cutting {
  hc_cutter *cutter;
  const hc_face *face;
  const hc_dart *darts;   /* the outline's */
  hc_dart_values *values; /* likewise */
  bool is_collapsed;
  bool is_capped;
} cutting;

static int64_t next_dart(const cutting *cut, int64_t dart) {
  return dart + 1 < cut->face->first_dart + cut->face->dart_count ? dart + 1
                                                                  : cut->face->first_dart;
}

static int64_t next_crossing(const cutting *cut, int64_t dart) {
  do
    dart = next_dart(cut, dart);
  while (cut->values[dart].crossing < 0);
  return dart;
}

static bool is_inside(const cutting *cut, double value) {
  return hc_is_inside(hc_cutter_problem(cut->cutter), value);
}

static int64_t key_of(const cutting *cut, hc_place place) {
  return hc_place_key(cut->cutter->outline.tree->grid, &place);
}

/* Returns their number, and gives a dart that enters the inside if there is one. */
static int64_t find_crossings(const cutting *cut, int64_t *entry) {
  int64_t count = 0;
  for (int64_t i = 0, dart = cut->face->first_dart; i < cut->face->dart_count; i++, dart++) {
    hc_dart_values *values = &cut->values[dart];
    const bool forward = cut->darts[dart].forward;
    values->crossing = -1;
    if (is_inside(cut, values->tail) == is_inside(cut, values->head))
      continue;
    values->crossing = hc_points_crossing(&cut->cutter->points, &cut->darts[dart].edge,
                                          forward ? values->tail : values->head,
                                          forward ? values->head : values->tail);
    count++;
    if (is_inside(cut, values->head))
      *entry = dart;
  }
  return count;
}

/* A straight segment between two points on one rim would lie in the rim, where other faces may have
 * it too. At a doublet, faces share two rims, and so any segment may be another's. */
static bool must_bend(const cutting *cut, int64_t from, int64_t to) {
  return !cut->is_collapsed && (cut->darts[from].rim == cut->darts[to].rim ||
                                hc_cutter_problem(cut->cutter)->has_doublets);
}

/* The bend of the segment that cuts off the arc between two darts. Both sides of the face aim it at
 * the arc's vertex with the least key. */
static int64_t bend_round(const cutting *cut, int64_t from, int64_t to) {
  hc_place target = hc_dart_tail(&cut->darts[to]);
  for (int64_t dart = next_dart(cut, from); dart != to; dart = next_dart(cut, dart))
    if (key_of(cut, hc_dart_tail(&cut->darts[dart])) < key_of(cut, target))
      target = hc_dart_tail(&cut->darts[dart]);
  return hc_points_bend(&cut->cutter->points, &cut->face->place, cut->face->side, target);
}

static void add_weld(const cutting *cut, int64_t key, int64_t other) {
  hc_surface *surface = cut->cutter->points.surface;
  surface->welds.items[surface->welds.count++] = (hc_weld){{key, other}};
}

/* Adds the segment that cuts off the arc between two darts, and returns its bend. */
static int64_t cut_off(const cutting *cut, int64_t from, int64_t to) {
  hc_cutter *cutter = cut->cutter;
  const bool arc_is_inside = is_inside(cut, cut->values[from].head);
  const int64_t bend = must_bend(cut, from, to) ? bend_round(cut, from, to) : -1;
  cutter->segments.items[cutter->segments.count++] =
      (hc_segment){(int32_t)(arc_is_inside ? from : to), (int32_t)(arc_is_inside ? to : from), bend,
                   cut->face->side};
  if (cut->is_collapsed)
    add_weld(cut, key_of(cut, cut->darts[from].edge), key_of(cut, cut->darts[to].edge));
  return bend;
}

/* Whether a dart has no length, because it runs round a pole. */
static bool stands_still(const cutting *cut, const hc_dart *dart) {
  const hcmap_model *model = hc_cutter_problem(cut->cutter)->model;
  if (!cut->cutter->outer.collapsed)
    return false;
  const unsigned sides = cut->cutter->outer.collapsed & hc_place_sides(model->grid, &dart->edge);
  for (int side = 0; side < 6; side++)
    if (sides >> side & 1 && model->patches[dart->edge.patch].collapsed[side] >> dart->axis & 1)
      return true;
  return false;
}

/* Welds the ends of the darts that are inside and have no length. */
static void weld_rim(const cutting *cut) {
  for (int64_t i = 0, dart = cut->face->first_dart; i < cut->face->dart_count; i++, dart++)
    if (cut->values[dart].crossing < 0 && is_inside(cut, cut->values[dart].tail) &&
        stands_still(cut, &cut->darts[dart]))
      add_weld(cut, key_of(cut, hc_dart_tail(&cut->darts[dart])),
               key_of(cut, hc_dart_tail(&cut->darts[next_dart(cut, dart)])));
}

static void add_crossing_to_cap(const cutting *cut, int64_t dart) {
  hc_cutter_add_corner(cut->cutter, cut->values[dart].crossing, 1U << cut->darts[dart].rim, dart);
}

/* Adds the vertices from the head of one dart to the tail of another. */
static void add_vertices_to_cap(const cutting *cut, int64_t from, int64_t to) {
  int64_t dart = from;
  do {
    const unsigned rim_before = 1U << cut->darts[dart].rim;
    dart = next_dart(cut, dart);
    if (cut->values[dart].crossing < 0 && stands_still(cut, &cut->darts[dart]))
      continue; /* its head stands for it */
    const hc_place vertex = hc_dart_tail(&cut->darts[dart]);
    const int64_t point = hc_points_vertex(&cut->cutter->points, &vertex, cut->face->side);
    hc_cutter_add_corner(cut->cutter, point, rim_before | 1U << cut->darts[dart].rim, dart);
  } while (dart != to);
}

static void finish_cap(const cutting *cut) {
  if (cut->cutter->corners.count >= 3)
    hc_cutter_add_facet(cut->cutter, cut->face);
  cut->cutter->corners.count = 0;
}

static void cut_arcs(const cutting *cut, int64_t first_entry, bool middle_is_inside) {
  int64_t entry = first_entry;
  do {
    const int64_t exit = next_crossing(cut, entry);
    const int64_t next_entry = next_crossing(cut, exit);
    const int64_t bend =
        middle_is_inside ? cut_off(cut, exit, next_entry) : cut_off(cut, entry, exit);
    if (cut->is_capped) {
      add_crossing_to_cap(cut, entry);
      add_vertices_to_cap(cut, entry, exit);
      add_crossing_to_cap(cut, exit);
      if (bend >= 0)
        hc_cutter_add_corner(cut->cutter, bend, 0, -1);
      if (!middle_is_inside || next_entry == first_entry)
        finish_cap(cut);
    }
    entry = next_entry;
  } while (entry != first_entry);
}

void hc_cutter_cut_face(hc_cutter *cutter, const hc_face *face) {
  const bool has_cap = hc_cutter_problem(cutter)->cap != HCMAP_CAP_NONE;
  const cutting cut = {cutter,
                       face,
                       cutter->outline.darts.items,
                       cutter->darts.items,
                       face->side >= 0 && cutter->outer.collapsed >> face->side & 1,
                       has_cap && (face->side < 0 || cutter->outer.open >> face->side & 1)};
  int64_t entry = -1;
  const int64_t crossings = find_crossings(&cut, &entry);
  if (has_cap && cutter->outer.collapsed)
    weld_rim(&cut);

  if (crossings > 0) {
    /* One straight segment is the same whichever arc it is said to cut off. */
    const bool middle_matters = crossings > 2 || must_bend(&cut, entry, next_crossing(&cut, entry));
    cut_arcs(&cut, entry,
             middle_matters && is_inside(&cut, hc_points_value(&cutter->points, &face->place)));
  } else if (cut.is_capped && is_inside(&cut, cut.values[face->first_dart].tail)) {
    add_vertices_to_cap(&cut, face->first_dart, face->first_dart);
    finish_cap(&cut);
  }
}
