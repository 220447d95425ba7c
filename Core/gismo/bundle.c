#include "gismo/bundle.h"

#include "gismo/limits.h"
#include "gismo/values.h"
#include "support/text.h"

#include <errno.h>

typedef struct loader {
  hc_catalogue *catalogue;
  hc_bundle *bundle;
  hc_warnings *warnings;
  hcmap_error *error;
} loader;

/* Gives the catalogue the path of `name` in the folder of the file `beside`. Null if memory is out.
 */
static char *add_path(hc_catalogue *catalogue, const char *beside, hc_slice name) {
  const size_t folder = hc_is_absolute(name.text) ? 0 : hc_folder_length(beside);
  char *path = hc_allocate_zeros((int64_t)(folder + name.length + 1), 1);
  if (!path || !HC_PUSH(&catalogue->files, path)) {
    free(path);
    return NULL;
  }
  memcpy(path, beside, folder);
  memcpy(path + folder, name.text, name.length);
  return path;
}

static hc_slice included_name(const hc_xml_node *include) {
  const char *text = hc_node_text(include);
  hc_slice name = hc_whole(text + strspn(text, " \t\n"));
  while (name.length > 0 && hc_is_space(name.text[name.length - 1]))
    name.length--;
  return name;
}

static void free_file(hc_parsed_file *file) {
  if (!file)
    return;
  hc_document_free(&file->document);
  free(file->path);
  free(file);
}

void hc_file_cache_trim(hc_file_cache *cache) {
  int64_t kept = 0;
  for (int64_t i = 0; i < cache->count; i++) {
    hc_parsed_file *file = cache->items[i];
    if (file->is_in_use) {
      file->is_in_use = false;
      cache->items[kept++] = file;
    } else {
      free_file(file);
    }
  }
  cache->count = kept;
}

void hc_file_cache_free(hc_file_cache *cache) {
  for (int64_t i = 0; i < cache->count; i++)
    free_file(cache->items[i]);
  free((void *)cache->items);
  *cache = (hc_file_cache){0};
}

static hc_parsed_file *find_by_path(const hc_file_cache *cache, const char *path) {
  for (int64_t i = 0; i < cache->count; i++)
    if (strcmp(cache->items[i]->path, path) == 0)
      return cache->items[i];
  return NULL;
}

static hc_parsed_file *find_by_identity(const hc_bundle *bundle, const hc_file_facts *facts) {
  for (int64_t i = 0; i < bundle->members.count; i++) {
    hc_parsed_file *file = bundle->members.items[i].file;
    if (file->facts.number == facts->number && file->facts.device == facts->device)
      return file;
  }
  return NULL;
}

static hcmap_status parse_file(const loader *l, const char *path, hc_slice content,
                               const hc_file_facts *facts, hc_stage stage,
                               hc_parsed_file **parsed) {
  hc_parsed_file *file = hc_allocate_zeros(1, sizeof *file);
  if (file)
    *file = (hc_parsed_file){.path = hc_copy_string(path), .facts = *facts};
  hcmap_status status = file && file->path && HC_RESERVE(l->bundle->cache, 1)
                            ? hc_stage_report(stage, 0, l->error)
                            : HC_NO_MEMORY(l->error);
  if (status == HCMAP_OK)
    status = hc_document_read(path, content, facts->size, stage, &file->document, l->error);
  if (status == HCMAP_OK)
    *parsed = l->bundle->cache->items[l->bundle->cache->count++] = file;
  else
    free_file(file);
  return status;
}

/* `include` is the element that names the file, if one does. */
static hcmap_status fetch_file(const loader *l, const char *path, const hc_xml_node *include,
                               hc_stage stage, hc_parsed_file **file) {
  const hc_slice content = include ? (hc_slice){0} : l->bundle->content;
  if (content.text)
    return parse_file(l, path, content, &(hc_file_facts){.size = (int64_t)content.length}, stage,
                      file);
  *file = find_by_path(l->bundle->cache, path);
  if (*file)
    return HCMAP_OK;
  hc_file_facts facts;
  const int failure = hc_look_at_file(path, &facts) ? 0 : errno;
  if (failure == ENOMEM)
    return HC_NO_MEMORY(l->error);
  if (failure && !include)
    return HC_FAIL(l->error, HCMAP_ERROR_IO, "%s: cannot be opened: %s", path, strerror(failure));
  if (failure)
    return HC_FAIL_AT(l->error, HCMAP_ERROR_IO, hc_node_origin(include),
                      "the included file \"%s\" cannot be opened: %s",
                      HC_QUOTE(included_name(include).text), strerror(failure));
  if (include && !facts.is_regular)
    return HC_FAIL_AT(l->error, HCMAP_ERROR_IO, hc_node_origin(include),
                      "the included \"%s\" is not a regular file",
                      HC_QUOTE(included_name(include).text));
  *file = find_by_identity(l->bundle, &facts);
  return *file ? HCMAP_OK : parse_file(l, path, content, &facts, stage, file);
}

