#include "vtkSplineExtrema.h"

#include "vtkObjectFactory.h"
#include "vtkSplineModel.h"
#include "vtkSplineProvenance.h"

#include <hcmap/measure.h>

vtkStandardNewMacro(vtkSplineExtrema);

//------------------------------------------------------------------------------
vtkSplineExtrema::~vtkSplineExtrema()
{
  delete[] this->Field;
}

//------------------------------------------------------------------------------
hcmap_dataset* vtkSplineExtrema::Extract(
  vtkDataSet* input, const vtkSplineProvenance* provenance, bool*)
{
  const hcmap_model* model = provenance->GetModel()->Get();
  const int field = this->FindField(input, provenance, model, this->Field);
  if (field < 0 || provenance->GetPiece() > 0)
  {
    return nullptr;
  }
  const bool isScalar = hcmap_model_field_components(model, field) == 1;
  hcmap_dataset* extrema = nullptr;
  hcmap_error error{};
  if (hcmap_extrema_extract(model, field, isScalar ? 0 : this->Component, &extrema, &error) !=
    HCMAP_OK)
  {
    this->Refuse(error);
  }
  return extrema;
}

//------------------------------------------------------------------------------
void vtkSplineExtrema::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Field: " << (this->Field ? this->Field : "(none)") << "\n";
  os << indent << "Component: " << this->Component << "\n";
}
