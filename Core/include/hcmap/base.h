/** What all of the interface shares: statuses, errors and progress.
 *
 *  Option structs begin with `struct_size` and only ever grow at the end. Fill one with its `_init`
 *  function, passing `sizeof` your copy: members that your program does not know of then keep their
 *  defaults in a later library. A null pointer to options means all the defaults. */
#ifndef HCMAP_BASE_H
#define HCMAP_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A program on Windows can call a DLL's functions without dllimport. */
#if defined(_WIN32) && defined(HCMAP_BUILDING)
#define HCMAP_API __declspec(dllexport)
#elif !defined(_WIN32) && defined(__GNUC__)
#define HCMAP_API __attribute__((visibility("default")))
#else
#define HCMAP_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef enum hcmap_status {
  HCMAP_OK = 0,
  HCMAP_ERROR_ARGUMENT, /**< The call asks for something that makes no sense. */
  HCMAP_ERROR_IO,       /**< A file cannot be opened or read. */
  HCMAP_ERROR_FORMAT,   /**< A file's content is wrong. */
  HCMAP_ERROR_TOPOLOGY, /**< Levels, interfaces or leaves do not make a map. */
  HCMAP_ERROR_LIMIT,    /**< The input is beyond a documented limit. */
  HCMAP_ERROR_MEMORY,
  HCMAP_ERROR_CANCELLED /**< The progress callback asked to stop. */
} hcmap_status;

/** Filled by a call that fails, which then leaves its outputs null. Any `error` may be null. */
typedef struct hcmap_error {
  hcmap_status status;
  char message[2048]; /**< One sentence, such as "duct.xml:41: the knots decrease". */
} hcmap_error;

/** Hears of long work, always on the calling thread. */
typedef struct hcmap_progress {
  /** Gets a fraction that rises from 0 to 1, and returns false to cancel. May be null. */
  bool (*report)(double fraction, void *user);
  void *user;
} hcmap_progress;

/** Keeps this thread's later calls to at most `count` threads, or lifts the limit if that is 0.
 *  Returns the limit that held before. */
HCMAP_API int hcmap_limit_threads(int count);

/** The library's version, as "major.minor.patch". */
HCMAP_API const char *hcmap_version(void);

#ifdef __cplusplus
}
#endif

#endif
