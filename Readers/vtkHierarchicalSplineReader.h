/**
 * @class   vtkHierarchicalSplineReader
 * @brief   read B-splines, NURBS and hierarchical splines from G+Smo's XML files
 *
 * Reads a geometry and the fields on it from `.xml` and `.xml.gz` files, and gives a mesh of it.
 * Fields become point arrays, and the cell arrays "Patch", "Level" and "ElementId" name the element
 * that each cell belongs to. The output also carries the splines themselves, on which
 * vtkSplineLevelSet and vtkSplineWireframe work.
 *
 * The reader answers requests for times, pieces and ghost levels. Every piece reads the whole file.
 * Time steps come from several file names, or from the `<xmlfile time=...>` elements of a file.
 *
 * @warning
 * The files are read once. Changing the mesh or the array selection does not read them again, and
 * nor does Modified(): call Reload() when they have changed on disk.
 *
 * @warning
 * A bad file gives an error message, an error code and an empty output. The request still succeeds,
 * since filters downstream would otherwise keep showing the last good result.
 *
 * @sa
 * vtkSplineLevelSet vtkSplineWireframe
 */

#ifndef vtkHierarchicalSplineReader_h
#define vtkHierarchicalSplineReader_h

#include "vtkHierarchicalSplineReadersModule.h" // For export macro
#include "vtkUnstructuredGridAlgorithm.h"

#include <memory> // For std::unique_ptr

class vtkDataArraySelection;
class vtkStringArray;

class VTKHIERARCHICALSPLINEREADERS_EXPORT vtkHierarchicalSplineReader
  : public vtkUnstructuredGridAlgorithm
{
public:
  static vtkHierarchicalSplineReader* New();
  vtkTypeMacro(vtkHierarchicalSplineReader, vtkUnstructuredGridAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  enum MeshTypes
  {
    CONFORMING = 0, ///< Linear cells without T-junctions.
    ELEMENTS,       ///< One linear cell an element.
    BEZIER,         ///< One exact cell an element.
    BOUNDARY        ///< The outer surface only.
  };

  /**
   * Whether the start of a file looks like G+Smo's XML.
   */
  int CanReadFile(const char* fileName);

  ///@{
  /**
   * The file to read; of several, the first.
   */
  virtual void SetFileName(const char* fileName);
  virtual char* GetFileName();
  ///@}

  ///@{
  /**
   * A file for each time step, in place of FileName. Give all of them times, or none for 0, 1, 2...
   */
  void AddFileName(const char* fileName);
  void AddFileName(const char* fileName, double time);
  void RemoveAllFileNames();
  ///@}

  /**
   * The file of the step that was read last.
   */
  const char* GetCurrentFileName();

  ///@{
  /**
   * More files, whose geometry or fields join the model. Those that differ only in a number pair up
   * with the time steps.
   */
  void AddExtraFile(const char* fileName);
  void RemoveAllExtraFiles();
  ///@}

  /**
   * Forget what has been read, so that the next update reads the files again.
   */
  void Reload();

  ///@{
  /**
   * The name of the object that is the shape. By default, or with "Automatic", it is the one
   * whose name or form says so, else the first that can be, with a warning.
   */
  vtkSetStringMacro(Geometry);
  vtkGetStringMacro(Geometry);
  ///@}

  /**
   * "Automatic" and the names that Geometry may take, after UpdateInformation().
   */
  vtkStringArray* GetGeometryChoices();

  ///@{
  /**
   * Whether to glue patches whose sides coincide though the file lists no interface for them.
   * The default is true.
   */
  vtkSetMacro(FindInterfaces, bool);
  vtkGetMacro(FindInterfaces, bool);
  vtkBooleanMacro(FindInterfaces, bool);
  ///@}

  ///@{
  /**
   * The widest gap between sides that is still glued, as a share of the diagonal of the model's
   * bounding box. The default, 0, allows for rounding alone.
   */
  vtkSetMacro(SeamTolerance, double);
  vtkGetMacro(SeamTolerance, double);
  ///@}

  ///@{
  /**
   * Where a selected field jumps, whether each side gets its own points. The default is true.
   */
  vtkSetMacro(SplitJumps, bool);
  vtkGetMacro(SplitJumps, bool);
  vtkBooleanMacro(SplitJumps, bool);
  ///@}

  ///@{
  /**
   * One of MeshTypes. The default is CONFORMING.
   */
  vtkSetClampMacro(MeshType, int, CONFORMING, BOUNDARY);
  vtkGetMacro(MeshType, int);
  void SetMeshTypeToConforming() { this->SetMeshType(CONFORMING); }
  void SetMeshTypeToElements() { this->SetMeshType(ELEMENTS); }
  void SetMeshTypeToBezier() { this->SetMeshType(BEZIER); }
  void SetMeshTypeToBoundary() { this->SetMeshType(BOUNDARY); }
  ///@}

  ///@{
  /**
   * For CONFORMING and BOUNDARY, the number of pieces that an element's edge is cut into. The
   * default, 0, splits each element as far as Accuracy needs, within CellBudget.
   */
  vtkSetClampMacro(Subdivisions, int, 0, VTK_INT_MAX);
  vtkGetMacro(Subdivisions, int);
  ///@}

  ///@{
  /**
   * How far the cells may be from each field, as a share of its range. The default is 0.002. The
   * field data "AccuracyReached" gives the bound that holds.
   */
  vtkSetMacro(Accuracy, double);
  vtkGetMacro(Accuracy, double);
  ///@}

  ///@{
  /**
   * The number of cells beyond which no element is split. The default is 250000.
   */
  vtkSetClampMacro(CellBudget, int, 0, VTK_INT_MAX);
  vtkGetMacro(CellBudget, int);
  ///@}

  ///@{
  /**
   * Which fields become point arrays; all, by default. UpdateInformation() lists them.
   */
  vtkDataArraySelection* GetPointDataArraySelection();
  int GetNumberOfPointArrays();
  const char* GetPointArrayName(int index);
  int GetPointArrayStatus(const char* name);
  void SetPointArrayStatus(const char* name, int status);
  ///@}

  vtkMTimeType GetMTime() override;

  vtkHierarchicalSplineReader(const vtkHierarchicalSplineReader&) = delete;
  void operator=(const vtkHierarchicalSplineReader&) = delete;

protected:
  vtkHierarchicalSplineReader();
  ~vtkHierarchicalSplineReader() override;

  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  char* Geometry = nullptr;
  bool FindInterfaces = true;
  double SeamTolerance = 0;
  bool SplitJumps = true;
  int MeshType = CONFORMING;
  int Subdivisions = 0;
  double Accuracy = 2e-3;
  int CellBudget = 250000;

  class vtkInternals;
  std::unique_ptr<vtkInternals> Internals;
};

#endif
