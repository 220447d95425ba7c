#include "support/table.h"

#include "support/memory.h"

bool hc_table_grow(hc_table *table, int64_t count) {
  if (count > INT32_MAX)
    return false;
  hc_table grown = {.count = table->count, .capacity = 16};
  while (grown.capacity < 2 * count)
    grown.capacity *= 2;
  grown.slots = hc_allocate_zeros(grown.capacity, sizeof *grown.slots);
  grown.keys = grown.slots ? hc_reallocate(table->keys, grown.capacity / 2, sizeof(int64_t)) : NULL;
  if (!grown.keys) {
    free(grown.slots);
    return false;
  }
  for (int64_t number = 0; number < grown.count; number++) {
    const int64_t key = grown.keys[number];
    *hc_table_slot(&grown, key) = (uint32_t)hc_table_hash(&grown, key) | (uint32_t)(number + 1);
  }
  free(table->slots);
  *table = grown;
  return true;
}

void hc_table_clear(hc_table *table) {
  if (table->count > 0)
    memset(table->slots, 0, (size_t)table->capacity * sizeof *table->slots);
  table->count = 0;
}

void hc_table_free(hc_table *table) {
  free(table->keys);
  free(table->slots);
  *table = (hc_table){0};
}
