/**
 * @class   vtkSplineSlice
 * @brief   cut the true shape with a plane, or clip it to a closed solid
 *
 * The result is watertight, as a level set is, and its facets show the fields to 0.2% of their
 * ranges.
 *
 * @sa
 * vtkHierarchicalSplineReader vtkSplineModelFilter vtkSplineLevelSet
 */

#ifndef vtkSplineSlice_h
#define vtkSplineSlice_h

#include "vtkHierarchicalSplineFiltersModule.h" // For export macro
#include "vtkSplineModelFilter.h"

class VTKHIERARCHICALSPLINEFILTERS_EXPORT vtkSplineSlice : public vtkSplineModelFilter
{
public:
  static vtkSplineSlice* New();
  vtkTypeMacro(vtkSplineSlice, vtkSplineModelFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  enum Caps
  {
    NONE = 0,
    ABOVE, ///< The side that Normal points to.
    BELOW
  };

  ///@{
  /**
   * The plane. The defaults are (0, 0, 0) and (1, 0, 0).
   */
  vtkSetVector3Macro(Origin, double);
  vtkGetVector3Macro(Origin, double);
  vtkSetVector3Macro(Normal, double);
  vtkGetVector3Macro(Normal, double);
  ///@}

  ///@{
  /**
   * One of Caps: the side to keep as a closed solid. The default is NONE.
   */
  vtkSetClampMacro(Cap, int, NONE, BELOW);
  vtkGetMacro(Cap, int);
  void SetCapToNone() { this->SetCap(NONE); }
  void SetCapToAbove() { this->SetCap(ABOVE); }
  void SetCapToBelow() { this->SetCap(BELOW); }
  ///@}

  ///@{
  /**
   * How far a facet may be from the true shape, as a share of the diagonal of the model's bounding
   * box. The default is 1e-3.
   */
  vtkSetMacro(Tolerance, double);
  vtkGetMacro(Tolerance, double);
  ///@}

  ///@{
  /**
   * Whether to give fewer triangles, of a shape that is fit for a mesher, with every point still on
   * the true surface. The default is off.
   */
  vtkSetMacro(Remesh, bool);
  vtkGetMacro(Remesh, bool);
  vtkBooleanMacro(Remesh, bool);
  ///@}

  ///@{
  /**
   * With Remesh, the longest edge, as a share of the diagonal. The default, 0, sets no limit.
   */
  vtkSetMacro(EdgeLength, double);
  vtkGetMacro(EdgeLength, double);
  ///@}

  ///@{
  /**
   * Whether the pieces share out the elements that are crossed, instead of all. Their sizes are
   * then alike, but they are no longer those of the reader's mesh. The default is off.
   */
  vtkSetMacro(Balance, bool);
  vtkGetMacro(Balance, bool);
  vtkBooleanMacro(Balance, bool);
  ///@}

  vtkSplineSlice(const vtkSplineSlice&) = delete;
  void operator=(const vtkSplineSlice&) = delete;

protected:
  vtkSplineSlice() = default;
  ~vtkSplineSlice() override = default;

  hcmap_dataset* Extract(
    vtkDataSet* input, const vtkSplineProvenance* provenance, bool* fields) override;

private:
  double Origin[3] = { 0, 0, 0 };
  double Normal[3] = { 1, 0, 0 };
  int Cap = NONE;
  double Tolerance = 1e-3;
  bool Remesh = false;
  double EdgeLength = 0;
  bool Balance = false;
};

#endif
