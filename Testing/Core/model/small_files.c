#include "small_files.h"

enum { MOST_BREAKS = 64, PATH_SIZE = 1024 };

small_file small_file_start(const char *name) {
  char path[PATH_SIZE];
  snprintf(path, sizeof path, "%s/%s", WORK_DIR, name);
  const small_file self = {.file = open_for_writing(path), .digits = 17};
  CHECK(self.file, "cannot write %s", path);
  fputs("<xml>\n", self.file);
  return self;
}

/* Writes the basis of one axis, and returns the number of its breaks. */
static int write_axis(FILE *file, const char *text, int spans, double breaks[MOST_BREAKS]) {
  int count = 0;
  for (char *end = NULL; text && *text; text = end)
    breaks[count++] = strtod(text, &end);
  for (; !text && count <= spans; count++)
    breaks[count] = (double)count / spans;
  CHECK(count > 1, "an axis needs a span");
  fprintf(file, "<Basis type='BSplineBasis'><KnotVector degree='1'>%.17g", breaks[0]);
  for (int i = 0; i < count; i++)
    fprintf(file, " %.17g", breaks[i]);
  fprintf(file, " %.17g</KnotVector></Basis>", breaks[count - 1]);
  return count;
}

static void write_points(const small_file *self, const patch *shape, const int counts[3],
                         double breaks[3][MOST_BREAKS]) {
  for (int point = 0; point < counts[0] * counts[1] * counts[2]; point++) {
    double x[8] = {shape->origin[0], shape->origin[1], shape->origin[2]};
    for (int axis = 0, rest = point; axis < shape->dimension; rest /= counts[axis++])
      for (int k = 0; k < 3; k++)
        x[k] += breaks[axis][rest % counts[axis]] * shape->edges[axis][k];
    if (shape->bend)
      shape->bend(x);
    for (int k = 0; k < shape->components; k++)
      fprintf(self->file, "%.*g ", self->digits, x[k]);
  }
}

static patch with_defaults(patch shape) {
  shape.dimension = shape.dimension ? shape.dimension : 2;
  shape.components = shape.components ? shape.components : shape.dimension;
  for (int axis = 0; axis < 3; axis++) {
    const double *edge = shape.edges[axis];
    if (edge[0] == 0 && edge[1] == 0 && edge[2] == 0)
      shape.edges[axis][axis] = 1;
    shape.spans[axis] = shape.spans[axis] ? shape.spans[axis] : 1;
  }
  return shape;
}

static void write_basis(const small_file *self, const patch *shape, int counts[3],
                        double breaks[3][MOST_BREAKS]) {
  const bool manual = shape->finer[0][0];
  if (shape->boxes)
    fprintf(self->file, "<Basis type='THBSplineBasis%d' manualLevels='%s'>", shape->dimension,
            manual ? "true" : "false");
  for (int level = 0; level < 3 && (level == 0 || shape->finer[level - 1][0]); level++) {
    if (shape->dimension > 1)
      fprintf(self->file, "<Basis type='TensorBSplineBasis%d' level='%d'>", shape->dimension,
              level);
    for (int axis = 0; axis < shape->dimension; axis++)
      counts[axis] = write_axis(self->file, (level ? shape->finer[level - 1] : shape->breaks)[axis],
                                shape->spans[axis], breaks[axis]);
    if (shape->dimension > 1)
      fputs("</Basis>", self->file);
  }
  if (shape->boxes)
    fprintf(self->file, "%s</Basis>", shape->boxes);
}

void small_file_add(small_file *self, patch shape) {
  shape = with_defaults(shape);
  int counts[3] = {1, 1, 1};
  double breaks[3][MOST_BREAKS] = {{0}};
  if (shape.components < 0) {
    write_basis(self, &shape, counts, breaks);
    fputs("\n", self->file);
    return;
  }
  if (shape.dimension == 1)
    fprintf(self->file, "<Geometry type='BSpline' id='%d'>", self->next_id++);
  else
    fprintf(self->file, "<Geometry type='%s%d' id='%d'>",
            shape.boxes ? "THBSpline" : "TensorBSpline", shape.dimension, self->next_id++);
  write_basis(self, &shape, counts, breaks);
  fprintf(self->file, "<coefs geoDim='%d'>", shape.components);
  for (int i = 0; shape.boxes && i < 500; i++) /* a surplus, which check_glued passes over */
    fputs("1 ", self->file);
  if (!shape.boxes)
    write_points(self, &shape, counts, breaks);
  fputs("</coefs></Geometry>\n", self->file);
}

