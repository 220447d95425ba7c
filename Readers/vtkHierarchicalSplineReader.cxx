#include "vtkHierarchicalSplineReader.h"

#include "vtkDataArraySelection.h"
#include "vtkInformation.h"
#include "vtkInformationVector.h"
#include "vtkNew.h"
#include "vtkObjectFactory.h"
#include "vtkSplineBridge.h"
#include "vtkSplineModel.h"
#include "vtkSplineProvenance.h"
#include "vtkStreamingDemandDrivenPipeline.h"
#include "vtkStringArray.h"
#include "vtkUnstructuredGrid.h"

#include <hcmap/mesh.h>

#include <algorithm>
#include <memory>
#include <string>
#include <tuple>
#include <vector>

namespace
{
constexpr const char* Automatic = "Automatic";

using Pipeline = vtkStreamingDemandDrivenPipeline;
using Strings = std::vector<std::string>;

// All that a series depends on.
struct Source
{
  Strings Paths;
  std::vector<double> Times;
  Strings ExtraFiles;
  std::string Geometry;
  bool FindInterfaces = true;
  double SeamTolerance = 0;

  auto Tie() const
  {
    return std::tie(this->Paths, this->Times, this->ExtraFiles, this->Geometry,
      this->FindInterfaces, this->SeamTolerance);
  }
};

std::vector<const char*> Pointers(const Strings& strings)
{
  std::vector<const char*> pointers(strings.size());
  std::transform(strings.begin(), strings.end(), pointers.begin(),
    [](const std::string& text) { return text.c_str(); });
  return pointers;
}

bool Contains(const Strings& strings, const std::string& wanted)
{
  return std::find(strings.begin(), strings.end(), wanted) != strings.end();
}
}

//------------------------------------------------------------------------------
class vtkHierarchicalSplineReader::vtkInternals
{
public:
  explicit vtkInternals(vtkHierarchicalSplineReader* self)
    : Self(self)
  {
    this->GeometryChoices->InsertNextValue(::Automatic);
  }

  // Does nothing if the series is open already.
  hcmap_status Open(hcmap_error* error)
  {
    const char* geometry = this->Self->Geometry;
    this->Wanted.Geometry = geometry && std::string(geometry) != ::Automatic ? geometry : "";
    this->Wanted.FindInterfaces = this->Self->FindInterfaces;
    this->Wanted.SeamTolerance = this->Self->SeamTolerance;
    if (this->Series && this->Wanted.Tie() == this->Opened.Tie())
    {
      return HCMAP_OK;
    }
    this->Forget();
    const Source& source = this->Opened = this->Wanted;

    hcmap_read_options options;
    hcmap_read_options_init(&options, sizeof options);
    options.geometry = source.Geometry.c_str();
    options.find_interfaces = source.FindInterfaces;
    options.seam_tolerance = source.SeamTolerance;
    options.progress = vtkSplineBridge::Progress(this->Self);

    const bool hasTimes = source.Times.size() == source.Paths.size();
    hcmap_series* series = nullptr;
    const hcmap_status status =
      hcmap_series_open(::Pointers(source.Paths).data(), hasTimes ? source.Times.data() : nullptr,
        static_cast<int>(source.Paths.size()), ::Pointers(source.ExtraFiles).data(),
        static_cast<int>(source.ExtraFiles.size()), &options, &series, error);
    if (status == HCMAP_OK)
    {
      this->Series.reset(series, [](hcmap_series* owned) { hcmap_series_destroy(&owned); });
    }
    return status;
  }

  void Forget()
  {
    this->Series = nullptr;
    this->StepModel = this->Model = nullptr;
    this->LastWarnings.clear();
  }

  int GetStep() const { return this->StepModel ? this->StepModel->GetStep() : 0; }
  bool Holds(int step) const { return this->StepModel && this->GetStep() == step; }

