#include "vtkSplineIntegrate.h"

#include "vtkObjectFactory.h"
#include "vtkSplineBridge.h"
#include "vtkSplineModel.h"
#include "vtkSplineProvenance.h"

#include <hcmap/measure.h>

static_assert(int{ vtkSplineIntegrate::DOMAIN_REGION } == HCMAP_REGION_DOMAIN &&
    int{ vtkSplineIntegrate::BOUNDARY } == HCMAP_REGION_BOUNDARY &&
    int{ vtkSplineIntegrate::ABOVE } == HCMAP_REGION_ABOVE &&
    int{ vtkSplineIntegrate::BELOW } == HCMAP_REGION_BELOW &&
    int{ vtkSplineIntegrate::LEVEL_SET } == HCMAP_REGION_LEVEL_SET,
  "Region is passed on as it is");

vtkStandardNewMacro(vtkSplineIntegrate);

//------------------------------------------------------------------------------
vtkSplineIntegrate::~vtkSplineIntegrate()
{
  delete[] this->Field;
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
  options.progress = vtkSplineBridge::Progress(this);

  hcmap_dataset* integrals = nullptr;
  hcmap_error error{};
  if (options.field >= 0 && provenance->GetPiece() == 0 &&
    hcmap_integral_extract(model, &options, &integrals, &error) != HCMAP_OK)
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
  os << indent << "Tolerance: " << this->Tolerance << "\n";
}