void small_file_group(small_file *self, const char *label, const char *topology) {
  fprintf(self->file, "<MultiPatch id='%d'", self->next_id);
  if (label)
    fprintf(self->file, " label='%s'", label);
  fprintf(self->file, "><patches type='id_range'>%d %d</patches>%s</MultiPatch>\n", self->first_id,
          self->next_id - 1, topology ? topology : "");
  self->first_id = ++self->next_id;
}

void small_file_finish(small_file *self) {
  fputs("</xml>\n", self->file);
  assert_int_equal(fclose(self->file), 0);
}

void write_one(const char *name, const char *label, patch shape) {
  small_file self = small_file_start(name);
  small_file_add(&self, shape);
  if (shape.components >= 0)
    small_file_group(&self, label, NULL);
  small_file_finish(&self);
}

void small_file_text(const char *name, const char *text) {
  small_file self = small_file_start(name);
  fputs(text, self.file);
  small_file_finish(&self);
}

hcmap_status try_to_read(const char *names, const hcmap_read_options *options, hcmap_model **model,
                         hcmap_error *error) {
  char storage[4][PATH_SIZE];
  const char *paths[4];
  int count = 0;
  for (; *names; count++) {
    const int length = (int)strcspn(names, ",");
    snprintf(storage[count], PATH_SIZE, "%s/%.*s", WORK_DIR, length, names);
    paths[count] = storage[count];
    names += length + (names[length] == ',');
  }
  return hcmap_model_read(paths, count, options, model, error);
}

hcmap_model *read_with(const char *names, const char *geometry, bool find_interfaces) {
  hcmap_read_options options;
  hcmap_read_options_init(&options, sizeof options);
  options.geometry = geometry;
  options.find_interfaces = find_interfaces;
  hcmap_model *model = NULL;
  hcmap_error error;
  CHECK_OK(try_to_read(names, &options, &model, &error));
  return model;
}

hcmap_model *read_files(const char *names) {
  return read_with(names, NULL, true);
}

hcmap_model *finish_and_read(small_file *self, const char *topology) {
  if (self->next_id > self->first_id)
    small_file_group(self, NULL, topology);
  small_file_finish(self);
  return read_files("model.xml");
}

int count_interfaces(const hcmap_model *model) {
  const hcmap_grid *grid = model->grid;
  int glued_sides = 0;
  for (int32_t index = 0; index < grid->patch_count; index++)
    for (int side = 0; side < 2 * grid->dimension; side++) {
      const int32_t other = hc_grid_link(grid, index, side)->patch;
      if (other < 0)
        continue;
      glued_sides++;
      assert_int_equal(model->patches[index].flipped != model->patches[other].flipped,
                       grid->mirrored[index] != grid->mirrored[other]);
    }
  return glued_sides / 2;
}

void check_has(const char *text, const char *part) {
  CHECK(text && strstr(text, part), "\"%s\" is not in \"%s\"", part, text ? text : "");
}

void check_glued(hcmap_model *model, int interfaces, const char *warning) {
  int warnings = 0;
  const char *last = "";
  for (int i = 0; i < hcmap_model_warning_count(model); i++)
    if (!strstr(hcmap_model_warning(model, i), "has 500 coefficients")) {
      last = hcmap_model_warning(model, i);
      warnings++;
    }
  CHECK(warnings == (warning != NULL), "%d warnings; the last: %s", warnings, last);
  if (warning)
    check_has(last, warning);
  assert_int_equal(count_interfaces(model), interfaces);
  hcmap_model_destroy(&model);
}
