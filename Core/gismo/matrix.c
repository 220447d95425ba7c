#include "gismo/objects.h"

#include "gismo/values.h"
#include "source/limits.h"

#include <inttypes.h>
#include <math.h>

static bool is_index(double value, int64_t count) {
  return value >= 0 && value < (double)count && value == floor(value);
}

static hcmap_status read_numbers(const hc_xml_node *node, hc_matrix *matrix, hcmap_error *error) {
  const hc_numbers *numbers = &matrix->numbers;
  HC_TRY(hc_require_integer(node, "rows", 1, &matrix->rows, error));
  HC_TRY(hc_require_integer(node, "cols", 1, &matrix->columns, error));
  if (!matrix->is_sparse && matrix->columns > HC_MAX_COMPONENTS)
    return HC_BAD_NODE(error, node, "<Matrix> has more than the limit of %d components",
                       HC_MAX_COMPONENTS);
  HC_TRY(hc_read_reals(node, &matrix->numbers, error));
  if (matrix->is_sparse ? numbers->count % HC_TRIPLE != 0
                        : numbers->count % matrix->columns != 0 ||
                              numbers->count / matrix->columns != matrix->rows)
    return HC_BAD_NODE(error, node, "<%s> has %" PRId64 " numbers, which do not make %s",
                       hc_tag_name(node->tag), numbers->count,
                       matrix->is_sparse ? "triples" : "its rows and cols");
  for (int64_t i = 0; matrix->is_sparse && i < numbers->count; i += HC_TRIPLE)
    if (!is_index(numbers->values[i], matrix->rows) ||
        !is_index(numbers->values[i + 1], matrix->columns))
      return HC_FAIL_AT(error, HCMAP_ERROR_FORMAT, hc_origin_of_real(node, i),
                        "an entry of <SparseMatrix> lies outside its rows and cols");
  return HCMAP_OK;
}

hcmap_status hc_matrix_read(const hc_xml_node *node, hc_matrix *matrix, hcmap_error *error) {
  matrix->is_sparse = node->tag == HC_TAG_SPARSE_MATRIX;
  hcmap_error fault;
  const hcmap_status status = read_numbers(node, matrix, &fault);
  if (status == HCMAP_ERROR_FORMAT)
    matrix->fault = hc_copy_string(fault.message);
  return status == HCMAP_OK || matrix->fault ? HCMAP_OK : HC_NO_MEMORY(error);
}
