#include "support/table.h"

#include "support/memory.h"

bool hc_table_grow(hc_table *table, int64_t count) {
  hc_table grown = {.count = table->count, .capacity = 16, .shift = 60};
  for (; grown.capacity < 2 * count; grown.shift--)
    grown.capacity *= 2;
  grown.slots = hc_allocate_zeros(grown.capacity, sizeof *grown.slots);
  if (!grown.slots)
    return false;
  for (int64_t i = 0; i < table->capacity; i++)
    if (table->slots[i].ordinal)
      *hc_table_probe(&grown, table->slots[i].key) = table->slots[i];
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
  free(table->slots);
  *table = (hc_table){0};
}
