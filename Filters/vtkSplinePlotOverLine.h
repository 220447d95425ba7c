/**
 * @class   vtkSplinePlotOverLine
 * @brief   sample the true splines along a line
 *
 * Gives one polyline with the fields, "arc_length" and "vtkValidPointMask". Outside the model the
 * fields are NaN. The first piece has it all.
 *
 * @sa
 * vtkHierarchicalSplineReader vtkSplineModelFilter
 */

#ifndef vtkSplinePlotOverLine_h
#define vtkSplinePlotOverLine_h

#include "vtkHierarchicalSplineFiltersModule.h" // For export macro
#include "vtkSplineModelFilter.h"

class VTKHIERARCHICALSPLINEFILTERS_EXPORT vtkSplinePlotOverLine : public vtkSplineModelFilter
{
public:
  static vtkSplinePlotOverLine* New();
  vtkTypeMacro(vtkSplinePlotOverLine, vtkSplineModelFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  ///@{
  /**
   * The ends of the line. The defaults are (0, 0, 0) and (1, 1, 1).
   */
  vtkSetVector3Macro(Point1, double);
  vtkGetVector3Macro(Point1, double);
  vtkSetVector3Macro(Point2, double);
  vtkGetVector3Macro(Point2, double);
  ///@}

  ///@{
  /**
   * The number of segments. The default is 1000.
   */
  vtkSetClampMacro(Resolution, int, 1, VTK_INT_MAX);
  vtkGetMacro(Resolution, int);
  ///@}

  ///@{
  /**
   * How far a point may be from the model, as a share of the diagonal of its bounding box. The
   * nearest point of the model stands for it. The default is 1e-9.
   */
  vtkSetMacro(Tolerance, double);
  vtkGetMacro(Tolerance, double);
  ///@}

  vtkSplinePlotOverLine(const vtkSplinePlotOverLine&) = delete;
  void operator=(const vtkSplinePlotOverLine&) = delete;

protected:
  vtkSplinePlotOverLine() = default;
  ~vtkSplinePlotOverLine() override = default;

  hcmap_dataset* Extract(
    vtkDataSet* input, const vtkSplineProvenance* provenance, bool* fields) override;

private:
  double Point1[3] = { 0, 0, 0 };
  double Point2[3] = { 1, 1, 1 };
  int Resolution = 1000;
  double Tolerance = 1e-9;
};

#endif
