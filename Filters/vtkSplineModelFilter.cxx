#include "vtkSplineModelFilter.h"

#include "vtkErrorCode.h"
#include "vtkInformation.h"
#include "vtkInformationVector.h"
#include "vtkPolyData.h"
#include "vtkSplineBridge.h"
#include "vtkSplineModel.h"
#include "vtkSplineProvenance.h"
#include "vtkStreamingDemandDrivenPipeline.h"

//------------------------------------------------------------------------------
int vtkSplineModelFilter::FillInputPortInformation(int, vtkInformation* info)
{
  // Wider than what is accepted, so that the wrong input is told what to do instead.
  info->Set(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkDataSet");
  return 1;
}

//------------------------------------------------------------------------------
int vtkSplineModelFilter::RequestUpdateExtent(
  vtkInformation*, vtkInformationVector** inputVector, vtkInformationVector*)
{
  // The model knows every neighbour, so ghost cells would be made for nothing.
  inputVector[0]->GetInformationObject(0)->Set(
    vtkStreamingDemandDrivenPipeline::UPDATE_NUMBER_OF_GHOST_LEVELS(), 0);
  return 1;
}

//------------------------------------------------------------------------------
int vtkSplineModelFilter::RequestData(
  vtkInformation*, vtkInformationVector** inputVector, vtkInformationVector* outputVector)
{
  const vtkSplineBridge::Pass pass(this);
  this->ErrorCode = vtkErrorCode::NoError;
  vtkDataSet* input = vtkDataSet::GetData(inputVector[0]);
  std::string refusal;
  const vtkSplineProvenance* provenance = vtkSplineProvenance::FindValid(input, refusal);
  if (!provenance)
  {
    if (!refusal.empty())
    {
      this->Refuse(refusal);
    }
    return 1;
  }

  const auto fields = vtkSplineBridge::FieldMask(
    provenance->GetModel(), [&](const char* name) { return provenance->HasOwnArray(input, name); });
  if (hcmap_dataset* result = this->Extract(input, provenance, fields.get()))
  {
    for (const auto& warning : vtkSplineBridge::Adopt(result, vtkPolyData::GetData(outputVector)))
    {
      vtkWarningMacro(<< warning);
    }
  }
  return 1;
}

//------------------------------------------------------------------------------
int vtkSplineModelFilter::FindField(vtkDataSet* input, const vtkSplineProvenance* provenance,
  const hcmap_model* model, const char* wanted)
{
  int field = -1;
  hcmap_error error{};
  const bool found = hcmap_model_find_field(model, wanted, &field, &error) == HCMAP_OK;
  const char* name = found ? hcmap_model_field_name(model, field) : wanted;
  if (name && provenance->HasForeignArray(input, name))
  {
    this->Refuse(std::string("The array \"") + name +
      "\" was made or changed by another filter, so it is not a spline. Make it with Spline "
      "Calculator, or use Contour on the Conforming mesh for it.");
    return -1;
  }
  if (!found)
  {
    this->Refuse(error);
    return -1;
  }
  return field;
}

//------------------------------------------------------------------------------
void vtkSplineModelFilter::Refuse(const std::string& reason)
{
  this->ErrorCode = vtkErrorCode::UnknownError;
  vtkErrorMacro(<< reason);
}

//------------------------------------------------------------------------------
void vtkSplineModelFilter::Refuse(const hcmap_error& error)
{
  if (error.status != HCMAP_ERROR_CANCELLED)
  {
    this->Refuse(error.message);
  }
}
