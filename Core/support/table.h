/* A hash table that numbers 64-bit keys 0, 1, 2... in the order in which they first come. */
#ifndef HC_SUPPORT_TABLE_H
#define HC_SUPPORT_TABLE_H

#include "support/hints.h"

#include <stdbool.h>

typedef struct hc_table_slot {
  int64_t key;
  int64_t ordinal; /* the key's number plus 1; 0 in a free slot */
} hc_table_slot;

/* Starts as {0}. */
typedef struct hc_table {
  hc_table_slot *slots;
  int64_t count;
  int64_t capacity; /* a power of two, at least twice the count */
  int shift;
} hc_table;

bool hc_table_grow(hc_table *table, int64_t count);

/* Makes room for `count` keys in all; false if memory is out. */
static inline bool hc_table_reserve(hc_table *table, int64_t count) {
  return 2 * count <= table->capacity || hc_table_grow(table, count);
}

/* Forgets the keys and keeps the room. */
void hc_table_clear(hc_table *table);
void hc_table_free(hc_table *table);

static inline int64_t hc_table_home(const hc_table *table, int64_t key) {
  const uint64_t golden_ratio = 0x9E3779B97F4A7C15U;
  return (int64_t)(((uint64_t)key * golden_ratio) >> table->shift);
}

/* Says that a key is about to be looked up in a table that has room. */
static inline void hc_table_expect(const hc_table *table, int64_t key) {
  HC_PREFETCH(&table->slots[hc_table_home(table, key)]);
}

static inline hc_table_slot *hc_table_probe(const hc_table *table, int64_t key) {
  int64_t at = hc_table_home(table, key);
  while (table->slots[at].ordinal && table->slots[at].key != key)
    at = (at + 1) & (table->capacity - 1);
  return &table->slots[at];
}

/* A key's number, or -1 if it has none. */
static inline int64_t hc_table_find(const hc_table *table, int64_t key) {
  return table->capacity ? hc_table_probe(table, key)->ordinal - 1 : -1;
}

/* A key's number, which is the former count if the key is new; -1 if memory is out. */
static inline int64_t hc_table_number(hc_table *table, int64_t key) {
  if (!hc_table_reserve(table, table->count + 1))
    return -1;
  hc_table_slot *slot = hc_table_probe(table, key);
  if (!slot->ordinal)
    *slot = (hc_table_slot){key, ++table->count};
  return slot->ordinal - 1;
}

#endif
