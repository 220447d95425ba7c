#include "io/bundle.h"

#include "io/bounds.h"
#include "io/text.h"

#include <errno.h>
#include <sys/stat.h>

typedef struct loader {
  hc_catalogue *catalogue;
  hc_bundle *bundle;
  hc_warnings *warnings;
  hcmap_error *error;
} loader;

/* Gives the catalogue the path of `name` in the folder of the file `beside`. Null if memory is out.
 */
static char *add_path(hc_catalogue *catalogue, const char *beside, const char *name, size_t size) {
  const char *slash = name[0] == '/' ? NULL : strrchr(beside, '/');
  const size_t folder = slash ? (size_t)(slash + 1 - beside) : 0;
  char *path = hc_allocate_zeros((int64_t)(folder + size + 1), 1);
  if (!path || !HC_PUSH(&catalogue->files, path)) {
    free(path);
    return NULL;
  }
  memcpy(path, beside, folder);
  memcpy(path + folder, name, size);
  return path;
}

static hcmap_status find_included(const loader *l, const hc_xml_node *include, const char **found,
                                  struct stat *facts) {
  const char *name = hc_node_text(include);
  name += strspn(name, " \t\n");
  size_t size = strlen(name);
  while (size > 0 && hc_is_space(name[size - 1]))
    size--;
  if (size == 0)
    return HC_BAD_NODE(l->error, include, "<xmlfile> names no file");
  char *path = add_path(l->catalogue, include->document->file, name, size);
  if (!path)
    return HC_NO_MEMORY(l->error);
  *found = path;
  if (stat(path, facts) != 0) /* perhaps it was written on Windows */
    for (char *c = path + strlen(path) - size; (c = strchr(c, '\\'));)
      *c = '/';
  if (stat(path, facts) != 0)
    return HC_FAIL_AT(l->error, HCMAP_ERROR_IO, hc_node_origin(include),
                      "the included file \"%s\" cannot be opened: %s", HC_QUOTE(name),
                      strerror(errno));
  if (!S_ISREG(facts->st_mode))
    return HC_FAIL_AT(l->error, HCMAP_ERROR_IO, hc_node_origin(include),
                      "the included \"%s\" is not a regular file", HC_QUOTE(name));
  return HCMAP_OK;
}

static const hc_member *find_member(const hc_bundle *bundle, const struct stat *facts) {
  for (int64_t i = 0; i < bundle->count; i++)
    if (bundle->items[i]->inode == (uint64_t)facts->st_ino &&
        bundle->items[i]->device == (uint64_t)facts->st_dev)
      return bundle->items[i];
  return NULL;
}

/* Reads a file into a new last member, which is left open. */
static hcmap_status add_member(const loader *l, const char *path, const struct stat *facts,
                               const hc_xml_node *include, hc_stage stage) {
  hc_member *member = hc_allocate(1, sizeof *member);
  if (!member || !HC_PUSH(l->bundle, member)) {
    free(member);
    return HC_NO_MEMORY(l->error);
  }
  *member = (hc_member){.include = include,
                        .device = (uint64_t)facts->st_dev,
                        .inode = (uint64_t)facts->st_ino,
                        .is_open = true};
  HC_TRY(hc_stage_report(stage, 0, l->error));
  return hc_document_read(path, facts->st_size, stage, &member->document, l->warnings, l->error);
}

/* Follows the includes of the last member, depth first. */
static hcmap_status follow_includes(const loader *l, int depth, hc_stage stage) {
  hc_member *member = l->bundle->items[l->bundle->count - 1];
  HC_FOR_CHILDREN(include, hc_document_root(&member->document), HC_TAG_INCLUDE) {
    const char *path = NULL;
    struct stat facts;
    HC_TRY(find_included(l, include, &path, &facts));
    const hc_member *known = find_member(l->bundle, &facts);
    if (known && known->is_open)
      return HC_BAD_NODE(l->error, include, "the includes form a loop: \"%s\" includes itself",
                         HC_QUOTE(hc_node_text(include)));
    if (known)
      continue;
    if (depth == HC_MAX_INCLUDE_DEPTH)
      return HC_FAIL_AT(l->error, HCMAP_ERROR_LIMIT, hc_node_origin(include),
                        "includes are nested beyond the limit of %d deep", HC_MAX_INCLUDE_DEPTH);
    HC_TRY(add_member(l, path, &facts, include, stage));
    HC_TRY(follow_includes(l, depth + 1, stage));
  }
  member->is_open = false;
  return HCMAP_OK;
}

hcmap_status hc_bundle_read(const char *path, hc_stage stage, hc_catalogue *catalogue,
                            hc_bundle *bundle, hc_warnings *warnings, hcmap_error *error) {
  const loader l = {catalogue, bundle, warnings, error};
  struct stat facts;
  if (stat(path, &facts) != 0)
    return HC_FAIL(error, HCMAP_ERROR_IO, "%s: cannot be opened: %s", path, strerror(errno));
  const char *kept = add_path(catalogue, "", path, strlen(path));
  if (!kept)
    return HC_NO_MEMORY(error);
  HC_TRY(add_member(&l, kept, &facts, NULL, stage));
  /* The size of what is included was not known in time to give it a share of the progress. */
  return follow_includes(&l, 0, hc_stage_part(stage, 1, 1));
}

void hc_bundle_free(hc_bundle *bundle) {
  for (int64_t i = 0; i < bundle->count; i++) {
    hc_document_free(&bundle->items[i]->document);
    free(bundle->items[i]);
  }
  free(bundle->items);
  *bundle = (hc_bundle){0};
}