  // Finds the model of a step that has the selected arrays, and offers its contents.
  hcmap_status Read(int step, hcmap_error* error)
  {
    if (!this->Holds(step))
    {
      this->StepModel = this->Model = nullptr; // Before the next one takes its memory.
      this->StepModel =
        vtkSplineModel::Read(this->Series, step, vtkSplineBridge::Progress(this->Self), error);
      if (!this->StepModel)
      {
        return error->status;
      }
    }
    this->Model = this->StepModel;
    for (int i = 0; i < this->Selection->GetNumberOfArrays() && this->Model == this->StepModel; ++i)
    {
      if (this->Selection->GetArraySetting(i))
      {
        this->Model = this->StepModel->WithField(this->Selection->GetArrayName(i));
      }
    }

    this->Fields = this->Model->GetFieldNames();
    for (const std::string& name : this->Fields)
    {
      this->Selection->AddArray(name.c_str());
    }
    this->GeometryChoices->SetNumberOfValues(1);
    for (const std::string& name : this->Model->GetGeometryChoices())
    {
      this->GeometryChoices->InsertNextValue(name);
    }
    return HCMAP_OK;
  }

  hcmap_status MakeMesh(vtkInformation* outInfo, hcmap_error* error)
  {
    const auto fields = vtkSplineBridge::FieldMask(
      this->Model, [this](const char* name) { return this->Selection->ArrayIsEnabled(name); });

    hcmap_mesh_options options;
    hcmap_mesh_options_init(&options, sizeof options);
    options.type = static_cast<hcmap_mesh_type>(this->Self->MeshType);
    options.subdivisions = this->Self->Subdivisions;
    options.accuracy = this->Self->Accuracy;
    options.cell_budget = this->Self->CellBudget;
    options.split_jumps = this->Self->SplitJumps;
    options.fields = fields.get();
    options.piece = outInfo->Get(Pipeline::UPDATE_PIECE_NUMBER());
    options.piece_count = outInfo->Get(Pipeline::UPDATE_NUMBER_OF_PIECES());
    options.ghost_levels = outInfo->Get(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS());
    options.progress = vtkSplineBridge::Progress(this->Self);

    hcmap_dataset* mesh = nullptr;
    const hcmap_status status = hcmap_mesh_extract(this->Model->Get(), &options, &mesh, error);
    if (status != HCMAP_OK)
    {
      return status;
    }
    vtkUnstructuredGrid* output = vtkUnstructuredGrid::GetData(outInfo);
    const Strings meshWarnings = vtkSplineBridge::Adopt(mesh, output);
    vtkSplineProvenance::Attach(output, this->Model, options);
    if (const double* times = hcmap_series_times(this->Series.get()))
    {
      output->GetInformation()->Set(vtkDataObject::DATA_TIME_STEP(), times[this->GetStep()]);
    }

    if (options.piece == 0)
    {
      Strings warnings = this->Model->GetWarnings();
      warnings.insert(warnings.end(), meshWarnings.begin(), meshWarnings.end());
      this->WarnOfWhatIsNew(warnings);
    }
    return HCMAP_OK;
  }

  void WarnOfWhatIsNew(const Strings& warnings)
  {
    // The steps of a series say the same of different files.
    Strings causes;
    for (const std::string& warning : warnings)
    {
      const size_t colon = warning.find(": ");
      causes.push_back(warning.substr(colon == std::string::npos ? 0 : colon));
      if (!::Contains(this->LastWarnings, causes.back()))
      {
        vtkWarningWithObjectMacro(this->Self, << warning);
      }
    }
    this->LastWarnings = causes;
  }

  vtkHierarchicalSplineReader* Self;
  Source Wanted;
  Source Opened;
  std::shared_ptr<hcmap_series> Series;
  vtkSmartPointer<vtkSplineModel> StepModel;
  vtkSmartPointer<vtkSplineModel> Model; // That, or the one of all steps at once.

  // The selection also remembers the choices made for other files; Fields are those on offer.
  Strings Fields;
  vtkNew<vtkDataArraySelection> Selection;
  vtkNew<vtkStringArray> GeometryChoices;
  Strings LastWarnings;
};

static_assert(int{ vtkHierarchicalSplineReader::CONFORMING } == HCMAP_MESH_CONFORMING &&
    int{ vtkHierarchicalSplineReader::ELEMENTS } == HCMAP_MESH_ELEMENTS &&
    int{ vtkHierarchicalSplineReader::BEZIER } == HCMAP_MESH_BEZIER &&
    int{ vtkHierarchicalSplineReader::BOUNDARY } == HCMAP_MESH_BOUNDARY,
  "MeshType is passed on as it is");

