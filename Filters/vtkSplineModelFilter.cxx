#include "vtkSplineModelFilter.h"

#include "vtkErrorCode.h"
#include "vtkInformation.h"
#include "vtkInformationVector.h"
#include "vtkPointData.h"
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
int vtkSplineModelFilter::RequestInformation(
  vtkInformation*, vtkInformationVector**, vtkInformationVector*)
{
  // An abort ends one update, but newer executives leave the flag set.
  this->AbortExecute = 0;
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
  this->ErrorCode = vtkErrorCode::NoError;
  vtkDataSet* input = vtkDataSet::GetData(inputVector[0]);
  const vtkSplineProvenance* provenance = vtkSplineProvenance::Find(input);
  if (!provenance)
  {
    // An empty input is what a reader leaves that has already reported an error.
    if (input->GetNumberOfPoints() > 0)
    {
      this->Refuse("The input carries no spline model. Apply this filter to the output of the "
                   "Hierarchical Spline Reader, keeping its field data array \"SplineModel\". For "
                   "other data, use Contour or Extract Edges.");
    }
    return 1;
  }
  if (!provenance->HasSameMesh(input))
  {
    this->Refuse("A filter has moved or removed points or cells, so the spline model no longer "
                 "describes the input. Apply this filter directly to the Hierarchical Spline "
                 "Reader, and transform, warp or clip its result instead.");
    return 1;
  }

  const auto fields = vtkSplineBridge::FieldMask(provenance->GetModel(),
    [&](const char* name)
    { return input->GetPointData()->HasArray(name) && !provenance->HasForeignArray(input, name); });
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
