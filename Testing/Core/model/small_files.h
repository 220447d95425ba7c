/* Small spline files, written from formulas, and questions about the models that they give. */
#ifndef HC_TESTING_SMALL_FILES_H
#define HC_TESTING_SMALL_FILES_H

#include "model/model.h"
#include "testing.h"

#include <stdio.h>

typedef struct small_file small_file;

/* Turns a point of space, in place, into a control point of up to 8 components. */
typedef void formula(double x[8]);

/* A patch of degree 1. Its control points are `bend`(`origin` + u0 `edges`[0] + ...), at the
 * knots. Members that are left out make a unit square of one element. */
typedef struct patch {
  int dimension;
  int components; /* -1 for a bare basis */
  double origin[3];
  double edges[3][3];
  formula *bend;
  int spans[3];
  const char *breaks[3]; /* the distinct knots, in place of equal spans on [0, 1] */
  /* These make it a THB spline, with all its coefficients 1. */
  const char *boxes;
  const char *finer[2][3]; /* the breaks of manual levels 1 and 2 */
} patch;

struct small_file {
  FILE *file;
  int digits; /* of the coefficients */
  int first_id, next_id;
};

/* Files are in a folder of the test's own. */
small_file small_file_start(const char *name);
void small_file_add(small_file *self, patch shape);
#define ADD(self, ...) small_file_add(self, (patch){__VA_ARGS__})
/* Makes a MultiPatch of the patches since the last one. Either text may be null. */
void small_file_group(small_file *self, const char *label, const char *topology);
void small_file_finish(small_file *self);
/* A file of one patch in one MultiPatch. */
void write_one(const char *name, const char *label, patch shape);
/* A file of other text, within the root element. */
void small_file_text(const char *name, const char *text);

/* `names` are separated by commas. `options` may be null. */
hcmap_status try_to_read(const char *names, const hcmap_read_options *options, hcmap_model **model,
                         hcmap_error *error);
hcmap_model *read_with(const char *names, const char *geometry, bool find_interfaces);
hcmap_model *read_files(const char *names);
/* Ends a small_file that is called "model.xml", and reads it. */
hcmap_model *finish_and_read(small_file *self, const char *topology);

int count_interfaces(const hcmap_model *model);
void check_has(const char *text, const char *part);
/* Checks the interfaces, and that there is one warning with `warning` in it, or none if that is
 * null. Destroys the model. */
void check_glued(hcmap_model *model, int interfaces, const char *warning);

#endif
