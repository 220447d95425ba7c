/**
 * @class   vtkSplineCalculator
 * @brief   add a field that a formula gives on the true splines
 *
 * The result is a field like those of the file: exact at every point of the output, and open to
 * vtkSplineLevelSet and to later formulas. docs/formulas.md describes the language.
 *
 * @sa
 * vtkHierarchicalSplineReader vtkSplineFormulaFilter
 */

#ifndef vtkSplineCalculator_h
#define vtkSplineCalculator_h

#include "vtkHierarchicalSplineFiltersModule.h" // For export macro
#include "vtkSplineFormulaFilter.h"

class VTKHIERARCHICALSPLINEFILTERS_EXPORT vtkSplineCalculator : public vtkSplineFormulaFilter
{
public:
  static vtkSplineCalculator* New();
  vtkTypeMacro(vtkSplineCalculator, vtkSplineFormulaFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  ///@{
  /**
   * The formula, such as "von_mises(stress(u, 210e3, 0.3))". Without one, the input is passed on.
   */
  vtkSetStringMacro(Function);
  vtkGetStringMacro(Function);
  ///@}

  ///@{
  /**
   * The name of the new field, which replaces any other of that name. The default is "Result".
   */
  vtkSetStringMacro(ResultArrayName);
  vtkGetStringMacro(ResultArrayName);
  ///@}

  vtkSplineCalculator(const vtkSplineCalculator&) = delete;
  void operator=(const vtkSplineCalculator&) = delete;

protected:
  vtkSplineCalculator();
  ~vtkSplineCalculator() override;

  hcmap_model* Derive(vtkDataSet* input, const hcmap_model* model, hcmap_error* error) override;
  bool IsResult(const char* name) const override;

private:
  char* Function = nullptr;
  char* ResultArrayName = nullptr;
};

#endif
