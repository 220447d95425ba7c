/**
 * @class   vtkSplineProvenance
 * @brief   ties a mesh to the spline model that it was made from
 *
 * The reader hangs one on the field data array "SplineModel" of its output. That array's
 * information travels down any pipeline, even through filters that move or remove cells, after
 * which the model no longer describes the data. So this class also keeps the arrays that the reader
 * gave out, and can tell whether a dataset still has the same content.
 */

#ifndef vtkSplineProvenance_h
#define vtkSplineProvenance_h

#include "vtkHierarchicalSplineReadersModule.h" // For export macro
#include "vtkObject.h"
#include "vtkSmartPointer.h" // For members

#include <hcmap/mesh.h> // For hcmap_mesh_options

#include <map>    // For Arrays
#include <string> // For Arrays

class vtkDataArray;
class vtkDataSet;
class vtkInformationObjectBaseKey;
class vtkSplineModel;
class vtkUnstructuredGrid;

class VTKHIERARCHICALSPLINEREADERS_EXPORT vtkSplineProvenance : public vtkObject
{
public:
  static vtkSplineProvenance* New();
  vtkTypeMacro(vtkSplineProvenance, vtkObject);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /**
   * Record that a mesh, as it is now, is the given piece of a model.
   */
  static void Attach(vtkUnstructuredGrid* mesh, vtkSplineModel* model, int piece, int pieceCount);

  /**
   * The same, for a mesh that was made with these options.
   */
  static void Attach(
    vtkUnstructuredGrid* mesh, vtkSplineModel* model, const hcmap_mesh_options& options);

  /**
   * The provenance that has reached a dataset, or nullptr.
   */
  static vtkSplineProvenance* Find(vtkDataSet* data);

  /**
   * The same, if its model still describes the dataset. If not, `refusal` says what to do, or stays
   * empty for a dataset that is empty too.
   */
  static vtkSplineProvenance* FindValid(vtkDataSet* data, std::string& refusal);

  vtkSplineModel* GetModel() const { return this->Model; }
  int GetPiece() const { return this->Options.piece; }
  int GetPieceCount() const { return this->Options.piece_count; }

  /**
   * Those that the mesh was made with, but for its fields and the progress.
   */
  hcmap_mesh_options GetMeshOptions() const { return this->Options; }

  /**
   * Whether a dataset has the points and cells that the reader gave out.
   */
  bool HasSameMesh(vtkDataSet* data) const;

  /**
   * Whether a dataset has a point array of this name that is not the reader's.
   */
  bool HasForeignArray(vtkDataSet* data, const std::string& name) const;

  /**
   * Whether a dataset has a point array of this name that is the reader's.
   */
  bool HasOwnArray(vtkDataSet* data, const std::string& name) const;

  vtkSplineProvenance(const vtkSplineProvenance&) = delete;
  void operator=(const vtkSplineProvenance&) = delete;

protected:
  vtkSplineProvenance();
  ~vtkSplineProvenance() override;

private:
  static vtkInformationObjectBaseKey* PROVENANCE();

  /**
   * An array as it was at one time.
   */
  struct Snapshot
  {
    Snapshot() = default;
    explicit Snapshot(vtkDataArray* array);
    bool Matches(vtkDataArray* other) const;

    vtkSmartPointer<vtkDataArray> Array;
    vtkMTimeType Time = 0;
  };

  vtkSmartPointer<vtkSplineModel> Model;
  hcmap_mesh_options Options{};
  Snapshot Points;
  Snapshot Connectivity;
  std::map<std::string, Snapshot> Arrays;
};

#endif
