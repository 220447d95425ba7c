/* The functions and the constants of the language. docs/formulas.md lists them. */
#ifndef HC_FORMULA_FUNCTIONS_H
#define HC_FORMULA_FUNCTIONS_H

#include "formula/calculus.h"
#include "support/text.h"

enum { HC_MOST_ARGUMENTS = 9 };

typedef struct hc_function {
  const char *name;
  /* A letter for each argument: s, v or t for a scalar, a vector or a tensor; S for either of the
   * first two, V for either of the last two; a for any; = for the same as the one before. After a
   * +, any more scalars may follow. */
  const char *takes;
  int derivatives; /* that it takes of its first argument */
  int code;
} hc_function;

/* The table ends with a null name. Those that take nothing are written without brackets. */
extern const hc_function hc_functions[];

const hc_function *hc_find_function(hc_slice name);
bool hc_function_accepts(const hc_function *function, const hc_tensor *arguments, int count);

/* The size is 0 if it has no meaning in this space, or for this count. */
hc_tensor hc_call(const hc_space *space, const hc_function *function, const hc_tensor *arguments,
                  int count);

#endif