vtkStandardNewMacro(vtkHierarchicalSplineReader);

//------------------------------------------------------------------------------
vtkHierarchicalSplineReader::vtkHierarchicalSplineReader()
  : Internals(new vtkInternals(this))
{
  this->SetNumberOfInputPorts(0);
}

//------------------------------------------------------------------------------
vtkHierarchicalSplineReader::~vtkHierarchicalSplineReader()
{
  delete[] this->Geometry;
}

//------------------------------------------------------------------------------
int vtkHierarchicalSplineReader::CanReadFile(const char* fileName)
{
  return fileName && hcmap_can_read(fileName);
}

//------------------------------------------------------------------------------
void vtkHierarchicalSplineReader::SetFileName(const char* fileName)
{
  Source& source = this->Internals->Wanted;
  const Strings paths = fileName ? Strings{ fileName } : Strings{};
  if (source.Paths != paths || !source.Times.empty())
  {
    source.Paths = paths;
    source.Times.clear();
    this->Modified();
  }
}

//------------------------------------------------------------------------------
char* vtkHierarchicalSplineReader::GetFileName()
{
  Strings& paths = this->Internals->Wanted.Paths;
  // NOLINTNEXTLINE(readability-container-data-pointer): data() is const before C++17
  return paths.empty() ? nullptr : &paths.front()[0];
}

//------------------------------------------------------------------------------
void vtkHierarchicalSplineReader::AddFileName(const char* fileName)
{
  this->Internals->Wanted.Paths.emplace_back(fileName ? fileName : "");
  this->Modified();
}

//------------------------------------------------------------------------------
void vtkHierarchicalSplineReader::AddFileName(const char* fileName, double time)
{
  this->Internals->Wanted.Times.push_back(time);
  this->AddFileName(fileName);
}

//------------------------------------------------------------------------------
void vtkHierarchicalSplineReader::RemoveAllFileNames()
{
  this->SetFileName(nullptr);
}

//------------------------------------------------------------------------------
const char* vtkHierarchicalSplineReader::GetCurrentFileName()
{
  const hcmap_series* series = this->Internals->Series.get();
  return series ? hcmap_series_path(series, this->Internals->GetStep()) : this->GetFileName();
}

//------------------------------------------------------------------------------
void vtkHierarchicalSplineReader::AddExtraFile(const char* fileName)
{
  if (fileName && *fileName)
  {
    this->Internals->Wanted.ExtraFiles.emplace_back(fileName);
    this->Modified();
  }
}

//------------------------------------------------------------------------------
void vtkHierarchicalSplineReader::RemoveAllExtraFiles()
{
  if (!this->Internals->Wanted.ExtraFiles.empty())
  {
    this->Internals->Wanted.ExtraFiles.clear();
    this->Modified();
  }
}

//------------------------------------------------------------------------------
void vtkHierarchicalSplineReader::Reload()
{
  this->Internals->Forget();
  this->Modified();
}

//------------------------------------------------------------------------------
vtkStringArray* vtkHierarchicalSplineReader::GetGeometryChoices()
{
  return this->Internals->GeometryChoices;
}

//------------------------------------------------------------------------------
vtkDataArraySelection* vtkHierarchicalSplineReader::GetPointDataArraySelection()
{
  return this->Internals->Selection;
}

//------------------------------------------------------------------------------
int vtkHierarchicalSplineReader::GetNumberOfPointArrays()
{
  return static_cast<int>(this->Internals->Fields.size());
}

//------------------------------------------------------------------------------
const char* vtkHierarchicalSplineReader::GetPointArrayName(int index)
{
  const bool exists = index >= 0 && index < this->GetNumberOfPointArrays();
  return exists ? this->Internals->Fields[index].c_str() : nullptr;
}

//------------------------------------------------------------------------------
int vtkHierarchicalSplineReader::GetPointArrayStatus(const char* name)
{
  return this->Internals->Selection->ArrayIsEnabled(name);
}

//------------------------------------------------------------------------------
void vtkHierarchicalSplineReader::SetPointArrayStatus(const char* name, int status)
{
  this->Internals->Selection->SetArraySetting(name, status);
}

