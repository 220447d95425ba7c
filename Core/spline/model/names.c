#include "spline/model/names.h"

#include <inttypes.h>
#include <stdio.h>

/* A stretch of a string. */
typedef struct slice {
  const char *text;
  size_t length;
} slice;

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

static slice whole(const char *text) {
  return (slice){text ? text : "", text ? strlen(text) : 0};
}

static bool same(slice a, slice b) {
  return a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}

/* Unlike those of ctype.h, these do not depend on the locale. */
static bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

static int lower(char c) {
  return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static bool is_separator(char c) {
  return c == '_' || c == '-' || c == '.' || c == ' ';
}

/* Whether a lower-case word stands at a position, in either case. */
static bool has_at(slice name, size_t at, const char *word) {
  for (; *word; word++, at++)
    if (at >= name.length || lower(name.text[at]) != *word)
      return false;
  return true;
}

static slice without_ending(slice name, const char *ending) {
  const size_t length = strlen(ending);
  if (name.length >= length && has_at(name, name.length - length, ending))
    name.length -= length;
  return name;
}

/* A file's name without folder and extensions. */
static slice stem(const char *path) {
  const char *name = path;
  for (const char *c = path; *c; c++)
    if (*c == '/' || *c == '\\')
      name = c + 1;
  const slice bare = without_ending(without_ending(whole(name), ".gz"), ".xml");
  /* splinepy puts the fields of NAME.xml in NAME.xml.fields.xml. */
  return without_ending(without_ending(bare, ".fields"), ".xml");
}

static slice without_last(slice name, bool (*matches)(char)) {
  while (name.length && matches(name.text[name.length - 1]))
    name.length--;
  return name;
}

/* "damage" from damage_12, damage12, damage-0.25 or 012_damage; "u1" from u1_12. */
static slice without_step(slice name) {
  slice rest = without_last(name, is_digit);
  if (rest.length < name.length) {
    const slice before_point = without_ending(rest, ".");
    const slice before_number = without_last(before_point, is_digit);
    if (!before_number.length || is_separator(before_number.text[before_number.length - 1]))
      rest = before_number;
    return without_last(rest, is_separator);
  }
  size_t digits = 0;
  while (digits < name.length && is_digit(name.text[digits]))
    digits++;
  if (digits && digits < name.length && is_separator(name.text[digits]))
    return (slice){name.text + digits + 1, name.length - digits - 1};
  return name;
}

/* The length of the UTF-8 character at the start of a string; 0 if it is none. */
static int character_length(const unsigned char *bytes) {
  static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
  if (bytes[0] < 0x80)
    return 1;
  if (bytes[0] < 0xC0 || bytes[0] >= 0xF8)
    return 0;
  const int length = 2 + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
  uint32_t code = bytes[0] & 0x7FU >> length;
  for (int i = 1; i < length; i++) {
    if ((bytes[i] & 0xC0) != 0x80)
      return 0;
    code = code << 6 | (bytes[i] & 0x3FU);
  }
  const bool surrogate = code >= 0xD800 && code < 0xE000;
  return code >= smallest[length] && code <= 0x10FFFF && !surrogate ? length : 0;
}

/* A name, with "_number" unless that is null. File names may be in any encoding, and so bytes that
 * are not UTF-8 become underscores. */
static char *spell(slice name, const int64_t *number) {
  enum { ROOM_FOR_NUMBER = 24 };
  char *text = hc_allocate_zeros((int64_t)name.length + ROOM_FOR_NUMBER, 1);
  if (!text)
    return NULL;
  memcpy(text, name.text, name.length);
  if (number)
    (void)snprintf(text + name.length, ROOM_FOR_NUMBER, "_%" PRId64, *number);
  for (char *c = text; *c;) {
    const int length = character_length((const unsigned char *)c);
    if (!length)
      *c = '_';
    c += length;
  }
  return text;
}

static bool has_label(const hc_object *object) {
  return object->label && *object->label;
}

static slice series_name(const hc_object *object) {
  const slice name = without_step(stem(object->origin.file));
  return name.length ? name : whole("field");
}

static char *first_choice(const hc_objects *objects, const hc_object *object) {
  if (has_label(object))
    return spell(whole(object->label), NULL);
  const slice series = series_name(object);
  bool shares_file = false;
  bool shares_series = false;
  for (int64_t i = 0; i < objects->count; i++) {
    const hc_object *other = objects->items[i];
    if (other == object || has_label(other))
      continue;
    if (other->origin.file == object->origin.file)
      shares_file = true;
    else if (same(series_name(other), series))
      shares_series = true;
  }
  const slice file = stem(object->origin.file);
  return spell(shares_series && file.length ? file : series,
               shares_file && object->has_id ? &object->id : NULL);
}

/* How many of our arrays, and of the names before `end`, are called `name`. */
static int64_t uses(const hc_names *names, int64_t end, const char *name) {
  int64_t count = 0;
  for (size_t i = 0; i < sizeof reserved_names / sizeof *reserved_names; i++)
    count += strcmp(reserved_names[i], name) == 0;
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
    char *name = spell(whole(wanted), &number);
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

void hc_names_free(hc_names *names) {
  for (int64_t i = 0; i < names->count; i++)
    free(names->items[i]);
  free((void *)names->items);
  *names = (hc_names){0};
}

bool hc_object_answers_to(const hc_object *object, const char *text) {
  char id[24];
  (void)snprintf(id, sizeof id, "%" PRId64, object->id);
  return same(whole(object->label), whole(text)) || same(stem(object->origin.file), stem(text)) ||
         (object->has_id && strcmp(id, text) == 0);
}

/* 2 for "geometry" itself, 1 for a name with "geom" or the word "geo" in it. */
static int hint_in(slice name) {
  if (name.length == strlen("geometry") && has_at(name, 0, "geometry"))
    return 2;
  for (size_t at = 0; at < name.length; at++) {
    const size_t end = at + strlen("geo");
    const bool is_word = (at == 0 || is_separator(name.text[at - 1])) &&
                         (end >= name.length || is_separator(name.text[end]));
    if (has_at(name, at, is_word ? "geo" : "geom"))
      return 1;
  }
  return 0;
}

int hc_geometry_hint(const hc_object *object) {
  return 3 * hint_in(whole(object->label)) + hint_in(series_name(object));
}
