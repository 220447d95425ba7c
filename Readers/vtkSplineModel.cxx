#include "vtkSplineModel.h"

#include "vtkInformationObjectBaseKey.h"
#include "vtkObjectFactory.h"

namespace
{
std::vector<std::string> ListStrings(
  const hcmap_model* model, int count, const char* (*getString)(const hcmap_model*, int))
{
  std::vector<std::string> strings;
  strings.reserve(count);
  for (int i = 0; i < count; ++i)
  {
    strings.emplace_back(getString(model, i));
  }
  return strings;
}
}

vtkStandardNewMacro(vtkSplineModel);
vtkInformationKeyMacro(vtkSplineModel, FIELD_OF, ObjectBase); // NOLINT(cert-err58-cpp)

//------------------------------------------------------------------------------
vtkSmartPointer<vtkSplineModel> vtkSplineModel::Adopt(hcmap_model* model)
{
  auto owner = vtkSmartPointer<vtkSplineModel>::Take(vtkSplineModel::New());
  owner->Model = model;
  return owner;
}

//------------------------------------------------------------------------------
vtkSmartPointer<vtkSplineModel> vtkSplineModel::Read(const std::shared_ptr<hcmap_series>& series,
  int step, hcmap_progress progress, hcmap_error* error)
{
  hcmap_model* model = nullptr;
  if (hcmap_series_read(series.get(), step, &progress, &model, error) != HCMAP_OK)
  {
    return nullptr;
  }
  auto owner = vtkSplineModel::Adopt(model);
  owner->Series = series;
  owner->Step = step;
  return owner;
}

//------------------------------------------------------------------------------
bool vtkSplineModel::HasField(const char* name) const
{
  int field = 0;
  return hcmap_model_find_field(this->Model, name, &field, nullptr) == HCMAP_OK;
}

//------------------------------------------------------------------------------
vtkSplineModel* vtkSplineModel::WithField(const char* name)
{
  if (this->HasField(name) || !this->Series)
  {
    return this;
  }
  hcmap_model* merged = nullptr;
  if (!this->Merged &&
    hcmap_series_read_merged(this->Series.get(), this->Step, name, nullptr, &merged, nullptr) ==
      HCMAP_OK)
  {
    this->Merged = vtkSplineModel::Adopt(merged);
  }
  return this->Merged && this->Merged->HasField(name) ? this->Merged.Get() : this;
}

//------------------------------------------------------------------------------
vtkSplineModel::~vtkSplineModel()
{
  hcmap_model_destroy(&this->Model);
}

//------------------------------------------------------------------------------
std::vector<std::string> vtkSplineModel::GetFieldNames() const
{
  return ::ListStrings(this->Model, hcmap_model_field_count(this->Model), hcmap_model_field_name);
}

//------------------------------------------------------------------------------
std::vector<std::string> vtkSplineModel::GetGeometryChoices() const
{
  return ::ListStrings(
    this->Model, hcmap_model_geometry_choice_count(this->Model), hcmap_model_geometry_choice);
}

//------------------------------------------------------------------------------
std::vector<std::string> vtkSplineModel::GetWarnings() const
{
  return ::ListStrings(this->Model, hcmap_model_warning_count(this->Model), hcmap_model_warning);
}

//------------------------------------------------------------------------------
void vtkSplineModel::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Dimension: " << hcmap_model_dimension(this->Model) << "\n";
  os << indent << "Patches: " << hcmap_model_patch_count(this->Model) << "\n";
  os << indent << "Elements: " << hcmap_model_element_count(this->Model, -1) << "\n";
}
