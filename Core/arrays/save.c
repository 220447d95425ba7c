/* A model as the objects of a file. */
#include "arrays/spline.h"
#include "gismo/writer.h"
#include "model/model.h"
#include "spline/boxes.h"
#include "support/file.h"
#include "support/options.h"

static const hcmap_save_options defaults = {.struct_size = sizeof defaults};

void hcmap_save_options_init(hcmap_save_options *options, size_t size) {
  hc_options_init(options, size, &defaults, sizeof defaults);
}

static hcmap_status take_patch(hcmap_spline *spline, hc_object *object, hcmap_error *error) {
  hc_patch_source *source = &spline->source;
  if (source->rational && source->kind == HC_HIERARCHICAL)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "it is rational and not truncated");
  HC_TRY(hc_boxes_count_index_cells(spline->grid, source, error));
  if (!HC_PUSH(&object->patches, *source))
    return HC_NO_MEMORY(error);
  *source = (hc_patch_source){0};
  return HCMAP_OK;
}

static hcmap_status add_spline(const hcmap_model *model, int field, hc_catalogue *catalogue,
                               hcmap_error *error) {
  const char *name = hcmap_model_field_name(model, field);
  if (!hc_is_plain_text(name))
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "XML cannot hold the name \"%s\"", HC_QUOTE(name));
  if (!HC_RESERVE(&catalogue->objects, 1))
    return HC_NO_MEMORY(error);
  hc_object *object = &catalogue->objects.items[catalogue->objects.count++];
  *object = (hc_object){{"", 0}, .label = hc_copy_string(name), .dimension = model->dimension};
  if (!object->label)
    return HC_NO_MEMORY(error);
  for (int32_t patch = 0; patch < model->grid->patch_count; patch++) {
    hcmap_spline *spline = NULL;
    HC_TRY(hcmap_model_spline(model, field, patch, &spline, error));
    hcmap_error cause;
    const hcmap_status status = take_patch(spline, object, &cause);
    hcmap_spline_destroy(&spline);
    if (status == HCMAP_ERROR_MEMORY)
      return HC_NO_MEMORY(error);
    if (status != HCMAP_OK)
      return HC_FAIL(error, status, "G+Smo's format cannot hold patch %d of \"%s\", as %s%s", patch,
                     HC_QUOTE(name), cause.message,
                     field == HCMAP_GEOMETRY ? "" : "; leave it out of the fields");
  }
  return HCMAP_OK;
}

/* The geometry keeps its name, unless a reader would then have to guess. */
static bool label_geometry(hc_catalogue *catalogue) {
  hc_object *shape = catalogue->objects.items;
  bool is_doubtful = hc_field_hint_of(shape) != HC_NO_HINT;
  for (int64_t i = 1; i < catalogue->objects.count; i++) {
    const hc_object *field = &catalogue->objects.items[i];
    is_doubtful |=
        strcmp(field->label, shape->label) == 0 ||
        (hc_passes_for_shape(field) && hc_geometry_hint(field) >= hc_geometry_hint(shape));
  }
  if (is_doubtful) {
    free(shape->label);
    shape->label = hc_copy_string(HC_GEOMETRY_LABEL);
  }
  return shape->label != NULL;
}

static bool add_bases(const hcmap_model *model, hc_catalogue *catalogue) {
  bool fits = HC_RESERVE(&catalogue->objects, model->bases.count);
  for (int64_t i = 0; fits && i < model->bases.count; i++) {
    hc_object *object = &catalogue->objects.items[catalogue->objects.count++];
    fits = hc_object_copy_bases(&model->bases.items[i], object);
    object->label = hc_copy_string(HC_MESH_LABEL);
    fits = fits && object->label;
  }
  return fits;
}