//------------------------------------------------------------------------------
vtkMTimeType vtkHierarchicalSplineReader::GetMTime()
{
  return std::max(this->Superclass::GetMTime(), this->Internals->Selection->GetMTime());
}

//------------------------------------------------------------------------------
int vtkHierarchicalSplineReader::RequestInformation(
  vtkInformation*, vtkInformationVector**, vtkInformationVector* outputVector)
{
  vtkInformation* outInfo = outputVector->GetInformationObject(0);
  outInfo->Set(vtkAlgorithm::CAN_HANDLE_PIECE_REQUEST(), 1);
  outInfo->Remove(Pipeline::TIME_STEPS());
  outInfo->Remove(Pipeline::TIME_RANGE());
  const vtkSplineBridge::Pass pass(this);

  // ParaView asks after each property that it sets, so a failure may be mended by the next one.
  // It is RequestData that reports those that remain.
  vtkInternals& internals = *this->Internals;
  hcmap_error error{};
  this->SetProgressShiftScale(0, 0.4);
  if (internals.Open(&error) == HCMAP_OK)
  {
    const int count = hcmap_series_step_count(internals.Series.get());
    if (const double* times = hcmap_series_times(internals.Series.get()))
    {
      const double range[2] = { times[0], times[count - 1] };
      outInfo->Set(Pipeline::TIME_STEPS(), times, count);
      outInfo->Set(Pipeline::TIME_RANGE(), range, 2);
    }
    this->SetProgressShiftScale(0.4, 0.6);
    internals.Read(internals.GetStep(), &error);
  }
  this->SetProgressShiftScale(0, 1);
  return 1;
}

//------------------------------------------------------------------------------
int vtkHierarchicalSplineReader::RequestData(
  vtkInformation*, vtkInformationVector**, vtkInformationVector* outputVector)
{
  const vtkSplineBridge::Pass pass(this);
  vtkInternals& internals = *this->Internals;
  vtkInformation* outInfo = outputVector->GetInformationObject(0);
  hcmap_error error{};
  this->SetProgressShiftScale(0, 0.2);
  hcmap_status status = internals.Open(&error);
  if (status == HCMAP_OK)
  {
    const int step = outInfo->Has(Pipeline::UPDATE_TIME_STEP())
      ? hcmap_series_step_at(internals.Series.get(), outInfo->Get(Pipeline::UPDATE_TIME_STEP()))
      : 0;
    const double shareOfReading = internals.Holds(step) ? 0 : 0.5;
    this->SetProgressShiftScale(0.2, 0.3);
    status = internals.Read(step, &error);
    this->SetProgressShiftScale(shareOfReading, 1 - shareOfReading);
  }
  if (status == HCMAP_OK)
  {
    status = internals.MakeMesh(outInfo, &error);
  }
  this->SetProgressShiftScale(0, 1);

  this->ErrorCode = vtkSplineBridge::ErrorCode(status);
  if (this->ErrorCode)
  {
    vtkErrorMacro(<< error.message);
  }
  return 1;
}

//------------------------------------------------------------------------------
void vtkHierarchicalSplineReader::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  for (const std::string& fileName : this->Internals->Wanted.Paths)
  {
    os << indent << "FileName: " << fileName << "\n";
  }
  for (const std::string& fileName : this->Internals->Wanted.ExtraFiles)
  {
    os << indent << "ExtraFile: " << fileName << "\n";
  }
  os << indent << "Geometry: " << (this->Geometry ? this->Geometry : ::Automatic) << "\n";
  os << indent << "FindInterfaces: " << this->FindInterfaces << "\n";
  os << indent << "SeamTolerance: " << this->SeamTolerance << "\n";
  os << indent << "SplitJumps: " << this->SplitJumps << "\n";
  os << indent << "MeshType: " << this->MeshType << "\n";
  os << indent << "Subdivisions: " << this->Subdivisions << "\n";
  os << indent << "Accuracy: " << this->Accuracy << "\n";
  os << indent << "CellBudget: " << this->CellBudget << "\n";
  os << indent << "PointDataArraySelection:\n";
  this->Internals->Selection->PrintSelf(os, indent.GetNextIndent());
}
