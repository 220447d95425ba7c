/* Files to a catalogue, and to a model. */
#ifndef HC_READ_READ_H
#define HC_READ_READ_H

#include "gismo/bundle.h"

#include <hcmap/model.h>

/* One of the files that make a model. */
typedef struct hc_input {
  const char *path;
  const double *time; /* of the includes to follow; null is all */
  bool changes;       /* another file stands here at other time steps */
  hc_slice content;   /* stands for the file, unless its text is null */
} hc_input;

/* `cache` may be null. Free the catalogue and the warnings after a failure too. */
hcmap_status hc_catalogue_read(const hc_input *inputs, int count, hc_file_cache *cache,
                               hc_stage stage, hc_catalogue *catalogue, hc_warnings *warnings,
                               hcmap_error *error);

/* Makes a model, which takes over the content of `warnings`. */
hcmap_status hc_catalogue_to_model(const hc_catalogue *catalogue, const hcmap_read_options *options,
                                   hc_stage stage, hc_warnings *warnings, hcmap_model **model,
                                   hcmap_error *error);

/* The share of a read's time that goes to the catalogue. */
#define HC_CATALOGUE_SHARE 0.4

/* Fills `options` with the defaults and what the caller has given. */
hcmap_status hc_read_options_take(hcmap_read_options *options, const hcmap_read_options *given,
                                  hcmap_error *error);
hcmap_status hc_check_paths(const char *const *paths, int count, hcmap_error *error);

#endif
