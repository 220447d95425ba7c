#include "vtkSplineLevelSet.h"

#include "vtkObjectFactory.h"
#include "vtkSplineBridge.h"
#include "vtkSplineModel.h"
#include "vtkSplineProvenance.h"

#include <hcmap/level_set.h>

#include <algorithm>

static_assert(int{ vtkSplineLevelSet::EXACT } == HCMAP_METHOD_EXACT &&
    int{ vtkSplineLevelSet::LINEAR } == HCMAP_METHOD_LINEAR &&
    int{ vtkSplineLevelSet::ALL } == HCMAP_SEARCH_ALL &&
    int{ vtkSplineLevelSet::SEED } == HCMAP_SEARCH_SEED &&
    int{ vtkSplineLevelSet::NONE } == HCMAP_CAP_NONE &&
    int{ vtkSplineLevelSet::ABOVE } == HCMAP_CAP_ABOVE &&
    int{ vtkSplineLevelSet::BELOW } == HCMAP_CAP_BELOW,
  "Method, Search and Cap are passed on as they are");

vtkStandardNewMacro(vtkSplineLevelSet);

//------------------------------------------------------------------------------
vtkSplineLevelSet::~vtkSplineLevelSet()
{
  delete[] this->Field;
}

//------------------------------------------------------------------------------
void vtkSplineLevelSet::SetInputArrayToProcess(int, int, int, int, const char* name)
{
  this->SetField(name);
}

//------------------------------------------------------------------------------
void vtkSplineLevelSet::SetValue(int index, double value)
{
  if (index < 0)
  {
    vtkErrorMacro("There is no value " << index << ".");
    return;
  }
  this->SetNumberOfValues(std::max(index + 1, this->GetNumberOfValues()));
  if (this->Values[index] != value)
  {
    this->Values[index] = value;
    this->Modified();
  }
}

//------------------------------------------------------------------------------
double vtkSplineLevelSet::GetValue(int index)
{
  if (index < 0 || index >= this->GetNumberOfValues())
  {
    vtkErrorMacro("There is no value " << index << ".");
    return 0;
  }
  return this->Values[index];
}

//------------------------------------------------------------------------------
void vtkSplineLevelSet::SetNumberOfValues(int count)
{
  if (count != this->GetNumberOfValues())
  {
    this->Values.resize(std::max(count, 0));
    this->Modified();
  }
}

//------------------------------------------------------------------------------
int vtkSplineLevelSet::GetNumberOfValues()
{
  return static_cast<int>(this->Values.size());
}

//------------------------------------------------------------------------------
hcmap_dataset* vtkSplineLevelSet::Extract(
  vtkDataSet* input, const vtkSplineProvenance* provenance, bool* fields)
{
  const hcmap_model* model = provenance->GetModel()->WithField(this->Field)->Get();
  const int field = this->FindField(input, provenance, model, this->Field);
  const auto values = this->UseSlider ? std::vector<double>{ this->SliderValue } : this->Values;
  if (field < 0 || values.empty())
  {
    return nullptr;
  }
  if (model == provenance->GetModel()->Get())
  {
    fields[field] = true;
  }
  else
  {
    fields = nullptr;
  }

  hcmap_level_set_options options;
  hcmap_level_set_options_init(&options, sizeof options);
  options.field = field;
  // The panel hides Component for a scalar, so a choice made for a vector must not linger.
  const bool isScalar = hcmap_model_field_components(model, field) == 1;
  options.component =
    isScalar || this->Component == MAGNITUDE_IN_PANEL ? HCMAP_MAGNITUDE : this->Component;
  options.values = values.data();
  options.value_count = static_cast<int>(values.size());
  options.method = static_cast<hcmap_method>(this->Method);
  options.search = static_cast<hcmap_search>(this->Search);
  std::copy_n(this->SeedPoint, 3, options.seed);
  options.tolerance = this->Tolerance;
  options.cap = static_cast<hcmap_cap>(this->Cap);
  options.triangulate = this->Triangulate;
  options.resolve_fields = this->ResolveFields;
  options.remesh = this->Remesh;
  options.edge_length = this->EdgeLength;
  options.balance = this->Balance;
  options.fields = fields;
  options.piece = provenance->GetPiece();
  options.piece_count = provenance->GetPieceCount();
  options.progress = vtkSplineBridge::Progress(this);

  hcmap_dataset* levelSet = nullptr;
  hcmap_error error{};
  if (hcmap_level_set_extract(model, &options, &levelSet, &error) != HCMAP_OK)
  {
    this->Refuse(error);
  }
  return levelSet;
}

//------------------------------------------------------------------------------
void vtkSplineLevelSet::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Field: " << (this->Field ? this->Field : "(none)") << "\n";
  os << indent << "Component: " << this->Component << "\n";
  os << indent << "Values:";
  for (const double value : this->Values)
  {
    os << " " << value;
  }
  os << "\n";
  os << indent << "UseSlider: " << this->UseSlider << "\n";
  os << indent << "SliderValue: " << this->SliderValue << "\n";
  os << indent << "Method: " << this->Method << "\n";
  os << indent << "Tolerance: " << this->Tolerance << "\n";
  os << indent << "Cap: " << this->Cap << "\n";
  os << indent << "Search: " << this->Search << "\n";
  os << indent << "SeedPoint: " << this->SeedPoint[0] << " " << this->SeedPoint[1] << " "
     << this->SeedPoint[2] << "\n";
  os << indent << "Triangulate: " << this->Triangulate << "\n";
  os << indent << "ResolveFields: " << this->ResolveFields << "\n";
  os << indent << "Remesh: " << this->Remesh << "\n";
  os << indent << "EdgeLength: " << this->EdgeLength << "\n";
  os << indent << "Balance: " << this->Balance << "\n";
}
