#include "source/names.h"

#include <inttypes.h>
#include <stdio.h>

static const char *const reserved_names[] = {"Cap",
                                             "Connectivity",
                                             "ElementId",
                                             "FieldEvaluations",
                                             "GlobalCellIds",
                                             "GlobalPointIds",
                                             "HigherOrderDegrees",
                                             "Level",
                                             "Normals",
                                             "Offsets",
                                             "Patch",
                                             "Points",
                                             "PositionEvaluations",
                                             "RationalWeights",
                                             "Types",
                                             "ValueIndex",
                                             "vtkGhostType",
                                             "vtkOriginalCellIds",
                                             "vtkOriginalPointIds",
                                             "vtkValidPointMask"};

/* Unlike that of ctype.h, this does not depend on the locale. */
static int lower(char c) {
  return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static bool is_separator(char c) {
  return c == '_' || c == '-' || c == '.' || c == ' ';
}

/* Whether a lower-case word stands at a position, in either case. */
static bool has_at(hc_slice name, size_t at, const char *word) {
  for (; *word; word++, at++)
    if (at >= name.length || lower(name.text[at]) != *word)
      return false;
  return true;
}

static hc_slice without_ending(hc_slice name, const char *ending) {
  const size_t length = strlen(ending);
  if (name.length >= length && has_at(name, name.length - length, ending))
    name.length -= length;
  return name;
}

/* A file's name without folder and extensions. */
static hc_slice stem(const char *path) {
  const char *name = path;
  for (const char *c = path; *c; c++)
    if (*c == '/' || *c == '\\')
      name = c + 1;
  const hc_slice bare = without_ending(without_ending(hc_whole(name), ".gz"), ".xml");
  /* splinepy puts the fields of NAME.xml in NAME.xml.fields.xml. */
  return without_ending(without_ending(bare, ".fields"), ".xml");
}

static hc_slice without_last(hc_slice name, bool (*matches)(char)) {
  while (name.length && matches(name.text[name.length - 1]))
    name.length--;
  return name;
}

/* "damage" from damage_12, damage12, damage-0.25 or 012_damage; "u1" from u1_12. */
static hc_slice without_step(hc_slice name) {
  hc_slice rest = without_last(name, hc_is_digit);
  if (rest.length < name.length) {
    const hc_slice before_point = without_ending(rest, ".");
    const hc_slice before_number = without_last(before_point, hc_is_digit);
    if (!before_number.length || is_separator(before_number.text[before_number.length - 1]))
      rest = before_number;
    return without_last(rest, is_separator);
  }
  size_t digits = 0;
  while (digits < name.length && hc_is_digit(name.text[digits]))
    digits++;
  if (digits && digits < name.length && is_separator(name.text[digits]))
    return (hc_slice){name.text + digits + 1, name.length - digits - 1};
  return name;
}

hc_slice hc_step_in_path(const char *path) {
  const hc_slice name = stem(path);
  const hc_slice rest = without_step(name);
  hc_slice step = rest.text > name.text ? (hc_slice){name.text, (size_t)(rest.text - name.text) - 1}
                                        : (hc_slice){hc_slice_end(rest), name.length - rest.length};
  for (; step.length && !hc_is_digit(*step.text); step.length--)
    step.text++;
  return step;
}

bool hc_are_steps_of_one_series(const char *first, const char *second) {
  const hc_slice a = hc_step_in_path(first);
  const hc_slice b = hc_step_in_path(second);
  if (!a.length || !b.length)
    return strcmp(stem(first).text, stem(second).text) == 0;
  return hc_same((hc_slice){first, (size_t)(a.text - first)},
                 (hc_slice){second, (size_t)(b.text - second)}) &&
         strcmp(hc_slice_end(a), hc_slice_end(b)) == 0;
}

/* A name, with "_number" unless that is null. File names may be in any encoding, and so bytes that
 * are not UTF-8 become underscores. */
static char *spell(hc_slice name, const int64_t *number) {
  enum { ROOM_FOR_NUMBER = 24 };
  char *text = hc_allocate_zeros((int64_t)name.length + ROOM_FOR_NUMBER, 1);
  if (!text)
    return NULL;
  memcpy(text, name.text, name.length);
  if (number)
    (void)snprintf(text + name.length, ROOM_FOR_NUMBER, "_%" PRId64, *number);
  for (char *c = text; *c;) {
    const int length = hc_character_length(c, strlen(c));
    if (!length)
      *c = '_';
    c += length;
  }
  return text;
}

static bool has_label(const hc_object *object) {
  return object->label && *object->label;
}

static hc_slice series_name(const hc_object *object) {
  const hc_slice name = without_step(stem(object->origin.file));
  return name.length ? name : hc_whole("field");
}

static char *first_choice(const hc_objects *objects, const hc_object *object) {
  if (has_label(object))
    return spell(hc_whole(object->label), NULL);
  const hc_slice series = series_name(object);
  bool shares_file = false;
  bool shares_series = false;
  for (int64_t i = 0; i < objects->count; i++) {
    const hc_object *other = objects->items[i];
    /* A Matrix gives way, so that it does not change what a spline is called. */
    if (other == object || has_label(other) || (other->is_matrix && !object->is_matrix))
      continue;
    if (other->origin.file == object->origin.file)
      shares_file = true;
    else if (hc_same(series_name(other), series))
      shares_series = true;
  }
  const hc_slice file = stem(object->origin.file);
  return spell(shares_series && file.length ? file : series,
               shares_file && object->has_id ? &object->id : NULL);
}

bool hc_is_reserved_name(const char *name) {
  for (size_t i = 0; i < sizeof reserved_names / sizeof *reserved_names; i++)
    if (strcmp(reserved_names[i], name) == 0)
      return true;
  return false;
}

/* How many of our arrays, and of the names before `end`, are called `name`. */
static int64_t uses(const hc_names *names, int64_t end, const char *name) {
  int64_t count = hc_is_reserved_name(name);
  for (int64_t i = 0; i < end; i++)
    count += strcmp(names->items[i], name) == 0;
  return count;
}

/* The second "f" becomes "f_2", or "f_3" if another object has that name already. */
static bool make_unique(hc_names *names, int64_t index) {
  char *wanted = names->items[index];
  int64_t number = uses(names, index, wanted);
  while (number) {
    number++;
    char *name = spell(hc_whole(wanted), &number);
    if (!name)
      return false;
    if (!uses(names, names->count, name)) {
      names->items[index] = name;
      free(wanted);
      break;
    }
    free(name);
  }
  return true;
}

bool hc_name_objects(const hc_objects *objects, hc_names *names) {
  if (!HC_RESERVE(names, objects->count))
    return false;
  for (int64_t i = 0; i < objects->count; i++) {
    char *name = first_choice(objects, objects->items[i]);
    if (!name)
      return false;
    names->items[names->count++] = name;
  }
  for (int64_t i = names->count - 1; i >= 0; i--)
    if (!make_unique(names, i))
      return false;
  return true;
}

bool hc_name_in_space(hc_names *names, int64_t index) {
  char *name = spell(hc_whole(names->items[index]), &(int64_t){3});
  if (!name || !HC_PUSH(names, name)) {
    free(name);
    return false;
  }
  name[strlen(name)] = 'D'; /* spell leaves room, and zeros */
  return make_unique(names, names->count - 1);
}

void hc_names_free(hc_names *names) {
  for (int64_t i = 0; i < names->count; i++)
    free(names->items[i]);
  free((void *)names->items);
  *names = (hc_names){0};
}

bool hc_object_answers_to(const hc_object *object, const char *text) {
  char id[24];
  (void)snprintf(id, sizeof id, "%" PRId64, object->id);
  return hc_same(hc_whole(object->label), hc_whole(text)) ||
         hc_same(stem(object->origin.file), stem(text)) ||
         (object->has_id && strcmp(id, text) == 0);
}

static bool is_all_of(hc_slice name, const char *word) {
  return name.length == strlen(word) && has_at(name, 0, word);
}

static bool has_part(hc_slice name, const char *part, bool as_word) {
  for (size_t at = 0; at < name.length; at++) {
    const size_t end = at + strlen(part);
    const bool is_word = (at == 0 || is_separator(name.text[at - 1])) &&
                         (end >= name.length || is_separator(name.text[end]));
    if (has_at(name, at, part) && (is_word || !as_word))
      return true;
  }
  return false;
}

hc_field_hint hc_field_hint_in(hc_slice name) {
  static const char *const quantities[] = {"displacement", "displacements", "disp",     "velocity",
                                           "acceleration", "traction",      "gradient", "flux"};
  for (size_t i = 0; i < sizeof quantities / sizeof *quantities; i++)
    if (is_all_of(name, quantities[i]))
      return HC_A_FIELD;
  if (has_part(name, "displac", false) || has_part(name, "velocit", false) ||
      (has_part(name, "solution", false) && !has_part(name, "resolution", false)) ||
      has_part(name, "disp", true) || has_part(name, "sol", true) || is_all_of(name, "u"))
    return HC_LIKELY_A_FIELD;
  return has_part(name, "deform", false) && !has_part(name, "undeform", false) ? HC_DEFORMED
                                                                               : HC_NO_HINT;
}

hc_field_hint hc_field_hint_of(const hc_object *object) {
  const hc_field_hint in_label = hc_field_hint_in(hc_whole(object->label));
  return in_label || hc_geometry_hint(object) ? in_label : hc_field_hint_in(series_name(object));
}

/* 2 for "geometry" itself, 1 for a name with "geom" or the word "geo" in it. */
static int geometry_hint_in(hc_slice name) {
  return is_all_of(name, "geometry") ? 2
                                     : has_part(name, "geom", false) || has_part(name, "geo", true);
}

int hc_geometry_hint(const hc_object *object) {
  const hc_slice label = hc_whole(object->label);
  const bool file_counts = hc_field_hint_in(label) < HC_LIKELY_A_FIELD;
  return 3 * geometry_hint_in(label) + (file_counts ? geometry_hint_in(series_name(object)) : 0);
}
