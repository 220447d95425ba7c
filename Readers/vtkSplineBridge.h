/**
 * @file
 * Translates between VTK and the C library, for the reader and the filters.
 */

#ifndef vtkSplineBridge_h
#define vtkSplineBridge_h

#include "vtkHierarchicalSplineReadersModule.h" // For export macro

#include <hcmap/dataset.h> // For hcmap_dataset

#include <functional> // For FieldMask
#include <memory>     // For std::unique_ptr
#include <string>     // For warnings
#include <vector>     // For warnings

class vtkAlgorithm;
class vtkPolyData;
class vtkSplineModel;
class vtkUnstructuredGrid;

namespace vtkSplineBridge
{
/**
 * Reports to an algorithm's progress observers, and cancels when it is told to abort.
 */
VTKHIERARCHICALSPLINEREADERS_EXPORT hcmap_progress Progress(vtkAlgorithm* algorithm);

/**
 * One pass of an algorithm. It starts with no abort left from an earlier one, and while it lives
 * the library uses no more threads than vtkSMPTools may.
 */
class VTKHIERARCHICALSPLINEREADERS_EXPORT Pass
{
public:
  explicit Pass(vtkAlgorithm* algorithm);
  ~Pass();
  Pass(const Pass&) = delete;
  void operator=(const Pass&) = delete;

private:
  int EarlierThreadLimit;
};

/**
 * For each field of a model, whether it is wanted.
 */
VTKHIERARCHICALSPLINEREADERS_EXPORT std::unique_ptr<bool[]> FieldMask(
  const vtkSplineModel* model, const std::function<bool(const char* name)>& wanted);

///@{
/**
 * Move a dataset's arrays to the output without copying them, and destroy the dataset.
 * Returns its warnings.
 */
VTKHIERARCHICALSPLINEREADERS_EXPORT std::vector<std::string> Adopt(
  hcmap_dataset* dataset, vtkUnstructuredGrid* output);
VTKHIERARCHICALSPLINEREADERS_EXPORT std::vector<std::string> Adopt(
  hcmap_dataset* dataset, vtkPolyData* output);
///@}

/**
 * The vtkErrorCode that is nearest to a status.
 */
VTKHIERARCHICALSPLINEREADERS_EXPORT unsigned long ErrorCode(hcmap_status status);
}

#endif
