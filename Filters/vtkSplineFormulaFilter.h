/**
 * @class   vtkSplineFormulaFilter
 * @brief   superclass of the filters that make a new spline model with a formula
 *
 * Takes what vtkSplineModelFilter takes, and fails as it does. The output is a mesh of the new
 * model, made with the reader's settings, and carries that model to the filters downstream. Arrays
 * that other filters have added are left out, since the mesh may be another.
 */

#ifndef vtkSplineFormulaFilter_h
#define vtkSplineFormulaFilter_h

#include "vtkHierarchicalSplineFiltersModule.h" // For export macro
#include "vtkUnstructuredGridAlgorithm.h"

struct hcmap_error;
struct hcmap_model;
class vtkDataSet;
class vtkSplineProvenance;

class VTKHIERARCHICALSPLINEFILTERS_EXPORT vtkSplineFormulaFilter
  : public vtkUnstructuredGridAlgorithm
{
public:
  vtkTypeMacro(vtkSplineFormulaFilter, vtkUnstructuredGridAlgorithm);

  vtkSplineFormulaFilter(const vtkSplineFormulaFilter&) = delete;
  void operator=(const vtkSplineFormulaFilter&) = delete;

protected:
  vtkSplineFormulaFilter() = default;
  ~vtkSplineFormulaFilter() override = default;

  int FillInputPortInformation(int port, vtkInformation* info) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

  /**
   * Make the new model. Without one, the input is passed on, unless `error` has been set.
   */
  virtual hcmap_model* Derive(vtkDataSet* input, const hcmap_model* model, hcmap_error* error) = 0;

  /**
   * Whether the new model has made this field.
   */
  virtual bool IsResult(const char* vtkNotUsed(name)) const { return false; }

private:
  void Execute(vtkDataSet* input, const vtkSplineProvenance* provenance,
    vtkUnstructuredGrid* output, hcmap_error* error);
};

#endif
