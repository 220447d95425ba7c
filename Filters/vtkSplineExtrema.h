/**
 * @class   vtkSplineExtrema
 * @brief   find where a spline field is least and greatest
 *
 * Gives those two vertices, with the arrays "Value", "Patch", "Parameters" and "Bound", which no
 * value of the field passes. The first piece has both.
 *
 * @sa
 * vtkHierarchicalSplineReader vtkSplineModelFilter
 */

#ifndef vtkSplineExtrema_h
#define vtkSplineExtrema_h

#include "vtkHierarchicalSplineFiltersModule.h" // For export macro
#include "vtkSplineModelFilter.h"

class VTKHIERARCHICALSPLINEFILTERS_EXPORT vtkSplineExtrema : public vtkSplineModelFilter
{
public:
  static vtkSplineExtrema* New();
  vtkTypeMacro(vtkSplineExtrema, vtkSplineModelFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  ///@{
  /**
   * The field's name. The default is the model's first. Of SetInputArrayToProcess, only the name
   * matters.
   */
  vtkSetStringMacro(Field);
  vtkGetStringMacro(Field);
  using Superclass::SetInputArrayToProcess;
  void SetInputArrayToProcess(int, int, int, int, const char* name) override
  {
    this->SetField(name);
  }
  ///@}

  ///@{
  /**
   * Counted from 0, or -1 for the magnitude, which is the default. A scalar is taken as it is.
   */
  vtkSetClampMacro(Component, int, -1, VTK_INT_MAX);
  vtkGetMacro(Component, int);
  ///@}

  vtkSplineExtrema(const vtkSplineExtrema&) = delete;
  void operator=(const vtkSplineExtrema&) = delete;

protected:
  vtkSplineExtrema() = default;
  ~vtkSplineExtrema() override;

  hcmap_dataset* Extract(
    vtkDataSet* input, const vtkSplineProvenance* provenance, bool* fields) override;

private:
  char* Field = nullptr;
  int Component = -1;
};

#endif
