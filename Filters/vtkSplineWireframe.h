/**
 * @class   vtkSplineWireframe
 * @brief   draw a spline's elements, patches, control net or seams
 *
 * Gives polylines that follow the geometry that vtkHierarchicalSplineReader has read, each line
 * once. Unlike the edges of the reader's cells, they show nothing of how elements were subdivided.
 *
 * @sa
 * vtkHierarchicalSplineReader vtkSplineModelFilter
 */

#ifndef vtkSplineWireframe_h
#define vtkSplineWireframe_h

#include "vtkHierarchicalSplineFiltersModule.h" // For export macro
#include "vtkSplineModelFilter.h"

class VTKHIERARCHICALSPLINEFILTERS_EXPORT vtkSplineWireframe : public vtkSplineModelFilter
{
public:
  static vtkSplineWireframe* New();
  vtkTypeMacro(vtkSplineWireframe, vtkSplineModelFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  enum LineTypes
  {
    ELEMENTS = 0, ///< The edges of the mesh.
    PATCHES,      ///< The edges of the patches.
    CONTROL_NET,  ///< The geometry's control net.
    SEAMS         ///< The outline of each place where patches meet.
  };

  ///@{
  /**
   * One of LineTypes. The default is ELEMENTS.
   */
  vtkSetClampMacro(Lines, int, ELEMENTS, SEAMS);
  vtkGetMacro(Lines, int);
  void SetLinesToElements() { this->SetLines(ELEMENTS); }
  void SetLinesToPatches() { this->SetLines(PATCHES); }
  void SetLinesToControlNet() { this->SetLines(CONTROL_NET); }
  void SetLinesToSeams() { this->SetLines(SEAMS); }
  ///@}

  vtkSplineWireframe(const vtkSplineWireframe&) = delete;
  void operator=(const vtkSplineWireframe&) = delete;

protected:
  vtkSplineWireframe() = default;
  ~vtkSplineWireframe() override = default;

  hcmap_dataset* Extract(
    vtkDataSet* input, const vtkSplineProvenance* provenance, bool* fields) override;

private:
  int Lines = ELEMENTS;
};

#endif
