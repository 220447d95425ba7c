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
#include <map>
#include <string>
#include <tuple>
#include <vector>

namespace
{
constexpr const char* Automatic = "Automatic";

using Strings = std::vector<std::string>;

// All that a model depends on.
struct Source
{
  Strings Paths;
  std::string Geometry;
  bool FindInterfaces = true;

  auto Tie() const { return std::tie(this->Paths, this->Geometry, this->FindInterfaces); }
  bool operator<(const Source& other) const { return this->Tie() < other.Tie(); }
};

// What the panel shows of a model.
struct Contents
{
  Strings Fields;
  Strings Geometries;
};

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

  Source GetSource() const
  {
    const char* geometry = this->Self->Geometry;
    Source source;
    source.Paths = this->ExtraFiles;
    source.Paths.insert(source.Paths.begin(), this->Self->FileName ? this->Self->FileName : "");
    source.Geometry = geometry && std::string(geometry) != ::Automatic ? geometry : "";
    source.FindInterfaces = this->Self->FindInterfaces;
    return source;
  }

  bool Holds(const Source& source) const
  {
    return this->Model && source.Tie() == this->ModelSource.Tie();
  }

  hcmap_status Read(const Source& source, hcmap_error* error)
  {
    this->Model = nullptr;
    std::vector<const char*> paths(source.Paths.size());
    std::transform(source.Paths.begin(), source.Paths.end(), paths.begin(),
      [](const std::string& path) { return path.c_str(); });

    hcmap_read_options options;
    hcmap_read_options_init(&options, sizeof options);
    options.geometry = source.Geometry.c_str();
    options.find_interfaces = source.FindInterfaces;
    options.progress = vtkSplineBridge::Progress(this->Self);

    hcmap_model* model = nullptr;
    const hcmap_status status =
      hcmap_model_read(paths.data(), static_cast<int>(paths.size()), &options, &model, error);
    if (status == HCMAP_OK)
    {
      this->Model = vtkSplineModel::Adopt(model);
      this->ModelSource = source;
      this->Seen[source] = { this->Model->GetFieldNames(), this->Model->GetGeometryChoices() };
    }
    return status;
  }

  void Offer(const Contents& contents)
  {
    this->Fields = contents.Fields;
    for (const std::string& name : contents.Fields)
    {
      this->Selection->AddArray(name.c_str());
    }
    this->GeometryChoices->SetNumberOfValues(1);
    for (const std::string& name : contents.Geometries)
    {
      this->GeometryChoices->InsertNextValue(name);
    }
  }

  hcmap_status MakeMesh(vtkInformation* outInfo, hcmap_error* error)
  {
    using Pipeline = vtkStreamingDemandDrivenPipeline;
    const auto fields = vtkSplineBridge::FieldMask(
      this->Model, [this](const char* name) { return this->Selection->ArrayIsEnabled(name); });

    hcmap_mesh_options options;
    hcmap_mesh_options_init(&options, sizeof options);
    options.type = static_cast<hcmap_mesh_type>(this->Self->MeshType);
    options.subdivisions = this->Self->Subdivisions;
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
    vtkSplineProvenance::Attach(output, this->Model, options.piece, options.piece_count);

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
    for (const std::string& warning : warnings)
    {
      if (!::Contains(this->LastWarnings, warning))
      {
        vtkWarningWithObjectMacro(this->Self, << warning);
      }
    }
    this->LastWarnings = warnings;
  }

  vtkHierarchicalSplineReader* Self;
  Strings ExtraFiles;

  vtkSmartPointer<vtkSplineModel> Model;
  Source ModelSource;
  // A file series asks about its first file after every change, whichever step it is showing.
  std::map<Source, Contents> Seen;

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
  delete[] this->FileName;
  delete[] this->Geometry;
}

//------------------------------------------------------------------------------
int vtkHierarchicalSplineReader::CanReadFile(const char* fileName)
{
  return fileName && hcmap_can_read(fileName);
}

//------------------------------------------------------------------------------
void vtkHierarchicalSplineReader::AddExtraFile(const char* fileName)
{
  if (fileName && *fileName)
  {
    this->Internals->ExtraFiles.emplace_back(fileName);
    this->Modified();
  }
}

//------------------------------------------------------------------------------
void vtkHierarchicalSplineReader::RemoveAllExtraFiles()
{
  if (!this->Internals->ExtraFiles.empty())
  {
    this->Internals->ExtraFiles.clear();
    this->Modified();
  }
}

//------------------------------------------------------------------------------
void vtkHierarchicalSplineReader::Reload()
{
  this->Internals->Model = nullptr;
  this->Internals->Seen.clear();
  this->Internals->LastWarnings.clear();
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
  outputVector->GetInformationObject(0)->Set(vtkAlgorithm::CAN_HANDLE_PIECE_REQUEST(), 1);
  // An abort ends one update, but newer executives leave the flag set.
  this->AbortExecute = 0;

  // ParaView asks after each property that it sets, so a failure may be mended by the next one.
  // It is RequestData that reports those that remain.
  vtkInternals& internals = *this->Internals;
  const Source source = internals.GetSource();
  if (internals.Seen.count(source) || internals.Read(source, nullptr) == HCMAP_OK)
  {
    internals.Offer(internals.Seen[source]);
  }
  return 1;
}

//------------------------------------------------------------------------------
int vtkHierarchicalSplineReader::RequestData(
  vtkInformation*, vtkInformationVector**, vtkInformationVector* outputVector)
{
  vtkInternals& internals = *this->Internals;
  const Source source = internals.GetSource();
  hcmap_error error{};
  hcmap_status status = HCMAP_OK;
  if (!internals.Holds(source))
  {
    this->SetProgressShiftScale(0, 0.5);
    status = internals.Read(source, &error);
    this->SetProgressShiftScale(0.5, 0.5);
  }
  if (status == HCMAP_OK)
  {
    internals.Offer(internals.Seen[source]);
    status = internals.MakeMesh(outputVector->GetInformationObject(0), &error);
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
  os << indent << "FileName: " << (this->FileName ? this->FileName : "(none)") << "\n";
  for (const std::string& fileName : this->Internals->ExtraFiles)
  {
    os << indent << "ExtraFile: " << fileName << "\n";
  }
  os << indent << "Geometry: " << (this->Geometry ? this->Geometry : ::Automatic) << "\n";
  os << indent << "FindInterfaces: " << this->FindInterfaces << "\n";
  os << indent << "MeshType: " << this->MeshType << "\n";
  os << indent << "Subdivisions: " << this->Subdivisions << "\n";
  os << indent << "PointDataArraySelection:\n";
  this->Internals->Selection->PrintSelf(os, indent.GetNextIndent());
}
