#include "testing.h"

#include "support/table.h"

/* Multiples of this have the same hash: it is the inverse of the hash's factor. */
static const uint64_t colliding = 0xF1DE83E19937733DU;

static void check_numbering(uint64_t step, int64_t count) {
  hc_table table = {0};
  assert_int_equal(hc_table_find(&table, 0), -1);
  for (int pass = 0; pass < 2; pass++)
    for (int64_t i = 0; i < count; i++)
      assert_int_equal(hc_table_number(&table, (int64_t)(step * (uint64_t)i)), i);
  assert_int_equal(table.count, count);
  for (int64_t i = 0; i < 2 * count; i++)
    assert_int_equal(hc_table_find(&table, (int64_t)(step * (uint64_t)i)), i < count ? i : -1);

  hc_table_clear(&table);
  assert_int_equal(hc_table_find(&table, 0), -1);
  assert_int_equal(hc_table_number(&table, (int64_t)step), 0);
  hc_table_free(&table);
}

TEST(keys_keep_their_numbers_as_the_table_grows) {
  check_numbering(27, 100000);
  check_numbering((uint64_t)-1, 1024);
}

TEST(keys_with_one_hash_are_told_apart) {
  const hc_table table = {.capacity = 1024};
  assert_int_equal(hc_table_hash(&table, (int64_t)colliding), hc_table_hash(&table, 0));
  check_numbering(colliding, 512);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(keys_keep_their_numbers_as_the_table_grows),
      cmocka_unit_test(keys_with_one_hash_are_told_apart),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
