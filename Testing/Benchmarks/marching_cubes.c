#include "marching_cubes.h"

#include "bench.h"
#include "levelset/cases.h"
#include "model/model.h"
#include "spline/sampler.h"

typedef struct triangles {
  int size;
  hc_cube_edge edges[3 * 4];
} triangles;

static int count_corners(unsigned corners) {
  int count = 0;
  for (; corners; corners &= corners - 1)
    count++;
  return count;
}

/* Those of `corners` that a path of edges within them joins to the first. */
static unsigned first_component(unsigned corners) {
  unsigned component = corners & -corners;
  for (int step = 0; step < 3; step++)
    for (int corner = 0; corner < 8; corner++)
      if (component >> corner & 1)
        component |= corners & (1U << (corner ^ 1) | 1U << (corner ^ 2) | 1U << (corner ^ 4));
  return component;
}

/* The classic table: a fan cuts off each connected group of the corners that are in the minority.
 * Such a group has four corners at most, and always one plain loop. */
static triangles triangles_of(const hc_case loops[256], unsigned above) {
  const bool cut_off_above = count_corners(above) <= 4;
  triangles result = {0};
  for (unsigned rest = cut_off_above ? above : above ^ 255; rest;) {
    const unsigned group = first_component(rest);
    const hc_case *loop = &loops[cut_off_above ? group ^ 255 : group];
    for (int i = 2; i < loop->size; i++) {
      result.edges[result.size++] = loop->edges[0];
      result.edges[result.size++] = loop->edges[i - 1];
      result.edges[result.size++] = loop->edges[i];
    }
    rest ^= group;
  }
  return result;
}

/* A parameter on a knot belongs to the next span, so the upper ends are drawn in by the last bit:
 * all eight corners then find the sampler in their element. */
static void find_corners(const hcmap_model *model, const hcmap_cell *cell, double corners[8][3]) {
  const hc_place place = hc_place_of_cell(model->grid, cell);
  const hc_box box = hc_breaks_box(&model->breaks, &place);
  for (int axis = 0; axis < 3; axis++) {
    const double ends[2] = {box.low[axis], nextafter(box.high[axis], box.low[axis])};
    for (int corner = 0; corner < 8; corner++)
      corners[corner][axis] = ends[corner >> axis & 1];
  }
}

static void add_triangles(soup *result, const triangles *pattern, const double heights[8],
                          const hc_vector positions[8]) {
  for (int i = 0; i < pattern->size; i++) {
    const int low = pattern->edges[i].corner;
    const int high = low | 1 << pattern->edges[i].axis;
    const double t = heights[low] / (heights[low] - heights[high]);
    const hc_vector along = hc_subtract(positions[high], positions[low]);
    bench_require(HC_PUSH(&result->points, hc_add(positions[low], hc_scale(t, along))),
                  "out of memory");
  }
}

soup march_cubes(const hcmap_model *model, double level) {
  hc_case loops[256];
  triangles table[256];
  hc_cases_fill(loops);
  for (unsigned above = 0; above < 256; above++)
    table[above] = triangles_of(loops, above);

  hc_sampler *field = hc_sampler_create(model->fields.items[0].spline);
  hc_sampler *geometry = hc_sampler_create(model->geometry);
  bench_require(field && geometry, "out of memory");
  soup result = {0};
  hc_walk walk;
  for (hc_walk_start_at(&walk, &model->tree, 0); !walk.done; hc_walk_next_element(&walk)) {
    double corners[8][3];
    double heights[8];
    unsigned above = 0;
    find_corners(model, &walk.cell, corners);
    for (int corner = 0; corner < 8; corner++) {
      heights[corner] = *hc_sampler_value(field, walk.cell.patch, corners[corner]) - level;
      above |= (unsigned)(heights[corner] >= 0) << corner;
      result.field_evaluations++;
    }
    if (table[above].size == 0)
      continue;

    hc_vector positions[8];
    for (int corner = 0; corner < 8; corner++) {
      const double *x = hc_sampler_value(geometry, walk.cell.patch, corners[corner]);
      positions[corner] = (hc_vector){x[0], x[1], x[2]};
      result.position_evaluations++;
    }
    add_triangles(&result, &table[above], heights, positions);
  }
  hc_sampler_destroy(&field);
  hc_sampler_destroy(&geometry);
  return result;
}
