#include "vtkSplineProvenance.h"

#include "vtkCellArray.h"
#include "vtkDataArrayRange.h"
#include "vtkDoubleArray.h"
#include "vtkFieldData.h"
#include "vtkInformation.h"
#include "vtkInformationObjectBaseKey.h"
#include "vtkNew.h"
#include "vtkObjectFactory.h"
#include "vtkPointData.h"
#include "vtkPoints.h"
#include "vtkSplineModel.h"
#include "vtkUnstructuredGrid.h"

#include <algorithm>
#include <cmath>

namespace
{
constexpr const char* CarrierName = "SplineModel";
}

vtkStandardNewMacro(vtkSplineProvenance);
vtkInformationKeyMacro(vtkSplineProvenance, PROVENANCE, ObjectBase); // NOLINT(cert-err58-cpp)

//------------------------------------------------------------------------------
vtkSplineProvenance::vtkSplineProvenance() = default;
vtkSplineProvenance::~vtkSplineProvenance() = default;

//------------------------------------------------------------------------------
vtkSplineProvenance::Snapshot::Snapshot(vtkDataArray* array)
  : Array(array)
  , Time(array->GetMTime())
{
}

//------------------------------------------------------------------------------
bool vtkSplineProvenance::Snapshot::Matches(vtkDataArray* other) const
{
  if (!other || this->Array->GetMTime() != this->Time)
  {
    return false;
  }
  if (other == this->Array)
  {
    return true;
  }
  // Some filters copy what they pass on.
  const auto ours = vtk::DataArrayValueRange(this->Array.Get());
  const auto theirs = vtk::DataArrayValueRange(other);
  const auto same = [](double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); };
  return std::equal(ours.cbegin(), ours.cend(), theirs.cbegin(), theirs.cend(), same);
}

//------------------------------------------------------------------------------
void vtkSplineProvenance::Attach(
  vtkUnstructuredGrid* mesh, vtkSplineModel* model, int piece, int pieceCount)
{
  hcmap_mesh_options options;
  hcmap_mesh_options_init(&options, sizeof options);
  options.piece = piece;
  options.piece_count = pieceCount;
  vtkSplineProvenance::Attach(mesh, model, options);
}

//------------------------------------------------------------------------------
void vtkSplineProvenance::Attach(
  vtkUnstructuredGrid* mesh, vtkSplineModel* model, const hcmap_mesh_options& options)
{
  vtkNew<vtkSplineProvenance> provenance;
  provenance->Model = model;
  provenance->Options = options;
  provenance->Options.fields = nullptr;
  provenance->Options.progress = {};
  provenance->Points = Snapshot(mesh->GetPoints()->GetData());
  provenance->Connectivity = Snapshot(mesh->GetCells()->GetConnectivityArray());
  for (const std::string& name : model->GetFieldNames())
  {
    if (vtkDataArray* array = mesh->GetPointData()->GetArray(name.c_str()))
    {
      array->GetInformation()->Set(vtkSplineModel::FIELD_OF(), model);
    }
  }
  for (int i = 0; i < mesh->GetPointData()->GetNumberOfArrays(); ++i)
  {
    vtkDataArray* array = mesh->GetPointData()->GetArray(i);
    provenance->Arrays.emplace(array->GetName(), Snapshot(array));
  }

  // ParaView's menus cannot ask for an array by name. They know this one by its six components,
  // which are the model's bounds.
  vtkNew<vtkDoubleArray> carrier;
  carrier->SetName(::CarrierName);
  carrier->SetNumberOfComponents(6);
  carrier->SetNumberOfTuples(1);
  hcmap_model_bounds(model->Get(), carrier->GetPointer(0));
  carrier->GetInformation()->Set(vtkSplineProvenance::PROVENANCE(), provenance);
  mesh->GetFieldData()->AddArray(carrier);
}

//------------------------------------------------------------------------------
vtkSplineProvenance* vtkSplineProvenance::Find(vtkDataSet* data)
{
  vtkFieldData* fieldData = data->GetFieldData();
  vtkDataArray* carrier = fieldData ? fieldData->GetArray(::CarrierName) : nullptr;
  if (!carrier)
  {
    return nullptr;
  }
  return vtkSplineProvenance::SafeDownCast(
    carrier->GetInformation()->Get(vtkSplineProvenance::PROVENANCE()));
}

//------------------------------------------------------------------------------
vtkSplineProvenance* vtkSplineProvenance::FindValid(vtkDataSet* data, std::string& refusal)
{
  vtkSplineProvenance* provenance = vtkSplineProvenance::Find(data);
  if (provenance && !provenance->HasSameMesh(data))
  {
    refusal = "A filter has moved or removed points or cells, so the spline model no longer "
              "describes the input. Apply this filter directly to the Hierarchical Spline Reader, "
              "and transform, warp or clip its result instead; or move it with Spline Warp.";
    return nullptr;
  }
  // An empty input is what a reader leaves that has already reported an error.
  if (!provenance && data->GetNumberOfPoints() > 0)
  {
    refusal = "The input carries no spline model. Apply this filter to the output of the "
              "Hierarchical Spline Reader, keeping its field data array \"SplineModel\". For "
              "other data, use Contour, Extract Edges, Calculator or Warp By Vector.";
  }
  return provenance;
}

//------------------------------------------------------------------------------
bool vtkSplineProvenance::HasSameMesh(vtkDataSet* data) const
{
  auto* mesh = vtkUnstructuredGrid::SafeDownCast(data);
  return mesh && mesh->GetPoints() && mesh->GetCells() &&
    this->Points.Matches(mesh->GetPoints()->GetData()) &&
    this->Connectivity.Matches(mesh->GetCells()->GetConnectivityArray());
}

//------------------------------------------------------------------------------
bool vtkSplineProvenance::HasForeignArray(vtkDataSet* data, const std::string& name) const
{
  return data->GetPointData()->GetArray(name.c_str()) && !this->HasOwnArray(data, name);
}

//------------------------------------------------------------------------------
bool vtkSplineProvenance::HasOwnArray(vtkDataSet* data, const std::string& name) const
{
  const auto own = this->Arrays.find(name);
  return own != this->Arrays.end() &&
    own->second.Matches(data->GetPointData()->GetArray(name.c_str()));
}

//------------------------------------------------------------------------------
void vtkSplineProvenance::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Model: " << this->Model.Get() << "\n";
  os << indent << "Piece: " << this->GetPiece() << " of " << this->GetPieceCount() << "\n";
}
