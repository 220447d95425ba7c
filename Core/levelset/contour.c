#include "levelset/contour.h"

#include "levelset/untangle.h"
#include "support/vector.h"

static hcmap_status check_field(const hcmap_model *model, const hcmap_level_set_options *options,
                                hcmap_error *error) {
  if (model->fields.count == 0)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                   "the model has no field to take a level set of; read the field's file with it");
  if (options->field < 0 || options->field >= model->fields.count)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "there is no field %d; the model has %d",
                   options->field, (int)model->fields.count);
  const hc_field *field = &model->fields.items[options->field];
  if (options->component < HCMAP_MAGNITUDE || options->component >= field->components)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                   "there is no component %d: the field \"%s\" has %d, counted from 0",
                   options->component, field->name, field->components);
  return HCMAP_OK;
}

/* Null if all is well. */
static const char *option_fault(const hcmap_level_set_options *options) {
  if (options->value_count < 0 || (options->value_count > 0 && !options->values))
    return "the list of levels is missing";
  for (int i = 0; i < options->value_count; i++)
    if (!isfinite(options->values[i]))
      return "a level is not a finite number";
  if ((unsigned)options->method > HCMAP_METHOD_LINEAR ||
      (unsigned)options->search > HCMAP_SEARCH_SEED || (unsigned)options->cap > HCMAP_CAP_BELOW)
    return "the method, search or cap is unknown";
  if (options->method == HCMAP_METHOD_EXACT &&
      !(isfinite(options->tolerance) && options->tolerance > 0))
    return "the tolerance must be a positive number";
  if (options->search == HCMAP_SEARCH_SEED &&
      !isfinite(options->seed[0] + options->seed[1] + options->seed[2]))
    return "the seed point is not finite";
  if (options->piece < 0 || options->piece >= options->piece_count)
    return "the piece is not one of the pieces";
  return NULL;
}

static double reach_of(const hcmap_model *model) {
  double reach = 0;
  for (int i = 0; i < 6; i++)
    reach = hc_max(reach, fabs(model->bounds[i]));
  return reach;
}

/* Some 30 units in the last place of a float, for a model that is not far from the origin. */
static double gap_for(const hcmap_model *model) {
  return hc_min(2e-6 * hc_max(reach_of(model), model->diagonal), 8e-6 * model->diagonal);
}

static double scale_of(const hc_contour *contour) {
  double scale = 0;
  for (hc_node root = 0; root < contour->model->grid->level_first_cell[1]; root++) {
    const hc_interval range = hc_contour_range(contour, root);
    scale = hc_max(scale, hc_max(-range.low, range.high));
  }
  return isfinite(scale) ? scale : 0;
}

hcmap_status hc_contour_init(hc_contour *contour, const hcmap_model *model,
                             const hcmap_level_set_options *options, hcmap_error *error) {
  HC_TRY(check_field(model, options, error));
  const char *fault = option_fault(options);
  if (fault)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "%s", fault);

  const hc_field *field = &model->fields.items[options->field];
  *contour = (hc_contour){.model = model,
                          .field = field,
                          .component = field->components == 1 ? 0 : options->component,
                          .exact = options->method == HCMAP_METHOD_EXACT,
                          .triangulate = options->triangulate,
                          .cap = options->cap,
                          .tolerance = options->tolerance * model->diagonal,
                          .gap = gap_for(model),
                          .reach = reach_of(model),
                          .has_doublets = hc_grid_has_doublets(model->grid)};
  contour->scale = scale_of(contour);
  hc_cases_fill(contour->cases);
  return HCMAP_OK;
}

void hc_contour_set_isovalue(hc_contour *contour, double isovalue) {
  const double hair = 0x1p-42 * contour->scale;
  contour->isovalue = isovalue;
  /* An isovalue that is tiny beside the field's largest value must still be told from 0. */
  contour->threshold = isovalue - (isovalue == 0 ? hair : hc_min(hair, 0x1p-30 * fabs(isovalue)));
}

hc_outer_sides hc_outer_sides_of(const hcmap_model *model, const hcmap_cell *cell) {
  hc_outer_sides sides = {0, 0};
  for (int side = 0; side < 2 * model->dimension; side++) {
    const int64_t end =
        side % 2 ? hc_grid_spans(model->grid, cell->level, cell->patch, side / 2) - 1 : 0;
    if (cell->index[side / 2] == end && hc_grid_link(model->grid, cell->patch, side)->patch < 0)
      *(model->patches[cell->patch].collapsed[side] ? &sides.collapsed : &sides.open) |= 1U << side;
  }
  return sides;
}

hc_interval hc_contour_range(const hc_contour *contour, hc_node node) {
  const hc_range *ranges = &contour->field->ranges[(int64_t)node * contour->field->components];
  if (contour->component != HCMAP_MAGNITUDE)
    return (hc_interval){ranges[contour->component].low, ranges[contour->component].high};
  hc_interval squares = {0, 0};
  for (int c = 0; c < contour->field->components; c++)
    squares = hc_add_squares(squares, ranges[c].low, ranges[c].high);
  return (hc_interval){sqrt(squares.low), sqrt(squares.high)};
}
