#include "vtkSplineIntegrate.h"

#include "vtkDataSetAttributes.h"
#include "vtkDoubleArray.h"
#include "vtkInformation.h"
#include "vtkInformationVector.h"
#include "vtkMultiProcessController.h"
#include "vtkObjectFactory.h"
#include "vtkSplineBridge.h"
#include "vtkSplineModel.h"
#include "vtkSplineProvenance.h"
#include "vtkStreamingDemandDrivenPipeline.h"

#include <hcmap/measure.h>

#include <vector>

static_assert(int{ vtkSplineIntegrate::DOMAIN_REGION } == HCMAP_REGION_DOMAIN &&
    int{ vtkSplineIntegrate::BOUNDARY } == HCMAP_REGION_BOUNDARY &&
    int{ vtkSplineIntegrate::ABOVE } == HCMAP_REGION_ABOVE &&
    int{ vtkSplineIntegrate::BELOW } == HCMAP_REGION_BELOW &&
    int{ vtkSplineIntegrate::LEVEL_SET } == HCMAP_REGION_LEVEL_SET,
  "Region is passed on as it is");

namespace
{
// Leaves the sums on the first rank. Every rank takes part, also one that has failed.
void AddUp(vtkMultiProcessController* controller, vtkPolyData* output)
{
  std::vector<vtkDataArray*> arrays;
  vtkIdType count = 0;
  for (const int association : { vtkDataObject::POINT, vtkDataObject::CELL })
  {
    vtkDataSetAttributes* group = output->GetAttributes(association);
    for (int i = 0; i < group->GetNumberOfArrays(); i++)
    {
      arrays.push_back(group->GetArray(i));
      count += arrays.back()->GetNumberOfValues();
    }
  }
  const vtkIdType own[2] = { count, -count };
  vtkIdType most[2];
  controller->AllReduce(own, most, 2, vtkCommunicator::MAX_OP);
  const bool allAgree = most[0] == -most[1];
  for (size_t i = 0; allAgree && i < arrays.size(); i++)
  {
    vtkNew<vtkDoubleArray> sums;
    controller->AllReduce(arrays[i], sums, vtkCommunicator::SUM_OP);
    arrays[i]->SetTuple(0, sums->GetPointer(0));
  }
  if (!allAgree || controller->GetLocalProcessId() > 0)
  {
    output->Initialize();
  }
}
}

vtkStandardNewMacro(vtkSplineIntegrate);

//------------------------------------------------------------------------------
vtkSplineIntegrate::~vtkSplineIntegrate()
{
  delete[] this->Field;
  delete[] this->BoundaryName;
}

//------------------------------------------------------------------------------
int vtkSplineIntegrate::RequestData(
  vtkInformation* request, vtkInformationVector** inputVector, vtkInformationVector* outputVector)
{
  this->Superclass::RequestData(request, inputVector, outputVector);
  vtkMultiProcessController* controller = vtkMultiProcessController::GetGlobalController();
  const int pieces = outputVector->GetInformationObject(0)->Get(
    vtkStreamingDemandDrivenPipeline::UPDATE_NUMBER_OF_PIECES());
  if (controller && pieces > 1 && pieces == controller->GetNumberOfProcesses())
  {
    AddUp(controller, vtkPolyData::GetData(outputVector));
  }
  return 1;
}

//------------------------------------------------------------------------------
hcmap_dataset* vtkSplineIntegrate::Extract(
  vtkDataSet* input, const vtkSplineProvenance* provenance, bool* fields)
{
  const hcmap_model* model = provenance->GetModel()->Get();
  hcmap_integral_options options;
  hcmap_integral_options_init(&options, sizeof options);
  options.region = static_cast<hcmap_region>(this->Region);
  options.field = this->Region < ABOVE ? 0 : this->FindField(input, provenance, model, this->Field);
  options.value = this->Value;
  options.fields = fields;
  options.tolerance = this->Tolerance;
  options.boundary_name = this->BoundaryName;
  options.piece = provenance->GetPiece();
  options.piece_count = provenance->GetPieceCount();
  options.progress = vtkSplineBridge::Progress(this);

  hcmap_dataset* integrals = nullptr;
  hcmap_error error{};
  if (options.field >= 0 && hcmap_integral_extract(model, &options, &integrals, &error) != HCMAP_OK)
  {
    this->Refuse(error);
  }
  return integrals;
}

//------------------------------------------------------------------------------
void vtkSplineIntegrate::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Region: " << this->Region << "\n";
  os << indent << "Field: " << (this->Field ? this->Field : "(none)") << "\n";
  os << indent << "Value: " << this->Value << "\n";
  os << indent << "BoundaryName: " << (this->BoundaryName ? this->BoundaryName : "(none)") << "\n";
  os << indent << "Tolerance: " << this->Tolerance << "\n";
}
