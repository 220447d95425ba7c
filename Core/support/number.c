#include "support/number.h"

#include "support/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A real as it is written. */
typedef struct numeral {
  bool hex;
  const char *digits, *digits_end; /* with the point, if there is one */
  int64_t fraction_digits;
  int64_t exponent;
  uint64_t significand; /* the decimal digits as an integer, modulo 2^64 */
  int64_t significant_digits;
} numeral;

static const char *parse_digits(const char *text, int64_t *value) {
  const int64_t most = (int64_t)1 << 62;
  const bool negative = *text == '-';
  text += negative || *text == '+';
  if (!hc_is_digit(*text))
    return NULL;
  int64_t size = 0;
  for (; hc_is_digit(*text); text++)
    size = size < most / 10 ? 10 * size + (*text - '0') : most;
  *value = negative ? -size : size;
  return text;
}

const char *hc_parse_integer(const char *text, int64_t *value) {
  text = parse_digits(text, value);
  return text && *text == '.' ? text + 1 + strspn(text + 1, "0") : text;
}

static const char *take_digits(const char *text, numeral *number) {
  if (number->hex) {
    while (hc_is_hex_digit(*text))
      text++;
    return text;
  }
  uint64_t significand = number->significand;
  while (significand == 0 && *text == '0')
    text++;
  const char *const first = text;
  for (uint64_t digit = 0; (digit = (uint64_t)*text - '0') < 10; text++)
    significand = 10 * significand + digit;
  number->significant_digits += text - first;
  number->significand = significand;
  return text;
}

static const char *take_numeral(const char *text, numeral *number) {
  number->hex = text[0] == '0' && (text[1] == 'x' || text[1] == 'X');
  number->digits = number->hex ? text + 2 : text;
  const char *point = take_digits(number->digits, number);
  text = point;
  if (*point == '.') {
    text = take_digits(point + 1, number);
    number->fraction_digits = text - point - 1;
  }
  number->digits_end = text;
  if (point == number->digits && number->fraction_digits == 0)
    return NULL;
  const char *letters = number->hex ? "pP" : "eE";
  return *text == letters[0] || *text == letters[1] ? parse_digits(text + 1, &number->exponent)
                                                    : text;
}

/* Hands strtod the digits without their point, which is all that a locale changes. */
static double round_slowly(const numeral *number) {
  enum { DIGITS_THAT_MATTER = 800 }; /* no tie between two doubles has more */
  char text[DIGITS_THAT_MATTER + 32] = "0x0";
  char *const first = text + 3;
  char *out = first;
  int64_t shift = -number->fraction_digits;
  for (const char *digit = number->digits; digit < number->digits_end; digit++) {
    if (*digit == '.' || (*digit == '0' && out == first))
      continue;
    if (out - first < DIGITS_THAT_MATTER) {
      *out++ = *digit;
      continue;
    }
    shift++;
    if (*digit != '0')
      out[-1] = '1';
  }
  (void)snprintf(out, (size_t)(text + sizeof text - out), "%c%lld", number->hex ? 'p' : 'e',
                 (long long)number->exponent + (number->hex ? 4 * shift : shift));
  return strtod(number->hex ? text : first - 1, NULL);
}

#ifdef __SIZEOF_INT128__

static double power_of_two(int exponent) {
  const uint64_t bits = (uint64_t)(1023 + exponent) << 52;
  double value = 0;
  memcpy(&value, &bits, sizeof value);
  return value;
}

/* Rounds significand / 10^k, which is what nearly every file holds, by one exact division. */
static bool round_quickly(const numeral *number, double *value) {
  // clang-format off
  static const uint64_t powers_of_five[] = {
      1, 5, 25, 125, 625, 3125, 15625, 78125, 390625, 1953125, 9765625, 48828125, 244140625,
      1220703125, 6103515625, 30517578125, 152587890625, 762939453125, 3814697265625,
      19073486328125, 95367431640625, 476837158203125, 2384185791015625, 11920928955078125,
      59604644775390625, 298023223876953125, 1490116119384765625, 7450580596923828125};
  // clang-format on
  __extension__ typedef unsigned __int128 wide;
  const int64_t k = number->fraction_digits - number->exponent;
  const bool fits = !number->hex && number->significant_digits <= 19;
  if (!fits || k < 0 || k >= (int64_t)(sizeof powers_of_five / sizeof *powers_of_five))
    return false;
  if (k == 0 || number->significand == 0) {
    *value = (double)number->significand;
    return true;
  }
  /* The quotient gets 62 or 63 bits. Its last one, set if there is a remainder, breaks false ties.
   */
  const uint64_t divisor = powers_of_five[k];
  const int shift = 62 + __builtin_clzll(number->significand) - __builtin_clzll(divisor);
  const wide dividend = (wide)number->significand << shift;
  const uint64_t quotient = (uint64_t)(dividend / divisor);
  const bool inexact = (wide)quotient * divisor != dividend;
  *value = (double)(int64_t)(quotient | inexact) * power_of_two(-shift - (int)k);
  return true;
}

#else

static bool round_quickly(const numeral *number, double *value) {
  (void)number, (void)value;
  return false;
}

#endif

const char *hc_parse_real(const char *text, double *value) {
  const bool negative = *text == '-';
  numeral number = {0};
  text = take_numeral(text + (negative || *text == '+'), &number);
  if (!text)
    return NULL;
  double size = 0;
  if (!round_quickly(&number, &size))
    size = round_slowly(&number);
  *value = negative ? -size : size;
  return text;
}
