#include "vtkSplineProbe.h"

#include "vtkDataSet.h"
#include "vtkErrorCode.h"
#include "vtkInformation.h"
#include "vtkInformationVector.h"
#include "vtkNew.h"
#include "vtkObjectFactory.h"
#include "vtkPointData.h"
#include "vtkPolyData.h"
#include "vtkSplineBridge.h"
#include "vtkSplineModel.h"
#include "vtkSplineProvenance.h"
#include "vtkStreamingDemandDrivenPipeline.h"
#include "vtkUnsignedCharArray.h"

#include <hcmap/measure.h>

using Pipeline = vtkStreamingDemandDrivenPipeline;

vtkStandardNewMacro(vtkSplineProbe);

//------------------------------------------------------------------------------
vtkSplineProbe::vtkSplineProbe()
{
  this->vtkSplineProbe::SetNumberOfInputPorts(2);
}

//------------------------------------------------------------------------------
int vtkSplineProbe::RequestDataObject(
  vtkInformation*, vtkInformationVector** inputVector, vtkInformationVector* outputVector)
{
  // The superclass gives the output the type of the first input.
  return this->Superclass::RequestDataObject(nullptr, inputVector + 1, outputVector);
}

//------------------------------------------------------------------------------
int vtkSplineProbe::RequestInformation(
  vtkInformation*, vtkInformationVector** inputVector, vtkInformationVector* outputVector)
{
  vtkInformation* sourceInfo = inputVector[1]->GetInformationObject(0);
  vtkInformation* outInfo = outputVector->GetInformationObject(0);
  outInfo->CopyEntry(sourceInfo, Pipeline::WHOLE_EXTENT());
  outInfo->CopyEntry(sourceInfo, vtkDataObject::ORIGIN());
  outInfo->CopyEntry(sourceInfo, vtkDataObject::SPACING());
  return 1;
}

//------------------------------------------------------------------------------
int vtkSplineProbe::RequestUpdateExtent(
  vtkInformation*, vtkInformationVector** inputVector, vtkInformationVector*)
{
  // Any piece of the input carries the whole model.
  inputVector[0]->GetInformationObject(0)->Set(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS(), 0);
  return 1;
}

//------------------------------------------------------------------------------
int vtkSplineProbe::RequestData(
  vtkInformation*, vtkInformationVector** inputVector, vtkInformationVector* outputVector)
{
  const vtkSplineBridge::Pass pass(this);
  const std::string refusal = this->Sample(vtkDataSet::GetData(inputVector[0]),
    vtkDataSet::GetData(inputVector[1]), vtkDataSet::GetData(outputVector));
  this->ErrorCode = refusal.empty() ? vtkErrorCode::NoError : vtkErrorCode::UnknownError;
  if (this->ErrorCode)
  {
    vtkErrorMacro(<< refusal);
  }
  return 1;
}

//------------------------------------------------------------------------------
std::string vtkSplineProbe::Sample(vtkDataSet* input, vtkDataSet* source, vtkDataSet* output)
{
  std::string refusal;
  const vtkSplineProvenance* provenance = vtkSplineProvenance::FindValid(input, refusal);
  if (!provenance)
  {
    return refusal;
  }
  const vtkIdType count = source->GetNumberOfPoints();
  std::vector<double> points(3 * count);
  for (vtkIdType i = 0; i < count; ++i)
  {
    source->GetPoint(i, &points[3 * i]);
  }
  const auto fields = vtkSplineBridge::FieldMask(
    provenance->GetModel(), [&](const char* name) { return provenance->HasOwnArray(input, name); });

  hcmap_probe_options options;
  hcmap_probe_options_init(&options, sizeof options);
  options.tolerance = this->Tolerance;
  options.fields = fields.get();
  options.progress = vtkSplineBridge::Progress(this);

  const hcmap_model* model = provenance->GetModel()->Get();
  hcmap_dataset* samples = nullptr;
  hcmap_error error{};
  if (hcmap_probe_extract(model, &options, count, points.data(), &samples, &error) != HCMAP_OK)
  {
    return vtkSplineBridge::ErrorCode(error.status) ? error.message : "";
  }
  vtkNew<vtkPolyData> values;
  vtkSplineBridge::Adopt(samples, values);
  output->CopyStructure(source);
  output->GetPointData()->ShallowCopy(values->GetPointData());
  for (const int association : { vtkDataObject::POINT, vtkDataObject::CELL })
  {
    if (vtkDataArray* ghosts = source->GetGhostArray(association))
    {
      output->GetAttributes(association)->AddArray(ghosts);
    }
  }
  return "";
}

//------------------------------------------------------------------------------
void vtkSplineProbe::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Tolerance: " << this->Tolerance << "\n";
}
