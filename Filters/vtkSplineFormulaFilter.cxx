#include "vtkSplineFormulaFilter.h"

#include "vtkErrorCode.h"
#include "vtkInformation.h"
#include "vtkPointData.h"
#include "vtkSplineBridge.h"
#include "vtkSplineModel.h"
#include "vtkSplineProvenance.h"
#include "vtkUnstructuredGrid.h"

namespace
{
std::string ListForeignArrays(vtkDataSet* input, const vtkSplineProvenance* provenance)
{
  std::string list;
  for (int i = 0; i < input->GetPointData()->GetNumberOfArrays(); ++i)
  {
    const char* name = input->GetPointData()->GetArrayName(i);
    if (name && provenance->HasForeignArray(input, name))
    {
      list.append(list.empty() ? "\"" : ", \"").append(name).append("\"");
    }
  }
  return list;
}
}

//------------------------------------------------------------------------------
int vtkSplineFormulaFilter::FillInputPortInformation(int, vtkInformation* info)
{
  info->Set(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkDataSet");
  return 1;
}

//------------------------------------------------------------------------------
int vtkSplineFormulaFilter::RequestData(
  vtkInformation*, vtkInformationVector** inputVector, vtkInformationVector* outputVector)
{
  const vtkSplineBridge::Pass pass(this);
  vtkDataSet* input = vtkDataSet::GetData(inputVector[0]);
  std::string refusal;
  if (const vtkSplineProvenance* provenance = vtkSplineProvenance::FindValid(input, refusal))
  {
    hcmap_error error{};
    this->Execute(input, provenance, vtkUnstructuredGrid::GetData(outputVector), &error);
    this->SetProgressShiftScale(0, 1);
    refusal = vtkSplineBridge::ErrorCode(error.status) ? error.message : "";
  }
  this->ErrorCode = refusal.empty() ? vtkErrorCode::NoError : vtkErrorCode::UnknownError;
  if (this->ErrorCode)
  {
    vtkErrorMacro(<< refusal);
  }
  return 1;
}

//------------------------------------------------------------------------------
void vtkSplineFormulaFilter::Execute(vtkDataSet* input, const vtkSplineProvenance* provenance,
  vtkUnstructuredGrid* output, hcmap_error* error)
{
  this->SetProgressShiftScale(0, 0.5);
  hcmap_model* derived = this->Derive(input, provenance->GetModel()->Get(), error);
  if (!derived)
  {
    if (error->status == HCMAP_OK)
    {
      output->ShallowCopy(input);
    }
    return;
  }
  const auto model = vtkSplineModel::Adopt(derived);
  const auto fields = vtkSplineBridge::FieldMask(model,
    [&](const char* name) { return this->IsResult(name) || provenance->HasOwnArray(input, name); });

  this->SetProgressShiftScale(0.5, 0.5);
  hcmap_mesh_options options = provenance->GetMeshOptions();
  options.fields = fields.get();
  options.progress = vtkSplineBridge::Progress(this);
  hcmap_dataset* mesh = nullptr;
  if (hcmap_mesh_extract(derived, &options, &mesh, error) != HCMAP_OK)
  {
    return;
  }
  std::vector<std::string> warnings = model->GetWarnings();
  for (const std::string& warning : vtkSplineBridge::Adopt(mesh, output))
  {
    warnings.push_back(warning);
  }
  vtkSplineProvenance::Attach(output, model, options);

  const std::string foreign = ::ListForeignArrays(input, provenance);
  if (!foreign.empty())
  {
    warnings.push_back("What other filters have made or changed is no spline, so formulas do not "
                       "see it and the output lacks it: " +
      foreign + ". Make it with Spline Calculator, or apply those filters after this one.");
  }
  for (size_t i = 0; options.piece == 0 && i < warnings.size(); ++i)
  {
    vtkWarningMacro(<< warnings[i]);
  }
}
