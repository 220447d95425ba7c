#ifndef HC_FUZZ_PIPELINE_H
#define HC_FUZZ_PIPELINE_H

#include <stddef.h>
#include <stdint.h>

/* libFuzzer's entry point. It writes the input to a file in the working folder. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif
