/**
 * @class   vtkSplineModelFilter
 * @brief   superclass of the filters that work on the splines behind their input
 *
 * The input must be the output of vtkHierarchicalSplineReader or of a vtkSplineFormulaFilter, to
 * which other filters may have added arrays. Anything else is refused, since the splines would not
 * describe it. The output is the same piece of the model as the input, with the fields that the
 * input has.
 *
 * @warning
 * A failure gives an error message, an error code and an empty output. The request still succeeds,
 * since filters downstream would otherwise keep showing the last good result.
 */

#ifndef vtkSplineModelFilter_h
#define vtkSplineModelFilter_h

#include "vtkHierarchicalSplineFiltersModule.h" // For export macro
#include "vtkPolyDataAlgorithm.h"

#include <string> // For Refuse

struct hcmap_dataset;
struct hcmap_error;
struct hcmap_model;
class vtkSplineProvenance;

class VTKHIERARCHICALSPLINEFILTERS_EXPORT vtkSplineModelFilter : public vtkPolyDataAlgorithm
{
public:
  vtkTypeMacro(vtkSplineModelFilter, vtkPolyDataAlgorithm);

  vtkSplineModelFilter(const vtkSplineModelFilter&) = delete;
  void operator=(const vtkSplineModelFilter&) = delete;

protected:
  vtkSplineModelFilter() = default;
  ~vtkSplineModelFilter() override = default;

  int FillInputPortInformation(int port, vtkInformation* info) override;
  int RequestUpdateExtent(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

  /**
   * Compute the output, with the model's fields that `fields` marks. On failure, call Refuse and
   * return nullptr.
   */
  virtual hcmap_dataset* Extract(
    vtkDataSet* input, const vtkSplineProvenance* provenance, bool* fields) = 0;

  /**
   * The number of a model's field, unless another filter has made that array. Refuses with -1.
   */
  int FindField(vtkDataSet* input, const vtkSplineProvenance* provenance, const hcmap_model* model,
    const char* wanted);

  ///@{
  /**
   * Tell the user why the output is empty.
   */
  void Refuse(const std::string& reason);
  void Refuse(const hcmap_error& error);
  ///@}
};

#endif
