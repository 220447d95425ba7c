/**
 * @class   vtkSplineWarp
 * @brief   move the true splines by a field or a formula
 *
 * The new shape is the old one plus ScaleFactor times Vectors, exactly, and every filter for
 * splines works on it. Fields keep their values.
 *
 * @sa
 * vtkHierarchicalSplineReader vtkSplineFormulaFilter
 */

#ifndef vtkSplineWarp_h
#define vtkSplineWarp_h

#include "vtkHierarchicalSplineFiltersModule.h" // For export macro
#include "vtkSplineFormulaFilter.h"

class VTKHIERARCHICALSPLINEFILTERS_EXPORT vtkSplineWarp : public vtkSplineFormulaFilter
{
public:
  static vtkSplineWarp* New();
  vtkTypeMacro(vtkSplineWarp, vtkSplineFormulaFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  ///@{
  /**
   * A field's name or a formula. A scalar moves a surface along its normal. The default is the
   * input's active vectors, or else its active scalars.
   */
  vtkSetStringMacro(Vectors);
  vtkGetStringMacro(Vectors);
  ///@}

  ///@{
  /**
   * The default is 1.
   */
  vtkSetMacro(ScaleFactor, double);
  vtkGetMacro(ScaleFactor, double);
  ///@}

  vtkSplineWarp(const vtkSplineWarp&) = delete;
  void operator=(const vtkSplineWarp&) = delete;

protected:
  vtkSplineWarp() = default;
  ~vtkSplineWarp() override;

  hcmap_model* Derive(vtkDataSet* input, const hcmap_model* model, hcmap_error* error) override;

private:
  char* Vectors = nullptr;
  double ScaleFactor = 1;
};

#endif