static hcmap_status find_included(const loader *l, const hc_xml_node *include, const char **found) {
  const hc_slice name = included_name(include);
  if (name.length == 0)
    return HC_BAD_NODE(l->error, include, "<xmlfile> names no file");
  char *path = add_path(l->catalogue, include->document->file, name);
  if (!path)
    return HC_NO_MEMORY(l->error);
  hc_file_facts facts;
  if (strchr(name.text, '\\') && !hc_look_at_file(path, &facts)) /* written on Windows? */
    for (char *c = path + strlen(path) - name.length; (c = strchr(c, '\\'));)
      *c = '/';
  *found = path;
  return HCMAP_OK;
}

static const hc_bundled_file *find_member(const hc_bundle *bundle, const hc_parsed_file *file) {
  for (int64_t i = 0; i < bundle->members.count; i++)
    if (bundle->members.items[i].file == file)
      return &bundle->members.items[i];
  return NULL;
}

/* Gives a member the time of its include, unless it has that of an earlier one on the way to it. */
static hcmap_status take_time(const loader *l, hc_bundled_file *member, bool *is_wanted) {
  hc_bundle *bundle = l->bundle;
  const char *time = hc_attribute(member->include, "time", "");
  *is_wanted = true;
  if (member->is_timed || !*time)
    return HCMAP_OK;
  member->is_timed = true;
  if (!hc_find_real(member->include, "time", &member->time) && bundle->time)
    return HC_BAD_NODE(l->error, member->include, "time=\"%s\" of <xmlfile> is not a finite number",
                       HC_QUOTE(time));
  *is_wanted = !bundle->time || *bundle->time == member->time;
  return HC_PUSH(&bundle->times, member->time) ? HCMAP_OK : HC_NO_MEMORY(l->error);
}

/* Adds a member and then, depth first, those that it includes. */
static hcmap_status add_member(const loader *l, hc_bundled_file member, const char *path, int depth,
                               hc_stage stage) {
  hc_parsed_file *file = NULL;
  HC_TRY(fetch_file(l, path, member.include, stage, &file));
  const hc_bundled_file *known = find_member(l->bundle, file);
  if (member.include && known && known->is_open)
    return HC_BAD_NODE(l->error, member.include, "the includes form a loop: \"%s\" includes itself",
                       HC_QUOTE(included_name(member.include).text));
  if (known)
    return HCMAP_OK;
  if (depth > HC_MAX_INCLUDE_DEPTH)
    return HC_FAIL_AT(l->error, HCMAP_ERROR_LIMIT, hc_node_origin(member.include),
                      "includes are nested beyond the limit of %d deep", HC_MAX_INCLUDE_DEPTH);
  file->is_in_use = true;
  file->document.file = path;
  member.file = file;
  member.is_open = true;
  const int64_t index = l->bundle->members.count;
  if (!HC_PUSH(&l->bundle->members, member))
    return HC_NO_MEMORY(l->error);
  if (file->document.trailing_line)
    HC_TRY(hc_warn(l->warnings, l->error,
                   "%s:%ld: what follows </xml> is ignored; move it before that to have it read",
                   path, file->document.trailing_line));

  HC_FOR_CHILDREN(include, hc_member_root(&member), HC_TAG_INCLUDE) {
    hc_bundled_file next = {.include = include, .is_timed = member.is_timed, .time = member.time};
    bool is_wanted = false;
    HC_TRY(take_time(l, &next, &is_wanted));
    if (!is_wanted)
      continue;
    HC_TRY(find_included(l, include, &path));
    /* The size of what is included was not known in time to give it a share of the progress. */
    HC_TRY(add_member(l, next, path, depth + 1, hc_stage_part(stage, 1, 1)));
  }
  l->bundle->members.items[index].is_open = false;
  return HCMAP_OK;
}

hcmap_status hc_bundle_read(hc_bundle *bundle, const char *path, hc_stage stage,
                            hc_catalogue *catalogue, hc_warnings *warnings, hcmap_error *error) {
  const loader l = {catalogue, bundle, warnings, error};
  const char *kept = add_path(catalogue, "", hc_whole(path));
  return kept ? add_member(&l, (hc_bundled_file){0}, kept, 0, stage) : HC_NO_MEMORY(error);
}

void hc_bundle_free(hc_bundle *bundle) {
  free(bundle->members.items);
  free(bundle->times.items);
}
