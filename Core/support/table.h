/* A hash table that numbers 64-bit keys 0, 1, 2... in the order in which they first come.
 *
 * Its speed is that of reaching a slot at random, so slots are small: each has a key's number plus
 * 1, or 0 if it is free. The bits that no number needs hold more of the key's hash, so that other
 * keys are passed over without being read. */
#ifndef HC_SUPPORT_TABLE_H
#define HC_SUPPORT_TABLE_H

#include "support/hints.h"

#include <stdbool.h>

/* Starts as {0}. */
typedef struct hc_table {
  int64_t *keys; /* by number */
  int64_t count;
  uint32_t *slots;
  int64_t capacity; /* a power of two, at least twice the count */
} hc_table;

bool hc_table_grow(hc_table *table, int64_t count);

/* Makes room for `count` keys in all; false if memory is out. */
static inline bool hc_table_reserve(hc_table *table, int64_t count) {
  return 2 * count <= table->capacity || hc_table_grow(table, count);
}

/* Forgets the keys and keeps the room. */
void hc_table_clear(hc_table *table);
void hc_table_free(hc_table *table);

/* SplitMix64's finaliser, to make one key of several numbers. */
static inline uint64_t hc_scramble(uint64_t bits) {
  bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
  return bits ^ bits >> 31;
}

/* The upper half is the key's first slot, and the lower half its mark in any slot. */
static inline uint64_t hc_table_hash(const hc_table *table, int64_t key) {
  const uint64_t golden_ratio = 0x9E3779B97F4A7C15U;
  return ((uint64_t)key * golden_ratio >> 32) * (uint64_t)table->capacity;
}

static inline int64_t hc_table_number_in(const hc_table *table, uint32_t slot) {
  return (slot & (table->capacity - 1)) - 1;
}

/* The key's slot, or the free one that it would take. */
static inline uint32_t *hc_table_slot(const hc_table *table, int64_t key) {
  const uint64_t hash = hc_table_hash(table, key);
  for (int64_t at = (int64_t)(hash >> 32);; at = (at + 1) & (table->capacity - 1)) {
    const uint32_t slot = table->slots[at];
    if (!slot || ((slot ^ (uint32_t)hash) < table->capacity &&
                  table->keys[hc_table_number_in(table, slot)] == key))
      return &table->slots[at];
  }
}

/* A key's number, or -1 if it has none. */
static inline int64_t hc_table_find(const hc_table *table, int64_t key) {
  return table->capacity ? hc_table_number_in(table, *hc_table_slot(table, key)) : -1;
}

/* A key's number, which is the former count if the key is new; -1 if memory is out. */
static inline int64_t hc_table_number(hc_table *table, int64_t key) {
  if (!hc_table_reserve(table, table->count + 1))
    return -1;
  uint32_t *slot = hc_table_slot(table, key);
  if (*slot)
    return hc_table_number_in(table, *slot);
  table->keys[table->count++] = key;
  *slot = (uint32_t)hc_table_hash(table, key) | (uint32_t)table->count;
  return table->count - 1;
}

#endif
