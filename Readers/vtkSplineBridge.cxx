#include "vtkSplineBridge.h"

#include "vtkAlgorithm.h"
#include "vtkCellArray.h"
#include "vtkCellData.h"
#include "vtkDoubleArray.h"
#include "vtkErrorCode.h"
#include "vtkIdTypeArray.h"
#include "vtkIntArray.h"
#include "vtkNew.h"
#include "vtkPointData.h"
#include "vtkPoints.h"
#include "vtkPolyData.h"
#include "vtkSMPTools.h"
#include "vtkSplineModel.h"
#include "vtkTypeInt64Array.h"
#include "vtkUnsignedCharArray.h"
#include "vtkUnstructuredGrid.h"
#include "vtkVersionMacros.h"

#include <cstdlib>
#include <cstring>

static_assert(sizeof(vtkIdType) == sizeof(int64_t), "VTK must be built with 64-bit ids");

namespace
{
template <typename ArrayT>
vtkSmartPointer<ArrayT> TakeAs(hcmap_dataset* dataset, const hcmap_array* source)
{
  auto array = vtkSmartPointer<ArrayT>::New();
  array->SetName(source->name);
  array->SetNumberOfComponents(source->components);
  auto* data = static_cast<typename ArrayT::ValueType*>(hcmap_dataset_take(dataset, source));
  array->SetArray(
    data, source->tuples * source->components, 0, vtkAbstractArray::VTK_DATA_ARRAY_USER_DEFINED);
  array->SetArrayFreeFunction(hcmap_free);
  return array;
}

template <typename ArrayT>
vtkSmartPointer<ArrayT> TakeStructure(hcmap_dataset* dataset, const char* name)
{
  return TakeAs<ArrayT>(dataset, hcmap_dataset_find(dataset, HCMAP_STRUCTURE, name));
}

vtkSmartPointer<vtkDataArray> Take(hcmap_dataset* dataset, const hcmap_array* source)
{
  switch (source->type)
  {
    case HCMAP_FLOAT64:
      return TakeAs<vtkDoubleArray>(dataset, source);
    case HCMAP_INT64:
      return TakeAs<vtkIdTypeArray>(dataset, source);
    case HCMAP_INT32:
      return TakeAs<vtkIntArray>(dataset, source);
    case HCMAP_UINT8:
      return TakeAs<vtkUnsignedCharArray>(dataset, source);
  }
  return nullptr;
}

vtkSmartPointer<vtkCellArray> TakeCells(hcmap_dataset* dataset)
{
  auto cells = vtkSmartPointer<vtkCellArray>::New();
  cells->SetData(TakeStructure<vtkTypeInt64Array>(dataset, "Offsets"),
    TakeStructure<vtkTypeInt64Array>(dataset, "Connectivity"));
  return cells;
}

int AttributeType(hcmap_role role)
{
  switch (role)
  {
    case HCMAP_ROLE_SCALARS:
      return vtkDataSetAttributes::SCALARS;
    case HCMAP_ROLE_NORMALS:
      return vtkDataSetAttributes::NORMALS;
    case HCMAP_ROLE_GLOBAL_IDS:
      return vtkDataSetAttributes::GLOBALIDS;
    case HCMAP_ROLE_RATIONAL_WEIGHTS:
      return vtkDataSetAttributes::RATIONALWEIGHTS;
    case HCMAP_ROLE_DEGREES:
      return vtkDataSetAttributes::HIGHERORDERDEGREES;
    case HCMAP_ROLE_NONE:
      break;
  }
  return -1;
}

void AddAttribute(vtkDataSetAttributes* attributes, vtkDataArray* array, hcmap_role role)
{
  const int index = attributes->AddArray(array);
  if (role != HCMAP_ROLE_NONE)
  {
    attributes->SetActiveAttribute(index, AttributeType(role));
  }
}

// ParaView knows an array by its first attribute alone. If the vectors were the scalars too, its
// filters would take whichever array of three components comes first by name, such as "Normals".
void SingleOutVectors(vtkPointData* data)
{
  vtkDataArray* vectors = data->GetVectors();
  for (int i = 0; vectors && vectors == data->GetScalars() && i < data->GetNumberOfArrays(); ++i)
  {
    if (data->GetArray(i) != vectors && data->GetArray(i)->GetNumberOfComponents() == 3)
    {
      data->SetActiveAttribute(-1, vtkDataSetAttributes::SCALARS);
    }
  }
}

// Everything but the cells, which each type of output keeps in its own way.
std::vector<std::string> AdoptRest(hcmap_dataset* dataset, vtkPointSet* output)
{
  vtkNew<vtkPoints> points;
  points->SetData(TakeStructure<vtkDoubleArray>(dataset, "Points"));
  output->SetPoints(points);

  for (int i = 0; i < hcmap_dataset_array_count(dataset); ++i)
  {
    const hcmap_array* source = hcmap_dataset_array(dataset, i);
    switch (source->association)
    {
      case HCMAP_POINT_DATA:
        AddAttribute(output->GetPointData(), Take(dataset, source), source->role);
        if (source->is_vectors)
        {
          output->GetPointData()->SetActiveVectors(source->name);
        }
        break;
      case HCMAP_CELL_DATA:
        AddAttribute(output->GetCellData(), Take(dataset, source), source->role);
        break;
      case HCMAP_FIELD_DATA:
        output->GetFieldData()->AddArray(Take(dataset, source));
        break;
      case HCMAP_STRUCTURE:
        break;
    }
  }
  SingleOutVectors(output->GetPointData());

  std::vector<std::string> warnings(hcmap_dataset_warning_count(dataset));
  for (size_t i = 0; i < warnings.size(); ++i)
  {
    warnings[i] = hcmap_dataset_warning(dataset, static_cast<int>(i));
  }
  hcmap_dataset_destroy(&dataset);
  return warnings;
}
}

