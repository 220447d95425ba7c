/* Reading samples, and files that a test writes into its working folder. */
#ifndef HC_TESTING_IO_FILES_H
#define HC_TESTING_IO_FILES_H

#include "testing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

typedef struct file_path {
  char text[1024];
} file_path;

static inline file_path sample_path(const char *folder, const char *name) {
  file_path path;
  snprintf(path.text, sizeof path.text, DATA_DIR "/%s/%s", folder, name);
  return path;
}

static inline hcmap_model *read_model(const char *path) {
  hcmap_model *model = NULL;
  hcmap_error error;
  CHECK_OK(hcmap_model_read(&path, 1, NULL, &model, &error));
  return model;
}

/* The error of a file that must be refused. */
static inline hcmap_error refusal_of(const char *path) {
  hcmap_model *model = NULL;
  hcmap_error error = {0};
  const hcmap_status status = hcmap_model_read(&path, 1, NULL, &model, &error);
  CHECK(status != HCMAP_OK && status == error.status && !model, "%s was not refused", path);
  return error;
}

/* A line of 0 stands for none, and a negative one for any. */
static inline void check_refusal(const char *path, hcmap_status status, long line,
                                 const char *cause) {
  const hcmap_error error = refusal_of(path);
  char start[1100];
  if (line > 0)
    snprintf(start, sizeof start, "%s:%ld: ", path, line);
  else
    snprintf(start, sizeof start, "%s:%s", path, line ? "" : " ");
  CHECK(error.status == status && strncmp(error.message, start, strlen(start)) == 0 &&
            strstr(error.message + strlen(start), cause),
        "expected status %d, line %ld and '%s', got %d and '%s'", status, line, cause, error.status,
        error.message);
}

static inline FILE *create_file(const char *path) {
  FILE *file = open_for_writing(path);
  CHECK(file, "cannot write %s", path);
  return file;
}

static inline void write_file(const char *path, const char *text, size_t size) {
  FILE *file = create_file(path);
  fwrite(text, 1, size, file);
  fclose(file);
}

/* Returns the size. */
static inline size_t load_file(const char *path, char *text, size_t capacity) {
  FILE *file = fopen(path, "rb");
  CHECK(file, "cannot read %s", path);
  const size_t size = fread(text, 1, capacity - 1, file);
  text[size] = '\0';
  fclose(file);
  return size;
}

#endif
