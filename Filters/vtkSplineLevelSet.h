/**
 * @class   vtkSplineLevelSet
 * @brief   extract watertight level sets of a spline field
 *
 * Gives polygons in a volume, lines on a surface and vertices on a curve. They face the higher
 * values, and have no cracks where levels or patches meet, because they are joined through the
 * combinatorial map of the hierarchical mesh and not by merging points. The method is that of
 * Goates, Shepherd and Thomas, carried on to the true spline and to closed solids.
 *
 * The filter works on the splines that vtkHierarchicalSplineReader has read, so the result does
 * not depend on the reader's mesh type, and the field need not be among the input's arrays.
 *
 * Point data: the level set's own field, the input's other fields and, from EXACT, "Normals".
 * Cell data: "Patch", "Level", "ElementId", "ValueIndex" and, with a cap, "Cap".
 * Field data: "FieldEvaluations" and "PositionEvaluations".
 *
 * @warning
 * An array that another filter has made or overwritten is no spline, and is refused. Use
 * vtkContourFilter on the reader's conforming mesh for those.
 *
 * @sa
 * vtkHierarchicalSplineReader vtkSplineModelFilter
 */

#ifndef vtkSplineLevelSet_h
#define vtkSplineLevelSet_h

#include "vtkHierarchicalSplineFiltersModule.h" // For export macro
#include "vtkSplineModelFilter.h"

#include <vector> // For Values

class VTKHIERARCHICALSPLINEFILTERS_EXPORT vtkSplineLevelSet : public vtkSplineModelFilter
{
public:
  static vtkSplineLevelSet* New();
  vtkTypeMacro(vtkSplineLevelSet, vtkSplineModelFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  enum Methods
  {
    EXACT = 0, ///< On the true spline, to Tolerance.
    LINEAR     ///< Linear along the mesh's own edges.
  };

  enum Searches
  {
    ALL = 0, ///< Every component.
    SEED     ///< Only the component nearest SeedPoint.
  };

  enum Caps
  {
    NONE = 0,
    ABOVE, ///< The solid where the field is at least the level.
    BELOW  ///< The rest of the domain.
  };

  ///@{
  /**
   * The field's name. The default, none, is the model's first field.
   */
  vtkSetStringMacro(Field);
  vtkGetStringMacro(Field);
  ///@}

  /**
   * Another way to set Field. Only the name matters.
   */
  void SetInputArrayToProcess(
    int idx, int port, int connection, int fieldAssociation, const char* name) override;
  using vtkAlgorithm::SetInputArrayToProcess;

  /**
   * How ParaView's panel says -1: it has the magnitude's range only for a component beyond the
   * last.
   */
  static constexpr int MAGNITUDE_IN_PANEL = 1024;

  ///@{
  /**
   * A component of the field, or -1, the default, for its magnitude. Ignored for a scalar field.
   */
  vtkSetClampMacro(Component, int, -1, VTK_INT_MAX);
  vtkGetMacro(Component, int);
  ///@}

  ///@{
  /**
   * The levels. Setting one beyond the end lengthens the list. There are none by default.
   */
  void SetValue(int index, double value);
  double GetValue(int index) VTK_EXPECTS(0 <= index && index < GetNumberOfValues());
  void SetNumberOfValues(int count);
  int GetNumberOfValues();
  ///@}

  ///@{
  /**
   * For ParaView's slider: with UseSlider, which is off by default, SliderValue is the only level.
   */
  vtkSetMacro(UseSlider, bool);
  vtkGetMacro(UseSlider, bool);
  vtkSetMacro(SliderValue, double);
  vtkGetMacro(SliderValue, double);
  ///@}

  ///@{
  /**
   * One of Methods. The default is EXACT.
   */
  vtkSetClampMacro(Method, int, EXACT, LINEAR);
  vtkGetMacro(Method, int);
  void SetMethodToExact() { this->SetMethod(EXACT); }
  void SetMethodToLinear() { this->SetMethod(LINEAR); }
  ///@}

  ///@{
  /**
   * How far a facet of EXACT may be from the true surface, as a share of the diagonal of the
   * model's bounding box. The default is 1e-3.
   */
  vtkSetMacro(Tolerance, double);
  vtkGetMacro(Tolerance, double);
  ///@}

  ///@{
  /**
   * One of Caps: the solid to close with the domain's boundary, facing outwards. On a surface the
   * result is the filled region. The default is NONE.
   */
  vtkSetClampMacro(Cap, int, NONE, BELOW);
  vtkGetMacro(Cap, int);
  void SetCapToNone() { this->SetCap(NONE); }
  void SetCapToAbove() { this->SetCap(ABOVE); }
  void SetCapToBelow() { this->SetCap(BELOW); }
  ///@}

  ///@{
  /**
   * One of Searches. The default is ALL.
   */
  vtkSetClampMacro(Search, int, ALL, SEED);
  vtkGetMacro(Search, int);
  void SetSearchToAll() { this->SetSearch(ALL); }
  void SetSearchToSeed() { this->SetSearch(SEED); }
  ///@}

  ///@{
  /**
   * For SEED, a point near the wanted component. The default is the origin.
   */
  vtkSetVector3Macro(SeedPoint, double);
  vtkGetVector3Macro(SeedPoint, double);
  ///@}

  ///@{
  /**
   * Whether to give triangles, the default, or one polygon for each loop round a cell.
   */
  vtkSetMacro(Triangulate, bool);
  vtkGetMacro(Triangulate, bool);
  vtkBooleanMacro(Triangulate, bool);
  ///@}

  ///@{
  /**
   * Whether EXACT also refines until the facets show the fields to 0.2% of their ranges. The
   * default is off.
   */
  vtkSetMacro(ResolveFields, bool);
  vtkGetMacro(ResolveFields, bool);
  vtkBooleanMacro(ResolveFields, bool);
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

  vtkSplineLevelSet(const vtkSplineLevelSet&) = delete;
  void operator=(const vtkSplineLevelSet&) = delete;

protected:
  vtkSplineLevelSet() = default;
  ~vtkSplineLevelSet() override;

  hcmap_dataset* Extract(
    vtkDataSet* input, const vtkSplineProvenance* provenance, bool* fields) override;

private:
  char* Field = nullptr;
  int Component = -1;
  std::vector<double> Values;
  bool UseSlider = false;
  double SliderValue = 0;
  int Method = EXACT;
  double Tolerance = 1e-3;
  int Cap = NONE;
  int Search = ALL;
  double SeedPoint[3] = { 0, 0, 0 };
  bool Triangulate = true;
  bool ResolveFields = false;
  bool Remesh = false;
  double EdgeLength = 0;
  bool Balance = false;
};

#endif
