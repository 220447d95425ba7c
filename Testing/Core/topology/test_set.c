/* Sets against an array of flags, in a window that straddles two 32-bit blocks. */
#include "memory_cap.h"
#include "testing.h"

#include "topology/set.h"

enum { WINDOW = 20000 };
static const int64_t window_start = ((int64_t)5 << 32) - WINDOW / 2;

typedef struct twin {
  hc_set set;
  bool flags[WINDOW];
  int64_t visited; /* the last value */
} twin;

static void change_randomly(uint64_t *seed, twin *both) {
  const int at = random_below(seed, WINDOW);
  const int kind = random_below(seed, 8);
  const int end = kind > 0 ? at + 1 : at + random_below(seed, WINDOW - at) / 8;
  for (int flag = at; flag < end; flag++)
    both->flags[flag] = kind < 3;
  if (kind == 0)
    assert_true(hc_set_add_range(&both->set, window_start + at, window_start + end));
  else if (kind < 3)
    assert_true(hc_set_add(&both->set, window_start + at));
  else
    hc_set_remove(&both->set, window_start + at);
}

static bool check_visit(void *context, int64_t value) {
  twin *both = context;
  assert_true(value > both->visited && both->flags[value - window_start]);
  both->visited = value;
  return false;
}

static void check_twins(twin *both) {
  int64_t count = 0;
  int64_t last = -1;
  for (int at = 0; at < WINDOW; at++) {
    if (at % 100 == 0)
      assert_int_equal(hc_set_count_below(&both->set, window_start + at), count);
    assert_int_equal(hc_set_contains(&both->set, window_start + at), both->flags[at]);
    count += both->flags[at];
    last = both->flags[at] ? window_start + at : last;
  }
  assert_int_equal(hc_set_count(&both->set), count);
  assert_int_equal(hc_set_last(&both->set), last);
  both->visited = -1;
  assert_false(hc_set_visit(&both->set, check_visit, both));
  assert_int_equal(both->visited, last);
}

TEST(a_set_follows_an_array_of_flags) {
  for (uint64_t number = 0; number < 40; number++) {
    uint64_t seed = number;
    twin one = {0};
    twin other = {0};
    for (uint64_t step = 0; step < number * number / 4; step++) {
      change_randomly(&seed, &one);
      change_randomly(&seed, &other);
      if (step == number)
        assert_true(hc_set_compact(&one.set));
    }
    check_twins(&one);

    bool meet = false;
    for (int at = 0; at < WINDOW; at++) {
      meet |= one.flags[at] && other.flags[at];
      one.flags[at] |= other.flags[at];
    }
    assert_int_equal(hc_set_intersects(&one.set, &other.set), meet);
    hc_set original = one.set;
    assert_true(hc_set_copy(&original, &one.set));
    hc_set_free(&original);
    assert_true(hc_set_add_all(&one.set, &other.set));
    check_twins(&one);
    hc_set_free(&one.set);
    hc_set_free(&other.set);
  }
}

static int cap_at_128_megabytes(void **state) {
  return cap_memory(state, 128 << 20);
}

/* CRoaring's own allocations fail only when the memory really runs out. */
TEST(a_set_that_fills_the_memory_says_so_and_stays_whole) {
  if (!CAPS_MEMORY)
    skip();
  const int64_t shapes[][2] = {{1, 15}, {1, 1 << 16}, {3, 64}, {1 << 30, (int64_t)1 << 31}};
  for (size_t shape = 0; shape < sizeof shapes / sizeof *shapes; shape++) {
    const int64_t length = shapes[shape][0];
    const int64_t stride = shapes[shape][1];
    hc_set set = {0};
    int64_t added = 0;
    while (length == 1 ? hc_set_add(&set, added * stride)
                       : hc_set_add_range(&set, added * stride, added * stride + length))
      added++;
    assert_true(added > 10);
    assert_int_equal(hc_set_count(&set), added * length);
    hc_set other = {0};
    assert_false(hc_set_copy(&set, &other));
    assert_false(hc_set_add_all(&other, &set));
    hc_set_free(&other);
    hc_set_free(&set);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_set_follows_an_array_of_flags),
      cmocka_unit_test_setup_teardown(a_set_that_fills_the_memory_says_so_and_stays_whole,
                                      cap_at_128_megabytes, lift_cap),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