//------------------------------------------------------------------------------
hcmap_progress vtkSplineBridge::Progress(vtkAlgorithm* algorithm)
{
  const auto report = [](double fraction, void* user)
  {
    auto* self = static_cast<vtkAlgorithm*>(user);
    self->UpdateProgress(fraction);
#if VTK_VERSION_NUMBER >= VTK_VERSION_CHECK(9, 3, 0)
    return !self->CheckAbort();
#else
    return !self->GetAbortExecute();
#endif
  };
  return { report, algorithm };
}

//------------------------------------------------------------------------------
vtkSplineBridge::Pass::Pass(vtkAlgorithm* algorithm)
{
  // Newer executives leave these set.
  algorithm->AbortExecute = 0;
#if VTK_VERSION_NUMBER >= VTK_VERSION_CHECK(9, 3, 0)
  algorithm->SetAbortOutput(false);
#endif

  // The sequential backend says 1, though nobody has asked for that.
  int count = vtkSMPTools::GetEstimatedNumberOfThreads();
  if (std::strcmp(vtkSMPTools::GetBackend(), "Sequential") == 0)
  {
    const char* asked = std::getenv("VTK_SMP_MAX_THREADS");
    count = asked ? static_cast<int>(std::strtol(asked, nullptr, 10)) : 0;
  }
  this->EarlierThreadLimit = hcmap_limit_threads(count);
}

//------------------------------------------------------------------------------
vtkSplineBridge::Pass::~Pass()
{
  hcmap_limit_threads(this->EarlierThreadLimit);
}

//------------------------------------------------------------------------------
std::unique_ptr<bool[]> vtkSplineBridge::FieldMask(
  const vtkSplineModel* model, const std::function<bool(const char* name)>& wanted)
{
  const int count = hcmap_model_field_count(model->Get());
  std::unique_ptr<bool[]> mask(new bool[count]);
  for (int field = 0; field < count; ++field)
  {
    mask[field] = wanted(hcmap_model_field_name(model->Get(), field));
  }
  return mask;
}

//------------------------------------------------------------------------------
std::vector<std::string> vtkSplineBridge::Adopt(hcmap_dataset* dataset, vtkUnstructuredGrid* output)
{
  output->SetCells(::TakeStructure<vtkUnsignedCharArray>(dataset, "Types"), ::TakeCells(dataset));
  return ::AdoptRest(dataset, output);
}

//------------------------------------------------------------------------------
std::vector<std::string> vtkSplineBridge::Adopt(hcmap_dataset* dataset, vtkPolyData* output)
{
  switch (hcmap_dataset_dimension(dataset))
  {
    case 0:
      output->SetVerts(::TakeCells(dataset));
      break;
    case 1:
      output->SetLines(::TakeCells(dataset));
      break;
    default:
      output->SetPolys(::TakeCells(dataset));
      break;
  }
  return ::AdoptRest(dataset, output);
}

//------------------------------------------------------------------------------
unsigned long vtkSplineBridge::ErrorCode(hcmap_status status)
{
  switch (status)
  {
    case HCMAP_OK:
    case HCMAP_ERROR_CANCELLED:
      return vtkErrorCode::NoError;
    case HCMAP_ERROR_IO:
      return vtkErrorCode::CannotOpenFileError;
    case HCMAP_ERROR_FORMAT:
    case HCMAP_ERROR_TOPOLOGY:
      return vtkErrorCode::FileFormatError;
    default:
      return vtkErrorCode::UnknownError;
  }
}
