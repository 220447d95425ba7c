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
  return ours.size() == theirs.size() && std::equal(ours.cbegin(), ours.cend(), theirs.cbegin());
}

//------------------------------------------------------------------------------
void vtkSplineProvenance::Attach(
  vtkUnstructuredGrid* mesh, vtkSplineModel* model, int piece, int pieceCount)
{
  vtkNew<vtkSplineProvenance> provenance;
  provenance->Model = model;
  provenance->Piece = piece;
  provenance->PieceCount = pieceCount;
  provenance->Points = Snapshot(mesh->GetPoints()->GetData());
  provenance->Connectivity = Snapshot(mesh->GetCells()->GetConnectivityArray());
  for (const std::string& name : model->GetFieldNames())
  {
    if (vtkDataArray* array = mesh->GetPointData()->GetArray(name.c_str()))
    {
      array->GetInformation()->Set(vtkSplineModel::FIELD_OF(), model);
      provenance->Fields.emplace(name, Snapshot(array));
    }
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
  vtkDataArray* array = data->GetPointData()->GetArray(name.c_str());
  const auto field = this->Fields.find(name);
  return array && (field == this->Fields.end() || !field->second.Matches(array));
}

//------------------------------------------------------------------------------
void vtkSplineProvenance::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Model: " << this->Model.Get() << "\n";
  os << indent << "Piece: " << this->Piece << " of " << this->PieceCount << "\n";
}
