/* All that differs between operating systems. Paths are UTF-8 on Windows, and bytes elsewhere. */
#ifndef HC_SUPPORT_SYSTEM_H
#define HC_SUPPORT_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <zlib.h>

typedef struct hc_file_facts {
  bool is_regular;
  int64_t size;
  uint64_t device, number; /* the same under each of its names */
} hc_file_facts;

/* These fail as the C library does, and set errno. */
bool hc_look_at_file(const char *path, hc_file_facts *facts);
gzFile hc_open_file(const char *path, const char *mode);
/* Replaces what is at `to`. */
bool hc_move_file(const char *from, const char *to);
bool hc_remove_file(const char *path);

/* False if `visit` says so, or memory is out. A folder that cannot be read is empty. */
bool hc_visit_folder(const char *path, bool (*visit)(const char *name, void *context),
                     void *context);

/* Of what precedes the file's own name. */
size_t hc_folder_length(const char *path);
bool hc_is_absolute(const char *path);

/* Turns text into UTF-8, with the conventions of iconv. Opening gives null if it fails. */
typedef struct hc_decoder hc_decoder;
hc_decoder *hc_decoder_open(const char *encoding);
bool hc_decode(hc_decoder *decoder, char **in, size_t *in_left, char **out, size_t *out_left);
void hc_decoder_close(hc_decoder *decoder);

/* A hint, which changes nothing but speed. */
void hc_ask_for_huge_pages(void *block, size_t bytes);

/* Of the machine, whichever of them this process may use. */
int hc_core_count(void);

void hc_call_before_forks(void (*prepare)(void));

#endif
