/* Gluing a mesh from its pieces. */
#include "support/table.h"
#include "view.h"

/* The pieces so far, glued by their global ids. */
typedef struct gluing {
  const view *whole;
  int64_t cell_count;
  hc_table cell_ids, point_ids;
  int64_t *whole_points; /* for each of point_ids */
  int *owners;           /* for each point of the whole: the pieces in which it is no ghost */
} gluing;

static void check_same_values(const view *whole, int64_t whole_point, const view *piece,
                              int64_t point) {
  assert_memory_equal(&whole->points[whole_point], &piece->points[point], sizeof(hc_vector));
  assert_memory_equal((const double *)view_data(whole, HCMAP_POINT_DATA, "f") + whole_point,
                      (const double *)view_data(piece, HCMAP_POINT_DATA, "f") + point,
                      sizeof(double));
}

/* A piece's own cells must be the next ones of the whole. */
static void glue_piece(gluing *self, const view *piece, bool has_ghosts) {
  const view *whole = self->whole;
  const int64_t *point_ids = view_data(piece, HCMAP_POINT_DATA, "GlobalPointIds");
  const int64_t *cell_ids = view_data(piece, HCMAP_CELL_DATA, "GlobalCellIds");
  const uint8_t *ghosts = has_ghosts ? view_data(piece, HCMAP_CELL_DATA, "vtkGhostType") : NULL;
  for (int64_t cell = 0; cell < piece->cell_count; cell++) {
    if (ghosts && ghosts[cell])
      continue;
    const int64_t same = self->cell_count++;
    assert_in_range(same, 0, whole->cell_count - 1);
    assert_int_equal(hc_table_number(&self->cell_ids, cell_ids[cell]), same);
    assert_int_equal(piece->types[cell], whole->types[same]);
    assert_int_equal(piece->elements[cell], whole->elements[same]);
    for (int64_t i = 0; i < piece->offsets[cell + 1] - piece->offsets[cell]; i++) {
      const int64_t point = piece->connectivity[piece->offsets[cell] + i];
      const int64_t whole_point = whole->connectivity[whole->offsets[same] + i];
      const int64_t known = self->point_ids.count;
      const int64_t number = hc_table_number(&self->point_ids, point_ids[point]);
      assert_in_range(number, 0, whole->point_count - 1);
      if (number == known) {
        self->whole_points[number] = whole_point;
        check_same_values(whole, whole_point, piece, point);
      }
      CHECK(self->whole_points[number] == whole_point, "one id for two points");
    }
  }
}

/* Once all are glued: ghosts are copies, and shared points are the same bit for bit. */
static void check_piece(gluing *self, const view *piece, bool has_ghosts) {
  const int64_t *point_ids = view_data(piece, HCMAP_POINT_DATA, "GlobalPointIds");
  const int64_t *cell_ids = view_data(piece, HCMAP_CELL_DATA, "GlobalCellIds");
  const uint8_t *ghosts = has_ghosts ? view_data(piece, HCMAP_POINT_DATA, "vtkGhostType") : NULL;
  for (int64_t point = 0; point < piece->point_count; point++) {
    const int64_t number = hc_table_find(&self->point_ids, point_ids[point]);
    CHECK(number >= 0, "a point is in no piece's own cells");
    check_same_values(self->whole, self->whole_points[number], piece, point);
    self->owners[number] += ghosts && !ghosts[point];
  }
  for (int64_t cell = 0; cell < piece->cell_count; cell++) {
    const int64_t same = hc_table_find(&self->cell_ids, cell_ids[cell]);
    CHECK(same >= 0, "a ghost is in no piece's own cells");
    assert_int_equal(piece->elements[cell], self->whole->elements[same]);
  }
}

void check_mesh_pieces(const hcmap_model *model, hcmap_mesh_options options, int count) {
  view whole = view_mesh_with(model, options);
  assert_null(hcmap_dataset_find(whole.dataset, HCMAP_POINT_DATA, "GlobalPointIds"));
  gluing glued = {.whole = &whole,
                  .whole_points = hc_allocate_zeros(whole.point_count, sizeof(int64_t)),
                  .owners = hc_allocate_zeros(whole.point_count, sizeof(int))};
  view *pieces = hc_allocate(count, sizeof *pieces);
  options.piece_count = count;
  for (options.piece = 0; options.piece < count; options.piece++) {
    pieces[options.piece] = view_mesh_with(model, options);
    glue_piece(&glued, &pieces[options.piece], options.ghost_levels > 0);
  }
  assert_int_equal(glued.cell_count, whole.cell_count);
  assert_int_equal(glued.point_ids.count, whole.point_count);
  for (int piece = 0; piece < count; piece++) {
    check_piece(&glued, &pieces[piece], options.ghost_levels > 0);
    view_free(&pieces[piece]);
  }
  for (int64_t point = 0; point < whole.point_count && options.ghost_levels > 0; point++)
    assert_int_equal(glued.owners[point], 1);
  hc_table_free(&glued.cell_ids);
  hc_table_free(&glued.point_ids);
  free(glued.whole_points);
  free(glued.owners);
  free(pieces);
  view_free(&whole);
}