/* Sides that only our map cannot glue are an interface all the same. */
static bool is_interface(const hc_contact *contact) {
  return hc_contact_is_whole(contact) &&
         (contact->obstacle == HC_NO_OBSTACLE || contact->obstacle == HC_ONE_SIDED ||
          contact->obstacle == HC_ENTANGLED);
}

/* The format knows only whole sides. A reader finds the other seams again, in what is listed as
 * boundary. */
static bool list_sides(const hcmap_model *model, hc_topology *topology) {
  const int64_t count = 6 * (int64_t)model->grid->patch_count;
  bool *is_listed = hc_allocate_zeros(count, sizeof *is_listed);
  bool fits = is_listed != NULL;
  for (int64_t i = 0; fits && i < model->contacts.count; i++) {
    const hc_contact *contact = &model->contacts.items[i];
    if (contact->obstacle == HC_CRACK || contact->obstacle == HC_MEANT_CONTACT)
      fits = HC_PUSH(&topology->contacts, contact->interface);
    else if (is_interface(contact))
      fits = HC_PUSH(&topology->interfaces, contact->interface);
    else
      continue;
    for (int end = 0; end < 2; end++)
      is_listed[hc_side_number(&contact->interface, end)] = true;
  }
  for (int64_t i = 0; fits && i < model->boundaries.count; i++) {
    const hc_patch_sides *sides = &model->boundaries.items[i].sides;
    for (int64_t k = 0; k < sides->count; k++)
      is_listed[6 * (int64_t)sides->items[k].patch + sides->items[k].side] = true;
  }
  for (int64_t side = 0; fits && side < count; side++)
    if (side % 6 < 2 * (int64_t)model->dimension && !is_listed[side])
      fits = HC_PUSH(&topology->rest, (hc_patch_side){(int32_t)(side / 6), (int32_t)(side % 6)});
  free(is_listed);
  return fits;
}

static hcmap_status list_objects(const hcmap_model *model, const bool *fields, hc_stage stage,
                                 hc_catalogue *catalogue, hcmap_error *error) {
  HC_TRY(add_spline(model, HCMAP_GEOMETRY, catalogue, error));
  for (int field = 0; field < model->fields.count; field++) {
    HC_TRY(hc_stage_report(hc_stage_share(stage, field, model->fields.count), 0, error));
    if (!fields || fields[field])
      HC_TRY(add_spline(model, field, catalogue, error));
  }
  return label_geometry(catalogue) && add_bases(model, catalogue) ? HCMAP_OK : HC_NO_MEMORY(error);
}

hcmap_status hcmap_model_to_xml(const hcmap_model *model, const hcmap_save_options *options,
                                char **text, hcmap_error *error) {
  HC_REQUIRE(text, error);
  *text = NULL;
  HC_REQUIRE(model, error);
  hcmap_save_options chosen = defaults;
  HC_TRY(hc_options_take(&chosen, sizeof chosen, options, error));
  const hc_stage whole = hc_stage_whole(chosen.progress);
  hc_catalogue catalogue = {0};
  hc_topology topology = {.named = &model->boundaries};
  hcmap_status status =
      list_sides(model, &topology)
          ? list_objects(model, chosen.fields, hc_stage_part(whole, 0, 0.3), &catalogue, error)
          : HC_NO_MEMORY(error);
  if (status == HCMAP_OK)
    status = hc_write_text(&catalogue, &topology, &model->functions, hc_stage_part(whole, 0.3, 1),
                           text, error);
  hc_catalogue_free(&catalogue);
  free(topology.interfaces.items);
  free(topology.contacts.items);
  free(topology.rest.items);
  return status;
}

hcmap_status hcmap_model_save(const hcmap_model *model, const char *path,
                              const hcmap_save_options *options, hcmap_error *error) {
  if (!path || !*path)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "the name of the file is empty");
  char *text = NULL;
  HC_TRY(hcmap_model_to_xml(model, options, &text, error));
  const hcmap_status status = hc_replace_file(path, text, error);
  free(text);
  return status;
}
